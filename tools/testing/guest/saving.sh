# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests rasterctl save and load, above all that nothing which was stored is lost.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

test_save_reset_diff_and_load() {
	local before

	rasterctl_exits 1 "'rasterctl save' makes it" load
	rasterctl_exits 0 '0 controls' load --if-saved
	rasterctl_quiet set contrast=1 cutoff_offset=3 keystone=2 keystone_enable=0 upper_dac=3 \
		vcom=gnd
	before=$(cat "$SIM"/*/registers)
	rasterctl_exits 0 "Saved $PROFILE" save
	rasterctl_exits 0 'No differences' diff

	rasterctl_exits 0 '6 controls changed' reset
	rasterctl_exits 0 '^keystone +32 .*saved 2 ' diff
	write_to "$SIM/log" ''
	rasterctl_exits 0 '6 controls changed' load
	# cutoff_offset is bits 6 and 5 of the KA2504's register 01, and keystone is the KB2512's
	# register 09.
	is "$(bus_writes)" 'ka2504 00 01 01 60; kb2512 09 02; add8502 90 0c'
	is "$(cat "$SIM"/*/registers)" "$before"
}

test_save_leaves_out_transient_controls() {
	write_to "$DEFLECTION/service_mode" 1
	rasterctl_quiet set blank=1 shutdown=1 forced_frequency=1 h_drive=0 v_ramp=0
	rasterctl_quiet save all.ini
	lacks '^(blank|shutdown|forced_frequency|h_drive|v_ramp) ' cat all.ini
	is "$(grep -c = all.ini)" 44
	is "$(rasterctl save -)" "$(cat all.ini)"
}

test_save_keeps_other_sections_and_comments() {
	printf '%s\n' '# Cabinet 3' '[add8502]' 'upper_dac = 900 ; by eye' '[kb2512 1x1@60]' \
		'v_size = 9' '[ka2504]' 'contrast = 1 # dim' >mine.ini
	chmod 600 mine.ini
	ln -s mine.ini link.ini
	rasterctl_quiet --device i2c-100 save link.ini
	is "$(grep -cxE '# Cabinet 3|upper_dac = 900  ; by eye|v_size = 9|contrast = 128  # dim' \
		mine.ini) $(stat -c %a mine.ini)" '4 600'

	echo 'my notes' >notes.txt
	rasterctl_exits 1 'left as it is' save notes.txt
	is "$(cat notes.txt)" 'my notes'
}

test_full_disk_leaves_the_old_file_whole() {
	mkdir disk
	mount -t tmpfs -o size=16k tmpfs disk
	trap 'umount disk' EXIT
	rasterctl_quiet save disk/mine.ini
	cp disk/mine.ini old.ini
	dd if=/dev/zero of=disk/filler 2>/dev/null || true

	rasterctl_quiet set contrast=1
	rasterctl_exits 1 'No space left' save disk/mine.ini
	cmp old.ini disk/mine.ini
	is "$(find disk -type f | wc -l)" 2
}

test_kill_leaves_a_whole_file() {
	local delay killed=0 finished=0

	# This profile takes so long to save that kills a millisecond apart land within the save.
	seq 900 | sed 's/.*/[ka2504 &x480@60]\nbrightness = 5/' | tee old.ini >new.ini
	rasterctl_quiet save new.ini
	rasterctl_quiet set contrast=1
	rasterctl_quiet save old.ini
	rasterctl_quiet set contrast=128

	# Kill it ever later, from before it starts until after it has finished.
	for delay in $(seq 0 300); do
		cp old.ini mine.ini
		rasterctl save mine.ini >/dev/null &
		sleep_for "0.$(printf %03d "$delay")"
		kill -KILL $! 2>/dev/null || true
		if wait $! 2>/dev/null; then finished=$((finished + 1)); else killed=$((killed + 1)); fi
		cmp -s mine.ini old.ini || cmp mine.ini new.ini
		[ "$finished" -lt 3 ] || break
	done
	[ "$killed" -gt 3 ] && [ "$finished" -gt 0 ]
}

test_load_leaves_service_controls_to_root() {
	printf '[kb2512]\nb_plus = 50\nv_size = 1\n' >service.ini
	rasterctl_exits 0 'left alone unless root passes --service: b_plus' load service.ini
	is "$(control_values b_plus v_size)" '64 1'
	fails 'root alone' as_user rasterctl load --service service.ini

	rasterctl_quiet load --service service.ini
	is "$(control_values b_plus) $(cat "$DEFLECTION/service_mode")" '50 0'
	rasterctl_exits 0 'b_plus is left alone' reset
	rasterctl_quiet reset --service
	is "$(control_values b_plus)" 64
}

