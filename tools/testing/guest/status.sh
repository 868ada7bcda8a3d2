# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Lock and X-ray status as users see it: sensors, events and the kernel's log.

# hwmon_file NAME: prints the path of that hwmon file of the KB2512.
hwmon_file() {
	echo "$DEFLECTION"/hwmon/hwmon*/"$1"
}

# alarms_are LABELS: fails unless sensors shows an alarm for exactly these.
alarms_are() {
	is "$(sensors 'kb2512-*' | sed -n 's/:.*ALARM.*//p' | xargs)" "$1"
}

# Pulses the X-ray input, which trips the KB2512's latch.
trip_xray() {
	write_to "$SIM/xray_input" 1
	write_to "$SIM/xray_input" 0
}

test_sensors_shows_the_alarms() {
	has "$(sensors)" '^X-ray: +N/A'
	lacks ALARM sensors 'kb2512-*'
	write_to "$SIM/sync" 'separate 31469 0'
	eventually alarms_are 'V lock'
	write_to "$SIM/sync" none
	trip_xray
	eventually alarms_are 'H lock V lock X-ray'
	is "$(cat "$(hwmon_file update_interval)")" 100
}

test_status_follows_the_signal() {
	write_to "$SIM/sync" 'composite 48363 60 + -'
	wait_for "$DEFLECTION/status/sync" composite
	wait_for "$DEFLECTION/status/v_lock" 1
	is "$(cd "$DEFLECTION/status" && cat h_lock h_polarity v_polarity | xargs)" \
		'1 positive negative'
}

test_changes_wake_poll_and_send_events() {
	local uevents

	await "$(hwmon_file in0_alarm)" >unlocked &
	await "$(hwmon_file in2_crit_alarm)" >tripped &
	v4l2-ctl -d "$(v4l2_node "$DEFLECTION")" --wait-for-event ctrl=xray >events &
	sleep_for 2
	uevents=$(cat /sys/kernel/uevent_seqnum)

	write_to "$SIM/sync" none
	trip_xray
	wait_for unlocked 1
	wait_for tripped 1
	eventually grep -q 'value: 1' events
	# There is one uevent for each alarm: H lock, V lock and X-ray.
	is $(($(cat /sys/kernel/uevent_seqnum) - uevents)) 3
}

test_a_flapping_signal_does_not_flood_udev() {
	local before seconds

	before=$(cat /sys/kernel/uevent_seqnum)
	seconds=$(date +%s)
	for _ in $(seq 100); do
		write_to "$SIM/sync" none
		sleep_for 0.02
		write_to "$SIM/sync" 'separate 31469 60'
		sleep_for 0.02
	done
	wait_for "$DEFLECTION/status/state" running
	seconds=$(($(date +%s) - seconds + 2))

	# Each of the two locks may send one in each second.
	[ $(($(cat /sys/kernel/uevent_seqnum) - before)) -le $((2 * seconds)) ]
	[ $(($(cat /sys/kernel/uevent_seqnum) - before)) -ge 2 ]
}

test_silent_chip_gives_errors_and_one_message() {
	write_to "$SIM/kb2512/fail" -1
	sleep_for 20
	fails 'No such device or address' cat "$DEFLECTION/status/h_lock"
	fails 'No such device or address' cat "$(hwmon_file in0_alarm)"
	has "$(v4l2-ctl -d "$(v4l2_node "$DEFLECTION")" -C h_lock 2>&1)" 'No such device or address'
	is "$(new_kernel_messages | grep -c 'no answer')" 1
	[ "$(new_kernel_messages | wc -l)" -le 4 ]
}

test_trip_is_logged_once() {
	trip_xray
	sleep_for 5
	write_to "$DEFLECTION/resync" 1
	is "$(new_kernel_messages | grep -c 'X-ray protection tripped')" 1
	is "$(sim_value ka2504/outputs video)" 0

	write_to "$DEFLECTION/xray_reset" 1
	wait_for "$DEFLECTION/status/state" running
	is "$(sim_value kb2512/outputs xray_resets) $(sim_value ka2504/outputs video)" '1 1'
}

test_stuck_reset_bit_is_logged() {
	trip_xray
	wait_for "$DEFLECTION/status/xray" 1
	# Stop the rewrites and the polling, so that the fault hits the intended writes: the two of
	# the reset's own rewrite pass, and its pulse fails.
	write_to "$DEFLECTION/resync_interval_ms" 0
	write_to "$(hwmon_file update_interval)" 10000
	sleep_for 0.1
	write_to "$SIM/kb2512/fail" '4 2 writes'
	fails 'No such device' write_to "$DEFLECTION/xray_reset" 1
	sleep_for 2
	has "$(new_kernel_messages)" 'reset bit may be stuck'
	has "$(new_kernel_messages)" 'reset bit is released'
}

test_only_root_may_do_service() {
	local file

	write_to "$DEFLECTION/service_mode" 1
	for file in service_mode xray_reset calibrate; do
		fails 'Permission denied' as_user "echo 1 >$DEFLECTION/$file"
		chmod 666 "$DEFLECTION/$file"
		fails 'not permitted' as_user "echo 1 >$DEFLECTION/$file"
	done
	prints_nothing bus_writes
}
