# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Lock and X-ray status as users see it: sensors, events and the kernel's log.

hwmon() {
	echo "$DEFLECTION"/hwmon/hwmon*/"$1"
}

# alarms LABELS: just these have an alarm.
alarms() {
	is "$(sensors 'kb2512-*' | sed -n 's/:.*ALARM.*//p' | xargs)" "$1"
}

trip() {
	put "$SIM/xray_input" 1
	put "$SIM/xray_input" 0
}

test_sensors_shows_the_alarms() {
	has "$(sensors)" '^X-ray: +N/A'
	lacks ALARM sensors 'kb2512-*'
	put "$SIM/sync" 'separate 31469 0'
	eventually alarms 'V lock'
	put "$SIM/sync" none
	trip
	eventually alarms 'H lock V lock X-ray'
	is "$(cat "$(hwmon update_interval)")" 100
}

test_status_follows_the_signal() {
	put "$SIM/sync" 'composite 48363 60 + -'
	wait_for "$DEFLECTION/status/sync" composite
	wait_for "$DEFLECTION/status/v_lock" 1
	is "$(cd "$DEFLECTION/status" && cat h_lock h_polarity v_polarity | xargs)" \
		'1 positive negative'
}

test_changes_wake_poll_and_send_events() {
	local uevents

	await "$(hwmon in0_alarm)" >unlocked &
	await "$(hwmon in2_crit_alarm)" >tripped &
	v4l2-ctl -d "$(node "$DEFLECTION")" --wait-for-event ctrl=xray >events &
	nap 2
	uevents=$(cat /sys/kernel/uevent_seqnum)

	put "$SIM/sync" none
	trip
	wait_for unlocked 1
	wait_for tripped 1
	eventually grep -q 'value: 1' events
	is $(($(cat /sys/kernel/uevent_seqnum) - uevents)) 3
}

test_silent_chip_gives_errors_and_one_message() {
	put "$SIM/kb2512/fail" -1
	nap 20
	fails 'No such device or address' cat "$DEFLECTION/status/h_lock"
	fails 'No such device or address' cat "$(hwmon in0_alarm)"
	has "$(v4l2-ctl -d "$(node "$DEFLECTION")" -C h_lock 2>&1)" 'No such device or address'
	is "$(new_messages | grep -c 'no answer')" 1
	[ "$(new_messages | wc -l)" -le 4 ]
}

test_trip_is_logged_once() {
	trip
	nap 5
	put "$DEFLECTION/resync" 1
	is "$(new_messages | grep -c 'X-ray protection tripped')" 1
	is "$(reading ka2504/outputs video)" 0

	put "$DEFLECTION/xray_reset" 1
	wait_for "$DEFLECTION/status/state" running
	is "$(reading kb2512/outputs xray_resets) $(reading ka2504/outputs video)" '1 1'
}

test_stuck_reset_bit_is_logged() {
	trip
	wait_for "$DEFLECTION/status/xray" 1
	# With no poll in between, the reset's own rewrite passes, and its pulse fails.
	put "$(hwmon update_interval)" 10000
	nap 0.1
	put "$SIM/kb2512/fail" '4 2 writes'
	fails 'No such device' put "$DEFLECTION/xray_reset" 1
	nap 2
	has "$(new_messages)" 'reset bit may be stuck'
	has "$(new_messages)" 'reset bit is released'
}

test_only_root_may_do_service() {
	local file

	put "$DEFLECTION/service_mode" 1
	for file in service_mode xray_reset calibrate; do
		fails 'Permission denied' as_user "echo 1 >$DEFLECTION/$file"
		chmod 666 "$DEFLECTION/$file"
		fails 'not permitted' as_user "echo 1 >$DEFLECTION/$file"
	done
	prints_nothing traffic
}
