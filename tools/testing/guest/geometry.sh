# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# rasterctl tune over two signals that the chassis measures. The menu has the same panel.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

shows() {
	has "$(tmux capture-pane -p)" "$1"
}

# tune_at SOURCE...: with the cursor on v_size
tune_at() {
	plug_source "$@"
	tmux -f /dev/null new-session -d -x 80 -y 24 'rasterctl tune'
	eventually shows '^> brightness'
	tmux send-keys 3 Down
}

save_at_48_khz() {
	tune_at 48363 60
	tmux send-keys Right Right 1 Right s
	eventually shows 'Saved in the base, for 48.36kHz 806lines -h -v'

	# The whole geometry is that signal's, and the rest every signal's.
	is "$(section 'kb2512 48.*' | grep -o = | wc -l) $(section 'chassis 48.*')" \
		'17 h_size = 128 rotation = 128'
	plug_source 31469 60
	is "$(values v_size brightness)" '64 1'
	quietly set v_position=9
	quietly save
	plug_source 48363 60
	is "$(values v_size v_position)" '66 64'
}

test_save_keeps_the_geometry_to_the_present_signal() {
	quietly save
	run_watch watch.log
	save_at_48_khz
}

test_and_so_does_the_first_save_without_watch() {
	save_at_48_khz
}

test_a_change_of_signal_ends_the_undo_history() {
	mkdir /var/lib/raster
	printf '%s\n' '[kb2512]' 'v_size = 10' '[kb2512 48.36kHz 806lines -h -v]' 'v_size = 90' >"$OWN"
	run_watch watch.log
	tune_at 48363 60
	tmux send-keys Right
	eventually shows '^> v_size .* 91 '

	plug_source 31469 60
	tmux send-keys u
	eventually shows 'Nothing to undo'
	is "$(values v_size)" 10
	lacks unsaved tmux capture-pane -p
}

test_udev_alone_gives_each_chip_the_signals_settings_at_boot() {
	quietly set v_size=1 h_size=2
	quietly save --mode
	remove_board
	rm -r /run/raster

	# The KB2512 comes before anything can tell the signal.
	insmod /raster/raster-sim.ko
	for module in raster-core ka2504 kb2512; do
		insmod "/raster/$module.ko"
	done
	udev_add "$DEFLECTION"
	quietly set keystone=3
	insmod /raster/raster-chassis.ko
	wait_for "$DEFLECTION/status/state" running
	udev_add "$CHASSIS"
	is "$(values v_size h_size keystone)" '1 2 3'
}
