# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests the geometry of a signal that has no section, and that the signals which have one keep
# their picture.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

# Saves a width of 150 at 48 kHz and of 200 at 68 kHz, starts watch, and goes to 60 kHz.
go_between_two_signals() {
	save_for_signal 48000 h_size=150 v_size=50
	save_for_signal 68000 h_size=200 v_size=100
	run_watch watch.log
	eventually grep -q applied watch.log
	switch_source 60000 60
}

# expect_geometry LINE-HZ WIDTH HEIGHT SOURCE: switches to that signal, and checks the picture and
# what status says of it.
expect_geometry() {
	switch_source "$1" 60
	is "$(control_values h_size v_size)" "$2 $3"
	rasterctl_exits 0 "^  geometry $4\$" status
}

test_only_a_signal_between_two_saved_ones_is_estimated() {
	go_between_two_signals
	expect_geometry 60000 180 80 estimated
	expect_geometry 50000 155 55 estimated
	expect_geometry 48500 150 50 saved
	expect_geometry 40000 128 64 'not adjusted'
	expect_geometry 69900 128 64 'not adjusted'

	# A third signal takes the place of one of the nearest two.
	save_for_signal 56000 h_size=80
	expect_geometry 60000 120 80 estimated
	expect_geometry 52000 115 60 estimated
}

test_a_changed_estimate_becomes_the_signals_own() {
	go_between_two_signals
	rasterctl_quiet set v_size=81 contrast=70
	rasterctl_quiet save
	is "$(profile_section chassis)" 'h_size = 128 rotation = 128'
	has "$(profile_section kb2512)" ' v_size = 64 '
	has "$(profile_section ka2504)" '^contrast = 70 '

	save_for_signal 68000 h_size=210
	expect_geometry 60000 180 81 saved
}

test_a_first_section_of_any_kind_keeps_the_estimated_picture() {
	local flags

	go_between_two_signals
	cp "$PROFILE" before.ini
	for flags in --mode '--mode 1280x800@75'; do
		rasterctl_quiet restore before.ini
		rasterctl_quiet set contrast=70
		# shellcheck disable=SC2086 # the flag and its argument
		rasterctl_quiet save $flags
		rasterctl_quiet load
		is "$(control_values contrast h_size v_size)" '70 180 80'
	done
}

test_an_estimate_reaches_no_base_and_no_preset() {
	go_between_two_signals
	cp "$PROFILE" before.ini
	for flags in '' --mode --base --factory; do
		rasterctl_quiet save $flags
		cmp before.ini "$PROFILE"
	done

	rasterctl_quiet -d i2c-100 save copy.ini
	cmp before.ini copy.ini
	rasterctl_quiet -d i2c-100 save --base flat.ini
	is "$(grep _size flat.ini | xargs)" 'v_size = 64 h_size = 128'
	rasterctl_quiet set contrast=70
	rasterctl_quiet -d i2c-100 save --as game
	is "$(sed -n '/preset/,$p' "$PROFILE" | xargs)" '[ka2504 preset game] contrast = 70'
}

# At 60.19 kHz the estimate of the width would round down, and at 60.21 kHz up.
test_jitter_in_the_line_rate_undoes_no_adjustment() {
	go_between_two_signals
	switch_source 55000 60
	switch_source 60190 60
	rasterctl_quiet set h_size=170
	write_to "$SIM/sync" none
	wait_for "$CHASSIS/status/state" no-signal
	switch_source 60210 60
	is "$(control_values h_size)" 170
}

# Each line of released.pictures is a line rate, and the registers, the width and the rotation after
# a load by the release that saved the profile. Both releases gave the same.
test_released_profiles_give_the_same_picture_at_each_saved_signal() {
	local release line_hz picture

	mkdir /var/lib/raster
	for release in 0.2.0 0.3.0; do
		cp /tests/released-$release.ini "$PROFILE"
		for _ in before-a-save after-it; do
			while read -r line_hz picture; do
				switch_source "$line_hz" 60
				rasterctl_quiet reset
				rasterctl_quiet load
				is "$(cat "$SIM"/k*/registers | xargs) $(control_values h_size rotation)" \
					"$picture"
			done </tests/released.pictures
			rasterctl_quiet save
		done
		# A save has migrated the white points of the older profile.
		cmp /tests/released-0.3.0.ini "$PROFILE"
	done
}

# released.ini has a section for the guest's video mode, 1280x800@75.
test_a_saved_video_mode_gets_no_estimate() {
	mkdir /var/lib/raster
	cp /tests/released.ini "$PROFILE"
	printf '%s\n' '[kb2512 30.10kHz 500lines -h -v]' keystone=1 \
		'[kb2512 68.00kHz 1133lines -h -v]' keystone=60 >>"$PROFILE"
	rasterctl_quiet load
	is "$(cat "$SIM"/k*/registers)" "$(cat /tests/released.registers)"
}
