# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# rasterctl tune, in an 80x24 pseudo-terminal that tmux provides.

# shellcheck source=tools/testing/guest/display-lib.sh
. /tests/display-lib.sh
# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

press_keys() {
	tmux send-keys "$@"
}

# start_tune [ARGUMENTS]: starts rasterctl tune, and records the terminal's settings before and
# after it.
start_tune() {
	tmux -f /dev/null new-session -d -x 80 -y 24 \
		"stty -g >before; rasterctl tune ${1:-}; echo exit \$?; stty -g >after; sleep 999"
}

set_up() {
	start_test_board
	start_tune
	eventually terminal_shows '^> brightness'
}

# expect_tune_exit STATUS: fails unless tune exits with STATUS and restores the terminal: its
# settings, the normal screen and the cursor.
expect_tune_exit() {
	eventually terminal_shows "^exit $1"
	eventually cmp before after
	is "$(tmux display -p '#{alternate_on} #{cursor_flag}')" '0 1'
}

test_keys_adjust_and_undo() {
	press_keys Down Right Right PageUp Left
	eventually terminal_shows '^> contrast +\[#+\.+\] +145 +12\.6 dB'
	press_keys u u
	eventually terminal_shows '^> contrast .* 130 '
	# Contrast goes from 0x80 up by 1, 1 and 16 and down by 1. Two steps are then undone.
	is "$(bus_writes)" \
		'ka2504 00 81; ka2504 00 82; ka2504 00 92; ka2504 00 91; ka2504 00 92; ka2504 00 82'
	press_keys d u u u u
	eventually terminal_shows 'Nothing to undo'
	press_keys q
	expect_tune_exit 0
}

test_pages_hold_every_control() {
	local page

	for page in 2:red_gain 3:keystone 4:'VP0 4.233 V' 5:b_plus 1:sync_source; do
		press_keys "${page%%:*}"
		eventually terminal_shows "${page#*:}"
		tmux capture-pane -p >>pages
	done
	is "$(grep -c '\[[#.]*\]' pages)" 41
	is "$(grep -oE '^. (offset|range) .* [0-9]+  mV' pages | sed 's/\[.*\]//' | xargs)" \
		'> offset 2450 mV range 4705 mV'
}

test_a_correction_and_its_switch_are_one_line() {
	press_keys 3
	press_keys -N 8 Down
	eventually terminal_shows '^> s_correction .* 32  switched off'
	press_keys Right Right
	eventually terminal_shows '^> s_correction .* 33  2'
	press_keys -N 9 PageDown
	eventually terminal_shows '^> s_correction .* 0  0'
	press_keys Left
	eventually terminal_shows '^> s_correction .* 0  switched off'
	press_keys u
	eventually terminal_shows '^> s_correction .* 0  0'
	press_keys d
	eventually terminal_shows '^> s_correction .* 32  switched off'
}

test_offset_and_range_leave_each_other_alone() {
	press_keys 4 Right Right
	eventually terminal_shows '^> offset .* 2455  mV'
	terminal_shows '^  range .* 4705  mV'
	press_keys Down Left
	eventually terminal_shows '^> range .* 4700  mV'
	terminal_shows '^  offset .* 2455  mV'
	press_keys -N 3 PageUp
	eventually terminal_shows '^  lower_dac .* 0 '
	terminal_shows '^  offset .* 2455  mV'
}

test_outside_changes_and_status_appear() {
	v4l2-ctl -d "$(v4l2_node "$AMP")" -c contrast=255
	eventually terminal_shows 'contrast +\[#+\] +255 +17\.5 dB'
	terminal_shows 'H locked +V locked +X-ray ok'
	write_to "$SIM/sync" none
	write_to "$SIM/xray_input" 1
	eventually terminal_shows 'H UNLOCKED +V UNLOCKED +X-RAY TRIPPED'
}

