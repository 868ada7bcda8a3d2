# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests that a save stores what the owner changed and nothing else, above all while the chips and
# the profile are out of step. The board limits h_size to 220.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

# Saves a width of 200 at 31 kHz and of 60 at 65 kHz, and stays at 65 kHz.
save_two_widths() {
	save_for_signal 31469 h_size=200
	save_for_signal 65000 h_size=60
	cp "$PROFILE" before.ini
}

# profile_changes [FILE]: prints the lines that the profile has gained since save_two_widths.
profile_changes() {
	diff before.ini "${1:-$PROFILE}" | sed -n '3,$s/^+//p' | xargs
}

test_a_save_without_watch_keeps_the_width_of_each_signal() {
	local save

	save_two_widths
	switch_source 31469 60
	rasterctl_quiet set contrast=70
	rasterctl_quiet save
	is "$(profile_changes)" 'contrast = 70'

	for save in 'save --mode' 'save --factory' 'save --base'; do
		# shellcheck disable=SC2086 # the command and its flag
		rasterctl_quiet $save
		is "$(profile_section 'chassis 31.*') $(profile_section 'chassis 65.*')" \
			'h_size = 200 h_size = 60'
	done
	is "$(profile_section chassis)" 'h_size = 200 rotation = 128'
}

test_a_backup_and_a_preset_get_no_other_signals_width() {
	save_two_widths
	rasterctl_quiet -d i2c-100 save old.ini
	switch_source 31469 60
	rasterctl_quiet set contrast=70
	for file in old.ini new.ini; do
		rasterctl_quiet -d i2c-100 save $file
		is "$(profile_changes $file)" 'contrast = 70'
	done

	rasterctl_quiet -d i2c-100 save --as game
	is "$(profile_changes)" '[ka2504 preset game] contrast = 70'
}

test_a_file_that_was_loaded_keeps_the_width_of_each_signal() {
	save_two_widths
	mv "$PROFILE" mine.ini
	rasterctl_quiet reset
	rasterctl_quiet load mine.ini
	switch_source 31469 60
	rasterctl_quiet set contrast=70
	rasterctl_quiet -d i2c-100 save mine.ini
	is "$(profile_changes mine.ini)" 'contrast = 70'
}

test_a_save_at_any_moment_of_a_change_of_signal_keeps_both_widths() {
	local delay line_hz=65000

	save_two_widths
	run_watch watch.log
	eventually grep -q 'signal is 65' watch.log
	for delay in 0.01 0.05 0.1 0.15 0.2 0.23 0.26 0.29 0.32 0.4; do
		line_hz=$((31469 + 65000 - line_hz))
		write_to "$SIM/sync" "separate $line_hz 60"
		sleep_for $delay
		rasterctl_quiet save
		rasterctl_quiet save --mode
		wait_for "$DEFLECTION/status/state" running
		cmp before.ini "$PROFILE"
	done
	is "$(control_values h_size)" 60
}

test_a_change_for_the_last_signal_is_not_saved_for_the_next() {
	save_two_widths
	rasterctl_quiet set h_size=65
	write_to "$SIM/sync" 'separate 31469 60'
	sleep_for 0.1
	rasterctl_exits 1 'all but h_size.*no steady signal' save
	cmp before.ini "$PROFILE"
}

test_every_way_to_change_a_control_counts() {
	save_two_widths
	v4l2-ctl -d "$(v4l2_node "$AMP")" -c contrast=70
	write_to "$CHASSIS/controls/h_size" 61
	printf '[kb2512]\nkeystone = 5\n' >other.ini
	rasterctl_quiet load other.ini
	rasterctl_quiet save
	is "$(profile_changes)" 'contrast = 70 keystone = 5 h_size = 61'

	rasterctl_quiet reset
	rasterctl_quiet save
	is "$(profile_changes)" 'h_size = 128'

	# The chip has this width already, but from the signal before.
	switch_source 31469 60
	rasterctl_quiet set h_size=128
	rasterctl_quiet save --mode
	rasterctl_quiet load
	is "$(control_values h_size)" 128
}

