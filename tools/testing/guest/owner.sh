# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# The board that the manual tells an owner to build: the shipped overlays, a monitor with its
# own supplies, and the kernel's own drivers for the MCP23008 and the PCA9685.

# shellcheck source=tools/testing/guest/owner-lib.sh
. /tests/owner-lib.sh

# boot_before_the_monitor BUS: boots Linux with the monitor off, and checks that switching it on
# gives a picture. Then checks the same for a signal that changes while the monitor is off. See
# switch_off for BUS.
boot_before_the_monitor() {
	switch_off "$1"
	simulate_boot
	sleep_for 20
	switch_on
	expect_picture 7

	# This time the drivers are already bound when the bus fails.
	switch_off "$1"
	sleep_for 5
	write_to "$SIM/sync" 'separate 37879 60'
	sleep_for 5
	switch_on
	expect_picture 3
}

# This has to come first: the coil is still hot in the tests that follow a pulse.
test_linux_first_with_sda_low() {
	boot_before_the_monitor sda-low
	is "$(sim_value chassis/outputs degauss_pulses)" 1
}

# Follows the manual's first power-on: configure, store the factory's settings, try 5 V alone, and
# switch on.
test_the_manuals_first_power_on() {
	switch_off dead
	simulate_boot
	is "$(problem_ids)" 'expander-not-bound expander-not-bound no-answer no-answer'
	rasterctl_exits 1 'expander 100-0020 \(mcp23008\) has no driver' doctor
	rasterctl_exits 1 'expander 100-0040 \(pca9685-pwm\) has no driver' doctor

	printf '[ka2504]\nred_gain = 170\n[kb2512]\nv_size = 73\n' >factory.ini
	rasterctl restore factory.ini
	rasterctl save --factory
	run_watch watch.log

	set_fault_on_every_chip 0
	write_to "$SIM/kb2512/vdd" 1
	eventually grep -q '^314' "$CHASSIS/status/line_rate_hz"
	wait_for "$DEFLECTION/status/state" unlocked
	is "$(cat "$DEFLECTION/status/sync" "$AMP/status/state" | xargs)" 'separate absent'
	is "$(problem_ids)" no-answer
	switch_off dead
	sleep_for 2

	switch_on
	expect_picture 7
	# The profile's red_gain is 0xaa, config.txt's b_plus is 0x3a, and the profile's v_size is
	# 0x49 plus 0x80 for v_ramp.
	has "$(cat "$SIM/ka2504/registers") $(cat "$SIM/kb2512/registers")" '^80 00 aa .* 3a c9 '
	lacks Problem with_status 0 rasterctl doctor
	# The overlay gives the PWMs a period of 983040 ns.
	is "$(sim_value pca9685/outputs hz)" 1017

	rasterctl_exits 0 h_size set h_size=204 rotation=51
	write_to "$SIM/sync" 'separate 63981 60'
	wait_for "$AMP/status/state" held
	expect_picture 0 '800 200'
}

test_doctor_and_status_name_both_chips_while_sda_is_low() {
	switch_off sda-low
	simulate_boot
	sleep_for 1
	rasterctl_exits 1 'ka2504-100-006e does not answer' doctor
	rasterctl_exits 1 'kb2512-100-0046 does not answer' doctor
	rasterctl_exits 0 'the KA2504 does not answer' status
	rasterctl_exits 0 'the KB2512 does not answer' status
	lacks 'no sync signal|sync +none' rasterctl status

	switch_on
	expect_picture 7
	lacks Problem with_status 0 rasterctl doctor
}

# Linux cannot see the gate, so it does not know that the tube is off.
test_status_does_not_claim_to_know_h_drive_on_a_dead_bus() {
	simulate_boot
	expect_picture 7
	set_fault_on_every_chip -1
	write_to "$SIM/sync" 'separate 90000 60'
	sleep_for 1
	expect_no_12v
	has "$(rasterctl status)" 'H drive +unknown, heartbeat off'
	has "$(rasterctl status)" 'may be dark'

	set_fault_on_every_chip 0
	wait_for "$DEFLECTION/status/h_drive" off
	expect_no_12v
}