test_service_page_is_locked_outside_service_mode() {
	press_keys 5 Left Down Right
	eventually terminal_shows 'This page is locked'
	terminal_shows 'Service \(locked\)'
	terminal_shows 'LOCKED'
	prints_nothing bus_writes

	write_to "$DEFLECTION/service_mode" 1
	eventually terminal_shows 'SERVICE MODE'
	press_keys PageUp
	eventually terminal_shows '^> h_duty .* 1 '
}

test_leaving_unsaved_changes_asks() {
	press_keys Right q
	eventually terminal_shows 'Save the changes\?'
	press_keys Escape
	eventually terminal_shows 'q quit'
	press_keys C-c y
	expect_tune_exit 0
	grep -qx 'brightness = 1' /var/lib/raster/i2c-100.ini
}

test_declining_saves_nothing() {
	press_keys Right q n
	expect_tune_exit 0
	[ ! -e /var/lib/raster ]
}

test_saving_for_the_mode() {
	press_keys s Right m q
	expect_tune_exit 0
	is "$(sed -n '/kHz/,$p' /var/lib/raster/i2c-100.ini | head -n 5 | xargs)" \
		'[ka2504 62.10kHz 828lines -h -v] brightness = 1 [kb2512 62.10kHz 828lines -h -v] h_position = 64'
}

test_a_key_switches_patterns() {
	press_keys p p p p p
	eventually terminal_shows 'pattern: white'
	screendump tune
	press_keys P
	eventually terminal_shows '^-{80}$'
	set_mode 640x480
	press_keys p
	eventually terminal_shows 'another program owns the display'
}

test_failed_write_is_shown() {
	write_to "$SIM/ka2504/fail" 1
	press_keys Right
	eventually terminal_shows 'No such device or address'
	terminal_shows '^> brightness .* 0 '
}

test_unknown_escape_sequences_are_no_keys() {
	local sequence

	for sequence in '[99;5u' '[?1;2c' '[4;2d' '[[A' 'Ol' l '[M+ll' ']11;rgb:dd/dd/dd\007' \
		'P1+rdd\033\134'; do
		# shellcheck disable=SC2046,SC2059 # one word for each byte
		press_keys -H 1b $(printf "$sequence" | od -An -tx1)
		sleep_for 0.3
	done
	press_keys Right
	eventually terminal_shows '^> brightness .* 1 '
	is "$(bus_writes)" 'ka2504 01 01'
}

test_small_windows() {
	tmux resize-window -x 40 -y 15
	press_keys 3 Right
	eventually terminal_shows '^> v_size +\[#+\.+\] +65$'
	terminal_shows '^ H locked V locked X-ray ok$'
	terminal_shows ' 3\.01 Vpp '
	terminal_shows 'q quit'
	is "$(bus_writes)" 'kb2512 05 c1'

	tmux resize-window -x 30 -y 8
	eventually terminal_shows 'too small'
	press_keys Right d s q
	eventually terminal_shows 'Save the changes'
	press_keys n
	expect_tune_exit 0
	prints_nothing bus_writes
	[ ! -e /var/lib/raster ]
}

test_profile_is_loaded_and_saved() {
	tmux kill-server
	sleep_for 0.5
	printf '[ka2504]\nbrightness = 9\n' >mine.ini
	start_tune '--profile mine.ini'
	eventually terminal_shows '^> brightness .* 9 '
	press_keys Right s q
	expect_tune_exit 0
	grep -qx 'brightness = 10' mine.ini
}

test_signal_restores_the_terminal() {
	killall rasterctl
	expect_tune_exit 1
}

test_crash_restores_the_terminal() {
	killall -SEGV rasterctl
	expect_tune_exit 139
	rm "$PROCESS_RECORDS/crashed-rasterctl-11"
}

test_unbinding_restores_the_terminal() {
	write_to /sys/bus/i2c/drivers/ka2504/unbind 100-006e
	expect_tune_exit 1
	terminal_shows 'ka2504-100-006e has gone'
}
