# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Helpers for the suites that run rasterctl.

# The profile that rasterctl saves and loads for the first monitor when it is given no file
# shellcheck disable=SC2034 # for the suites
PROFILE=/var/lib/raster/i2c-100.ini

# rasterctl_exits STATUS PATTERN ARGUMENT...: runs rasterctl, and fails unless it exits with STATUS
# and prints a line that matches.
rasterctl_exits() {
	local want="$1" pattern="$2" output
	shift 2

	output=$(with_status "$want" rasterctl "$@") || fail "$output"
	has "$output" "$pattern"
}

# run_watch LOG [OPTION...]: starts rasterctl watch, which must then run until the test ends.
run_watch() {
	local log="$1"
	shift

	: >"$log"
	rasterctl "$@" watch >"$log" &
	must_keep_running watch
}

# control_values NAME...: prints the values of those controls on one line.
control_values() {
	rasterctl get "$@" | awk '{ print $2 }' | xargs
}

# rasterctl_quiet ARGUMENT...: runs rasterctl, and discards its output and errors.
rasterctl_quiet() {
	rasterctl "$@" >/dev/null 2>&1
}

rgb_gains() {
	control_values red_gain green_gain blue_gain
}

# switch_source LINE-HZ FRAME-HZ [POLARITIES]: changes the simulated sync signal, and waits until
# the picture is back.
switch_source() {
	write_to "$SIM/sync" "separate $*"
	sleep_for 0.45
	wait_for "$DEFLECTION/status/state" running
}

# save_for_signal LINE-HZ NAME=VALUE...: switches to that signal at 60 Hz, and saves the values for it.
save_for_signal() {
	switch_source "$1" 60
	shift
	rasterctl_quiet set "$@"
	rasterctl_quiet -d i2c-100 save --mode
}

# terminal_shows PATTERN: fails unless a line on the terminal matches.
terminal_shows() {
	has "$(tmux capture-pane -p)" "$1"
}

# run_udev_rule DIR: runs the command that the shipped udev rule runs when that device's node
# appears.
run_udev_rule() {
	devnode=$(v4l2_node "$1") sh -c \
		"$(sed -n 's|.*RUN+="/usr/bin/\(rasterctl .*\)"|\1|p' /tests/rasterctl.rules)"
}

# rebind DIR: unbinds the device from its driver, and binds it again.
rebind() {
	local driver

	driver=$(readlink -f "$1/driver")
	write_to "$driver/unbind" "${1##*/}"
	write_to "$driver/bind" "${1##*/}"
}

# profile_section HEADER: prints the contents of that section of $PROFILE on one line.
profile_section() {
	sed -n "/^\[$1\]/,/^\$/p" "$PROFILE" | tail -n +2 | xargs
}

# Reloads the simulator with a second board, so that there are two monitors, i2c-100 and i2c-101.
restart_with_two_boards() {
	remove_board
	start_test_board boards=1
	wait_for /sys/bus/i2c/devices/101-0046/status/state running
}

# run_manual_command PAGE TEXT: runs the indented command that contains TEXT on that page of the
# manual. Fails unless there is exactly one.
run_manual_command() {
	local command

	command=$(grep -E '^ +(rasterctl|echo|cd) ' "/usr/share/doc/rasterctl/$1.rst" | grep -F -- "$2")
	is "$(echo "$command" | grep -c .)" 1
	eval "$command"
}
