# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests the assertions themselves: a test must not pass because a program that it watches has died.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

# run_as_test SCRIPT: runs the script as a test of its own, in a shell of its own.
run_as_test() {
	sh -c '. /raster/board.sh; . /tests/checks.sh; . /tests/rasterctl-lib.sh
		run_strictly eval "$1"' - "$1"
}

test_a_check_for_absence_needs_a_command_that_succeeds() {
	run_as_test 'lacks dark rasterctl status; prints_nothing true'
	fails "'locked' in" run_as_test 'lacks locked rasterctl status'
	fails 'failed with 2' run_as_test 'lacks dark rasterctl no-such-command'
	fails 'failed with 1' run_as_test 'piped() { false | cat; }; prints_nothing piped'
	fails 'use prints_nothing' run_as_test "is \"\$(false)\" ''"
	fails 'bad regex' run_as_test 'lacks "(" echo text'
}

test_a_crash_fails_the_test_wherever_it_is() {
	fails 'has crashed: sh-11' run_as_test \
		"has \"\$(sh -c 'echo text; kill -SEGV \$\$' | cat)\" text"
	fails 'has crashed: sh-6' run_as_test "su user -c 'kill -ABRT \$\$; :' || true"
}

test_a_watch_that_ends_fails_the_test() {
	run_as_test 'run_watch log; sleep_for 1; prints_nothing true'
	fails 'watch has ended' run_as_test \
		'run_watch log; sleep_for 1; kill $!; sleep_for 1; prints_nothing true'
}
