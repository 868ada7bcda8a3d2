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

# second_monitor: two boards, i2c-100 and i2c-101
second_monitor() {
	remove_board
	board boards=1
	wait_for /sys/bus/i2c/devices/101-0046/status/state running
}
