# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Seeded sequences of commands, signals, edits and reboots. Each step, and the controls and the
# profile after it, go to /out/sequences, which host/settings_model_test.py checks.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

# pick_random WORD...: sets $picked to one of the words, by a linear congruential generator whose
# state is $random.
pick_random() {
	random=$(((random * 1103515245 + 12345) % 2147483648))
	shift $((random / 65536 % $#))
	picked=$1
}

# pick_setting NAME...: sets $picked to NAME=VALUE for one of the controls.
pick_setting() {
	local name

	pick_random "$@"
	name=$picked
	pick_random 101 104 107 110 113 116 119 122 125
	picked=$name=$picked
}

# Sets $picked to the line rate of another signal. 48 kHz lies between the other two.
pick_signal() {
	# shellcheck disable=SC2046 # one word for each rate
	pick_random $(echo 31469 48363 48363 65000 | sed "s/$line_hz//g")
}

# Sets $step to a random step. A word that is listed more often is picked more often.
pick_step() {
	local kind

	pick_random set set set set set sysfs signal signal signal signal-and-save save save save \
		save white white use use edit watch watch other other
	kind=$picked
	case $kind in
	set | sysfs) pick_setting contrast v_size v_size h_size h_size red_gain blue_gain ;;
	signal | signal-and-save) pick_signal ;;
	save) pick_random '' '' '' --mode --mode '--as p' '--as q' --base ;;
	white) pick_random 9300 6500 6500 5000 ;;
	use) pick_random p q --none ;;
	edit) pick_setting contrast v_size h_size red_gain ;;
	watch)
		case $watch_state in
		none) picked=start ;;
		running) pick_random stop kill ;;
		stopped) pick_random continue continue kill ;;
		esac
		;;
	other)
		kind=
		pick_random load reset restore restore 'save --factory' 'restore --factory' reboot \
			'rebind ka2504' 'rebind kb2512' 'modes --delete p' 'off use --none' 'off use p' \
			'off save' 'edit h_size=230'
		;;
	esac
	step="$kind $picked"

	# A profile that breaks the limit refuses most steps, so mend it soon.
	if grep -qs '^h_size = 230' "$PROFILE"; then
		pick_random "$step" "$step" "$step" 'edit h_size=200'
		step=$picked
	fi
}

# steer_watch start|stop|continue|kill
steer_watch() {
	case $1 in
	start)
		run_watch watch.log
		watch_pid=$! watch_state=running
		eventually grep -q 'the signal is' watch.log
		;;
	stop) kill -STOP "$watch_pid" && watch_state=stopped ;;
	continue) kill -CONT "$watch_pid" && watch_state=running ;;
	kill)
		[ "$watch_state" != none ] || return 0
		allow_to_end "$watch_pid"
		kill -KILL "$watch_pid"
		wait "$watch_pid" || watch_state=none
		;;
	esac
}

# Reloads the board and runs the udev rules, as a reboot would. Starts rasterctl watch if the
# sequence's seed is odd.
simulate_reboot() {
	steer_watch kill
	remove_board
	rm -rf /run/raster
	start_test_board
	[ "$line_hz" = 31469 ] || switch_source "$line_hz" 60
	for each in "$AMP" "$DEFLECTION" "$CHASSIS"; do
		run_udev_rule "$each" || true
	done
	[ $((seed % 2)) = 0 ] || steer_watch start
}

run_command() {
	rasterctl -d i2c-100 "$@" || status=$?
}

# Carries out one step, and sets $status if its command fails.
carry_out() {
	local chip=$AMP

	case $1 in
	signal) line_hz=$2 && switch_source "$line_hz" 60 ;;
	signal-and-save)
		line_hz=$2
		write_to "$SIM/sync" "separate $line_hz 60"
		sleep_for 0.1
		run_command save
		;;
	sysfs) write_to "$(ls /sys/bus/*/devices/*100*/controls/"${2%=*}")" "${2#*=}" ;;
	# The base section comes first in the file.
	edit) sed -i "1,/^${2%=*} = /s/^${2%=*} = .*/${2%=*} = ${2#*=}/" "$PROFILE" ;;
	watch) steer_watch "$2" ;;
	off)
		shift
		set_monitor_power 0
		sleep_for 0.5
		run_command "$@"
		set_monitor_power 1
		;;
	reboot) simulate_reboot ;;
	rebind)
		[ "$2" = ka2504 ] || chip=$DEFLECTION
		rebind "$chip"
		wait_for "$DEFLECTION/status/state" running
		run_udev_rule "$chip" || true
		;;
	*) run_command "$@" ;;
	esac
	wait_for "$DEFLECTION/status/state" running
}

# take_step WORD...: carries out one step, and appends "SEED|STEP|STATUS|VALUES|PROFILE" to
# /out/sequences. PROFILE is the profile's headers and its lines for those controls, joined by ";".
take_step() {
	local status=0 values='' profile='' line file

	carry_out "$@" >/dev/null 2>&1
	sleep_for 0.05

	for file in "$AMP"/controls/contrast "$AMP"/controls/red_gain "$AMP"/controls/green_gain \
		"$AMP"/controls/blue_gain "$DEFLECTION/controls/v_size" "$CHASSIS/controls/h_size"; do
		read -r line <"$file"
		values="$values $line"
	done
	[ ! -e "$PROFILE" ] ||
		profile=$(grep -E '^(\[|contrast|.*_gain|._size)' "$PROFILE" | tr '\n' ';')
	echo "$seed|$*|$status|$values|$profile" >>/out/sequences
}

test_record_seeded_sequences() {
	local seed watch_state=none

	for seed in $(seq "$FIRST_SEED" $((FIRST_SEED + SEQUENCES - 1))); do
		random=$((seed * 7919)) line_hz=31469
		steer_watch kill
		rm -rf /var/lib/raster
		take_step reboot
		take_step set red_gain=150 green_gain=140 blue_gain=130
		take_step save

		# Half of the sequences start with the two outer signals saved.
		for each in 65000:60 31469:200; do
			[ $((seed / 2 % 2)) = 0 ] || break
			take_step signal "${each%:*}"
			take_step set "h_size=${each#*:}"
			take_step save --mode
		done

		for _ in $(seq 60); do
			pick_step
			# shellcheck disable=SC2086 # the command and its arguments
			take_step $step
		done
	done
}
