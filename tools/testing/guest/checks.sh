# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# What the guest tests assert with.

fail() {
	echo "$*" >&2
	exit 1
}

# is GOT WANT
is() {
	[ "$1" = "$2" ] || fail "got '$1', want '$2'"
}

# has TEXT PATTERN, lacks TEXT PATTERN: for an extended regular expression
has() {
	echo "$1" | grep -qE -- "$2" || fail "no '$2' in: $1"
}

lacks() {
	! echo "$1" | grep -qE -- "$2" || fail "'$2' in: $1"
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