test_the_capacitors_follow_the_signal_while_the_monitor_is_off() {
	switch_off works
	simulate_boot
	wait_for "$CHASSIS/status/s_capacitors" 7
	switch_on
	expect_picture 7

	switch_off works
	write_to "$SIM/sync" 'separate 37879 60'
	wait_for "$CHASSIS/status/s_capacitors" 3
	is "$(sim_value chassis/outputs s_capacitors)" 3
}

test_linux_first_on_a_bus_that_works() {
	boot_before_the_monitor works
}

test_linux_first_on_a_dead_bus() {
	boot_before_the_monitor dead
}

test_linux_first_on_a_bus_that_hangs() {
	boot_before_the_monitor hangs
}

test_the_width_can_be_set_while_the_monitor_is_off() {
	switch_off works
	simulate_boot
	eventually write_to "$CHASSIS/controls/h_size" 51
	switch_on
	expect_picture 7 '200 502'
}

# Only the expanders' drivers, and none of Raster's, have used the bus while it was stuck.
test_the_monitor_comes_on_between_the_expanders_drivers_and_ours() {
	switch_off sda-low
	load_expander_drivers
	switch_on
	load_drivers
	expect_picture 7
}

test_every_order_of_loading_after_a_halt() {
	local order module

	simulate_boot
	for order in 'ka2504 kb2512 raster-chassis' 'ka2504 raster-chassis kb2512' \
		'kb2512 ka2504 raster-chassis' 'kb2512 raster-chassis ka2504' \
		'raster-chassis ka2504 kb2512' 'raster-chassis kb2512 ka2504'; do
		expect_picture 7
		simulate_halt
		for module in raster-core add8502 $order; do
			insmod "/raster/$module.ko"
			sleep_for 0.3
		done
		is "$(sim_value ka2504/outputs video)" 0
		load_expander_drivers
	done
	expect_picture 7
}

test_status_says_what_the_amplifier_waits_for() {
	insmod /raster/raster-core.ko
	insmod /raster/ka2504.ko
	has "$(rasterctl status)" "the amplifier waits for the KB2512's driver"
}

test_a_warm_reboot_into_another_band() {
	simulate_boot
	expect_picture 7
	simulate_halt
	write_to "$SIM/sync" 'separate 63981 60'
	simulate_boot
	expect_picture 0
}

# Linux stopped in the middle of a pulse, and the pin's latch is still set.
test_a_warm_reboot_does_not_switch_the_coil_on() {
	# Register 0a is the output latch, and bit 7 drives the degauss coil.
	write_to "$SIM/mcp23008/registers" '0a 80'
	switch_off works
	simulate_boot
	sleep_for 3
	is "$(sim_value chassis/outputs degauss_pulses)" 0
}

test_one_failed_width_write_leaves_the_capacitors_and_the_picture() {
	local skip

	simulate_boot
	expect_picture 7
	sleep_for 1
	write_to "$SIM/log" ''

	# Fail each transfer of a width change in turn. The kernel's PCA9685 driver reports a failed
	# read, but on Linux 6.12 it hides a failed write. Either way the PWM must match the
	# control.
	for skip in 0 1 2 3 4 5; do
		write_to "$SIM/pca9685/fail" "1 $skip"
		write_to "$CHASSIS/controls/h_size" $((skip % 2 ? 51 : 204)) || true
		sleep_for 0.3
		write_to "$SIM/pca9685/fail" 0
		case $(cat "$CHASSIS/controls/h_size") in
		51) is "$(pwm_duties)" '200 502' ;;
		128) is "$(pwm_duties)" "$DEFAULT_DUTIES" ;;
		*) is "$(pwm_duties)" '800 502' ;;
		esac
	done
	lacks ' (chassis|ka2504) ' cat "$SIM/changes"
}

# Boots, and returns in the middle of a degauss pulse.
start_degauss_pulse() {
	# Let the coil cool. An earlier test's pulse counts, since the chassis's device is the same.
	sleep_for 902
	simulate_boot
	expect_picture 7
	[ "$(sim_value chassis/outputs degauss)" = 1 ] || rasterctl degauss
	is "$(sim_value chassis/outputs degauss)" 1
}

