# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# The board that the manual tells an owner to build: the shipped overlays, a monitor with its
# own supplies, and the kernel's own drivers for the MCP23008 and the PCA9685.

# shellcheck source=tools/testing/guest/owner-lib.sh
. /tests/owner-lib.sh

# linux_first BUS
linux_first() {
	switch_off "$1"
	boot
	nap 20
	switch_on
	expect_picture 7

	# From now on the drivers are bound when the bus goes.
	switch_off "$1"
	nap 5
	put "$SIM/sync" 'separate 37879 60'
	nap 5
	switch_on
	expect_picture 3
}

# This has to come first: the coil gets its power-on pulse only once in each boot of Linux.
test_linux_first_with_sda_low() {
	linux_first sda-low
	is "$(reading chassis/outputs degauss_pulses)" 1
}

# Steps 4 to 9 of Documentation/hardware.rst
test_the_manuals_first_power_on() {
	switch_off dead
	boot
	is "$(problem_ids)" 'expander-not-bound expander-not-bound no-answer no-answer'
	exits 1 'expander 100-0020 \(mcp23008\) has no driver' doctor
	exits 1 'expander 100-0040 \(pca9685-pwm\) has no driver' doctor

	printf '[ka2504]\nred_gain = 170\n[kb2512]\nv_size = 73\n' >factory.ini
	rasterctl load factory.ini
	rasterctl save --base --factory
	run_watch watch.log

	fail_all 0
	put "$SIM/kb2512/vdd" 1
	eventually grep -q '^314' "$CHASSIS/status/line_rate_hz"
	wait_for "$DEFLECTION/status/state" unlocked
	is "$(cat "$DEFLECTION/status/sync" "$AMP/status/state" | xargs)" 'separate absent'
	is "$(problem_ids)" no-answer
	switch_off dead
	nap 2

	switch_on
	expect_picture 7
	has "$(cat "$SIM/ka2504/registers") $(cat "$SIM/kb2512/registers")" '^80 00 aa .* 3a c9 '
	lacks Problem with_status 0 rasterctl doctor
	is "$(reading pca9685/outputs hz)" 1017

	exits 0 h_size set h_size=204 rotation=51
	put "$SIM/sync" 'separate 63981 60'
	wait_for "$AMP/status/state" held
	expect_picture 0 '800 200'
}

test_linux_first_on_a_bus_that_works() {
	linux_first works
}

test_linux_first_on_a_dead_bus() {
	linux_first dead
}

test_linux_first_on_a_bus_that_hangs() {
	linux_first hangs
}

test_the_width_can_be_set_while_the_monitor_is_off() {
	switch_off works
	boot
	eventually put "$CHASSIS/controls/h_size" 51
	switch_on
	expect_picture 7 '200 502'
}

# No driver of ours has seen the bus while it was stuck.
test_the_monitor_comes_on_between_the_expanders_drivers_and_ours() {
	switch_off sda-low
	load_expander_drivers
	switch_on
	load_drivers
	expect_picture 7
}

test_every_order_of_loading_after_a_halt() {
	local order module

	boot
	for order in 'ka2504 kb2512 raster-chassis' 'ka2504 raster-chassis kb2512' \
		'kb2512 ka2504 raster-chassis' 'kb2512 raster-chassis ka2504' \
		'raster-chassis ka2504 kb2512' 'raster-chassis kb2512 ka2504'; do
		expect_picture 7
		halt
		for module in raster-core add8502 $order; do
			insmod "/raster/$module.ko"
			nap 0.3
		done
		is "$(reading ka2504/outputs video)" 0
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
	boot
	expect_picture 7
	halt
	put "$SIM/sync" 'separate 63981 60'
	boot
	expect_picture 0
}

# Linux stopped in the middle of a pulse, and the pin's latch is still set.
test_a_warm_reboot_does_not_switch_the_coil_on() {
	put "$SIM/mcp23008/registers" '0a 80'
	switch_off works
	boot
	nap 3
	is "$(reading chassis/outputs degauss_pulses)" 0
}

