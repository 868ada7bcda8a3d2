# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests which input devices steer rasterctl menu, and which must not. The axes run from 0 to 255,
# and begin at 128.

# shellcheck source=tools/testing/guest/menu-lib.sh
. /tests/menu-lib.sh

# BTN_0 is up, BTN_1 down, BTN_2 OK and BTN_3 back. The first presses take contrast from 0x80 up by
# two and down by one.
test_four_gpio_buttons_steer_the_menu_and_leaving_asks_to_save() {
	open_menu
	plug_input_device gpio-keys BTN_0 BTN_1 BTN_2 BTN_3
	tap_keys BTN_1 BTN_2 BTN_1 BTN_2 BTN_0 BTN_0 BTN_1 BTN_2
	is "$(bus_writes)" 'ka2504 00 81; ka2504 00 82; ka2504 00 81'

	tap_keys BTN_3 BTN_3 BTN_2
	[ ! -e "$PROFILE" ]
	tap_keys BTN_3 BTN_1 BTN_2
	expect_menu_exit 0
	grep -qx 'contrast = 129' "$PROFILE"
}

test_a_held_stick_repeats_until_it_is_let_go_or_unplugged() {
	local held

	open_menu
	plug_input_device gamepad ABS_X ABS_Y ABS_HAT0X ABS_HAT0Y BTN_SOUTH BTN_EAST

	# Holding the push that opens Picture must not adjust its first line.
	echo ABS_Y 255 ABS_Y 128 ABS_X 140 ABS_X 255 >&5
	sleep_for 1.5
	echo ABS_X 128 ABS_Y 255 ABS_Y 128 >&5
	prints_nothing bus_writes

	echo ABS_X 255 >&5
	sleep_for 1.5
	echo ABS_X 200 ABS_X 255 ABS_X 128 >&5
	sleep_for 0.3
	held=$(control_values contrast)
	[ $((held >= 135 && held <= 155)) = 1 ] || fail "contrast is $held"
	sleep_for 1
	is "$(control_values contrast)" "$held"

	# One undo takes the whole run back.
	for _ in 1 2 3 4; do
		echo ABS_HAT0Y -1 ABS_HAT0Y 0 >&5
	done
	tap_keys BTN_SOUTH
	is "$(control_values contrast)" 128

	echo ABS_Y 255 ABS_Y 128 ABS_Y 255 ABS_Y 128 ABS_Y 255 ABS_Y 128 ABS_Y 255 ABS_Y 128 ABS_X 0 >&5
	sleep_for 1
	exec 5>&-
	sleep_for 0.5
	held=$(control_values contrast)
	sleep_for 1
	[ "$held" -lt 128 ]
	is "$(control_values contrast)" "$held"
}

# Opens the menu with the cursor on v_size.
open_menu_at_v_size() {
	open_menu
	choose_menu_entry geometry
}

# move_axis CODE VALUE...: moves an axis through those values as a hand would, with a report every
# 30 ms.
move_axis() {
	local code="$1" value
	shift

	for value; do
		echo "$code $value" >&5
		sleep_for 0.03
	done
}

test_an_axis_that_does_not_spring_back_steers_nothing() {
	open_menu_at_v_size

	# A light gun that describes itself as a joystick is aimed, and put down to one side.
	plug_input_device pistol ABS_X ABS_Y BTN_TRIGGER
	move_axis ABS_X 110 60 10 30 70 100 120 131 126 129 125 130 90 40 0
	sleep_for 2

	# A pedal is pressed and let go.
	plug_input_device floor ABS_X BTN_TRIGGER
	move_axis ABS_X 255 200 140 60 0 0 0 128 230 255
	sleep_for 2

	# A lever is pushed to its end, and slowly back to its detent; then to the other end.
	plug_input_device lever ABS_X BTN_TRIGGER
	move_axis ABS_X 180 255 200 190 180 170 165 160 155 150 128
	sleep_for 1
	move_axis ABS_X 60 0
	sleep_for 2
	prints_nothing bus_writes
}

test_a_device_that_says_that_it_is_no_stick_steers_nothing() {
	local device

	open_menu_at_v_size
	for device in 'tablet BTN_TOUCH BTN_0' 'mouse BTN_LEFT BTN_START' 'Lightgun BTN_TRIGGER'; do
		# shellcheck disable=SC2086 # its name and its buttons
		plug_input_device $device ABS_X ABS_Y
		echo ABS_X 0 ABS_X 128 ABS_X 0 >&5
		sleep_for 1
	done
	prints_nothing bus_writes
}

