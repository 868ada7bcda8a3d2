# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# The first power-on, of a monitor whose supplies are its own.

# with_the_clock_held_low FAULT: a level shifter without its 5 V can do that.
with_the_clock_held_low() {
	unload_drivers
	mains 0
	put "$SIM/kb2512/fail" "-1 $1"
	put "$SIM/ka2504/fail" "-1 $1"
	load_drivers
	nap 5
	is "$(cat "$DEFLECTION/bus_error" "$AMP/bus_error" | xargs)" '-110 -110'
	timeout 60 rasterctl set contrast=9 >/dev/null

	put "$SIM/kb2512/fail" 0
	put "$SIM/ka2504/fail" 0
	mains 1
	wait_for "$AMP/status/state" running
	has "$(cat "$SIM/ka2504/registers")" '^09 '
}

test_a_controller_that_times_out_leaves_room_for_the_user() {
	with_the_clock_held_low hangs
}

test_so_does_a_bit_banged_bus_that_spins() {
	with_the_clock_held_low spins
}

problems() {
	rasterctl doctor 2>&1 | sed -n 's/^Problem: \([^:]*\).*/\1/p' | xargs
}

# Steps 4 to 9 of Documentation/hardware.rst
test_the_manuals_way_from_no_supply_to_a_picture() {
	remove_board
	insmod /raster/raster-sim.ko boards=1 chassis=1
	mains 0
	load_drivers
	is "$(problems)" 'ka2504-100-006e does not answer kb2512-100-0046 does not answer'

	printf '[ka2504]\nred_gain = 170\n[kb2512]\nv_size = 73\nb_plus = 58\n' >factory.ini
	rasterctl load factory.ini
	rasterctl save --base
	grep -qx 'v_size = 73' /var/lib/raster/i2c-100.ini

	put "$SIM/kb2512/vdd" 1
	wait_for "$DEFLECTION/status/sync" separate
	eventually grep -q '^314' "$CHASSIS/status/line_rate_hz"
	is "$(cat "$DEFLECTION/status/state" "$AMP/status/state" | xargs)" 'unlocked absent'
	has "$(rasterctl status)" "12 V may be missing"
	is "$(problems)" 'ka2504-100-006e does not answer'
	put "$SIM/kb2512/vdd" 0
	nap 1

	mains 1
	wait_for "$AMP/status/state" running
	has "$(cat "$SIM/ka2504/registers") $(cat "$SIM/kb2512/registers")" '^80 00 aa .* 40 c9 '
	lacks Problem with_status 0 rasterctl doctor
}
