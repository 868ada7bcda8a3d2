# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Helpers for the suites that run rasterctl menu and press its buttons.

# shellcheck source=tools/testing/guest/display-lib.sh
. /tests/display-lib.sh
# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

# shellcheck disable=SC2034 # for the suites
VGA='25.175 640 656 752 800 480 490 492 525 -hsync -vsync'

# plug_input_device NAME CODE...: creates an input device with those keys and axes, and waits until
# the menu has opened it. Write "CODE VALUE" to descriptor 5 to send an event, and close that
# descriptor to unplug the device.
plug_input_device() {
	rm -f events
	mkfifo events
	fake-input "$@" <events &
	exec 5>events
	eventually grep -q "taking buttons from $1" menu.log
	sleep_for 0.3
}

# open_menu [ARGUMENT...]: starts rasterctl menu, and then plugs in a keyboard.
# shellcheck disable=SC2120 # some suites give it none
open_menu() {
	# Empty the log now. The background job would do so later, and an earlier menu's lines match.
	: >menu.log
	rasterctl menu "$@" >menu.log 2>&1 5>&- &
	must_keep_running menu
	menu_pid=$!
	main_menu_cursor=0
	eventually grep -q 'the menu is on' menu.log
	plug_input_device keyboard KEY_UP KEY_DOWN KEY_LEFT KEY_RIGHT KEY_ENTER KEY_ESC
}

# tap_keys CODE...: presses and releases each key in turn. The prefix KEY_ may be left out.
tap_keys() {
	local code

	for code; do
		case $code in *_*) ;; *) code=KEY_$code ;; esac
		printf '%s 1 %s 0\n' "$code" "$code" >&5
		sleep_for 0.1
	done
	sleep_for 0.3
}

# The entries of the main menu, from the top. A suite whose board has a degauss coil adds degauss.
MAIN_MENU_ENTRIES='guide picture colour geometry grayscale service white preset signal pattern modes
	factory undo-all undo save save-mode exit'

# choose_menu_entry NAME: moves the cursor to that entry of the main menu, and presses Enter.
choose_menu_entry() {
	local name line=0 keys=''

	for name in $MAIN_MENU_ENTRIES; do
		[ "$name" != "$1" ] || break
		line=$((line + 1))
	done

	while [ "$main_menu_cursor" -lt "$line" ]; do
		keys="$keys DOWN"
		main_menu_cursor=$((main_menu_cursor + 1))
	done
	while [ "$main_menu_cursor" -gt "$line" ]; do
		keys="$keys UP"
		main_menu_cursor=$((main_menu_cursor - 1))
	done
	# shellcheck disable=SC2086 # one word for each key
	tap_keys $keys ENTER
}

# expect_menu_exit STATUS: waits for the menu to exit, and fails unless it does so with STATUS.
expect_menu_exit() {
	local status=0

	allow_to_end "$menu_pid"
	eventually test ! -e "/proc/$menu_pid/fd/0"
	wait "$menu_pid" || status=$?
	is "$status" "$1"
}

# display_is WIDTHxHEIGHT: fails unless the display has that mode.
display_is() {
	grep -q "mode: \"$1\"" /sys/kernel/debug/dri/0/state || fail "the display is not at $1"
}

# screendump_menu NAME: takes a screendump, once the menu has had time to draw.
screendump_menu() {
	sleep_for 0.5
	screendump "$1"
}
