# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# The simulator's own traffic, imported.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

# The simulator's log as Logic 1 would export it, with 8-bit addresses
capture() {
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

test_round_trip() {
	local before

	put "$DEFLECTION/service_mode" 1
	quietly set b_plus=70 h_duty=10
	nap 1
	quietly set b_plus=66 v_size=73 keystone=9 s_correction_enable=on corner_enable=off \
		red_gain=170 blue_cutoff=99 cutoff_offset='160 uA' brightness=7
	capture >capture.csv
	before=$(registers)

	quietly reset --service
	put "$SIM/log" ''
	exits 0 '^dtparam=h_duty=10,free_run=0,b_plus=66,b_plus_max=70,b_plus_safe=32$' \
		import capture.csv -o factory.ini
	prints_nothing traffic

	quietly load --service factory.ini
	nap 1
	is "$(registers)" "$before"
}
