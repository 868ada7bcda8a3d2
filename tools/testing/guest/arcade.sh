# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests a 15 kHz monitor, configured with the config.txt lines that the manual gives for one.

# shellcheck source=tools/testing/guest/display-lib.sh
. /tests/display-lib.sh
# shellcheck source=tools/testing/guest/owner-lib.sh
. /tests/owner-lib.sh

set_up() {
	insmod /raster/raster-sim.ko
	switch_off dead
	write_to "$SIM/chassis/arcade" 1
	write_to "$SIM/f0_hz" 11000
	write_to "$SIM/sync" 'separate 15734 60.054 - -'
	simulate_boot
	sleep_for 1
	switch_on
	wait_for "$AMP/status/state" running
}

test_a_15_khz_signal_gets_a_picture_and_vga_is_refused() {
	lacks 'Problem|frame rate' with_status 0 rasterctl doctor
	write_to "$SIM/sync" 'separate 31469 60'
	wait_for "$DEFLECTION/status/state" out-of-range
	is "$(sim_value kb2512/outputs h_drive)" 0
}

test_pal_at_49_7_hz_is_explained() {
	switch_source 15625 50
	lacks 'frame rate' with_status 0 rasterctl doctor

	write_to "$SIM/sync" 'separate 15556 49.701'
	sleep_for 2
	is "$(sim_value ka2504/outputs video)" 0
	rasterctl_exits 0 'must be 50 to 185 Hz' status
	rasterctl_exits 0 \
		'frame rate of i2c-100 is 49.70 Hz, and the KB2512 is specified for 50 to 185' doctor
}

test_the_boards_own_video_mode_is_not_taken_for_the_signal() {
	set_custom_mode 320 224 45 262
	lacks 'frame rate' with_status 0 rasterctl doctor

	rmmod raster_chassis
	lacks 'frame rate' with_status 1 rasterctl doctor
}