test_load_applies_nothing_from_a_bad_file() {
	printf '[ka2504]\ncontrast = 1\n[kb2512]\nv_size = 128\n' >bad.ini
	rasterctl_exits 1 'bad.ini:4: .*out of range' load bad.ini
	prints_nothing bus_writes
}

test_load_reads_utf_16() {
	# This is "[ka2504]" and "blank=on" in UTF-16LE, after a byte order mark.
	printf '\377\376[\0k\0a\0002\0005\0000\0004\0]\0\r\0\n\0b\0l\0a\0n\0k\0=\0o\0n\0' >wide.ini
	rasterctl_quiet load wide.ini
	is "$(control_values blank)" 1
}

test_failing_chip_puts_the_others_back() {
	printf '[ka2504]\ncontrast=1\n[kb2512]\nv_size=2\n[add8502]\nupper_dac=3\n' >three.ini
	write_to "$SIM/add8502/fail" 1
	rasterctl_exits 1 'add8502-spi100.0: .*nothing was changed' load three.ini
	is "$(control_values contrast v_size upper_dac)" '128 64 943'
	# Both CRT chips got the new values, and then their old ones again.
	has "$(bus_writes)" '^ka2504 00 01; kb2512 05 82; ka2504 00 80; kb2512 05 c0'
}

test_printed_values_load() {
	local before

	rasterctl_quiet set contrast=1 cutoff_offset=3 sync_source=separate keystone=2 vcom=gnd
	before=$(cat "$SIM"/*/registers)
	rasterctl get >get.ini
	{
		v4l2-ctl -d "$(v4l2_node "$AMP")" -C contrast,cutoff_offset
		v4l2-ctl -d "$(v4l2_node "$DEFLECTION")" -C sync_source,keystone,h_lock
		v4l2-ctl -d "$(v4l2_node "$GRAY")" -C vcom
	} >v4l2.ini

	for file in get.ini v4l2.ini; do
		rasterctl_quiet reset
		rasterctl_exits 0 '5 controls changed' load "$file"
		is "$(cat "$SIM"/*/registers)" "$before"
	done
}

test_a_released_profile_loads_the_same_bytes() {
	rasterctl_quiet load /tests/released.ini
	is "$(cat "$SIM"/k*/registers)" "$(cat /tests/released.registers)"
}

test_the_previous_profile_is_kept_as_a_backup() {
	rasterctl_quiet set red_gain=170
	rasterctl_quiet save
	[ ! -e "$PROFILE.bak" ]
	cp "$PROFILE" calibrated.ini

	rasterctl_quiet reset
	rasterctl_quiet set contrast=140
	rasterctl_quiet save
	rasterctl_quiet save
	cmp calibrated.ini "$PROFILE.bak"
	rasterctl_quiet load "$PROFILE.bak"
	is "$(control_values red_gain)" 170
}

test_save_keeps_a_symbolic_link_and_lets_others_read() {
	(umask 077 && rasterctl_quiet save)
	as_user "cat $PROFILE /var/lib/raster/i2c-100.monitor" >/dev/null

	mv "$PROFILE" real.ini
	ln -s "$PWD/real.ini" "$PROFILE"
	rasterctl_quiet set contrast=1
	rasterctl_quiet save
	[ -L "$PROFILE" ]
	grep -qx 'contrast = 1' real.ini

	rm real.ini
	rasterctl_quiet save
	grep -qx 'contrast = 1' real.ini

	chown -h user "$PROFILE"
	rasterctl_exits 1 "another user's link" save
	[ -L "$PROFILE" ]
}

test_an_unknown_connector_is_not_stored() {
	rasterctl_exits 1 "no connector 'Virtaul-1'" save --connector Virtaul-1
	rasterctl_exits 1 'no connector' save --base --connector "$(printf 'Virtual-1\nplace = /')"
	[ ! -e /var/lib/raster ]
}

test_a_plain_save_names_the_other_signals_that_it_changes() {
	rasterctl_quiet save
	rasterctl_quiet set v_size=1
	rasterctl_quiet save --mode '31.47kHz 525lines -h -v'
	rasterctl_quiet load
	rasterctl_quiet set v_size=2
	lacks 'also changes' with_status 0 rasterctl save
	rasterctl_quiet set v_position=3
	rasterctl_exits 0 "also changes 31.47kHz 525lines -h -v; 'rasterctl save --mode' would" save
}

