# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# A 15 kHz monitor, with the config.txt lines of Documentation/raspberry-pi.rst.

# shellcheck source=tools/testing/guest/owner-lib.sh
. /tests/owner-lib.sh

set_up() {
	insmod /raster/raster-sim.ko
	switch_off dead
	put "$SIM/chassis/arcade" 1
	put "$SIM/f0_hz" 11000
	put "$SIM/sync" 'separate 15734 60.054 - -'
	boot
	nap 1
	switch_on
	wait_for "$AMP/status/state" running
}

test_the_mode_gets_a_picture_and_vga_is_refused() {
	lacks 'Problem|frame rate' with_status 0 rasterctl doctor
	put "$SIM/sync" 'separate 31469 60'
	wait_for "$DEFLECTION/status/state" out-of-range
	is "$(reading kb2512/outputs h_drive)" 0
}

test_pal_at_49_7_hz_is_explained() {
	plug_source 15625 50
	lacks 'frame rate' with_status 0 rasterctl doctor

	put "$SIM/sync" 'separate 15556 49.701'
	nap 2
	is "$(reading ka2504/outputs video)" 0
	exits 0 'must be 50 to 185 Hz' status
	exits 0 'frame rate of i2c-100 is 49.70 Hz, and the KB2512 is specified for 50 to 185' doctor
}