# end_pulse_with_fault FAULT: gives the MCP23008 that fault in the middle of a degauss pulse. The
# coil must still be switched off, with no other pin changing.
end_pulse_with_fault() {
	start_degauss_pulse
	write_to "$SIM/log" ''
	write_to "$SIM/mcp23008/fail" "$1"
	sleep_for 2
	is "$(pin_changes)" degauss=0
	expect_picture 7
}

test_a_release_of_the_coil_that_arrives_unacknowledged() {
	# One write fails after both of its bytes have arrived.
	end_pulse_with_fault '1 0 2 writes'
}

test_a_release_of_the_coil_that_is_lost() {
	# Six writes fail before any byte arrives.
	end_pulse_with_fault '6 0 0 writes'
}

test_a_release_of_the_coil_with_sda_low() {
	start_degauss_pulse
	switch_off sda-low
	sleep_for 2
	switch_on
	sleep_for 0.3
	is "$(sim_value chassis/outputs degauss)" 0
}

test_s_capacitors_switch_whichever_transfer_fails() {
	local skip

	simulate_boot
	expect_picture 7
	sleep_for 1
	for skip in 0 1 2 3 4 5 6 7 8 9; do
		write_to "$SIM/mcp23008/fail" "1 $skip"
		write_to "$SIM/sync" "separate $((skip % 2 ? 31469 : 63981)) 60"
		wait_for "$AMP/status/state" held
		expect_picture $((skip % 2 * 7))
	done
}

test_a_silent_expander_stops_h_drive() {
	simulate_boot
	expect_picture 7
	sleep_for 1
	write_to "$SIM/mcp23008/fail" -1
	write_to "$SIM/sync" 'separate 63981 60'
	sleep_for 1
	is "$(sim_value kb2512/outputs h_drive)" 0
	has "$(rasterctl status)" 'outputs cannot be set'
	write_to "$SIM/mcp23008/fail" 0
	expect_picture 0
}

test_resync_reaches_the_pwms() {
	local bytes

	simulate_boot
	expect_picture 7
	# Make both PWMs switch off at count 0x400 of 0x1000, without the driver's knowledge. Write
	# one register at a time, since Linux 6.1's driver leaves auto-increment off.
	for bytes in '08 00' '09 04' '0c 00' '0d 04'; do
		write_to "$SIM/pca9685/registers" "$bytes"
	done
	is "$(pwm_duties)" '250 250'
	write_to "$CHASSIS/resync" 1
	is "$(pwm_duties)" "$DEFAULT_DUTIES"
}

test_a_dead_sync_wire_is_named() {
	simulate_boot
	expect_picture 7
	write_to "$SIM/chassis/h_wire" 0
	wait_for "$DEFLECTION/status/state" out-of-range
	has "$(rasterctl status)" "no H sync reaches the chassis's input"
	rasterctl_exits 1 'no H sync reaches' doctor

	write_to "$SIM/chassis/h_wire" 1
	write_to "$SIM/chassis/v_wire" 0
	wait_for "$CHASSIS/status/v_input" disconnected
	wait_for "$CHASSIS/status/h_input" steady
	has "$(rasterctl status)" "no V sync reaches the chassis's input"
	is "$(problem_ids)" sync-wire
}

test_the_picture_returns_with_the_i2c_adapter() {
	simulate_boot
	expect_picture 7
	write_to "$SIM/i2c_adapter" 0
	is "$(sim_value kb2512/outputs h_drive)" 0
	write_to "$SIM/i2c_adapter" 1
	expect_picture 7
}

test_suspend_and_a_rebind_keep_h_drive_off_while_the_width_pwm_is_off() {
	simulate_boot
	expect_picture 7
	write_to /sys/power/pm_test devices
	write_to /sys/module/suspend/parameters/pm_test_delay 0
	write_to /sys/power/state freeze
	expect_picture 7

	rmmod ka2504
	has "$(rasterctl status)" 'KA2504 has no driver'
	write_to /sys/bus/platform/drivers/raster-chassis/unbind crt-chassis
	is "$(sim_value kb2512/outputs h_drive)" 0
	write_to /sys/bus/platform/drivers/raster-chassis/bind crt-chassis
	insmod /raster/ka2504.ko
	expect_picture 7
}