test_service_values_that_will_not_return_are_flagged() {
	local command

	write_to "$DEFLECTION/service_mode" 1
	rasterctl_quiet set b_plus=50 h_duty=3
	rasterctl_exits 0 \
		'b_plus is 50 now, 50 in the profile and 64 at boot.*: dtparam=h_duty=3,b_plus=50$' save

	remove_board
	start_test_board
	for command in load doctor; do
		rasterctl_exits 0 'b_plus is 64 now, 50 in the profile' "$command"
		rasterctl_exits 0 'config.txt: dtparam=h_duty=3,b_plus=50$' "$command"
	done
	rasterctl_exits 0 'b_plus is 64 now, 50 in the profile' save
	rasterctl_exits 0 'base: h_duty, b_plus' save --base
	lacks 'at boot' rasterctl doctor
}

test_a_chip_that_binds_again_gets_its_settings_and_its_neighbours_keep_theirs() {
	local cool

	rasterctl_quiet set red_gain=170 green_gain=160 blue_gain=150 v_size=1 contrast=2
	rasterctl_quiet save
	rasterctl_quiet white 9300
	rasterctl_quiet set contrast=3 v_size=4
	cool=$(rgb_gains)

	rebind "$DEFLECTION"
	run_udev_rule "$DEFLECTION"
	is "$(control_values v_size contrast) $(rgb_gains)" "1 3 $cool"

	rasterctl_quiet set v_size=4
	rebind "$AMP"
	run_udev_rule "$AMP"
	is "$(control_values v_size contrast) $(rgb_gains)" "4 2 $cool"
}

test_an_unknown_mode_stays_out_of_the_base() {
	printf '%s\n' '[kb2512]' 'v_size = 10' '[kb2512 640x480@60]' 'v_size = 20' >mine.ini
	mount -t tmpfs tmpfs /dev/dri
	trap 'umount /dev/dri' EXIT

	rasterctl_quiet set v_size=20 contrast=1
	rasterctl_quiet save mine.ini
	is "$(grep -E '^(v_size|contrast)' mine.ini | xargs)" 'contrast = 1 v_size = 10 v_size = 20'

	rasterctl_quiet set v_size=21
	rasterctl_exits 1 'all but v_size.*--mode MODE, --base' save mine.ini
	rasterctl_quiet save --mode=640x480@60 mine.ini
	rasterctl_quiet set v_size=11
	rasterctl_quiet save --base mine.ini
	is "$(grep ^v_size mine.ini | xargs)" 'v_size = 11 v_size = 21'
}

test_save_mode_says_what_it_did() {
	rasterctl_exits 0 'nothing is stored for [0-9.]+kHz' save --mode
	lacks ' for ' rasterctl save --mode 2>/dev/null

	rm -r /var/lib/raster
	write_to "$DEFLECTION/service_mode" 1
	rasterctl_quiet set v_size=80 b_plus=60
	rasterctl_exits 0 'a plain save stores b_plus' save --mode 720x400@70
	is "$(sed -n '/@/,$p' "$PROFILE" | xargs)" '[kb2512 720x400@70] v_size = 80'
	rasterctl_exits 2 'not a mode with its rate' save --mode 720x400
	prints_nothing ls
}

# The simulator's two boards trade their bus numbers, as far as the files can tell.
test_a_profile_follows_its_monitor_to_another_bus() {
	local dir=/var/lib/raster

	restart_with_two_boards
	rasterctl_quiet -d i2c-100 set contrast=1
	rasterctl_quiet -d i2c-100 save
	has "$(cat $dir/i2c-100.monitor)" '^place = /raster-sim/i2c$'
	mv $dir/i2c-100.ini $dir/i2c-101.ini
	mv $dir/i2c-100.monitor $dir/i2c-101.monitor

	rasterctl_quiet -d i2c-100 reset
	rasterctl_quiet -d i2c-100 load
	is "$(cat "$AMP/controls/contrast")" 1
	rasterctl_exits 1 'does not exist yet' -d i2c-101 load
	rasterctl_exits 0 "Saved $dir/i2c-101-2.ini" -d i2c-101 save
	rasterctl_exits 0 "Saved $dir/i2c-101.ini" -d i2c-100 save
}

test_a_dead_panel_does_not_keep_the_crt_from_loading() {
	rasterctl_quiet set contrast=1 upper_dac=3
	rasterctl_quiet save
	rasterctl_quiet reset
	write_to "$SIM/add8502/fail" -1
	write_to "$SIM/log" ''
	rasterctl_exits 1 add8502-spi100.0 load
	is "$(bus_writes)" 'ka2504 00 01'
}