test_one_failed_width_write_leaves_the_capacitors_and_the_picture() {
	local skip

	boot
	expect_picture 7
	nap 1
	put "$SIM/log" ''

	# The kernel's driver reports a read that fails, and on Linux 6.12 hides a write that does.
	for skip in 0 1 2 3 4 5; do
		put "$SIM/pca9685/fail" "1 $skip"
		put "$CHASSIS/controls/h_size" $((skip % 2 ? 51 : 204)) || true
		nap 0.3
		put "$SIM/pca9685/fail" 0
		case $(cat "$CHASSIS/controls/h_size") in
		51) is "$(duties)" '200 502' ;;
		128) is "$(duties)" "$MIDDLE" ;;
		*) is "$(duties)" '800 502' ;;
		esac
	done
	lacks ' (chassis|ka2504) ' cat "$SIM/log"
}

begin_a_pulse() {
	# An earlier test's pulse counts, since the chassis's device is the same.
	nap 902
	boot
	expect_picture 7
	[ "$(reading chassis/outputs degauss)" = 1 ] || rasterctl degauss
	is "$(reading chassis/outputs degauss)" 1
}

# release_coil_with FAULT: that of the MCP23008 from the middle of the pulse on
release_coil_with() {
	begin_a_pulse
	put "$SIM/log" ''
	put "$SIM/mcp23008/fail" "$1"
	nap 2
	is "$(pin_changes)" degauss=0
	expect_picture 7
}

test_a_release_of_the_coil_that_arrives_unacknowledged() {
	release_coil_with '1 0 2 writes'
}

test_a_release_of_the_coil_that_is_lost() {
	release_coil_with '6 0 0 writes'
}

test_a_release_of_the_coil_with_sda_low() {
	begin_a_pulse
	switch_off sda-low
	nap 2
	switch_on
	nap 0.3
	is "$(reading chassis/outputs degauss)" 0
}

test_a_failure_at_each_transfer_of_a_switching() {
	local skip

	boot
	expect_picture 7
	nap 1
	for skip in 0 1 2 3 4 5 6 7 8 9; do
		put "$SIM/mcp23008/fail" "1 $skip"
		put "$SIM/sync" "separate $((skip % 2 ? 31469 : 63981)) 60"
		wait_for "$AMP/status/state" held
		expect_picture $((skip % 2 * 7))
	done
}

test_a_silent_expander_stops_h_drive() {
	boot
	expect_picture 7
	nap 1
	put "$SIM/mcp23008/fail" -1
	put "$SIM/sync" 'separate 63981 60'
	nap 1
	is "$(reading kb2512/outputs h_drive)" 0
	has "$(rasterctl status)" 'outputs cannot be set'
	put "$SIM/mcp23008/fail" 0
	expect_picture 0
}

test_resync_reaches_the_pwms() {
	boot
	expect_picture 7
	put "$SIM/pca9685/registers" '08 00 04 00 00 00 04'
	is "$(duties)" '250 250'
	put "$CHASSIS/resync" 1
	is "$(duties)" "$MIDDLE"
}

test_a_dead_sync_wire_is_named() {
	boot
	expect_picture 7
	put "$SIM/chassis/h_wire" 0
	wait_for "$DEFLECTION/status/state" out-of-range
	has "$(rasterctl status)" "no H sync reaches the chassis's input"
	exits 1 'no H sync reaches' doctor

	put "$SIM/chassis/h_wire" 1
	put "$SIM/chassis/v_wire" 0
	wait_for "$CHASSIS/status/v_input" disconnected
	wait_for "$CHASSIS/status/h_input" steady
	has "$(rasterctl status)" "no V sync reaches the chassis's input"
	is "$(problem_ids)" sync-wire
}

test_the_adapter_goes_and_returns() {
	boot
	expect_picture 7
	put "$SIM/i2c_adapter" 0
	is "$(reading kb2512/outputs h_drive)" 0
	put "$SIM/i2c_adapter" 1
	expect_picture 7
}

test_suspend_and_a_rebind_keep_h_drive_off_while_the_width_is() {
	boot
	expect_picture 7
	put /sys/power/pm_test devices
	put /sys/module/suspend/parameters/pm_test_delay 0
	put /sys/power/state freeze
	expect_picture 7

	rmmod ka2504
	has "$(rasterctl status)" 'KA2504 has no driver'
	put /sys/bus/platform/drivers/raster-chassis/unbind crt-chassis
	is "$(reading kb2512/outputs h_drive)" 0
	put /sys/bus/platform/drivers/raster-chassis/bind crt-chassis
	insmod /raster/ka2504.ko
	expect_picture 7
}
