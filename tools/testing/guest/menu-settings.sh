# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# The ways back in rasterctl menu, and its whites and presets.

# shellcheck source=tools/testing/guest/menu-lib.sh
. /tests/menu-lib.sh

calibrate() {
	quietly set red_gain=170 green_gain=160 blue_gain=150
	quietly save
}

# Another height, and another white
change_much() {
	choose geometry
	tap RIGHT RIGHT ESC ESC
	choose white
	tap ENTER ESC
	is "$(values v_size)" 66
	exits 0 'white +9300 K, selected' status
}

is_as_before() {
	is "$(values v_size) $(gains)" '64 170 160 150'
	exits 0 'white +6500 K$' status
}

test_every_way_out_without_saving_puts_the_picture_back() {
	calibrate
	run_watch watch.log
	open_menu
	change_much
	choose undo-all
	is_as_before

	# What another program did meanwhile is not the menu's to undo.
	change_much
	quietly set contrast=1
	tap ESC UP ENTER
	menu_ends 0
	is_as_before
	is "$(values contrast)" 1

	open_menu
	change_much
	kill "$menu"
	menu_ends 1
	is_as_before
}

test_a_white_is_saved_and_a_preset_is_used() {
	local cool

	calibrate
	quietly set contrast=1
	quietly save --as fighter
	quietly load
	open_menu
	change_much
	cool=$(gains)
	choose save
	shot menu-page-saved
	choose white
	shot menu-page-whites
	tap ESC
	choose preset
	tap DOWN ENTER
	shot menu-page-presets
	tap ESC ESC
	menu_ends 0

	has "$(rasterctl status | xargs)" 'preset fighter white 9300 K screen'
	quietly reset
	quietly load
	is "$(values contrast v_size) $(gains)" "1 66 $cool"
}

test_default_and_factory_settings_are_the_factory_copys() {
	quietly set v_size=80 contrast=90
	quietly save --factory
	quietly set v_size=10 contrast=11
	quietly save
	open_menu
	choose geometry
	tap RIGHT UP UP ENTER ESC
	is "$(values v_size contrast)" '80 11'

	# It asks, and the first line is the way out.
	choose factory
	shot menu-page-factory
	tap ENTER
	is "$(values contrast)" 11
	tap ENTER DOWN ENTER ESC
	menu_ends 0
	is "$(values v_size contrast)" '80 90'
	cmp "$OWN" "$OWN.factory"
}

test_a_faulty_profile_is_shown_while_it_lasts() {
	quietly save
	open_menu
	shot menu-page-sound
	echo typo >>"$OWN"
	shot menu-page-faulty
	sed -i /typo/d "$OWN"
	shot menu-page-mended
}
