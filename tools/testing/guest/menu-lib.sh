# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Running rasterctl menu and pressing its buttons, for the suites that do.

# shellcheck source=tools/testing/guest/display-lib.sh
. /tests/display-lib.sh
# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

# shellcheck disable=SC2034 # for the suites
VGA='25.175 640 656 752 800 480 490 492 525 -hsync -vsync'

# plug NAME CODE...: a device that takes "CODE VALUE" on descriptor 5, until that is closed
plug() {
	rm -f events
	mkfifo events
	fake-input "$@" <events &
	exec 5>events
	eventually grep -q "taking buttons from $1" menu.log
	nap 0.3
}

# open_menu [ARGUMENT...], with a keyboard that is plugged in afterwards
# shellcheck disable=SC2120 # some suites give it none
open_menu() {
	rasterctl menu "$@" >menu.log 2>&1 5>&- &
	keep_running menu
	menu=$!
	top_line=0
	eventually grep -q 'the menu is on' menu.log
	plug keyboard KEY_UP KEY_DOWN KEY_LEFT KEY_RIGHT KEY_ENTER KEY_ESC
}

# tap CODE...: a key's name may be short of its KEY_.
tap() {
	local code

	for code; do
		case $code in *_*) ;; *) code=KEY_$code ;; esac
		printf '%s 1 %s 0\n' "$code" "$code" >&5
		nap 0.1
	done
	nap 0.3
}

# The menu's first list. A suite whose board has a coil adds degauss.
TOP_LINES='guide picture colour geometry grayscale service white preset signal pattern modes
	factory undo-all undo save save-mode exit'

# choose NAME: in the first list, go to that line and press OK.
choose() {
	local name line=0 keys=''

	for name in $TOP_LINES; do
		[ "$name" != "$1" ] || break
		line=$((line + 1))
	done

	while [ "$top_line" -lt "$line" ]; do keys="$keys DOWN" top_line=$((top_line + 1)); done
	while [ "$top_line" -gt "$line" ]; do keys="$keys UP" top_line=$((top_line - 1)); done
	# shellcheck disable=SC2086 # one word for each key
	tap $keys ENTER
}

# menu_ends STATUS
menu_ends() {
	local status=0

	may_end "$menu"
	eventually test ! -e "/proc/$menu/fd/0"
	wait "$menu" || status=$?
	is "$status" "$1"
}

display_is() {
	grep -q "mode: \"$1\"" /sys/kernel/debug/dri/0/state || fail "the display is not at $1"
}

# shot NAME, once the menu has had the time to draw
shot() {
	nap 0.5
	screendump "$1"
}
