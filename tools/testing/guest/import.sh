# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests that rasterctl import recovers the settings from the drivers' own bus traffic.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

# Prints the simulator's log as Saleae Logic 1 would export it, with 8-bit addresses: 140 for the
# KB2512 and 220 for the KA2504.
log_as_capture() {
	awk 'BEGIN { print "Time [s], Analyzer Name, Decoded Protocol Result" }
		$2 ~ /^k/ && $3 ~ /^(..|read)$/ {
			read = $3 == "read"
			printf "%s,I2C,Setup %s to [%d] + ACK\n", $1, read ? "Read" : "Write",
				($2 == "kb2512" ? 140 : 220) + read
			for (i = 3 + read; i <= NF; i++)
				printf "%s,I2C,0x%s + ACK\n", $1, $i
		}' "$SIM/log"
}

registers() {
	cat "$SIM/ka2504/registers" "$SIM/kb2512/registers"
}

set_up() {
	start_board
}

test_importing_the_drivers_traffic_gives_the_same_registers() {
	local before

	write_to "$DEFLECTION/service_mode" 1
	rasterctl_quiet set b_plus=70 h_duty=10
	sleep_for 1
	rasterctl_quiet set b_plus=66 v_size=73 keystone=9 s_correction_enable=on \
		corner_enable=off red_gain=170 blue_cutoff=99 cutoff_offset='160 uA' brightness=7
	log_as_capture >capture.csv
	before=$(registers)

	rasterctl_quiet reset --service
	write_to "$SIM/log" ''
	rasterctl_exits 0 '^dtparam=h_duty=10,free_run=0,b_plus=66,b_plus_max=70,b_plus_safe=32$' \
		import capture.csv -o factory.ini
	prints_nothing bus_writes

	rasterctl_quiet load --service factory.ini
	sleep_for 1
	is "$(registers)" "$before"
}
