# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# White points, and their trims.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

test_white_always_starts_from_the_calibration() {
	local cool

	exits 1 "'rasterctl save' first" white 9300
	quietly set red_gain=170 green_gain=160 blue_gain=150
	quietly save
	put "$SIM/log" ''
	quietly white 9300
	has "$(traffic)" '^ka2504 02 .. (03 .. )?04 ..$'
	cool=$(gains)

	quietly white 5000
	quietly save
	quietly white 9300
	is "$(gains)" "$cool"
	quietly white 6500
	is "$(gains)" '170 160 150'

	quietly set red_gain=100 green_gain=200 blue_gain=100
	quietly save
	quietly white 9300 --from 9300
	is "$(gains)" '100 200 100'
}

calibrate() {
	quietly set red_gain=170 green_gain=160 blue_gain=150
	quietly save
}

test_saved_trims_survive_other_whites_and_a_restart() {
	local cool warm

	calibrate
	quietly white 9300
	quietly save
	grep -qx 'version = 1' "$OWN"
	quietly set green_gain=+1
	cool=$(gains)
	exits 0 'stored as the white of 9300 K' save

	quietly white 9300
	is "$(gains)" "$cool"
	quietly white 6500
	is "$(gains)" '170 160 150'
	quietly white 5000
	quietly set red_gain=-2
	warm=$(gains)
	quietly save

	remove_board
	board
	quietly load
	is "$(gains)" "$warm"
	quietly white 9300
	is "$(gains)" "$cool"
	quietly white 6500
	is "$(gains)" '170 160 150'
}

test_an_unsaved_trim_lasts_until_it_is_dropped() {
	local plain trimmed

	calibrate
	quietly white 9300
	plain=$(gains)
	quietly set green_gain=+1
	trimmed=$(gains)
	quietly white 6500
	is "$(gains)" '170 160 150'
	exits 0 'trim that is not saved' white 9300
	is "$(gains)" "$trimmed"
	quietly white 9300
	is "$(gains)" "$plain"
}

test_from_does_not_spoil_the_calibration() {
	calibrate
	quietly white 9300
	quietly white 6500 --from 9300
	is "$(gains)" '170 160 150'

	quietly white 9300
	quietly set green_gain=+1
	quietly save
	quietly white 9300 --from 9300
	quietly white 6500 --from 9300
	is "$(gains)" '170 160 150'
	exits 1 "first 'rasterctl white 6500'" white 5000 --from 7500
}
