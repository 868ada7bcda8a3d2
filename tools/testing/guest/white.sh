# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests white points, and the trims that a user makes to their gains.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

test_white_always_starts_from_the_calibration() {
	local cool

	rasterctl_exits 1 "'rasterctl save' first" white 9300
	rasterctl_quiet set red_gain=170 green_gain=160 blue_gain=150
	rasterctl_quiet save
	write_to "$SIM/log" ''
	rasterctl_quiet white 9300
	has "$(bus_writes)" '^ka2504 02 .. (03 .. )?04 ..$'
	cool=$(rgb_gains)

	rasterctl_quiet white 5000
	rasterctl_quiet save
	rasterctl_quiet white 9300
	is "$(rgb_gains)" "$cool"
	rasterctl_quiet white 6500
	is "$(rgb_gains)" '170 160 150'

	rasterctl_quiet set red_gain=100 green_gain=200 blue_gain=100
	rasterctl_quiet save
	rasterctl_quiet white 9300 --from 9300
	is "$(rgb_gains)" '100 200 100'
}

# Saves gains that then count as the calibrated white point, 6500 K.
save_calibration() {
	rasterctl_quiet set red_gain=170 green_gain=160 blue_gain=150
	rasterctl_quiet save
}

test_saved_trims_survive_other_white_points_and_a_restart() {
	local cool warm

	save_calibration
	rasterctl_quiet white 9300
	rasterctl_quiet save
	rasterctl_quiet set green_gain=+1
	cool=$(rgb_gains)
	rasterctl_exits 0 'stored as the white of 9300 K' save

	rasterctl_quiet white 9300
	is "$(rgb_gains)" "$cool"
	rasterctl_quiet white 6500
	is "$(rgb_gains)" '170 160 150'
	rasterctl_quiet white 5000
	rasterctl_quiet set red_gain=-2
	warm=$(rgb_gains)
	rasterctl_quiet save

	remove_board
	start_test_board
	rasterctl_quiet load
	is "$(rgb_gains)" "$warm"
	rasterctl_quiet white 9300
	is "$(rgb_gains)" "$cool"
	rasterctl_quiet white 6500
	is "$(rgb_gains)" '170 160 150'
}

test_an_unsaved_trim_lasts_until_it_is_dropped() {
	local plain trimmed

	save_calibration
	rasterctl_quiet white 9300
	plain=$(rgb_gains)
	rasterctl_quiet set green_gain=+1
	trimmed=$(rgb_gains)
	rasterctl_quiet white 6500
	is "$(rgb_gains)" '170 160 150'
	rasterctl_exits 0 'trim that is not saved' white 9300
	is "$(rgb_gains)" "$trimmed"
	rasterctl_quiet white 9300
	is "$(rgb_gains)" "$plain"
}

test_the_from_option_does_not_spoil_the_calibration() {
	save_calibration
	rasterctl_quiet white 9300
	rasterctl_quiet white 6500 --from 9300
	is "$(rgb_gains)" '170 160 150'

	rasterctl_quiet white 9300
	rasterctl_quiet set green_gain=+1
	rasterctl_quiet save
	rasterctl_quiet white 9300 --from 9300
	rasterctl_quiet white 6500 --from 9300
	is "$(rgb_gains)" '170 160 150'
	rasterctl_exits 1 "first 'rasterctl white 6500'" white 5000 --from 7500
}

test_a_presets_gain_never_becomes_the_calibration() {
	save_calibration
	rasterctl_quiet set red_gain=220
	rasterctl_quiet save --as warm
	rasterctl_quiet use warm
	rasterctl_quiet white 9300
	rasterctl_quiet use --none
	rasterctl_quiet white 6500
	rasterctl_quiet save
	is "$(rgb_gains)" '170 160 150'

	# Nor are the gains of a white point saved in the preset.
	rasterctl_quiet use warm
	rasterctl_quiet white 9300
	rasterctl_quiet save
	rasterctl_quiet save
	is "$(profile_section 'ka2504 preset warm')" 'red_gain = 220'
	rasterctl_quiet use --none
	rasterctl_quiet white 6500
	is "$(rgb_gains)" '170 160 150'
}

# mount_full_disk DIR: mounts a file system there that has the same files, and no room for more.
mount_full_disk() {
	cp -a "$1" files
	mount -t tmpfs -o size=64k tmpfs "$1"
	# shellcheck disable=SC2064 # for this very directory
	trap "umount $1" EXIT
	cp -a files/. "$1"
	dd if=/dev/zero of="$1/filler" 2>/dev/null || true
}

test_a_white_point_selected_on_a_full_disk_is_saved_as_that_white_point() {
	save_calibration
	mount_full_disk /var/lib/raster
	rasterctl_quiet white 9300
	rm /var/lib/raster/filler
	rasterctl_exits 0 'stored as the white of 9300 K' save
	rasterctl_quiet white 6500
	is "$(rgb_gains)" '170 160 150'
}

test_a_white_point_that_cannot_be_recorded_in_run_is_not_selected() {
	save_calibration
	mount_full_disk /run/raster
	rasterctl_exits 1 'No space left.*nothing was changed' white 9300
	is "$(rgb_gains)" '170 160 150'
}

test_gains_edited_by_hand_belong_to_the_saved_white_point() {
	local cool

	save_calibration
	rasterctl_quiet white 9300
	rasterctl_quiet save
	cool=$(control_values red_gain)
	sed -i "s/^red_gain = $cool/red_gain = $((cool + 1))/" "$PROFILE"
	rasterctl_quiet load
	rasterctl_exits 0 'white +9300 K$' status
	rasterctl_quiet white 6500
	is "$(rgb_gains)" '170 160 150'

	# An edit counts as the new calibration even if it happens to equal the gains of 6600 K.
	rasterctl_quiet save
	rasterctl_quiet white 6600
	cool=$(rgb_gains)
	sed -i \
		"s/^red_gain = 170/red_gain = $(control_values red_gain)/; s/^blue_gain = 150/blue_gain = $(control_values blue_gain)/" "$PROFILE"
	rasterctl_quiet load
	rasterctl_quiet white 9300
	rasterctl_quiet white 6500
	is "$(rgb_gains)" "$cool"
}
