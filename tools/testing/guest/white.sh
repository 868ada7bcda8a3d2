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

test_a_presets_gain_never_becomes_the_calibration() {
	calibrate
	quietly set red_gain=220
	quietly save --as warm
	quietly use warm
	quietly white 9300
	quietly use --none
	quietly white 6500
	quietly save
	is "$(gains)" '170 160 150'

	# Nor does a white become the preset's.
	quietly use warm
	quietly white 9300
	quietly save
	quietly save
	is "$(section 'ka2504 preset warm')" 'red_gain = 220'
	quietly use --none
	quietly white 6500
	is "$(gains)" '170 160 150'
}

# fill DIR: mount a file system there that has the same files, and no room for more.
fill() {
	cp -a "$1" files
	mount -t tmpfs -o size=64k tmpfs "$1"
	# shellcheck disable=SC2064 # for this very directory
	trap "umount $1" EXIT
	cp -a files/. "$1"
	dd if=/dev/zero of="$1/filler" 2>/dev/null || true
}

test_a_white_that_was_selected_on_a_full_disk_is_saved_as_that_white() {
	calibrate
	fill /var/lib/raster
	quietly white 9300
	rm /var/lib/raster/filler
	exits 0 'stored as the white of 9300 K' save
	quietly white 6500
	is "$(gains)" '170 160 150'
}

test_a_white_that_cannot_be_noted_is_not_selected() {
	calibrate
	fill /run/raster
	exits 1 'No space left.*nothing was changed' white 9300
	is "$(gains)" '170 160 150'
}

test_gains_that_are_edited_by_hand_stay_the_saved_white() {
	local cool

	calibrate
	quietly white 9300
	quietly save
	cool=$(values red_gain)
	sed -i "s/^red_gain = $cool/red_gain = $((cool + 1))/" "$OWN"
	quietly load
	exits 0 'white +9300 K$' status
	quietly white 6500
	is "$(gains)" '170 160 150'

	# These are just the gains of 6600 K.
	quietly save
	quietly white 6600
	cool=$(gains)
	sed -i "s/^red_gain = 170/red_gain = $(values red_gain)/; s/^blue_gain = 150/blue_gain = $(values blue_gain)/" "$OWN"
	quietly load
	quietly white 9300
	quietly white 6500
	is "$(gains)" "$cool"
}
