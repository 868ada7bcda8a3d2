# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# rasterctl tune, in an 80x24 pseudo-terminal that tmux provides.

# shellcheck source=tools/testing/guest/display-lib.sh
. /tests/display-lib.sh

shows() {
	has "$(tmux capture-pane -p)" "$1"
}

press() {
	tmux send-keys "$@"
}

# start [ARGUMENTS]
start() {
	tmux -f /dev/null new-session -d -x 80 -y 24 \
		"stty -g >before; rasterctl tune ${1:-}; echo exit \$?; stty -g >after; sleep 999"
}

set_up() {
	board
	start
	eventually shows '^> brightness'
}

# left_with STATUS: it ended, and gave the terminal back as it was.
left_with() {
	eventually shows "^exit $1"
	eventually cmp before after
	is "$(tmux display -p '#{alternate_on} #{cursor_flag}')" '0 1'
}

test_keys_adjust_and_undo() {
	press Down Right Right PageUp Left
	eventually shows '^> contrast +\[#+\.+\] +145 +12\.6 dB'
	press u u
	eventually shows '^> contrast .* 130 '
	is "$(traffic)" \
		'ka2504 00 81; ka2504 00 82; ka2504 00 92; ka2504 00 91; ka2504 00 92; ka2504 00 82'
	press d u u u u
	eventually shows 'Nothing to undo'
	press q
	left_with 0
}

test_pages_hold_every_control() {
	local page

	for page in 2:red_gain 3:keystone 4:'VP0 4.233 V' 5:b_plus 1:sync_source; do
		press "${page%%:*}"
		eventually shows "${page#*:}"
		tmux capture-pane -p >>pages
	done
	is "$(grep -c '\[[#.]*\]' pages)" 41
	is "$(grep -oE '^. (offset|range) .* [0-9]+  mV' pages | sed 's/\[.*\]//' | xargs)" \
		'> offset 2450 mV range 4705 mV'
}

test_a_correction_and_its_switch_are_one_line() {
	press 3
	press -N 8 Down
	eventually shows '^> s_correction .* 32  switched off'
	press Right Right
	eventually shows '^> s_correction .* 33  2'
	press -N 9 PageDown
	eventually shows '^> s_correction .* 0  0'
	press Left
	eventually shows '^> s_correction .* 0  switched off'
	press u
	eventually shows '^> s_correction .* 0  0'
	press d
	eventually shows '^> s_correction .* 32  switched off'
}

test_offset_and_range_leave_each_other_alone() {
	press 4 Right Right
	eventually shows '^> offset .* 2455  mV'
	shows '^  range .* 4705  mV'
	press Down Left
	eventually shows '^> range .* 4700  mV'
	shows '^  offset .* 2455  mV'
	press -N 3 PageUp
	eventually shows '^  lower_dac .* 0 '
	shows '^  offset .* 2455  mV'
}

test_outside_changes_and_status_appear() {
	v4l2-ctl -d "$(node "$AMP")" -c contrast=255
	eventually shows 'contrast +\[#+\] +255 +17\.5 dB'
	shows 'H locked +V locked +X-ray ok'
	put "$SIM/sync" none
	put "$SIM/xray_input" 1
	eventually shows 'H UNLOCKED +V UNLOCKED +X-RAY TRIPPED'
}

test_service_page_is_locked_outside_service_mode() {
	press 5 Left Down Right
	eventually shows 'This page is locked'
	shows 'Service \(locked\)'
	shows 'LOCKED'
	prints_nothing traffic

	put "$DEFLECTION/service_mode" 1
	eventually shows 'SERVICE MODE'
	press PageUp
	eventually shows '^> h_duty .* 1 '
}

test_leaving_unsaved_changes_asks() {
	press Right q
	eventually shows 'Save the changes\?'
	press Escape
	eventually shows 'q quit'
	press C-c y
	left_with 0
	grep -qx 'brightness = 1' /var/lib/raster/i2c-100.ini
}

test_declining_saves_nothing() {
	press Right q n
	left_with 0
	[ ! -e /var/lib/raster ]
}

test_saving_for_the_mode() {
	press s Right m q
	left_with 0
	is "$(sed -n '/kHz/,$p' /var/lib/raster/i2c-100.ini | head -n 5 | xargs)" \
		'[ka2504 62.10kHz 828lines -h -v] brightness = 1 [kb2512 62.10kHz 828lines -h -v] h_position = 64'
}

test_a_key_switches_patterns() {
	press p p p p p
	eventually shows 'pattern: white'
	screendump tune
	press P
	eventually shows '^-{80}$'
	set_mode 640x480
	press p
	eventually shows 'another program owns the display'
}

test_failed_write_is_shown() {
	put "$SIM/ka2504/fail" 1
	press Right
	eventually shows 'No such device or address'
	shows '^> brightness .* 0 '
}

test_unknown_escape_sequences_are_no_keys() {
	local sequence

	for sequence in '[99;5u' '[?1;2c' '[4;2d' '[[A' 'Ol' l '[M+ll' ']11;rgb:dd/dd/dd\007' \
		'P1+rdd\033\134'; do
		# shellcheck disable=SC2046,SC2059 # one word for each byte
		press -H 1b $(printf "$sequence" | od -An -tx1)
		nap 0.3
	done
	press Right
	eventually shows '^> brightness .* 1 '
	is "$(traffic)" 'ka2504 01 01'
}

test_small_windows() {
	tmux resize-window -x 40 -y 15
	press 3 Right
	eventually shows '^> v_size +\[#+\.+\] +65$'
	shows '^ H locked V locked X-ray ok$'
	shows ' 3\.01 Vpp '
	shows 'q quit'
	is "$(traffic)" 'kb2512 05 c1'

	tmux resize-window -x 30 -y 8
	eventually shows 'too small'
	press Right d s q
	eventually shows 'Save the changes'
	press n
	left_with 0
	prints_nothing traffic
	[ ! -e /var/lib/raster ]
}

test_profile_is_loaded_and_saved() {
	tmux kill-server
	nap 0.5
	printf '[ka2504]\nbrightness = 9\n' >mine.ini
	start '--profile mine.ini'
	eventually shows '^> brightness .* 9 '
	press Right s q
	left_with 0
	grep -qx 'brightness = 10' mine.ini
}

test_signal_restores_the_terminal() {
	killall rasterctl
	left_with 1
}

test_crash_restores_the_terminal() {
	killall -SEGV rasterctl
	left_with 139
	rm "$RECORDS/crashed-rasterctl-11"
}

test_unbinding_restores_the_terminal() {
	put /sys/bus/i2c/drivers/ka2504/unbind 100-006e
	left_with 1
	shows 'ka2504-100-006e has gone'
}
