# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# That a test cannot pass because what it watches has died.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

# verdict SCRIPT: run it as a test of its own, in a shell of its own.
verdict() {
	sh -c '. /raster/board.sh; . /tests/checks.sh; . /tests/rasterctl-lib.sh
		run_strictly eval "$1"' - "$1"
}

test_a_check_for_absence_needs_a_command_that_succeeds() {
	verdict 'lacks dark rasterctl status; prints_nothing true'
	fails "'locked' in" verdict 'lacks locked rasterctl status'
	fails 'failed with 2' verdict 'lacks dark rasterctl no-such-command'
	fails 'failed with 1' verdict 'piped() { false | cat; }; prints_nothing piped'
	fails 'use prints_nothing' verdict "is \"\$(false)\" ''"
	fails 'bad regex' verdict 'lacks "(" echo text'
}

test_a_crash_fails_the_test_wherever_it_is() {
	fails 'has crashed: sh-11' verdict "has \"\$(sh -c 'echo text; kill -SEGV \$\$' | cat)\" text"
	fails 'has crashed: sh-6' verdict "su user -c 'kill -ABRT \$\$; :' || true"
}

test_a_watch_that_ends_fails_the_test() {
	verdict 'run_watch log; nap 1; prints_nothing true'
	fails 'watch has ended' verdict 'run_watch log; nap 1; kill $!; nap 1; prints_nothing true'
}