# The ranges are those of the kernel's hid-wiimote. Its camera reports 1023 while it sees no light.
test_a_wii_remotes_camera_steers_nothing_and_swallows_no_key() {
	open_menu_at_v_size
	{
		sleep_for 1
		echo ABS_HAT0X 1023 ABS_HAT0Y 1023
		sleep_for 1
		echo ABS_HAT0X 512 ABS_HAT0Y 384
		sleep_for 0.5
		echo ABS_HAT0X 1000
		sleep_for 2
	} | fake-input 'Nintendo Wii Remote IR' ABS_HAT0X:1023:0 ABS_HAT0Y:767:0 5>&- &
	sleep_for 3.5
	prints_nothing bus_writes
	tap_keys RIGHT
	is "$(control_values v_size)" 65
	lacks Wii cat menu.log
}

test_an_axis_is_judged_by_its_range_whatever_its_code() {
	open_menu_at_v_size

	# A position that is aimed, and a switch that has no centre
	plug_input_device camera ABS_HAT0X:1023:512 ABS_HAT0Y:767:384 BTN_TRIGGER
	move_axis ABS_HAT0X 600 800 1000 1023
	sleep_for 1
	plug_input_device switch ABS_X:1:0 ABS_HAT0X:1:0 BTN_TRIGGER
	echo ABS_X 1 ABS_HAT0X 1 >&5
	sleep_for 1
	prints_nothing bus_writes

	plug_input_device stick ABS_HAT0X:255:128 ABS_HAT0Y:255:128 BTN_C
	move_axis ABS_HAT0X 170 220 255 255 180 130
	wait_for "$DEFLECTION/controls/v_size" 65
}

test_a_button_that_is_stuck_on_one_device_still_works_on_another() {
	local held

	open_menu_at_v_size
	{ sleep_for 1 && echo KEY_LEFT 1 && sleep_for 9; } | fake-input stuck KEY_LEFT 5>&- &
	sleep_for 2
	tap_keys LEFT
	held=$(control_values v_size)
	tap_keys LEFT
	is "$(control_values v_size)" $((held - 1))
}

test_an_analog_stick_counts_from_its_first_spring_back() {
	open_menu_at_v_size
	plug_input_device gamepad ABS_X ABS_Y BTN_SOUTH
	move_axis ABS_X 170 220 255 255 180 130
	sleep_for 0.5
	is "$(control_values v_size)" 65
	move_axis ABS_X 170 255
	sleep_for 1
	[ "$(control_values v_size)" -gt 70 ]
}

test_a_large_encoder_keeps_its_stick_and_its_extra_buttons_do_nothing() {
	open_menu_at_v_size
	plug_input_device encoder ABS_X ABS_Y BTN_SOUTH BTN_EAST BTN_C BTN_TOUCH \
		BTN_TRIGGER_HAPPY1 BTN_TRIGGER_HAPPY4
	tap_keys BTN_TRIGGER_HAPPY1
	prints_nothing bus_writes
	echo ABS_X 255 ABS_X 128 >&5
	wait_for "$DEFLECTION/controls/v_size" 65

	# The kernel's xpad driver reports the direction pad of some gamepads as these buttons.
	plug_input_device xpad BTN_SOUTH BTN_EAST BTN_TRIGGER_HAPPY1 BTN_TRIGGER_HAPPY4
	tap_keys BTN_TRIGGER_HAPPY1
	is "$(control_values v_size)" 64
}

test_input_picks_devices_by_name_or_path() {
	local event

	rasterctl_exits 2 'needs a path' menu --input ''
	event=$(grep -l 'Virtio Keyboard' /sys/class/input/event*/device/name | cut -d/ -f5)
	ln -s "/dev/input/$event" by-id
	rasterctl menu --input by-id --input PLAYER >menu.log 2>&1 &
	must_keep_running menu
	eventually grep -q 'the menu is on' menu.log
	plug_input_device 'player 1' KEY_DOWN
	echo KEY_DOWN 1 KEY_DOWN 0 | { sleep_for 1 && cat; } | fake-input other KEY_DOWN
	is "$(sed -n 's/.*taking buttons from //p' menu.log | xargs)" 'QEMU Virtio Keyboard player 1'
	has "$(cat menu.log)" "waiting for 'PLAYER'"
}
