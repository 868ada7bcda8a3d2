# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# A monitor that is switched on late, and a beam that is stopped, as users meet them.

test_late_monitor_gets_its_profile() {
	rasterctl set red_gain=9 v_size=9 >/dev/null
	rasterctl save >/dev/null
	unload_drivers
	dmesg | wc -l >/run/lines
	set_monitor_power 0
	load_drivers
	is "$(cat "$DEFLECTION/status/state" "$AMP/status/state" | xargs)" 'absent absent'
	# -6 is -ENXIO: the chip did not acknowledge.
	is "$(cat "$DEFLECTION/bus_error")" -6
	rasterctl load >/dev/null
	has "$(rasterctl status)" 'KB2512 does not answer: switch the monitor on'
	fails 'kb2512-100-0046 does not answer' rasterctl doctor

	sleep_for 20
	# At most one line for each chip, and one for the missing picture
	[ "$(new_kernel_messages | grep -c '100-00')" -le 3 ] || fail "$(new_kernel_messages)"
	has "$(new_kernel_messages)" 'no picture for 2 s: the deflection processor does not answer'

	set_monitor_power 1
	wait_for "$AMP/status/state" running
	# The saved red_gain is in the KA2504's register 02, and v_size in the KB2512's register 05.
	has "$(cat "$SIM/ka2504/registers")" '^80 00 09 '
	has "$(cat "$SIM/kb2512/registers")" '^40 40 00 80 40 89 '
	is "$(cat "$DEFLECTION/bus_error" "$AMP/bus_error" | xargs)" '0 0'
}

test_stopping_the_beam_wakes_poll_and_blanks() {
	write_to "$SIM/v_lock_without_ramp" 1
	rasterctl set sync_loss_action=ignore >/dev/null
	await "$DEFLECTION/status/state" >state &
	sleep_for 1

	v4l2-ctl -d "$(v4l2_node "$DEFLECTION")" -c v_ramp=0
	is "$(sim_value ka2504/outputs video)" 0
	wait_for state stopped
	has "$(rasterctl status)" 'vertical ramp is off'

	rasterctl set v_ramp=on >/dev/null
	wait_for "$DEFLECTION/status/state" running
	is "$(sim_value ka2504/outputs video)" 1
}

test_unloading_with_the_ramp_off_leaves_video_blanked() {
	write_to "$DEFLECTION/controls/v_ramp" 0
	rmmod kb2512
	sleep_for 1
	is "$(sim_value ka2504/outputs video)" 0
	has "$(rasterctl status)" "waits for the KB2512's driver"
}
