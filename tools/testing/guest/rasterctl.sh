# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# rasterctl's commands against the real drivers.

OWN=/var/lib/raster/i2c-100.ini

# exits STATUS PATTERN ARGUMENT...
exits() {
	local want="$1" pattern="$2" output status=0
	shift 2

	output=$(rasterctl "$@" 2>&1) || status=$?
	is "$status" "$want"
	has "$output" "$pattern"
}

# values NAME...
values() {
	rasterctl get "$@" | awk '{ print $2 }' | xargs
}

quietly() {
	rasterctl "$@" >/dev/null 2>&1
}

test_list_and_status() {
	is "$(rasterctl list | xargs)" \
		'i2c-100 ka2504-100-006e /dev/v4l-subdev0 kb2512-100-0046 /dev/v4l-subdev1 spi100.0 add8502-spi100.0 /dev/v4l-subdev2'
	has "$(rasterctl status)" 'H locked, V locked'
	lacks "$(rasterctl status)" dark
}

says() {
	has "$(as_user rasterctl status)" "$1"
}

test_status_says_why_the_screen_is_dark() {
	quietly set blank=on shutdown=on
	says 'amplifier is blanked'
	says 'ADD8502 is shut down'
	put "$SIM/sync" 'separate 15734 60'
	eventually says 'line rate is outside the lock range'
	quietly set sync_source=separate
	put "$SIM/sync" 'composite 31469 60'
	eventually says 'sync_source does not match'
	put "$SIM/xray_input" 1
	eventually says 'X-ray protection has tripped'
	put "$SIM/kb2512/fail" -1
	eventually says 'KB2512 does not answer'
	exits 1 'does not answer' get h_lock
}

test_get_shows_the_data_sheets_meanings() {
	quietly set contrast=255 green_gain=0 brightness=16 v_size=127 h_position=0
	is "$(rasterctl get contrast red_gain green_gain brightness red_cutoff cutoff_brightness \
		v_size h_position h_duty b_plus upper_dac lower_dac | cut -c30- | cut -d' ' -f1,2 | xargs)" \
		'17.5 dB 13.5 dB 7.5 dB 2.00 V 270 uA 90 uA 3.75 Vpp +10.0 % 60.0 % 4.80 V 4.802 V 0.098 V'
	is "$(rasterctl get | grep -c '^[a-z]')" 51
}

test_set_takes_steps_percentages_and_names() {
	quietly set contrast=+5 brightness=-5 red_gain=50% green_gain=0x10 blue_gain=+999 \
		cutoff_offset=160uA Sync-Source=Separate
	is "$(values contrast brightness red_gain green_gain blue_gain cutoff_offset sync_source)" \
		'133 0 128 16 255 2 1'
	quietly set contrast=default green_gain=+10%
	is "$(values contrast green_gain)" '128 42'
}

test_set_is_one_update_for_each_chip() {
	quietly set red_gain=1 v_size=2 upper_dac=3 blue_gain=4 v_position=5 lower_dac=6
	is "$(traffic)" 'ka2504 02 01 04 04; kb2512 05 82 05; add8502 10 0c; add8502 a0 18'
}

test_set_refuses_clearly_and_sends_nothing() {
	exits 1 'did you mean pincushion\?' set contrast=1 pincusion=3
	exits 1 'brightness takes 0 to 31' set contrast=1 brightness=32
	exits 1 "echo 1 > $DEFLECTION/service_mode" set contrast=1 b_plus=65
	exits 1 'is a status' set xray=0
	exits 2 'not NAME=VALUE' set contrast
	exits 2 'given twice' set contrast=1 contrast=2
	is "$(traffic)" ''

	put "$DEFLECTION/service_mode" 1
	exits 0 '^b_plus +60 ' set b_plus=60
}

# The example under Equation 3: 4.941 V and 0.244 V
test_gray_trims_offset_and_range_apart() {
	exits 0 'VP0 +4232\.[56] mV +VN0 +382\.5 mV' gray
	exits 0 'upper_dac 1000, lower_dac 100' gray --offset 2593 --range 4697
	is "$(traffic)" 'add8502 1f a0; add8502 a1 90'
	exits 0 'offset 2592\.8 mV, range (399[89]|400[012])' gray --range 4000
	exits 0 'offset (2399|2400)\.. mV, range (399[89]|400[012])' gray --offset -100
	exits 1 'upper DAC spans 2500 to 4998' gray --range 5200
	exits 2 millivolts gray --range wide
}

test_save_reset_diff_and_load() {
	local before

	exits 1 "'rasterctl save' makes it" load
	exits 0 '0 controls' load --if-saved
	quietly set contrast=1 cutoff_offset=3 keystone=2 keystone_enable=0 upper_dac=3 vcom=gnd
	before=$(cat "$SIM"/*/registers)
	exits 0 "Saved $OWN" save
	exits 0 'No differences' diff

	exits 0 '6 controls changed' reset
	exits 0 '^keystone +32 .*saved 2 ' diff
	put "$SIM/log" ''
	exits 0 '6 controls changed' load
	is "$(traffic)" 'ka2504 00 01 01 60; kb2512 09 02; add8502 90 0c'
	is "$(cat "$SIM"/*/registers)" "$before"
}

test_save_leaves_out_passing_states() {
	put "$DEFLECTION/service_mode" 1
	quietly set blank=1 shutdown=1 forced_frequency=1
	quietly save all.ini
	lacks "$(cat all.ini)" '^(blank|shutdown|forced_frequency) '
	is "$(grep -c = all.ini)" 46
	is "$(rasterctl save -)" "$(cat all.ini)"
}