test_a_save_keeps_an_edit_and_the_values_that_a_driver_has_not_got() {
	rasterctl_quiet set v_size=80
	save_two_widths
	sed -i 's/^contrast = .*/contrast = 9/' "$PROFILE"
	rebind "$DEFLECTION"
	wait_for "$DEFLECTION/status/state" running
	rasterctl_quiet set brightness=3
	rasterctl_quiet save
	is "$(profile_changes)" 'contrast = 9 brightness = 3'
}

test_a_save_after_the_state_is_lost_keeps_the_width_of_each_signal() {
	save_two_widths
	switch_source 31469 60
	rm -r /run/raster
	write_to "$AMP/controls/contrast" 70
	rasterctl_quiet save
	is "$(profile_changes)" 'contrast = 70'
}

test_no_program_takes_a_profile_that_breaks_the_boards_limit() {
	local command cause="i2c-100.ini:[0-9]+: '230' is out of range: .* h_size takes 40 to 220"

	save_for_signal 65000 h_size=60
	save_for_signal 31469 h_size=200 v_size=80
	sed -i 's/^h_size = 60/h_size = 230/' "$PROFILE"
	cp "$PROFILE" before.ini
	rasterctl_quiet set v_size=64 contrast=1
	for command in load diff save 'save --mode' 'use --none' 'white 9300' "restore $PROFILE"; do
		# shellcheck disable=SC2086 # the command and its arguments
		rasterctl_exits 1 "$cause" -d i2c-100 $command
	done
	fails "$cause" run_udev_rule "$DEFLECTION"
	rasterctl_exits 0 "FAULTY.*$cause" status
	is "$(control_values v_size)" 64
	cmp before.ini "$PROFILE"

	# Saving a width within the limit mends it.
	switch_source 65000 60
	rasterctl_quiet set h_size=220
	rasterctl_quiet save
	has "$(profile_section 'chassis 65.*')" '^h_size = 220$'
	rasterctl_quiet load
}

test_tune_keeps_the_last_good_profile() {
	save_two_widths
	tmux -f /dev/null new-session -d -x 80 -y 24 'rasterctl tune'
	eventually terminal_shows '^> brightness'
	sed -i 's/^h_size = 200/h_size = 230/' "$PROFILE"
	switch_source 31469 60
	wait_for "$CHASSIS/controls/h_size" 200
}

test_tune_starts_from_the_present_signals_geometry() {
	save_two_widths
	switch_source 31469 60
	rasterctl_quiet set contrast=70
	tmux -f /dev/null new-session -d -x 80 -y 24 'rasterctl tune'
	eventually terminal_shows 'unsaved'
	is "$(control_values h_size contrast)" '200 70'
	tmux send-keys s
	eventually terminal_shows Saved
	lacks unsaved tmux capture-pane -p
	is "$(profile_section 'chassis 31.*')" 'h_size = 200 rotation = 128'
}

test_a_value_saved_for_one_signal_does_not_outlast_it_under_a_preset() {
	run_watch watch.log
	rasterctl_quiet set v_size=60
	rasterctl_quiet save --as sf2
	rasterctl_quiet use sf2
	switch_source 48363 60
	rasterctl_quiet set v_size=90
	rasterctl_quiet save --mode
	switch_source 31469 60
	is "$(control_values v_size)" 60

	rasterctl_quiet use --none
	switch_source 48363 60
	is "$(control_values v_size)" 90
}

test_the_saved_white_point_can_be_selected_over_a_signals_gains() {
	mkdir /var/lib/raster
	cp /tests/released-0.3.0.ini "$PROFILE"
	switch_source 48363 60
	rasterctl_quiet load
	is "$(rgb_gains)" '170 160 150'
	rasterctl_exits 0 'Now +9300 K.* red_gain 151, green_gain 162, blue_gain 181' white 9300
	is "$(rgb_gains)" '151 162 181'

	rasterctl_quiet save
	rasterctl_quiet save --mode
	cmp /tests/released-0.3.0.ini "$PROFILE"
	rasterctl_quiet load
	is "$(rgb_gains)" '170 160 150'
}

test_a_save_says_when_a_signals_section_overrides_it() {
	local flags

	save_for_signal 31469 v_size=70
	rasterctl_quiet set v_size=80
	for flags in '--mode 640x480@60' --base; do
		# shellcheck disable=SC2086 # the flag and its argument
		rasterctl -d i2c-100 save $flags >save.log 2>&1
		has "$(cat save.log)" '31.47kHz 524lines -h -v is unchanged, and its own v_size will win'
		lacks '^Saved' cat save.log
	done
	rasterctl_exits 0 '^Saved' -d i2c-100 save --mode 800x600@60

	rasterctl_quiet save
	is "$(profile_section 'kb2512 31.*')" 'v_size = 80'
}

