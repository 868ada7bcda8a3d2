# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# rasterctl menu with a chassis that takes 30 to 70 kHz and 50 to 160 Hz.

# shellcheck source=tools/testing/guest/menu-lib.sh
. /tests/menu-lib.sh

TOP_LINES=${TOP_LINES%%factory*}"degauss factory${TOP_LINES#*factory}"

test_no_mode_outside_the_limits_is_offered() {
	exits 1 '320x240@60 can harm the monitor: its line rate, 15.69 kHz' \
		menu --modeline '6.4 320 336 368 408 240 244 247 262'
	exits 1 'its line rate, 70.25 kHz' menu --modeline '56.2 640 656 752 800 480 490 492 525'
	exits 1 'its frame rate, 45.00 Hz' menu --modeline '25.2 640 656 752 800 480 490 492 700'

	# The last of the connector's own, which also has 1600x1200 at 75 kHz and more
	open_menu
	choose modes
	tap UP
	shot menu-modes
	tap UP ENTER
	display_is 640x480
}

test_settings_follow_the_measured_signal() {
	mkdir -p /var/lib/raster
	printf '%s\n' '[kb2512]' 'v_size = 60' '[kb2512 37.88kHz 628lines +h +v]' 'v_size = 90' >"$OWN"
	quietly load
	open_menu --modeline '40 800 840 968 1056 600 601 605 628 +hsync +vsync'
	choose modes
	tap ENTER
	is "$(values v_size)" 60
	put "$SIM/sync" 'separate 37879 60.317 + +'
	wait_for "$DEFLECTION/controls/v_size" 90

	kill "$menu"
	menu_ends 1
	is "$(values v_size)" 60
}

test_a_source_that_changes_by_itself_keeps_its_settings_after_the_menu() {
	mkdir -p /var/lib/raster
	printf '%s\n' '[kb2512]' 'v_size = 60' '[kb2512 48.36kHz 806lines -h -v]' 'v_size = 90' >"$OWN"
	quietly load
	open_menu
	plug_source 48363 60
	choose signal
	shot menu-page-signal
	tap ESC
	choose geometry
	shot menu-page-geometry
	tap ESC ESC
	menu_ends 0
	is "$(values v_size)" 90
}
