# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Follows the manual's steps for a TFT panel, with the config.txt and the commands that the manual
# prints.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

set_up() {
	insmod /raster/raster-sim.ko
	load_drivers
}

# Prints what a voltmeter would read on the ADD8502's pins 18 (V0) and 14 (V4).
volts() {
	awk '/^v[04]_uv/ { printf "%s%.2f", n++ ? " and " : "", $2 / 1e6 }' "$SIM/add8502/outputs"
}

# The manual's table gives the voltages for REV2 high and for REV2 low. REV2 is low on this board,
# so the other column is checked against the levels VP0 and VP4 that rasterctl computes.
test_the_meter_reads_what_the_table_says() {
	local command high low rows=0

	lacks Problem with_status 0 rasterctl doctor
	# shellcheck disable=SC2016 # the manual's quotes
	sed -nE 's/^ *``(rasterctl set .*)`` +(.*) V +(.*) V$/\1|\2|\3/p' \
		/usr/share/doc/rasterctl/panel.rst >table
	while IFS='|' read -r command high low; do
		$command
		is "$(volts)" "$low"
		is "$(rasterctl gray | awk '/VP[04]/ { printf "%s%.2f", n++ ? " and " : "", $2 / 1e3 }')" \
			"$high"
		rows=$((rows + 1))
	done <table
	is "$rows" 2
}

test_the_set_up_returns_after_a_reboot() {
	local trimmed

	run_manual_command panel --offset
	has "$(run_manual_command panel --range)" \
		'offset 2(39[89]|40[01]).. mV, range 4(49[89]|50[01]).. mV'
	run_manual_command panel --factory
	trimmed=$(volts)

	unload_drivers
	load_drivers
	is "$(volts)" '0.38 and 4.77'
	run_udev_rule "$GRAY"
	is "$(volts)" "$trimmed"
}

test_a_panel_that_is_switched_on_late_gets_its_levels() {
	write_to "$SIM/add8502/vdd" 0
	rasterctl_quiet set upper_dac=800 lower_dac=200
	write_to "$SIM/add8502/vdd" 1
	sleep_for 1.1
	is "$(volts)" '0.73 and 4.43'
}

test_resync_repairs_a_panel_that_is_not_rewritten() {
	write_to "$GRAY/resync_interval_ms" 0
	write_to "$SIM/add8502/vdd" 0
	rasterctl_quiet set upper_dac=800 lower_dac=200
	write_to "$SIM/add8502/vdd" 1
	sleep_for 1.1
	is "$(volts)" '0.38 and 4.77'
	write_to "$GRAY/resync" 1
	is "$(volts)" '0.73 and 4.43'
}
