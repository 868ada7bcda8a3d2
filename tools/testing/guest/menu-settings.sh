# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests undoing and restoring in rasterctl menu, and its white points and presets.

# shellcheck source=tools/testing/guest/menu-lib.sh
. /tests/menu-lib.sh

# Saves gains that then count as the calibrated white point, 6500 K.
save_calibration() {
	rasterctl_quiet set red_gain=170 green_gain=160 blue_gain=150
	rasterctl_quiet save
}

# Uses the menu to raise v_size to 66 and to select 9300 K.
change_height_and_white_point() {
	choose_menu_entry geometry
	tap_keys RIGHT RIGHT ESC ESC
	choose_menu_entry white
	tap_keys ENTER ESC
	is "$(control_values v_size)" 66
	rasterctl_exits 0 'white +9300 K, selected' status
}

# Fails unless v_size, the gains and the white point are those that save_calibration saved.
expect_saved_picture() {
	is "$(control_values v_size) $(rgb_gains)" '64 170 160 150'
	rasterctl_exits 0 'white +6500 K$' status
}

test_every_way_out_without_saving_puts_the_picture_back() {
	save_calibration
	run_watch watch.log
	open_menu
	change_height_and_white_point
	choose_menu_entry undo-all
	expect_saved_picture

	# The menu must not undo what another program has changed meanwhile.
	change_height_and_white_point
	rasterctl_quiet set contrast=1
	tap_keys ESC UP ENTER
	expect_menu_exit 0
	expect_saved_picture
	is "$(control_values contrast)" 1

	open_menu
	change_height_and_white_point
	kill "$menu_pid"
	expect_menu_exit 1
	expect_saved_picture
}

test_a_white_point_is_saved_and_a_preset_is_used() {
	local cool

	save_calibration
	rasterctl_quiet set contrast=1
	rasterctl_quiet save --as fighter
	rasterctl_quiet load
	open_menu
	change_height_and_white_point
	cool=$(rgb_gains)
	choose_menu_entry save
	screendump_menu menu-page-saved
	choose_menu_entry white
	screendump_menu menu-page-whites
	tap_keys ESC
	choose_menu_entry preset
	tap_keys DOWN ENTER
	screendump_menu menu-page-presets
	tap_keys ESC ESC
	expect_menu_exit 0

	has "$(rasterctl status | xargs)" 'preset fighter white 9300 K screen'
	rasterctl_quiet reset
	rasterctl_quiet load
	is "$(control_values contrast v_size) $(rgb_gains)" "1 66 $cool"
}

test_default_and_factory_settings_come_from_the_factory_copy() {
	rasterctl_quiet set v_size=80 contrast=90
	rasterctl_quiet save --factory
	rasterctl_quiet set v_size=10 contrast=11
	rasterctl_quiet save
	open_menu
	choose_menu_entry geometry
	tap_keys RIGHT UP UP ENTER ESC
	is "$(control_values v_size contrast)" '80 11'

	# The menu asks for confirmation, and the first answer cancels.
	choose_menu_entry factory
	screendump_menu menu-page-factory
	tap_keys ENTER
	is "$(control_values contrast)" 11
	tap_keys ENTER DOWN ENTER ESC
	expect_menu_exit 0
	is "$(control_values v_size contrast)" '80 90'
	cmp "$PROFILE" "$PROFILE.factory"
}

test_a_faulty_profile_is_shown_while_it_lasts() {
	rasterctl_quiet save
	open_menu
	screendump_menu menu-page-sound
	echo typo >>"$PROFILE"
	screendump_menu menu-page-faulty
	sed -i /typo/d "$PROFILE"
	screendump_menu menu-page-mended
}

test_only_a_step_raises_a_service_control() {
	rasterctl_quiet save --factory
	sed -i 's/^b_plus = .*/b_plus = 120/' "$PROFILE.factory"
	write_to "$DEFLECTION/service_mode" 1
	rasterctl_quiet set b_plus=42
	open_menu
	choose_menu_entry service
	tap_keys UP UP UP UP UP LEFT LEFT LEFT
	is "$(control_values b_plus)" 39

	# Undo takes back one step. Default follows.
	tap_keys DOWN DOWN ENTER DOWN ENTER
	screendump_menu menu-page-not-raised
	is "$(control_values b_plus)" 40
	tap_keys ESC
	choose_menu_entry undo-all
	is "$(control_values b_plus)" 40
	choose_menu_entry factory
	tap_keys DOWN ENTER
	cmp "$PROFILE" "$PROFILE.factory"
	kill "$menu_pid"
	expect_menu_exit 1
	is "$(control_values b_plus)" 40
}

test_leaving_lowers_a_service_control_that_the_menu_has_raised() {
	write_to "$DEFLECTION/service_mode" 1
	open_menu
	choose_menu_entry service
	tap_keys UP UP UP UP UP RIGHT RIGHT
	is "$(control_values b_plus)" 66
	kill "$menu_pid"
	expect_menu_exit 1
	is "$(control_values b_plus)" 64
}

test_a_white_point_can_be_saved_for_one_mode() {
	local cool

	save_calibration
	open_menu
	change_height_and_white_point
	cool=$(rgb_gains)
	choose_menu_entry save-mode
	tap_keys ESC
	expect_menu_exit 0
	is "$(rgb_gains)" "$cool"
	is "$(profile_section 'ka2504 62.*' | sed 's/[a-z_]* = //g')" "$cool"
	has "$(profile_section ka2504)" 'red_gain = 170 green_gain = 160 blue_gain = 150'
}
