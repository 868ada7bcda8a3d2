# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# rasterctl menu, on QEMU's display. host/menu_screens_test.py checks the screendumps.

# shellcheck source=tools/testing/guest/menu-lib.sh
. /tests/menu-lib.sh

# This test presses the keys of QEMU's own keyboard, and not those of a uinput device.
test_four_arrows_adjust_undo_save_and_exit() {
	local key

	screendump menu-console
	rasterctl menu >menu.log 2>&1 &
	must_keep_running menu
	menu_pid=$!
	eventually grep -q 'the menu is on' menu.log
	grep -q 'taking buttons from QEMU Virtio Keyboard' menu.log

	# Brightness up by 3 and down by 1; Undo; Back; Save; Exit
	for key in down right right right right left up up up right down down right \
		up up up up right down down right; do
		sleep_for 0.3
		qemu_monitor "sendkey $key"
	done
	expect_menu_exit 0
	is "$(bus_writes)" 'ka2504 01 01; ka2504 01 02; ka2504 01 03; ka2504 01 02; ka2504 01 03'
	grep -qx 'brightness = 3' "$PROFILE"
	screendump menu-restored
}

test_service_is_locked_and_never_repeats() {
	open_menu
	choose_menu_entry service
	tap_keys DOWN RIGHT
	screendump_menu menu-locked
	prints_nothing bus_writes

	write_to "$DEFLECTION/service_mode" 1
	echo KEY_RIGHT 1 >&5
	sleep_for 2
	is "$(control_values h_duty)" 1

	# H drive comes back, though the page is locked again by then.
	echo KEY_RIGHT 0 >&5
	tap_keys UP LEFT
	is "$(control_values h_drive)" 0
	write_to "$DEFLECTION/service_mode" 0
	tap_keys ESC
	is "$(control_values h_drive)" 1
}

test_blanking_is_undone_after_15_seconds_or_on_exit() {
	open_menu
	choose_menu_entry colour
	tap_keys UP UP UP UP RIGHT
	is "$(control_values blank)" 1
	sleep_for 13
	is "$(control_values blank)" 1
	sleep_for 2
	is "$(control_values blank)" 0

	tap_keys RIGHT
	is "$(control_values blank)" 1
	kill "$menu_pid"
	expect_menu_exit 1
	is "$(control_values blank)" 0
}

test_a_mode_goes_back_unless_it_is_confirmed() {
	open_menu --modeline "Modeline \"vga\" $VGA"
	choose_menu_entry modes
	tap_keys ENTER
	display_is 640x480
	screendump_menu menu-trial
	sleep_for 12
	display_is 640x480
	sleep_for 3
	display_is 1280x800

	tap_keys ENTER DOWN ENTER
	sleep_for 16
	display_is 640x480
	kill -HUP "$menu_pid"
	expect_menu_exit 1
	display_is 1280x800
}

# The expected flags are those of the kernel's drm_mode.h: 0x1 +hsync, 0x2 -hsync, 0x4 +vsync, 0x8
# -vsync, 0x40 composite sync, 0x100 -csync.
test_a_modeline_always_has_both_polarities() {
	local words flags

	while IFS='|' read -r words flags; do
		open_menu --modeline "25.175 640 656 752 800 480 490 492 525 $words" </dev/null
		choose_menu_entry modes
		tap_keys ENTER
		has "$(cat /sys/kernel/debug/dri/0/state)" "mode: \"640x480\".* $flags\$"
		kill "$menu_pid"
		expect_menu_exit 1
		exec 5>&-
		rm menu.log
	done <<-END
		|0x5
		-vsync|0x9
		Composite -HSync|0x46
		-CSync|0x145
	END
	rasterctl_exits 2 'contradicts another flag' menu --modeline "$VGA +csync -csync"
}

test_a_mode_is_taken_as_programs_print_it() {
	local text timings='640 1 16 96 48 480 1 10 2 33 0 0 0 60 0 25175000 1'

	for text in "Switchres: Calculating best video mode for 640x480@60.000000 orientation: normal
Switchres: Modeline \"640x480_60 31.468750KHz 59.940476Hz\" $VGA" \
		"# 640x480 59.94 Hz (CVT 0.31M3) hsync: 31.47 kHz; pclk: 25.175 MHz
Modeline \"640x480_60.00\"   $VGA
" "[    20.117] (II) modeset(0): Modeline \"640x480\"x59.9   $VGA (31.5 kHz e)" \
		"xrandr --newmode vga $VGA" "hdmi_timings=$timings" "dpi_timings=$timings # VGA" \
		"vcgencmd hdmi_timings $timings" "$timings"; do
		open_menu --modeline "$text"
		choose_menu_entry modes
		tap_keys ENTER
		has "$(cat /sys/kernel/debug/dri/0/state)" \
			'mode: "640x480": 60 25175 640 656 752 800 480 490 492 525 .* 0xa$'
		kill "$menu_pid"
		expect_menu_exit 1
		exec 5>&-
	done

	rasterctl_exits 2 'are 17 whole numbers' menu --modeline "hdmi_timings=${timings% *}"
	rasterctl_exits 2 'with interlace' menu --modeline "${timings% 0 25*} 1 13500000 1"
	rasterctl_exits 2 'several modes' menu --modeline "Modeline a $VGA Modeline b $VGA"
}

