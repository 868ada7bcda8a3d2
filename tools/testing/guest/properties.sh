# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Device tree properties, on boards/properties.dtso and boards/invalid.dtso.

test_service_values_and_limits() {
	# Register 00 has the board's h_duty of 5 beside the bit of h_drive, and 04 its b_plus of
	# 48.
	has "$(cat "$SIM/kb2512/registers")" '^45 40 00 80 30 '
	write_to "$DEFLECTION/service_mode" 1
	v4l2-ctl -d "$(v4l2_node "$DEFLECTION")" -c b_plus=127
	# V4L2 clamps the value to the board's limit of 56.
	is "$(bus_writes)" 'kb2512 04 38'
}

test_percentages_and_defaults_in_a_profile_follow_the_boards_limits() {
	printf '[kb2512]\nb_plus = 50%%\nh_duty = default\n' >board.ini
	rasterctl -d i2c-100 load --service board.ini >/dev/null
	is "$(cd "$DEFLECTION/controls" && cat b_plus h_duty | xargs)" '36 5'
	lacks 'kb2512-100-0046 no limit' with_status 1 rasterctl doctor
}

test_named_amplifier_is_the_one_blanked() {
	is "$(cat "$DEFLECTION/amplifier")" 101-006e
	write_to "$SIM/sync" none
	eventually grep -q 'video 0' "${SIM%0}1/ka2504/outputs"
	is "$(sim_value ka2504/outputs video)" 1
}

# When rmmod runs, the amplifier's bus worker is inside the module's code, in a transfer that takes
# a second.
test_amplifier_unloads_in_the_middle_of_a_blanking() {
	write_to "${SIM%0}1/ka2504/fail" '1 hangs'
	write_to "$SIM/sync" none
	wait_for /sys/bus/i2c/devices/101-006e/blank_hold 1
	rmmod ka2504
	sleep_for 2
	has "$(cat "${SIM%0}1/ka2504/outputs")" 'video 0'
}

# The board's taps put VP0 at the upper DAC, 4.5 V x (1024 + 943) / 2048, and VP4 at the
# lower, 4.5 V x 40 / 2048.
test_levels_follow_the_taps_and_the_supply() {
	has "$(iio_attr -o -c add8502 voltage2 input)" '^4322\.02'
	has "$(iio_attr -o -c add8502 voltage6 input)" '^87\.89'
}

test_fast_bus_gets_a_warning() {
	has "$(new_kernel_messages)" '100-006e: .*clock-frequency is 400000'
	lacks '101-006e: .*clock-frequency' new_kernel_messages
}

test_invalid_property_is_named() {
	has "$(new_kernel_messages)" 'kb2512 102-0046: .*samsung,b-plus: 128'
	has "$(new_kernel_messages)" 'add8502 spi102.0: .*adi,negative-taps: 513'
	has "$(cat "${SIM%0}2/add8502/counters")" 'transfers 0'

	is "$(cat /sys/bus/i2c/devices/102-0046/status/state)" misconfigured
	has "$(cat "${SIM%0}2/kb2512/outputs")" 'h_drive 0'
	has "$(rasterctl -d i2c-102 status)" 'has a mistake: samsung,b-plus: 128 is outside 0 to 127'
}