test_a_preset_can_end_while_the_monitor_is_off() {
	local writes

	save_for_signal 31469 v_size=70
	rasterctl_quiet set contrast=200 v_size=50
	rasterctl_quiet save --as game
	rasterctl_quiet use game
	run_watch watch.log
	eventually grep -q applied watch.log

	set_monitor_power 0
	sleep_for 1
	rasterctl_exits 0 'does not answer; watch applies the change' use --none

	# watch retries every two seconds, and not without pause. Each try writes the state once.
	writes=$(sed -n 's/^syscw: //p' "/proc/$!/io")
	sleep_for 3
	writes=$(($(sed -n 's/^syscw: //p' "/proc/$!/io") - writes))
	[ $writes -lt 10 ] || fail "watch has written $writes times"

	write_to "$SIM/log" ''
	set_monitor_power 1
	wait_for "$DEFLECTION/status/state" running
	is "$(control_values contrast v_size)" '128 70'
	# The height (c6) and the contrast (00 80) arrive before the last write unblanks the video.
	writes=$(bus_writes)
	has "$writes" 'kb2512 [^;]*c6.* 01 00$'
	has "$writes" 'ka2504 [^;]*00 80.* 01 00$'
	lacks preset rasterctl status
}

test_steps_that_are_set_at_once_all_count() {
	for _ in $(seq 30); do
		rasterctl_quiet set v_size=+1 &
	done
	wait
	is "$(control_values v_size)" 94
}

test_an_empty_profile_is_an_error_and_replaces_no_backup() {
	save_two_widths
	rasterctl_quiet set contrast=1
	rasterctl_quiet save
	run_watch watch.log
	eventually grep -q applied watch.log
	: >"$PROFILE"
	rasterctl_exits 1 'i2c-100.ini is empty' load
	eventually grep -q 'i2c-100.ini is empty' watch.log
	switch_source 31469 60
	is "$(control_values h_size)" 200

	rasterctl_quiet save
	cmp before.ini "$PROFILE.bak"
}

# A load without a signal writes the base's width, and cannot tell watch so.
return_to_a_signal_after_a_load() {
	run_watch watch.log
	eventually grep -q applied watch.log
	dd if=/dev/zero of=/run/raster/filler 2>/dev/null || true
	write_to "$SIM/sync" none
	wait_for "$CHASSIS/status/state" no-signal
	rasterctl_quiet load

	for each in 65000:60 31469:200 65000:60; do
		switch_source "${each%:*}" 60
		is "$(control_values h_size)" "${each#*:}"
	done
	rasterctl_quiet save
	cmp before.ini "$PROFILE"
}

test_each_signal_gets_its_width_when_run_fills_up() {
	save_two_widths
	mount -t tmpfs -o size=64k tmpfs /run/raster
	trap 'umount -l /run/raster' EXIT
	return_to_a_signal_after_a_load
}

test_each_signal_gets_its_width_if_run_was_always_full() {
	save_two_widths
	mount -t tmpfs -o size=64k tmpfs /run/raster
	trap 'umount -l /run/raster' EXIT
	dd if=/dev/zero of=/run/raster/first 2>/dev/null || true
	return_to_a_signal_after_a_load
}

test_status_doctor_and_save_tell_that_watch_is_not_running() {
	save_two_widths
	rasterctl_quiet set h_size=61
	for command in status doctor 'save --mode'; do
		# shellcheck disable=SC2086 # the command and its flag
		rasterctl_exits 0 'watch.* not running' $command
	done

	run_watch watch.log
	eventually grep -q applied watch.log
	rasterctl_quiet set h_size=62
	for command in status doctor 'save --mode'; do
		# shellcheck disable=SC2086 # the command and its flag
		lacks 'not running' with_status 0 rasterctl $command
	done
	rasterctl_exits 0 '"watch": true' --json status

	allow_to_end $!
	kill -KILL $!
	eventually rasterctl_exits 0 '"watch": false' --json status
}
