# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# What the guest tests assert with. An argument "$(COMMAND)" loses the command's exit
# status, so each check for the absence of something runs its command itself.

fail() {
	echo "$*" >&2
	exit 1
}

# run_strictly COMMAND...: run a test until its first failing command. It also fails if any
# program crashes meanwhile, or if one that keep_running names has ended. Do not call this
# in a condition, where the test would run without errexit.
run_strictly() {
	# $RECORDS has a file crashed-PROGRAM-SIGNAL for each crash, and running-PID.
	RECORDS=$(mktemp -d /run/records.XXXXXX)
	chmod 777 "$RECORDS"
	echo "$RECORDS/crashed-%e-%s" >/proc/sys/kernel/core_pattern

	(
		set -e
		# shellcheck disable=SC3045 # BusyBox has this
		ulimit -c 16
		"$@"
		check_records
	)
}

check_records() {
	local record

	for record in "$RECORDS"/*; do
		case ${record##*/} in
		crashed-*) fail "a program has crashed: ${record##*/crashed-} (its name and signal)" ;;
		running-*) is_running "${record##*-}" || fail "$(cat "$record") has ended" ;;
		esac
	done
}

# is_running PID: it exists, and is no zombie.
is_running() {
	grep -qs '^State:.[^ZX]' "/proc/$1/status"
}

# keep_running NAME: the program just started with & must outlast the test, unless may_end
# releases it. Otherwise "it did nothing" would also hold for one that has died.
keep_running() {
	echo "$1" >"$RECORDS/running-$!"
}

# may_end PID
may_end() {
	rm "$RECORDS/running-$1"
}

# is GOT WANT
is() {
	[ -n "$2" ] || fail "a failed command gives empty text too: use prints_nothing"
	[ "$1" = "$2" ] || fail "got '$1', want '$2'"
}

# has TEXT PATTERN: for an extended regular expression
has() {
	echo "$1" | grep -qE -- "$2" || fail "no '$2' in: $1"
}

# output_of COMMAND...: print its output, and fail if it or a part of a pipeline in it does.
output_of() (
	# shellcheck disable=SC3040 # BusyBox has this
	set -o pipefail
	"$@" || fail "'$*' failed with $?"
)

# with_status STATUS COMMAND...: print its output and errors, and fail on another exit status.
with_status() {
	local want="$1" status=0
	shift

	"$@" 2>&1 || status=$?
	[ "$status" = "$want" ] || fail "'$*' exited with $status, not $want"
}

# lacks PATTERN COMMAND...: it must succeed, and no line of its output may match.
lacks() {
	local pattern="$1" output
	shift

	output=$(output_of "$@") || exit
	[ "$(echo "$output" | grep -cE -- "$pattern")" = 0 ] || fail "'$pattern' in: $output"
}

# prints_nothing COMMAND...: and it must succeed.
prints_nothing() {
	lacks . "$@"
}

# fails PATTERN COMMAND...: it must fail, and say so.
fails() {
	local pattern="$1" output
	shift

	! output=$("$@" 2>&1) || fail "'$*' succeeded: $output"
	has "$output" "$pattern"
}

# eventually COMMAND...: it must succeed within 5 s.
eventually() {
	local tries=50

	until ("$@") >/dev/null 2>&1; do
		[ $((tries -= 1)) -gt 0 ] || break
		nap 0.1
	done
	"$@"
}

# put FILE TEXT
put() {
	echo "$2" >"$1"
}

# node DIR: the V4L2 node of the device with that sysfs directory
node() {
	echo "/dev/$(ls "$1/video4linux")"
}

# reading FILE KEY: one line of a simulator file
reading() {
	sed -n "s/^$2 //p" "$SIM/$1"
}
