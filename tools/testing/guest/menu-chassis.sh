# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# rasterctl menu with a chassis that takes 30 to 70 kHz and 50 to 160 Hz.

# shellcheck source=tools/testing/guest/menu-lib.sh
. /tests/menu-lib.sh

MAIN_MENU_ENTRIES=${MAIN_MENU_ENTRIES%%factory*}"degauss factory${MAIN_MENU_ENTRIES#*factory}"

test_no_mode_outside_the_limits_is_offered() {
	rasterctl_exits 1 '320x240@60 can harm the monitor: its line rate, 15.69 kHz' \
		menu --modeline '6.4 320 336 368 408 240 244 247 262'
	rasterctl_exits 1 'its line rate, 70.25 kHz' \
		menu --modeline '56.2 640 656 752 800 480 490 492 525'
	rasterctl_exits 1 'its frame rate, 45.00 Hz' \
		menu --modeline '25.2 640 656 752 800 480 490 492 700'

	# The last mode on offer is 640x480. The connector's modes above 70 kHz, such as 1600x1200,
	# are left out.
	open_menu
	choose_menu_entry modes
	tap_keys UP
	screendump_menu menu-modes
	tap_keys UP ENTER
	display_is 640x480
}

test_settings_follow_the_measured_signal() {
	mkdir -p /var/lib/raster
	printf '%s\n' '[kb2512]' 'v_size = 60' '[kb2512 37.88kHz 628lines +h +v]' \
		'v_size = 90' >"$PROFILE"
	rasterctl_quiet load
	open_menu --modeline '40 800 840 968 1056 600 601 605 628 +hsync +vsync'
	choose_menu_entry modes
	tap_keys ENTER
	is "$(control_values v_size)" 60
	write_to "$SIM/sync" 'separate 37879 60.317 + +'
	wait_for "$DEFLECTION/controls/v_size" 90

	kill "$menu_pid"
	expect_menu_exit 1
	is "$(control_values v_size)" 60
}

test_the_menu_shows_and_saves_an_estimate() {
	save_for_signal 48000 h_size=150
	save_for_signal 68000 h_size=200
	open_menu
	switch_source 60000 60
	screendump_menu menu-page-estimated
	is "$(control_values h_size)" 180
	choose_menu_entry save
	is "$(profile_section chassis); $(profile_section 'chassis 60.*')" \
		'h_size = 128 rotation = 128; h_size = 180 rotation = 128'
}

test_a_source_that_changes_by_itself_keeps_its_settings_after_the_menu() {
	mkdir -p /var/lib/raster
	printf '%s\n' '[kb2512]' 'v_size = 60' '[kb2512 48.36kHz 806lines -h -v]' \
		'v_size = 90' >"$PROFILE"
	rasterctl_quiet load
	open_menu
	switch_source 48363 60
	choose_menu_entry signal
	screendump_menu menu-page-signal
	tap_keys ESC
	choose_menu_entry geometry
	screendump_menu menu-page-geometry
	tap_keys ESC ESC
	expect_menu_exit 0
	is "$(control_values v_size)" 90
}
