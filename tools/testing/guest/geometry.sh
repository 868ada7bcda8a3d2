# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests how geometry is saved for each of two signals that the chassis measures. The tests use
# rasterctl tune; the menu shares its editor.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

# tune_at LINE-HZ FRAME-HZ: switches to that signal, and starts rasterctl tune with the cursor on
# v_size.
tune_at() {
	switch_source "$@"
	tmux -f /dev/null new-session -d -x 80 -y 24 'rasterctl tune'
	eventually terminal_shows '^> brightness'
	tmux send-keys 3 Down
}

# Changes v_size and brightness at 48 kHz and saves. Checks that v_size applies to that signal
# alone, and brightness to every signal.
save_at_48_khz() {
	tune_at 48363 60
	tmux send-keys Right Right 1 Right s
	eventually terminal_shows 'Saved in the base, for 48.36kHz 806lines -h -v'

	# Every geometry control is saved in this signal's sections, and the rest in the base.
	is "$(profile_section 'kb2512 48.*' | grep -o = | wc -l) $(profile_section 'chassis 48.*')" \
		'17 h_size = 128 rotation = 128'
	switch_source 31469 60
	is "$(control_values v_size brightness)" '64 1'
	rasterctl_quiet set v_position=9
	rasterctl_quiet save
	switch_source 48363 60
	is "$(control_values v_size v_position)" '66 64'
}

test_save_keeps_the_geometry_to_the_present_signal() {
	rasterctl_quiet save
	run_watch watch.log
	save_at_48_khz
}

test_a_first_save_without_watch_keeps_the_geometry_to_the_present_signal() {
	save_at_48_khz
}

test_a_change_of_signal_ends_the_undo_history() {
	mkdir /var/lib/raster
	printf '%s\n' '[kb2512]' 'v_size = 10' '[kb2512 48.36kHz 806lines -h -v]' \
		'v_size = 90' >"$PROFILE"
	run_watch watch.log
	tune_at 48363 60
	tmux send-keys Right
	eventually terminal_shows '^> v_size .* 91 '

	switch_source 31469 60
	tmux send-keys u
	eventually terminal_shows 'Nothing to undo'
	is "$(control_values v_size)" 10
	lacks unsaved tmux capture-pane -p
}

test_udev_alone_gives_each_chip_the_signals_settings_at_boot() {
	rasterctl_quiet set v_size=1 h_size=2
	rasterctl_quiet save --mode
	remove_board
	rm -r /run/raster

	# The KB2512 binds before the chassis, so the signal is not known yet.
	insmod /raster/raster-sim.ko
	for module in raster-core ka2504 kb2512; do
		insmod "/raster/$module.ko"
	done
	run_udev_rule "$DEFLECTION"
	rasterctl_quiet set keystone=3
	insmod /raster/raster-chassis.ko
	wait_for "$DEFLECTION/status/state" running
	run_udev_rule "$CHASSIS"
	is "$(control_values v_size h_size keystone)" '1 2 3'
}
