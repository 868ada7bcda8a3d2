# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# For each SUITE.NAME in /tests/chosen, runs the function test_NAME of /tests/SUITE.sh
# on a fresh board. $SIM_PARAMS is empty where a device tree describes the board.

# shellcheck source=tools/vm/guest/board.sh
. /raster/board.sh
# shellcheck source=tools/testing/guest/checks.sh
. /tests/checks.sh
: "${SIM_PARAMS:=}"

# traffic: the writes since the last call, less the detection refreshes and the
# rewrites of both chips that go with each status read while there is a hold
traffic() {
	awk '{ sub(/^[^ ]* /, "") }
		/^kb2512 04 [89a-f].$/ { while (getline > 0 && /hlock/); next }
		/^ka2504 01 [89a-f]. / && NF == 19 { rewrite = 1; next }
		rewrite && /^kb2512 / { rewrite = NF < 18; next }
		$2 ~ /^..$/ { printf "%s%s", n++ ? "; " : "", $0 }' "$SIM/log" &&
		put "$SIM/log" ''
}

# mains 0|1: all supplies of the two CRT chips
mains() {
	put "$SIM/kb2512/vdd" "$1"
	put "$SIM/kb2512/vcc" "$1"
	put "$SIM/ka2504/vcc" "$1"
}

as_user() {
	su user -c "$*"
}

# new_messages: the kernel's log since this test began
new_messages() {
	dmesg | tail -n "+$(($(cat /run/lines) + 1))"
}

# shellcheck disable=SC2086,SC2120 # one word for each parameter
board() {
	start_board ${SIM_PARAMS:-} "$@"
	put "$SIM/log" ''
}

# The kernel's log tells of harm too, but not of a breach that still lasts unseen.
no_harm() {
	local file

	for file in "${SIM%0}"*/harm; do
		[ ! -e "$file" ] || is "$(cat "$file")" 0
	done
}

# A suite may replace this.
set_up() {
	board
}

# Ends what the test left running: nothing else in the guest has these names.
tear_down() {
	killall -q rasterctl modetest v4l2-ctl uevent fake-input hold-lock 'tmux: server'
	nap 0.5
	rm -rf /var/lib/raster /run/raster /tmp/work
	remove_board
}

# on_a_board SUITE NAME
on_a_board() {
	cd /tmp/work || return
	# shellcheck source=/dev/null
	. "/tests/$1.sh"
	set_up
	"test_$2"
	no_harm
}

# run_test SUITE NAME
run_test() {
	local status

	dmesg | wc -l >/run/lines
	mkdir -m 777 /tmp/work
	run_strictly on_a_board "$1" "$2" >/run/test.log 2>&1
	status=$?

	if tear_down >>/run/test.log 2>&1 && [ "$status" = 0 ]; then
		echo "ok $1.$2"
	else
		sed 's/^/# /' /run/test.log
		echo "not ok $1.$2"
	fi
}

while IFS=. read -r suite name; do
	run_test "$suite" "$name" </dev/null
done </tests/chosen