test_save_keeps_other_sections_and_comments() {
	printf '%s\n' '# Cabinet 3' '[add8502]' 'upper_dac = 900 ; by eye' '[kb2512 1x1@60]' \
		'v_size = 9' '[ka2504]' 'contrast = 1 # dim' >mine.ini
	chmod 600 mine.ini
	ln -s mine.ini link.ini
	quietly --device i2c-100 save link.ini
	is "$(grep -cxE '# Cabinet 3|upper_dac = 900  ; by eye|v_size = 9|contrast = 128  # dim' \
		mine.ini) $(stat -c %a mine.ini)" '4 600'

	echo 'my notes' >notes.txt
	exits 1 'left as it is' save notes.txt
	is "$(cat notes.txt)" 'my notes'
}

test_full_disk_leaves_the_old_file_whole() {
	mkdir disk
	mount -t tmpfs -o size=16k tmpfs disk
	trap 'umount disk' EXIT
	quietly save disk/mine.ini
	cp disk/mine.ini old.ini
	dd if=/dev/zero of=disk/filler 2>/dev/null || true

	quietly set contrast=1
	exits 1 'No space left' save disk/mine.ini
	cmp old.ini disk/mine.ini
	is "$(find disk -type f | wc -l)" 2
}

test_kill_leaves_a_whole_file() {
	local delay killed=0 finished=0

	# Long enough to save that kills a millisecond apart land within it
	seq 900 | sed 's/.*/[ka2504 &x480@60]\nbrightness = 5/' | tee old.ini >new.ini
	quietly save new.ini
	quietly set contrast=1
	quietly save old.ini
	quietly set contrast=128

	# From before it starts until after it has finished
	for delay in $(seq 0 300); do
		cp old.ini mine.ini
		rasterctl save mine.ini >/dev/null &
		nap "0.$(printf %03d "$delay")"
		kill -KILL $! 2>/dev/null || true
		if wait $! 2>/dev/null; then finished=$((finished + 1)); else killed=$((killed + 1)); fi
		cmp -s mine.ini old.ini || cmp mine.ini new.ini
		[ "$finished" -lt 3 ] || break
	done
	[ "$killed" -gt 3 ] && [ "$finished" -gt 0 ]
}

test_load_leaves_service_controls_to_root() {
	printf '[kb2512]\nb_plus = 50\nv_size = 1\n' >service.ini
	exits 0 'left alone unless root passes --service: b_plus' load service.ini
	is "$(values b_plus v_size)" '64 1'
	fails 'root alone' as_user rasterctl load --service service.ini

	quietly load --service service.ini
	is "$(values b_plus) $(cat "$DEFLECTION/service_mode")" '50 0'
	exits 0 'b_plus is left alone' reset
	quietly reset --service
	is "$(values b_plus)" 64
}

test_load_applies_nothing_from_a_bad_file() {
	printf '[ka2504]\ncontrast = 1\n[kb2512]\nv_size = 128\n' >bad.ini
	exits 1 'bad.ini:4: .*out of range' load bad.ini
	is "$(traffic)" ''
}

test_load_reads_utf_16() {
	printf '\377\376[\0k\0a\0002\0005\0000\0004\0]\0\r\0\n\0b\0l\0a\0n\0k\0=\0o\0n\0' >wide.ini
	quietly load wide.ini
	is "$(values blank)" 1
}

test_failing_chip_puts_the_others_back() {
	printf '[ka2504]\ncontrast=1\n[kb2512]\nv_size=2\n[add8502]\nupper_dac=3\n' >three.ini
	put "$SIM/add8502/fail" 1
	exits 1 'add8502-spi100.0: .*nothing was changed' load three.ini
	is "$(values contrast v_size upper_dac)" '128 64 943'
	has "$(traffic)" '^ka2504 00 01; kb2512 05 82; ka2504 00 80; kb2512 05 c0'
}

test_no_command_clears_a_trip() {
	quietly save all.ini
	put "$SIM/xray_input" 1
	put "$SIM/xray_input" 0
	quietly load --service all.ini
	quietly reset --service
	is "$(reading kb2512/outputs xray_latch) $(reading kb2512/outputs xray_resets)" '1 0'
}

gains() {
	values red_gain green_gain blue_gain
}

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

test_several_monitors_need_a_device() {
	remove_board
	board boards=1
	exits 2 'pick one with --device' set contrast=1
	exits 2 'pick one with --device' save
	exits 1 "no monitor or chip 'i2c-7'" --device i2c-7 get
	is "$(rasterctl status | grep -c screen)" 4

	quietly --device i2c-101 set contrast=1
	quietly --device kb2512-101-0046 set v_size=2
	quietly -d /dev/v4l-subdev0 set contrast=3
	is "$(cat /sys/bus/i2c/devices/10[01]-006e/controls/contrast | xargs)" '3 1'
	exits 0 'i2c-101.ini' -d i2c-101 save
	exits 1 'does not wire that pin' -d spi101.0 set polarity=1
}

# host/guest_output_test.py parses what this leaves.
test_json_and_pictures_for_the_host() {
	local command

	for command in list status get 'set contrast=+1' gray save diff load reset 'white 5000' \
		doctor 'preview -o /out/live.png' 'set contrst=1'; do
		# shellcheck disable=SC2086 # the command and its arguments
		rasterctl --json $command >"/out/$(echo $command | cut -c1-10 | tr ' /' __).json" ||
			is "$command" 'set contrst=1'
	done
}
