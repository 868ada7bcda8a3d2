# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Follows the manual's steps for a monitor whose controller is dead, with the config.txt lines and
# the commands that the manual prints.

# shellcheck source=tools/testing/guest/owner-lib.sh
. /tests/owner-lib.sh

# manual_step TEXT: runs the manual's command that contains TEXT.
manual_step() {
	run_manual_command dead-controller "$1"
}

test_from_the_start_values_to_a_saved_picture() {
	# This monitor runs free at 33.8 kHz with code 0, which is too fast to lock to 31.47 kHz.
	write_to "$SIM/f0_hz" 26000
	switch_off dead
	simulate_boot
	is "$(problem_ids)" 'expander-not-bound expander-not-bound no-answer no-answer'
	manual_step start.ini
	run_watch watch.log

	switch_on
	eventually grep -qx running "$CHASSIS/status/state"
	wait_for "$DEFLECTION/status/heartbeat" on
	is "$(cat "$DEFLECTION/status/state")" unlocked
	manual_step 'cd /sys'
	manual_step 'echo 1 > service_mode'
	rasterctl_exits 0 'outside the lock range' status
	is "$(sim_value kb2512/outputs h_hz)" 33800
	manual_step calibrate
	expect_picture 7
	# The manual's start values: contrast is 0x40, and v_size is 0x20 plus 0x80 for v_ramp.
	has "$(cat "$SIM/ka2504/registers") $(cat "$SIM/kb2512/registers")" '^40 00 80 .* 01 a0 '

	is "$(sim_value kb2512/outputs h_duty_permille)" 600
	manual_step h_duty
	is "$(sim_value kb2512/outputs h_duty_permille)" 591

	for _ in $(seq 70); do manual_step b_plus; done >/dev/null 2>&1
	is "$(sim_value kb2512/outputs b_plus_reference_mv)" 4800
	rasterctl_quiet set b_plus=58

	manual_step 'echo 0 > service_mode'
	has "$(manual_step '  rasterctl save' 2>&1)" \
		'dtparam=h_duty=1,free_run=[1-9][0-9]?,b_plus=58$'
	# The KA2504 was unblanked (01 00), and never got more than one register in a transfer.
	lacks '^[^ ]* ka2504 .. .. ' cat "$SIM/log"
	has "$(cat "$SIM/log")" ' ka2504 01 00$'
}
