# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# The assertions of the guest tests, and a few small helpers.
#
# An argument "$(COMMAND)" loses the command's exit status, so a command that failed would look like
# one that printed nothing. Each check for the absence of something therefore runs its command
# itself.

fail() {
	echo "$*" >&2
	exit 1
}

# run_strictly COMMAND...: runs a test, and stops it at its first failing command. The test also
# fails if any program crashes meanwhile, or if a program that was registered with must_keep_running
# has ended. Do not call this in a condition, where the test would run without errexit.
run_strictly() {
	# The kernel creates a file crashed-PROGRAM-SIGNAL here for each crash, and
	# must_keep_running creates running-PID.
	PROCESS_RECORDS=$(mktemp -d /run/records.XXXXXX)
	chmod 777 "$PROCESS_RECORDS"
	echo "$PROCESS_RECORDS/crashed-%e-%s" >/proc/sys/kernel/core_pattern

	(
		set -e
		# shellcheck disable=SC3045 # BusyBox has this
		ulimit -c 16
		"$@"
		check_process_records
	)
}

# Fails if a program has crashed, or if one that must keep running has ended.
check_process_records() {
	local record

	for record in "$PROCESS_RECORDS"/*; do
		case ${record##*/} in
		crashed-*) fail "a program has crashed: ${record##*/crashed-} (its name and signal)" ;;
		running-*) is_running "${record##*-}" || fail "$(cat "$record") has ended" ;;
		esac
	done
}

# is_running PID: succeeds if the process exists and is not a zombie.
is_running() {
	grep -qs '^State:.[^ZX]' "/proc/$1/status"
}

# must_keep_running NAME: requires the program that was just started with & to run until the test
# ends, or until allow_to_end is called for it. Without this, a check that the program did nothing
# would also pass if it had died.
must_keep_running() {
	echo "$1" >"$PROCESS_RECORDS/running-$!"
}

# allow_to_end PID: cancels must_keep_running for that process.
allow_to_end() {
	rm "$PROCESS_RECORDS/running-$1"
}

# is GOT WANT: fails unless the two strings are equal. WANT must not be empty.
is() {
	[ -n "$2" ] || fail "a failed command gives empty text too: use prints_nothing"
	[ "$1" = "$2" ] || fail "got '$1', want '$2'"
}

# has TEXT PATTERN: fails unless a line of TEXT matches the extended regular expression.
has() {
	echo "$1" | grep -qE -- "$2" || fail "no '$2' in: $1"
}

# output_of COMMAND...: prints the command's output. Fails if the command fails, or any part of a
# pipeline in it.
output_of() (
	# shellcheck disable=SC3040 # BusyBox has this
	set -o pipefail
	"$@" || fail "'$*' failed with $?"
)

# with_status STATUS COMMAND...: prints the command's output and errors, and fails unless it exits
# with STATUS.
with_status() {
	local want="$1" status=0
	shift

	"$@" 2>&1 || status=$?
	[ "$status" = "$want" ] || fail "'$*' exited with $status, not $want"
}

# lacks PATTERN COMMAND...: fails unless the command succeeds and no line of its output matches.
lacks() {
	local pattern="$1" output
	shift

	output=$(output_of "$@") || exit
	[ "$(echo "$output" | grep -cE -- "$pattern")" = 0 ] || fail "'$pattern' in: $output"
}

# prints_nothing COMMAND...: fails unless the command succeeds and prints nothing.
prints_nothing() {
	lacks . "$@"
}

# fails PATTERN COMMAND...: fails unless the command fails with a message that matches.
fails() {
	local pattern="$1" output
	shift

	! output=$("$@" 2>&1) || fail "'$*' succeeded: $output"
	has "$output" "$pattern"
}

# eventually COMMAND...: repeats the command until it succeeds, and fails after 5 s.
eventually() {
	local tries=50

	until ("$@") >/dev/null 2>&1; do
		[ $((tries -= 1)) -gt 0 ] || break
		sleep_for 0.1
	done
	"$@"
}

# write_to FILE TEXT: writes a line to the file. Unlike a redirection, this can be passed to
# "fails".
write_to() {
	echo "$2" >"$1"
}

# v4l2_node DIR: prints the path of the V4L2 node of the device that has this sysfs directory.
v4l2_node() {
	echo "/dev/$(ls "$1/video4linux")"
}

# sim_value FILE KEY: prints the value on the line "KEY VALUE" of the simulator's file $SIM/FILE.
sim_value() {
	sed -n "s/^$2 //p" "$SIM/$1"
}
