# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Presets, and signals that are worked out from the board's own video mode.

# shellcheck source=tools/testing/guest/display-lib.sh
. /tests/display-lib.sh
# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

# modeline WIDTH HEIGHT HZ LINES: a mode of one's own
modeline() {
	local total=$(($1 + 96))

	end_mode
	modetest -M bochs-drm -s "Virtual-1:$1,$(($1 + 8)),$(($1 + 16)),$total,$2,$(($2 + 1)),$(($2 + 2)),$4-$3" \
		<>/run/never >modetest.log 2>&1 &
	keep_running modetest
	client=$!
	eventually grep -qE "mode: .* $1 [0-9 ]+ $4 0x" /sys/kernel/debug/dri/0/state
}

test_one_raster_has_one_section_whatever_its_pixels() {
	modeline 320 224 60 262
	quietly set v_size=1
	quietly save --mode
	modeline 640 400 58 430
	quietly set v_size=2
	quietly save --mode
	modeline 640 400 58 542
	quietly set v_size=3
	quietly save --mode
	is "$(grep -c kHz "$OWN")" 3

	for each in '1 384 224 60 262' '1 2560 224 59.5 264' '2 640 400 58 430' '64 320 224 56 280'; do
		# shellcheck disable=SC2086 # the four numbers
		modeline ${each#* }
		quietly load
		is "$(values v_size)" "${each%% *}"
	done
}

test_later_layers_win() {
	mkdir /var/lib/raster
	printf '%s\n' '[kb2512]' v_size=1 v_position=1 h_position=1 keystone=1 \
		'[kb2512 preset a]' keystone=4 \
		'[kb2512 31.6kHz 520lines -h -v]' h_position=3 keystone=3 \
		'[kb2512 31.47kHz 525lines -h +v]' v_size=9 '[kb2512 31.0kHz 525lines -h -v]' v_size=9 \
		'[kb2512 640x480@60]' v_position=2 h_position=2 keystone=2 >"$OWN"
	set_mode 640x480
	quietly use A
	quietly load
	is "$(values v_size v_position h_position keystone)" '1 2 3 4'
	is "$(rasterctl modes | grep '^\*' | cut -c3-30 | xargs)" \
		'640x480@60 31.60kHz 520lines -h -v preset a'

	# Each value goes back to where it came from.
	quietly set v_size=11 v_position=12 h_position=13 keystone=14
	quietly save
	quietly use --none
	is "$(values v_size v_position h_position keystone)" '11 12 13 3'
	exits 0 'Deleted 640x480@60' modes --delete 640x480_60.00
	exits 0 'Deleted preset a' modes --delete '[kb2512 preset a]'
	exits 1 "no saved mode, signal or preset 'a'" modes --delete a
	exits 1 "no saved mode" modes --delete kb2512
	quietly load
	is "$(values v_size v_position h_position keystone)" '11 1 13 3'
}

test_a_preset_outlasts_mode_changes_and_watch() {
	quietly set v_size=0x10
	quietly save
	quietly set v_size=0x20 v_position=0x21
	quietly save --mode 640x480@60
	quietly load
	quietly set contrast=0x30 v_size=0x31
	exits 0 'i2c-100.ini for preset fighter' save --as fighter
	is "$(sed -n '/preset/,$p' "$OWN" | xargs)" \
		'[ka2504 preset fighter] contrast = 48 [kb2512 preset fighter] v_size = 49'
	quietly use --none
	holds 80 90 40

	quietly set brightness=5
	quietly use fighter
	holds 30 b1 40
	is "$(values brightness)" 5
	run_watch watch.log
	set_mode 640x480
	eventually holds 30 b1 21
	has "$(rasterctl status)" 'preset +fighter'

	quietly use --none
	holds 80 a0 21
	quietly use fighter
	quietly set contrast=1
	nap 1
	holds 01 b1 21

	# Deleting it is an edit like any other, which watch follows.
	quietly modes --delete fighter
	eventually holds 80 a0 21
	lacks preset rasterctl status
}

test_a_preset_ends_with_the_boot() {
	quietly set contrast=1
	quietly save --as a
	quietly use a
	echo 00000000-0000-0000-0000-000000000000 >boot
	mount --bind boot /proc/sys/kernel/random/boot_id
	trap 'umount /proc/sys/kernel/random/boot_id' EXIT
	quietly load
	is "$(values contrast)" 128
}

test_a_name_is_text() {
	local name contrast=0

	exits 1 'and no other' use fighter
	for name in ../../etc/passwd "Street Fighter II' [!] #2; 50%41" 640x480@60 Pokémon; do
		quietly set contrast=$((contrast += 1))
		quietly -d i2c-100 save --as "$name"
		quietly reset
		quietly use "$name"
		is "$(values contrast)" "$contrast"
	done
	is "$(cd /var/lib/raster && echo *)$(ls)" 'i2c-100.ini i2c-100.ini.bak i2c-100.monitor'

	exits 1 "no preset 'racer'; there are '../../etc/passwd', '640x480@60', 'Pokémon', 'Street" use racer
	is "$(values contrast)" 4
	exits 2 'needs a name' save --as ''
	exits 2 'one line of text' save --as "$(printf 'a\nb')"
	exits 2 'usage' use
	exits 2 'usage' use a --none
}

read_only() {
	mount --bind "$1" "$1"
	# shellcheck disable=SC2064 # for this very directory
	trap "umount $1" EXIT
	mount -o remount,bind,ro "$1"
}

test_presets_and_whites_work_on_a_read_only_root() {
	quietly set red_gain=170 green_gain=160 blue_gain=150
	quietly save
	quietly set contrast=1
	quietly save --as a
	quietly load
	read_only /var/lib/raster

	quietly use a
	quietly white 9300
	is "$(values contrast)" 1
	has "$(rasterctl status | xargs)" 'preset a white 9300 K, selected'
}

test_saving_for_the_mode_leaves_the_preset_alone() {
	quietly save
	quietly set v_size=1 contrast=2
	quietly save --as a
	quietly use a
	quietly set v_size=3 keystone=4

	exits 0 'preset a is unchanged, and its own v_size will win' -d i2c-100 save --mode
	is "$(section 'kb2512 preset a')" 'v_size = 1'
	is "$(sed -n '/kHz/,/preset/p' "$OWN" | grep '=' | xargs)" 'v_size = 3 keystone = 4'

	quietly set contrast=5 brightness=6
	is "$(rasterctl -d i2c-100 save 2>/dev/null | xargs)" \
		"Saved $OWN base: brightness preset a: contrast, v_size"
	exits 0 '^  no value has changed' -d i2c-100 save
}

test_a_failed_use_changes_nothing() {
	quietly set contrast=1 v_size=2
	quietly save --as a
	quietly reset
	put "$SIM/kb2512/fail" '1 0 0 writes'
	exits 1 'nothing was changed' use a
	is "$(values contrast v_size)" '128 64'
	lacks preset rasterctl status

	read_only /run/raster
	exits 1 'cannot write .*nothing was changed' use a
	is "$(values contrast v_size)" '128 64'
	lacks preset rasterctl status
}
