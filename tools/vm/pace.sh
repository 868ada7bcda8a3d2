#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# pace.sh PID-FILE: keeps a guest's clock from running ahead of the host's. Standard
# input has the guest's uptime, a line every 20 ms of it.
#
# On the host's clock, each stall of the host would make the simulated sync edges late, which
# the chassis's driver rightly takes for noise. So the guest's clock counts instructions and
# skips idle time. That alone makes an idle guest many times faster than real time, and keeps
# a core busy. QEMU's own remedy (sleep=on) adds the host's stalls to the clock again. This
# script stops QEMU instead while the guest is ahead, which the guest cannot notice.

export LC_ALL=C

# A guest that is further ahead than this, in microseconds, keeps the rest of its lead, so
# that it never seems to hang.
MAX_PAUSE=200000

read -r uptime || exit 0
qemu=$(<"$1")
trap 'kill -CONT "$qemu" 2>/dev/null' EXIT
# Nothing ever comes on this pipe: reading it is a sleep that starts no process.
exec {never}<> <(:)

# The host's time at the guest's uptime 0, in microseconds
origin=$((${EPOCHREALTIME/./} - 10#${uptime/./} * 10000))

while read -r uptime; do
	# Only the newest line counts.
	! read -rt 0 || continue

	lead=$((origin + 10#${uptime/./} * 10000 - ${EPOCHREALTIME/./}))
	# A guest that is behind does not catch up: it would rush through its timeouts.
	pause=$((lead < 0 ? 0 : lead > MAX_PAUSE ? MAX_PAUSE : lead))
	origin=$((origin - lead + pause))
	((pause)) || continue

	printf -v seconds '0.%06d' "$pause"
	kill -STOP "$qemu" 2>/dev/null
	read -rt "$seconds" -u "$never"
	kill -CONT "$qemu" 2>/dev/null
done