# Changes v_size from 64 to 66 at 640x480 and saves it for that mode. Checks that the value then
# follows the mode.
adjust_and_save_in_vga() {
	rasterctl_quiet save
	open_menu --modeline "$VGA"
	choose_menu_entry modes
	tap_keys ENTER DOWN ENTER ESC
	choose_menu_entry geometry
	tap_keys RIGHT RIGHT ESC ESC

	# Switching back asks, and the third line saves for this mode.
	choose_menu_entry modes
	tap_keys DOWN ENTER DOWN DOWN ENTER
	display_is 1280x800
	has "$(profile_section 'kb2512 31.47kHz 525lines -h -v')" ' v_size = 66 '
	is "$(control_values v_size)" 64

	tap_keys ESC
	display_is 640x480
	is "$(control_values v_size)" 66
	tap_keys ESC ESC
	expect_menu_exit 0
	display_is 1280x800
	is "$(control_values v_size)" 64
}

test_each_mode_gets_its_own_settings() {
	adjust_and_save_in_vga
}

test_each_mode_gets_its_own_settings_while_watch_runs() {
	run_watch watch.log
	adjust_and_save_in_vga
	grep -q 'the signal is 31.47kHz' watch.log
	sleep_for 3
	is "$(control_values v_size)" 64
}

test_screens_from_240_to_1200_lines() {
	local size

	open_menu --modeline '6.4 320 336 368 408 240 244 247 262' --modeline "$VGA" \
		--modeline '51.2 2560 2688 2944 3264 240 244 247 262' \
		--modeline '162 1600 1664 1856 2160 1200 1201 1204 1250'
	choose_menu_entry modes
	for size in 320x240 640x480 2560x240 1600x1200; do
		tap_keys ENTER DOWN ENTER ESC
		choose_menu_entry geometry
		screendump_menu "menu-list-$size"
		tap_keys RIGHT
		screendump_menu "menu-bar-$size"
		tap_keys UP UP UP ENTER ESC
		choose_menu_entry modes
		case $size in
		320x240) tap_keys DOWN ;;
		640x480) tap_keys DOWN DOWN ;;
		2560x240) tap_keys DOWN DOWN DOWN ;;
		esac
	done
	is "$(control_values v_size)" 64
}

test_the_guide_follows_the_manual() {
	local step

	open_menu --modeline '6.4 320 336 368 408 240 244 247 262'
	choose_menu_entry modes
	tap_keys ENTER DOWN ENTER ESC
	choose_menu_entry guide

	# In each step of the guide, adjust the first control and then choose Next.
	for step in safety lock b_plus size rows sides cutoff gain panel; do
		screendump_menu "menu-guide-$step"
		tap_keys DOWN
		case $step in safety | lock) ;; *) tap_keys RIGHT ;; esac
		tap_keys UP ENTER
	done
	tap_keys ENTER
	screendump_menu menu-guide-save
	# The registers written: v_size, s_correction and pincushion, cutoff_brightness and
	# contrast, and a DAC.
	is "$(bus_writes | sed 's/\(kb2512\|ka2504\) \(..\) ../\2/g; s/add8502.*/dac/')" \
		'05; 07; 0a; 05; 00; dac'
	grep -qx 'pincushion = 65' "$PROFILE"
}

test_patterns_and_an_idle_screen() {
	open_menu
	choose_menu_entry pattern
	tap_keys DOWN LEFT LEFT LEFT LEFT
	screendump_menu menu-window-96
	tap_keys UP UP UP UP UP ENTER
	screendump_menu menu-dots
	sleep_for 600
	screendump_menu menu-idle
}

test_menu_says_why_it_cannot_start() {
	rasterctl_exits 2 'not a modeline.* 600 is out of order' \
		menu --modeline '25 640 600 752 800 480 490 492 525'
	rasterctl_exits 2 "'\\+sync' is unknown" menu --modeline "$VGA +sync"
	RASTER_FONT=/none rasterctl_exits 1 'RASTER_FONT: /none' menu

	chgrp video /dev/v4l-subdev* /dev/dri/card0
	chmod 660 /dev/v4l-subdev* /dev/dri/card0
	fails 'adduser .* input' as_user rasterctl menu
	set_mode 640x480
	rasterctl_exits 1 'another program owns the display Virtual-1' menu
}

test_an_unbound_chip_or_a_kill_gives_the_display_back() {
	open_menu --modeline "$VGA"
	choose_menu_entry modes
	tap_keys ENTER
	write_to /sys/bus/spi/drivers/add8502/unbind spi100.0
	expect_menu_exit 1
	grep -q 'has gone' menu.log
	display_is 1280x800

	write_to /sys/bus/spi/drivers/add8502/bind spi100.0
	open_menu --modeline "$VGA"
	choose_menu_entry modes
	tap_keys ENTER
	display_is 640x480
	allow_to_end "$menu_pid"
	kill -KILL "$menu_pid"
	eventually display_is 1280x800
}
