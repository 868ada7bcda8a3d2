# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests settings that follow the signal which the chassis measures, for a video source other than
# this board. Also has the chassis's tests that need more than the debug kernel provides.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

# save_size_for_signal V-SIZE SIGNAL...: switches to that signal, and saves that v_size for it.
save_size_for_signal() {
	local size="$1"
	shift

	switch_source "$@"
	rasterctl_quiet set "v_size=$size"
	rasterctl_quiet -d i2c-100 save --mode
}

# expect_size_for_signal V-SIZE SIGNAL...: switches to that signal, and checks that v_size follows.
# The first write must blank the amplifier (01 80) and the last unblank it (01 00), so that v_size
# arrives before the picture.
expect_size_for_signal() {
	local size="$1"
	shift

	write_to "$SIM/log" ''
	switch_source "$@"
	is "$(cat "$DEFLECTION/controls/v_size")" "$size"
	has "$(bus_writes)" '^ka2504 01 80;.* 01 00$'
}

start_watch() {
	run_watch watch.log
	eventually grep -q 'signal is 31.47kHz 524lines -h -v' watch.log
}

# The test hides /dev/dri: when a game board is the source, the Linux board has no display.
test_each_signal_keeps_its_own_settings() {
	mount -t tmpfs tmpfs /dev/dri
	trap 'umount /dev/dri' EXIT
	start_watch

	save_size_for_signal 1 31469 70.087 - +
	save_size_for_signal 2 31469 70.087 + -
	save_size_for_signal 3 31469 59.6
	save_size_for_signal 4 31469 60.4
	is "$(grep kHz "$PROFILE" | xargs)" "$(printf '[kb2512 31.47kHz %s] ' '449lines +h -v' \
		'449lines -h +v' '521lines -h -v' '528lines -h -v' | xargs)"

	expect_size_for_signal 3 31469 59.6
	expect_size_for_signal 1 31469 70.087 - +
	expect_size_for_signal 2 31469 70.087 + -
	expect_size_for_signal 4 31800 62
	expect_size_for_signal 64 32200 61.8
}

# The polarities change at once, and the frame rate is measured only later.
test_watch_sees_no_signal_that_never_existed() {
	start_watch
	switch_source 31469 70.087 + -
	switch_source 48363 60 - -
	switch_source 31469 70.087 - +
	write_to "$SIM/stuck_low" 1
	sleep_for 1
	is "$(cat "$CHASSIS/status/signal")" unknown
	write_to "$SIM/stuck_low" 0
	wait_for "$DEFLECTION/status/state" running

	is "$(sed -n 's/.*i2c-100: the signal is //p' watch.log | xargs)" \
		"$(printf '%s ' '31.47kHz 524lines -h -v' '31.47kHz 449lines +h -v' \
			'48.36kHz 806lines -h -v' '31.47kHz 449lines -h +v' | xargs)"
}

test_save_updates_the_same_signal_and_adds_a_neighbour() {
	save_size_for_signal 1 48363 60
	save_size_for_signal 2 48500 60.13
	is "$(sed -n '/kHz/,$p' "$PROFILE" | xargs)" '[kb2512 48.36kHz 806lines -h -v] v_size = 2'

	# The neighbouring signal has the base's size, so it needs an empty section of its own.
	save_size_for_signal 64 48800 60.55
	is "$(grep -c kHz "$PROFILE")" 2
	rasterctl_quiet set v_size=9
	rasterctl_quiet load
	is "$(control_values v_size)" 64
	has "$(rasterctl modes | xargs -0 | tr '\n' ' ')" '  48.36kHz 806lines -h -v +v_size \* 48.80kHz'

	rasterctl_exits 0 'Deleted 48.80kHz' modes --delete 48.8kHz 806lines -h -v
	rasterctl_quiet load
	is "$(control_values v_size)" 2
}

test_without_a_signal_nothing_leaks_into_the_base() {
	save_size_for_signal 1 31469 60
	write_to "$SIM/sync" none
	wait_for "$CHASSIS/status/state" no-signal
	rasterctl_exits 1 'no steady signal' -d i2c-100 save --mode
	rasterctl_exits 1 'no steady signal' -d i2c-100 save --as game
	rasterctl_quiet set contrast=7
	rasterctl_quiet save
	is "$(grep -E '^(v_size|contrast)' "$PROFILE" | xargs)" \
		'contrast = 7 v_size = 64 v_size = 1'
}

test_a_preset_stays_over_signals_and_a_rebind() {
	rasterctl_quiet save
	start_watch
	switch_source 48363 60
	rasterctl_quiet set h_size=51 v_size=1
	rasterctl_quiet save --mode
	rasterctl_quiet set v_size=2
	rasterctl_quiet save --as game
	rasterctl_quiet use game

	expect_size_for_signal 2 31469 60
	is "$(control_values h_size)" 128
	expect_size_for_signal 2 48363 60
	write_to /sys/bus/platform/drivers/raster-chassis/unbind raster-chassis.100
	write_to /sys/bus/platform/drivers/raster-chassis/bind raster-chassis.100
	wait_for "$DEFLECTION/status/state" running
	is "$(control_values h_size v_size)" '51 2'

	# The game has gone, and its signal with it, before the front end's script runs.
	write_to "$SIM/sync" none
	wait_for "$CHASSIS/status/state" no-signal
	rasterctl_quiet use --none
	switch_source 48363 60
	is "$(control_values h_size v_size)" '51 1'
}

test_tune_has_both_controls_and_shows_a_refusal() {
	tmux -f /dev/null new-session -d -x 80 -y 24 'rasterctl tune'
	eventually terminal_shows '^> brightness'
	tmux send-keys 3 Right
	eventually terminal_shows '^> h_size .* 129 '
	tmux send-keys -N 9 Down
	tmux send-keys Right
	eventually terminal_shows '^> rotation .* 129 '

	write_to "$SIM/sync" 'separate 80000 60'
	eventually terminal_shows 'OUT OF RANGE'
}

test_a_new_rate_wakes_poll() {
	await "$CHASSIS/status/line_rate_hz" >line &
	await "$CHASSIS/status/frame_rate_mhz" >frame &
	sleep_for 0.5
	write_to "$SIM/sync" 'separate 48363 72.188'
	wait_for line 48363
	wait_for frame 72188
	wait_for "$DEFLECTION/status/state" running
	has "$(rasterctl status | xargs)" \
		'line 48.36 kHz \(takes 30 to 70 kHz\) frame 72.19 Hz .* signal 48.36kHz 670lines -h -v'
	has "$(rasterctl --json status | tr -d ' \n')" '"line_rate_hz":48363,"frame_rate_mhz":72188'
}
