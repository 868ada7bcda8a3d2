# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests the first power-on of a monitor whose supplies Linux does not control.

# recover_from_clock_held_low FAULT: loads the drivers while SCL is held low, as a level shifter
# without its 5 V can do. A control must still be settable, and must reach the chip once the monitor
# is on.
recover_from_clock_held_low() {
	unload_drivers
	set_monitor_power 0
	write_to "$SIM/kb2512/fail" "-1 $1"
	write_to "$SIM/ka2504/fail" "-1 $1"
	load_drivers
	sleep_for 5
	# -110 is -ETIMEDOUT.
	is "$(cat "$DEFLECTION/bus_error" "$AMP/bus_error" | xargs)" '-110 -110'
	timeout 60 rasterctl set contrast=9 >/dev/null

	write_to "$SIM/kb2512/fail" 0
	write_to "$SIM/ka2504/fail" 0
	set_monitor_power 1
	wait_for "$AMP/status/state" running
	has "$(cat "$SIM/ka2504/registers")" '^09 '
}

test_controls_can_be_set_while_the_i2c_controller_times_out() {
	recover_from_clock_held_low hangs
}

test_controls_can_be_set_while_a_bit_banged_bus_spins() {
	recover_from_clock_held_low spins
}

# Prints the subject of each problem that rasterctl doctor finds.
doctor_problems() {
	rasterctl doctor 2>&1 | sed -n 's/^Problem: \([^:]*\).*/\1/p' | xargs
}

# Follows the manual's first power-on: store the factory's settings, try 5 V alone, and switch on.
test_the_manuals_way_from_no_supply_to_a_picture() {
	remove_board
	insmod /raster/raster-sim.ko boards=1 chassis=1
	set_monitor_power 0
	load_drivers
	is "$(doctor_problems)" 'ka2504-100-006e does not answer kb2512-100-0046 does not answer'

	printf '[ka2504]\nred_gain = 170\n[kb2512]\nv_size = 73\nb_plus = 58\n' >factory.ini
	rasterctl load factory.ini
	rasterctl save --base
	grep -qx 'v_size = 73' /var/lib/raster/i2c-100.ini

	write_to "$SIM/kb2512/vdd" 1
	wait_for "$DEFLECTION/status/sync" separate
	eventually grep -q '^314' "$CHASSIS/status/line_rate_hz"
	is "$(cat "$DEFLECTION/status/state" "$AMP/status/state" | xargs)" 'unlocked absent'
	has "$(rasterctl status)" "12 V may be missing"
	is "$(doctor_problems)" 'ka2504-100-006e does not answer'
	write_to "$SIM/kb2512/vdd" 0
	sleep_for 1

	set_monitor_power 1
	wait_for "$AMP/status/state" running
	# red_gain is 0xaa, and v_size is 0x49 plus 0x80 for v_ramp. b_plus is still 0x40, since
	# a plain load leaves service controls alone.
	has "$(cat "$SIM/ka2504/registers") $(cat "$SIM/kb2512/registers")" '^80 00 aa .* 40 c9 '
	lacks Problem with_status 0 rasterctl doctor
}
