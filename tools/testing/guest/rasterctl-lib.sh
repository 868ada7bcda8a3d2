# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Running rasterctl, for the suites that do.

# shellcheck disable=SC2034 # for the suites
OWN=/var/lib/raster/i2c-100.ini

# exits STATUS PATTERN ARGUMENT...
exits() {
	local want="$1" pattern="$2" output
	shift 2

	output=$(with_status "$want" rasterctl "$@") || fail "$output"
	has "$output" "$pattern"
}

# run_watch LOG [OPTION...]: start watch, which must then outlast the test.
run_watch() {
	local log="$1"
	shift

	rasterctl "$@" watch >"$log" &
	keep_running watch
}

# values NAME...
values() {
	rasterctl get "$@" | awk '{ print $2 }' | xargs
}

quietly() {
	rasterctl "$@" >/dev/null 2>&1
}

gains() {
	values red_gain green_gain blue_gain
}

# plug_source HZ FRAME-HZ [POLARITIES]: another source, until its picture is on
plug_source() {
	put "$SIM/sync" "separate $*"
	nap 0.45
	wait_for "$DEFLECTION/status/state" running
}

# udev_add DIR: what the shipped rule runs when the node of that device appears
udev_add() {
	devnode=$(node "$1") sh -c "$(sed -n 's|.*RUN+="/usr/bin/\(rasterctl .*\)"|\1|p' /tests/rasterctl.rules)"
}

# rebind DIR
rebind() {
	local driver

	driver=$(readlink -f "$1/driver")
	put "$driver/unbind" "${1##*/}"
	put "$driver/bind" "${1##*/}"
}

# section HEADER: that of the monitor's own profile, on one line
section() {
	sed -n "/^\[$1\]/,/^\$/p" "$OWN" | tail -n +2 | xargs
}

# second_monitor: two boards, i2c-100 and i2c-101
second_monitor() {
	remove_board
	board boards=1
	wait_for /sys/bus/i2c/devices/101-0046/status/state running
}

# from_the_manual PAGE TEXT: run the one command that the page sets apart and that has this text.
from_the_manual() {
	local command

	command=$(grep -E '^ +(rasterctl|echo|cd) ' "/usr/share/doc/rasterctl/$1.rst" | grep -F -- "$2")
	is "$(echo "$command" | grep -c .)" 1
	eval "$command"
}
