# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Seeded sequences of commands, signals and reboots. Each step and the controls after it go to
# /out/sequences, which host/settings_model_test.py replays on a model of the manual.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

# pick_random WORD...: sets $picked to one of the words, by a linear congruential generator whose
# state is $random.
pick_random() {
	random=$(((random * 1103515245 + 12345) % 2147483648))
	shift $((random / 65536 % $#))
	picked=$1
}

# Sets $step to a random step. A word that is listed more often is picked more often.
pick_step() {
	pick_random set set set set set set signal signal signal save save save save white white \
		use use other other
	case $picked in
	set)
		pick_random contrast v_size v_size h_size red_gain blue_gain
		step="set $picked"
		pick_random 101 104 107 110 113 116 119 122 125
		step=$step=$picked
		return
		;;
	signal) pick_random "signal $((31469 + 48363 - line_hz))" ;;
	save) pick_random save save save 'save --mode' 'save --mode' 'save --as p' 'save --as q' \
		'save --base' ;;
	white) pick_random 'white 9300' 'white 6500' 'white 6500' 'white 5000' ;;
	use) pick_random 'use p' 'use q' 'use --none' ;;
	other) pick_random load reset restore restore 'save --factory' 'restore --factory' reboot \
		'rebind ka2504' 'rebind kb2512' 'modes --delete p' ;;
	esac
	step=$picked
}

stop_watch() {
	[ -n "${watch_pid:-}" ] || return 0

	allow_to_end "$watch_pid"
	kill "$watch_pid"
	wait "$watch_pid"
	watch_pid=
}

# Reloads the board and runs the udev rules, as a reboot would. Starts rasterctl watch if the
# sequence's seed is odd.
simulate_reboot() {
	stop_watch
	remove_board
	rm -rf /run/raster
	start_test_board
	[ "$line_hz" = 31469 ] || switch_source "$line_hz" 60
	for each in "$AMP" "$DEFLECTION" "$CHASSIS"; do
		run_udev_rule "$each"
	done
	if [ $((seed % 2)) = 1 ]; then
		run_watch watch.log
		watch_pid=$!
		eventually grep -q 'the signal is' watch.log
	fi
}

# take_step WORD...: carries out one step, and appends "SEED|STEP|STATUS|VALUES" to /out/sequences.
take_step() {
	local status=0 chip=$AMP values='' value file

	case $1 in
	signal) line_hz=$2 && switch_source "$line_hz" 60 ;;
	reboot) simulate_reboot ;;
	rebind)
		[ "$2" = ka2504 ] || chip=$DEFLECTION
		rebind "$chip"
		wait_for "$DEFLECTION/status/state" running
		run_udev_rule "$chip"
		;;
	*) rasterctl_quiet -d i2c-100 "$@" || status=$? ;;
	esac >/dev/null 2>&1
	sleep_for 0.05

	for file in "$AMP"/controls/contrast "$AMP"/controls/red_gain "$AMP"/controls/green_gain \
		"$AMP"/controls/blue_gain "$DEFLECTION/controls/v_size" "$CHASSIS/controls/h_size"; do
		read -r value <"$file"
		values="$values $value"
	done
	echo "$seed|$*|$status|$values" >>/out/sequences
}

test_record_seeded_sequences() {
	local seed

	for seed in $(seq "$FIRST_SEED" $((FIRST_SEED + SEQUENCES - 1))); do
		random=$((seed * 7919)) line_hz=31469
		stop_watch
		rm -rf /var/lib/raster
		take_step reboot
		take_step set red_gain=150 green_gain=140 blue_gain=130
		take_step save

		for _ in $(seq 60); do
			pick_step
			# shellcheck disable=SC2086 # the command and its arguments
			take_step $step
		done
	done
}
