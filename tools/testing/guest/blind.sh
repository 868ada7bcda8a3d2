# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests a chassis that has rate limits but no sync inputs to measure the signal with, on
# boards/blind-chassis.dtso.

# shellcheck source=tools/testing/guest/display-lib.sh
. /tests/display-lib.sh
# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

test_doctor_and_watch_warn_of_a_video_mode_outside_the_limits() {
	rasterctl_exits 0 \
		'Warning: .* 1280x800@75, can harm i2c-100: its line rate, .* 15 to 32 kHz' doctor
	run_watch watch.log
	eventually grep -q 'warning: 1280x800@75 can harm' watch.log

	set_mode 640x480
	eventually grep -q 'signal is 31.50kHz 525lines -h -v' watch.log
	lacks 'can harm' rasterctl doctor
	is "$(grep -c warning watch.log)" 1
	has "$(rasterctl status)" 'line +not measured \(takes 15 to 32 kHz\)'
}

test_the_board_limits_the_one_control_that_it_wires() {
	is "$(ls /sys/bus/platform/devices/crt-chassis/controls)" rotation
	is "$(control_values rotation)" 110
	rasterctl_exits 1 'takes 100 to 150' set rotation=151
	rasterctl_exits 0 "rotation stops at 150, the board's limit" set rotation=+99
	lacks stops with_status 0 rasterctl set rotation=-50
	rasterctl_exits 1 'does not wire' set h_size=1
	rasterctl_exits 1 'does not wire a degauss coil' degauss

	printf '[chassis]\nrotation = 100%%\nh_size = 3\n' >mine.ini
	rasterctl_exits 0 'h_size is skipped' load mine.ini
	is "$(control_values rotation)" 150
	printf '[chassis]\nrotation = 99\n' >mine.ini
	rasterctl_exits 1 'mine.ini:2: .*100 to 150' load mine.ini
}
