# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Presets, and signals that are worked out from the board's own video mode.

# shellcheck source=tools/testing/guest/display-lib.sh
. /tests/display-lib.sh
# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

test_modes_with_the_same_signal_share_a_section_whatever_their_pixels() {
	set_custom_mode 320 224 60 262
	rasterctl_quiet set v_size=1
	rasterctl_quiet save --mode
	set_custom_mode 640 400 58 430
	rasterctl_quiet set v_size=2
	rasterctl_quiet save --mode
	set_custom_mode 640 400 58 542
	rasterctl_quiet set v_size=3
	rasterctl_quiet save --mode
	is "$(grep -c kHz "$PROFILE")" 3

	# Each case is the expected v_size, and then a mode. The last mode matches no section.
	for each in '1 384 224 60 262' '1 2560 224 59.5 264' '2 640 400 58 430' '64 320 224 56 280'; do
		# shellcheck disable=SC2086 # the four numbers
		set_custom_mode ${each#* }
		rasterctl_quiet load
		is "$(control_values v_size)" "${each%% *}"
	done
}

test_later_layers_win() {
	mkdir /var/lib/raster
	printf '%s\n' '[kb2512]' v_size=1 v_position=1 h_position=1 keystone=1 \
		'[kb2512 preset a]' keystone=4 \
		'[kb2512 31.6kHz 520lines -h -v]' h_position=3 keystone=3 \
		'[kb2512 31.47kHz 525lines -h +v]' v_size=9 '[kb2512 31.0kHz 525lines -h -v]' v_size=9 \
		'[kb2512 640x480@60]' v_position=2 h_position=2 keystone=2 >"$PROFILE"
	set_mode 640x480
	rasterctl_quiet use A
	rasterctl_quiet load
	is "$(control_values v_size v_position h_position keystone)" '1 2 3 4'
	is "$(rasterctl modes | grep '^\*' | cut -c3-30 | xargs)" \
		'640x480@60 31.60kHz 520lines -h -v preset a'

	# Each value is saved in the section that it was loaded from.
	rasterctl_quiet set v_size=11 v_position=12 h_position=13 keystone=14
	rasterctl_quiet save
	rasterctl_quiet use --none
	is "$(control_values v_size v_position h_position keystone)" '11 12 13 3'
	rasterctl_exits 0 'Deleted 640x480@60' modes --delete 640x480_60.00
	rasterctl_exits 0 'Deleted preset a' modes --delete '[kb2512 preset a]'
	rasterctl_exits 1 "no saved mode, signal or preset 'a'" modes --delete a
	rasterctl_exits 1 "no saved mode" modes --delete kb2512
	rasterctl_quiet load
	is "$(control_values v_size v_position h_position keystone)" '11 1 13 3'
}

test_a_preset_outlasts_mode_changes_and_watch() {
	rasterctl_quiet set v_size=0x10
	rasterctl_quiet save
	rasterctl_quiet set v_size=0x20 v_position=0x21
	rasterctl_quiet save --mode 640x480@60
	rasterctl_quiet load
	rasterctl_quiet set contrast=0x30 v_size=0x31
	rasterctl_exits 0 'i2c-100.ini for preset fighter' save --as fighter
	is "$(sed -n '/preset/,$p' "$PROFILE" | xargs)" \
		'[ka2504 preset fighter] contrast = 48 [kb2512 preset fighter] v_size = 49'
	rasterctl_quiet use --none
	registers_are 80 90 40

	rasterctl_quiet set brightness=5
	rasterctl_quiet use fighter
	registers_are 30 b1 40
	is "$(control_values brightness)" 5
	run_watch watch.log
	set_mode 640x480
	eventually registers_are 30 b1 21
	has "$(rasterctl status)" 'preset +fighter'

	rasterctl_quiet use --none
	registers_are 80 a0 21
	rasterctl_quiet use fighter
	rasterctl_quiet set contrast=1
	sleep_for 1
	registers_are 01 b1 21

	# Deleting it is an edit like any other, which watch follows.
	rasterctl_quiet modes --delete fighter
	eventually registers_are 80 a0 21
	lacks preset rasterctl status
}

test_a_preset_ends_with_the_boot() {
	rasterctl_quiet set contrast=1
	rasterctl_quiet save --as a
	rasterctl_quiet use a
	echo 00000000-0000-0000-0000-000000000000 >boot
	mount --bind boot /proc/sys/kernel/random/boot_id
	trap 'umount /proc/sys/kernel/random/boot_id' EXIT
	rasterctl_quiet load
	is "$(control_values contrast)" 128
}

test_a_presets_name_may_be_any_line_of_text() {
	local name contrast=0

	rasterctl_exits 1 'and no other' use fighter
	for name in ../../etc/passwd "Street Fighter II' [!] #2; 50%41" 640x480@60 Pokémon; do
		rasterctl_quiet set contrast=$((contrast += 1))
		rasterctl_quiet -d i2c-100 save --as "$name"
		rasterctl_quiet reset
		rasterctl_quiet use "$name"
		is "$(control_values contrast)" "$contrast"
	done
	is "$(cd /var/lib/raster && echo *)$(ls)" 'i2c-100.ini i2c-100.ini.bak i2c-100.monitor'

	rasterctl_exits 1 \
		"no preset 'racer'; there are '../../etc/passwd', '640x480@60', 'Pokémon', 'Street" use racer
	is "$(control_values contrast)" 4
	rasterctl_exits 2 'needs a name' save --as ''
	rasterctl_exits 2 'one line of text' save --as "$(printf 'a\nb')"
	rasterctl_exits 2 'usage' use
	rasterctl_exits 2 'usage' use a --none
}

# make_read_only DIR: makes the directory read-only until the test ends.
make_read_only() {
	mount --bind "$1" "$1"
	# shellcheck disable=SC2064 # for this very directory
	trap "umount $1" EXIT
	mount -o remount,bind,ro "$1"
}

test_presets_and_white_points_work_on_a_read_only_root() {
	rasterctl_quiet set red_gain=170 green_gain=160 blue_gain=150
	rasterctl_quiet save
	rasterctl_quiet set contrast=1
	rasterctl_quiet save --as a
	rasterctl_quiet load
	make_read_only /var/lib/raster

	rasterctl_quiet use a
	rasterctl_quiet white 9300
	is "$(control_values contrast)" 1
	has "$(rasterctl status | xargs)" 'preset a white 9300 K, selected'
}

test_saving_for_the_mode_leaves_the_preset_alone() {
	rasterctl_quiet save
	rasterctl_quiet set v_size=1 contrast=2
	rasterctl_quiet save --as a
	rasterctl_quiet use a
	rasterctl_quiet set v_size=3 keystone=4

	rasterctl_exits 0 \
		'preset a is unchanged, and its own v_size will win' -d i2c-100 save --mode
	is "$(profile_section 'kb2512 preset a')" 'v_size = 1'
	is "$(sed -n '/kHz/,/preset/p' "$PROFILE" | grep '=' | xargs)" 'v_size = 3 keystone = 4'

	rasterctl_quiet set contrast=5 brightness=6
	is "$(rasterctl -d i2c-100 save 2>/dev/null | xargs)" \
		"Saved $PROFILE base: brightness preset a: contrast, v_size"
	rasterctl_exits 0 '^  no value has changed' -d i2c-100 save
}

test_a_failed_use_changes_nothing() {
	rasterctl_quiet set contrast=1 v_size=2
	rasterctl_quiet save --as a
	rasterctl_quiet reset
	write_to "$SIM/kb2512/fail" '1 0 0 writes'
	rasterctl_exits 1 'nothing was changed' use a
	is "$(control_values contrast v_size)" '128 64'
	lacks preset rasterctl status

	make_read_only /run/raster
	rasterctl_exits 1 'cannot write .*nothing was changed' use a
	is "$(control_values contrast v_size)" '128 64'
	lacks preset rasterctl status
}
