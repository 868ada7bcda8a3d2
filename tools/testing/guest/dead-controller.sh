# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# The steps of Documentation/dead-controller.rst, with its own config.txt lines and commands.

# shellcheck source=tools/testing/guest/owner-lib.sh
. /tests/owner-lib.sh

step() {
	from_the_manual dead-controller "$1"
}

test_from_the_start_values_to_a_saved_picture() {
	# This monitor runs free at 33.8 kHz with code 0, which is too fast to lock to 31.47 kHz.
	put "$SIM/f0_hz" 26000
	switch_off dead
	boot
	is "$(problem_ids)" 'expander-not-bound expander-not-bound no-answer no-answer'
	step start.ini
	run_watch watch.log

	switch_on
	eventually grep -qx running "$CHASSIS/status/state"
	wait_for "$DEFLECTION/status/state" unlocked
	step 'cd /sys'
	step 'echo 1 > service_mode'
	exits 0 'outside the lock range' status
	is "$(reading kb2512/outputs h_hz)" 33800
	step calibrate
	expect_picture 7
	has "$(cat "$SIM/ka2504/registers") $(cat "$SIM/kb2512/registers")" '^40 00 80 .* 01 a0 '

	is "$(reading kb2512/outputs h_duty_permille)" 600
	step h_duty
	is "$(reading kb2512/outputs h_duty_permille)" 591

	for _ in $(seq 70); do step b_plus; done >/dev/null 2>&1
	is "$(reading kb2512/outputs b_plus_reference_mv)" 4800
	quietly set b_plus=58

	step 'echo 0 > service_mode'
	has "$(step '  rasterctl save' 2>&1)" 'dtparam=h_duty=1,free_run=[1-9][0-9]?,b_plus=58$'
	lacks '^[^ ]* ka2504 .. .. ' cat "$SIM/log"
	has "$(cat "$SIM/log")" ' ka2504 01 00$'
}
