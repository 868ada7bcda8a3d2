# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# rasterctl menu, on QEMU's display. host/menu_screens_test.py judges the screendumps.

# shellcheck source=tools/testing/guest/menu-lib.sh
. /tests/menu-lib.sh

# Through QEMU's own keyboard
test_four_arrows_adjust_undo_save_and_exit() {
	local key

	screendump menu-console
	rasterctl menu >menu.log 2>&1 &
	keep_running menu
	menu=$!
	eventually grep -q 'the menu is on' menu.log
	grep -q 'taking buttons from QEMU Virtio Keyboard' menu.log

	# Brightness up by 3 and down by 1; Undo; Back; Save; Exit
	for key in down right right right right left up up up right down down right \
		up up up up right down down right; do
		nap 0.3
		qemu "sendkey $key"
	done
	menu_ends 0
	is "$(traffic)" 'ka2504 01 01; ka2504 01 02; ka2504 01 03; ka2504 01 02; ka2504 01 03'
	grep -qx 'brightness = 3' "$OWN"
	screendump menu-restored
}

test_service_is_locked_and_never_repeats() {
	open_menu
	choose service
	tap DOWN RIGHT
	shot menu-locked
	prints_nothing traffic

	put "$DEFLECTION/service_mode" 1
	echo KEY_RIGHT 1 >&5
	nap 2
	is "$(values h_duty)" 1

	# H drive comes back, though the page is locked again by then.
	echo KEY_RIGHT 0 >&5
	tap UP LEFT
	is "$(values h_drive)" 0
	put "$DEFLECTION/service_mode" 0
	tap ESC
	is "$(values h_drive)" 1
}

test_what_hides_the_menu_is_taken_back() {
	open_menu
	choose colour
	tap UP UP UP UP RIGHT
	is "$(values blank)" 1
	nap 13
	is "$(values blank)" 1
	nap 2
	is "$(values blank)" 0

	tap RIGHT
	is "$(values blank)" 1
	kill "$menu"
	menu_ends 1
	is "$(values blank)" 0
}

test_a_mode_goes_back_unless_it_is_confirmed() {
	open_menu --modeline "Modeline \"vga\" $VGA"
	choose modes
	tap ENTER
	display_is 640x480
	shot menu-trial
	nap 12
	display_is 640x480
	nap 3
	display_is 1280x800

	tap ENTER DOWN ENTER
	nap 16
	display_is 640x480
	kill -HUP "$menu"
	menu_ends 1
	display_is 1280x800
}

# The flags are those of the kernel's drm_mode.h.
test_a_modeline_always_has_both_polarities() {
	local words flags

	while IFS='|' read -r words flags; do
		open_menu --modeline "25.175 640 656 752 800 480 490 492 525 $words" </dev/null
		choose modes
		tap ENTER
		has "$(cat /sys/kernel/debug/dri/0/state)" "mode: \"640x480\".* $flags\$"
		kill "$menu"
		menu_ends 1
		exec 5>&-
		rm menu.log
	done <<-END
		|0x5
		-vsync|0x9
		Composite -HSync|0x46
		-CSync|0x145
	END
	exits 2 'contradicts another flag' menu --modeline "$VGA +csync -csync"
}

# adjust_and_save_in_vga: v_size 64 becomes 66 in that mode alone.
adjust_and_save_in_vga() {
	quietly save
	open_menu --modeline "$VGA"
	choose modes
	tap ENTER DOWN ENTER ESC
	choose geometry
	tap RIGHT RIGHT ESC ESC

	# Switching back asks, and the third line saves for this mode.
	choose modes
	tap DOWN ENTER DOWN DOWN ENTER
	display_is 1280x800
	has "$(section 'kb2512 31.47kHz 525lines -h -v')" ' v_size = 66 '
	is "$(values v_size)" 64

	tap ESC
	display_is 640x480
	is "$(values v_size)" 66
	tap ESC ESC
	menu_ends 0
	display_is 1280x800
	is "$(values v_size)" 64
}

test_each_mode_gets_its_own_settings() {
	adjust_and_save_in_vga
}

test_and_so_it_does_beside_watch() {
	run_watch watch.log
	adjust_and_save_in_vga
	grep -q 'the signal is 31.47kHz' watch.log
	nap 3
	is "$(values v_size)" 64
}

test_screens_from_240_to_1200_lines() {
	local size

	open_menu --modeline '6.4 320 336 368 408 240 244 247 262' --modeline "$VGA" \
		--modeline '51.2 2560 2688 2944 3264 240 244 247 262' \
		--modeline '162 1600 1664 1856 2160 1200 1201 1204 1250'
	choose modes
	for size in 320x240 640x480 2560x240 1600x1200; do
		tap ENTER DOWN ENTER ESC
		choose geometry
		shot "menu-list-$size"
		tap RIGHT
		shot "menu-bar-$size"
		tap UP UP UP ENTER ESC
		choose modes
		case $size in
		320x240) tap DOWN ;;
		640x480) tap DOWN DOWN ;;
		2560x240) tap DOWN DOWN DOWN ;;
		esac
	done
	is "$(values v_size)" 64
}

test_the_guide_follows_the_manual() {
	local step

	open_menu --modeline '6.4 320 336 368 408 240 244 247 262'
	choose modes
	tap ENTER DOWN ENTER ESC
	choose guide

	# Each step's first control, and then Next
	for step in safety lock b_plus size rows sides cutoff gain panel; do
		shot "menu-guide-$step"
		tap DOWN
		case $step in safety | lock) ;; *) tap RIGHT ;; esac
		tap UP ENTER
	done
	tap ENTER
	shot menu-guide-save
	is "$(traffic | sed 's/\(kb2512\|ka2504\) \(..\) ../\2/g; s/add8502.*/dac/')" '05; 07; 0a; 05; 00; dac'
	grep -qx 'pincushion = 65' "$OWN"
}

test_patterns_and_an_idle_screen() {
	open_menu
	choose pattern
	tap DOWN LEFT LEFT LEFT LEFT
	shot menu-window-96
	tap UP UP UP UP UP ENTER
	shot menu-dots
	nap 600
	shot menu-idle
}

test_it_says_what_is_in_the_way() {
	exits 2 'not a modeline.* 600 is out of order' menu --modeline '25 640 600 752 800 480 490 492 525'
	exits 2 "'\\+sync' is unknown" menu --modeline "$VGA +sync"
	RASTER_FONT=/none exits 1 'RASTER_FONT: /none' menu

	chgrp video /dev/v4l-subdev* /dev/dri/card0
	chmod 660 /dev/v4l-subdev* /dev/dri/card0
	fails 'adduser .* input' as_user rasterctl menu
	set_mode 640x480
	exits 1 'another program owns the display Virtual-1' menu
}

test_an_unbound_chip_or_a_kill_gives_the_display_back() {
	open_menu --modeline "$VGA"
	choose modes
	tap ENTER
	put /sys/bus/spi/drivers/add8502/unbind spi100.0
	menu_ends 1
	grep -q 'has gone' menu.log
	display_is 1280x800

	put /sys/bus/spi/drivers/add8502/bind spi100.0
	open_menu --modeline "$VGA"
	choose modes
	tap ENTER
	display_is 640x480
	may_end "$menu"
	kill -KILL "$menu"
	eventually display_is 1280x800
}
