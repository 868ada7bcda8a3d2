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

# Prints the writes to the chips since the last call, separated by "; ", and clears the simulator's
# log. Each write is a chip's name and its bytes in hex:
#
#   ka2504 02 c8 04 64   pairs of a register and its value
#   kb2512 05 d0 3c      a register, its value, and the values of the registers after it
#   add8502 9f a0        a 16-bit word: the command in bits 15 to 12, the code in bits 11 to 2
#
# The registers that the tests use most (the KUnit tests have the whole maps):
#
#   KA2504   00 contrast; 01 blank (bit 7) and brightness; 02 to 04 red, green and blue gain
#   KB2512   04 b_plus; 05 v_ramp (bit 7) and v_size; 06 v_position
#   ADD8502  command 1 loads upper_dac; 9 does that and updates the outputs; a loads lower_dac
#            and updates the outputs
#
# The drivers' routine writes are left out: the pulses of bit 7 in the KB2512's register 04, which
# refresh its sync detection, and the steady rewrites that change nothing.
bus_writes() {
	awk '{ sub(/^[^ ]* /, "") }
		/^kb2512 04 [89a-f].$/ { while (getline > 0 && /hlock/); next }
		$2 ~ /^..$/ { printf "%s%s", n++ ? "; " : "", $0 }' "$SIM/changes" &&
		write_to "$SIM/log" ''
}

# set_monitor_power 0|1: switches all supplies of the two CRT chips off or on.
set_monitor_power() {
	write_to "$SIM/kb2512/vdd" "$1"
	write_to "$SIM/kb2512/vcc" "$1"
	write_to "$SIM/ka2504/vcc" "$1"
}

# as_user COMMAND...: runs the command as an ordinary user, who is in the group video.
as_user() {
	su user -c "$*"
}

# Prints what the kernel has logged since this test began.
new_kernel_messages() {
	dmesg | tail -n "+$(($(cat /run/lines) + 1))"
}

# start_test_board [SIMULATOR-PARAMETER...]: starts the job's board, and clears the simulator's log.
# shellcheck disable=SC2086,SC2120 # one word for each parameter
start_test_board() {
	start_board ${SIM_PARAMS:-} "$@"
	write_to "$SIM/log" ''
}

# Fails if the safety checker of any simulated board has found a rule broken. The kernel's log
# reports that too, but misses a breach that still lasts and has not been noticed yet.
check_no_harm() {
	local file

	for file in "${SIM%0}"*/harm; do
		[ ! -e "$file" ] || is "$(cat "$file")" 0
	done
}

# Runs before each test. A suite may define its own.
set_up() {
	start_test_board
}

# Kills what the test left running, deletes its files and unloads the board. Nothing else in the
# guest has these process names.
tear_down() {
	killall -q rasterctl modetest v4l2-ctl uevent fake-input hold-lock 'tmux: server'
	sleep_for 0.5
	rm -rf /var/lib/raster /run/raster /tmp/work
	remove_board
}

# run_on_fresh_board SUITE NAME: loads the suite, and runs its set_up and one of its tests.
run_on_fresh_board() {
	cd /tmp/work || return
	# shellcheck source=/dev/null
	. "/tests/$1.sh"
	set_up
	"test_$2"
	check_no_harm
}

# run_test SUITE NAME: runs one test and prints its result, with its output if it failed.
run_test() {
	local status

	dmesg | wc -l >/run/lines
	mkdir -m 777 /tmp/work
	run_strictly run_on_fresh_board "$1" "$2" >/run/test.log 2>&1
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
