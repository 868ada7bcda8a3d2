# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Mode memory for a source that is not this board, by the signal that the chassis measures;
# and what else needs more than the debug kernel has.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

# remember SIZE SIGNAL...
remember() {
	local size="$1"
	shift

	plug_source "$@"
	quietly set "v_size=$size"
	quietly -d i2c-100 save --mode
}

# recalls SIZE SIGNAL...: the size was the last to reach the chip before the picture did.
recalls() {
	local size="$1"
	shift

	put "$SIM/log" ''
	plug_source "$@"
	is "$(cat "$DEFLECTION/controls/v_size")" "$size"
	has "$(traffic)" '^ka2504 01 80;.* 01 00$'
}

start_watch() {
	run_watch watch.log
	eventually grep -q 'signal is 31.47kHz 524lines -h -v' watch.log
}

# A game board's owner has no display on the Linux board.
test_each_signal_keeps_its_own_settings() {
	mount -t tmpfs tmpfs /dev/dri
	trap 'umount /dev/dri' EXIT
	start_watch

	remember 1 31469 70.087 - +
	remember 2 31469 70.087 + -
	remember 3 31469 59.6
	remember 4 31469 60.4
	is "$(grep kHz "$OWN" | xargs)" "$(printf '[kb2512 31.47kHz %s] ' '449lines +h -v' \
		'449lines -h +v' '521lines -h -v' '528lines -h -v' | xargs)"

	recalls 3 31469 59.6
	recalls 1 31469 70.087 - +
	recalls 2 31469 70.087 + -
	recalls 4 31800 62
	recalls 64 32200 61.8
}

test_save_updates_the_same_signal_and_adds_a_neighbour() {
	remember 1 48363 60
	remember 2 48500 60.13
	is "$(sed -n '/kHz/,$p' "$OWN" | xargs)" '[kb2512 48.36kHz 806lines -h -v] v_size = 2'

	# The neighbour has the base's size, which takes a section with nothing in it.
	remember 64 48800 60.55
	is "$(grep -c kHz "$OWN")" 2
	quietly set v_size=9
	quietly load
	is "$(values v_size)" 64
	has "$(rasterctl modes | xargs -0 | tr '\n' ' ')" '  48.36kHz 806lines -h -v +v_size \* 48.80kHz'

	exits 0 'Deleted 48.80kHz' modes --delete 48.8kHz 806lines -h -v
	quietly load
	is "$(values v_size)" 2
}

test_without_a_signal_nothing_leaks_into_the_base() {
	remember 1 31469 60
	put "$SIM/sync" none
	wait_for "$CHASSIS/status/state" no-signal
	exits 1 'no steady signal' -d i2c-100 save --mode
	exits 1 'no steady signal' -d i2c-100 save --as game
	quietly set contrast=7
	quietly save
	is "$(grep -E '^(v_size|contrast)' "$OWN" | xargs)" 'contrast = 7 v_size = 64 v_size = 1'
}

test_a_preset_stays_over_signals_and_a_rebind() {
	quietly save
	start_watch
	plug_source 48363 60
	quietly set h_size=51 v_size=1
	quietly save --mode
	quietly set v_size=2
	quietly save --as game
	quietly use game

	recalls 2 31469 60
	is "$(values h_size)" 128
	recalls 2 48363 60
	put /sys/bus/platform/drivers/raster-chassis/unbind raster-chassis.100
	put /sys/bus/platform/drivers/raster-chassis/bind raster-chassis.100
	wait_for "$DEFLECTION/status/state" running
	is "$(values h_size v_size)" '51 2'

	# The game has gone, and its signal with it, before the front end's script runs.
	put "$SIM/sync" none
	wait_for "$CHASSIS/status/state" no-signal
	quietly use --none
	plug_source 48363 60
	is "$(values h_size v_size)" '51 1'
}

shows() {
	has "$(tmux capture-pane -p)" "$1"
}

test_tune_has_both_controls_and_shows_a_refusal() {
	tmux -f /dev/null new-session -d -x 80 -y 24 'rasterctl tune'
	eventually shows '^> brightness'
	tmux send-keys 3 Right
	eventually shows '^> h_size .* 129 '
	tmux send-keys -N 9 Down
	tmux send-keys Right
	eventually shows '^> rotation .* 129 '

	put "$SIM/sync" 'separate 80000 60'
	eventually shows 'OUT OF RANGE'
}

test_a_new_rate_wakes_poll() {
	await "$CHASSIS/status/line_rate_hz" >line &
	await "$CHASSIS/status/frame_rate_mhz" >frame &
	nap 0.5
	put "$SIM/sync" 'separate 48363 72.188'
	wait_for line 48363
	wait_for frame 72188
	wait_for "$DEFLECTION/status/state" running
	has "$(rasterctl status | xargs)" \
		'line 48.36 kHz \(takes 30 to 70 kHz\) frame 72.19 Hz .* signal 48.36kHz 670lines -h -v'
	has "$(rasterctl --json status | tr -d ' \n')" '"line_rate_hz":48363,"frame_rate_mhz":72188'
}
