# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# The heartbeat on the board that the manual tells an owner to build, with the simulator's gate.

# shellcheck source=tools/testing/guest/owner-lib.sh
. /tests/owner-lib.sh

test_a_monitor_that_is_on_before_linux_has_no_12v() {
	write_to "$SIM/sync" 'separate 90000 60'
	sleep_for 5
	expect_no_12v

	simulate_boot
	wait_for "$DEFLECTION/status/state" out-of-range
	sleep_for 3
	lacks 'vcc=1' cat "$SIM/log"
	rasterctl_exits 0 "outside the chassis's limits" status
	lacks 'KA2504 does not answer|may be dark' rasterctl status
	rasterctl_exits 1 'it has no 12 V while the heartbeat is off' doctor

	write_to "$SIM/sync" 'separate 31469 60'
	expect_picture 7
	has "$(rasterctl status)" 'H drive +on, heartbeat on'
	lacks 'Problem|heartbeat' with_status 0 rasterctl doctor
}

test_a_starved_supervisor_loses_the_12v_and_the_settings_return() {
	simulate_boot
	expect_picture 7
	rasterctl_quiet set red_gain=170 v_size=73
	write_to "$SIM/log" ''

	starve 700
	is "$(sed -n 's/.* kb2512 vcc=//p' "$SIM/changes" | head -n 1)" 0
	wait_for "$AMP/status/state" held
	expect_picture 7
	has "$(cat "$SIM/ka2504/registers") $(cat "$SIM/kb2512/registers")" '^80 00 aa .* 3a c9 '
}

test_the_12v_goes_with_the_drivers() {
	simulate_boot
	expect_picture 7
	simulate_halt
	sleep_for 0.6
	expect_no_12v
	simulate_boot
	expect_picture 7
}

test_a_trip_keeps_the_12v_off_through_a_power_cycle() {
	simulate_boot
	expect_picture 7
	write_to "$SIM/xray_input" 1
	write_to "$SIM/xray_input" 0
	sleep_for 0.7
	expect_no_12v

	write_to "$SIM/log" ''
	switch_off works
	sleep_for 3
	switch_on
	sleep_for 3
	expect_no_12v
	rasterctl_exits 0 'X-ray protection has tripped' status

	write_to "$DEFLECTION/xray_reset" 1
	expect_picture 7
}

test_holds_are_shown_with_their_values() {
	simulate_boot
	expect_picture 7
	lacks 'HELD|held' sh -c 'rasterctl get && rasterctl status'

	write_to "$SIM/sync" none
	wait_for "$DEFLECTION/status/state" unlocked
	write_to "$DEFLECTION/service_mode" 1
	# config.txt has b_plus_safe=24, and 4.20 V is the data sheet's voltage for that code.
	rasterctl_exits 0 '^b_plus +50 .*HELD at 24, .*4.20 V' set b_plus=50
	is "$(sim_value kb2512/outputs b_plus_reference_mv)" 4200
	rasterctl_exits 0 '^blank +0 +off +HELD at 1, on' get blank
	rasterctl_exits 0 '"held": 24' --json get b_plus
	rasterctl_exits 0 '"held": null' --json get v_size
	has "$(as_user rasterctl status)" 'held +blank at 1, b_plus at 24$'
}
