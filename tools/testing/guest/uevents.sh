# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests uevents as udev receives them. This needs a kernel with netlink.

test_alarm_sends_a_uevent() {
	# shellcheck disable=SC2016 # expanded for each event
	uevent sh -c 'echo "$ACTION $SUBSYSTEM $NAME" >>/tmp/work/uevents' &
	sleep_for 0.5
	write_to "$SIM/xray_input" 1
	eventually grep -qx 'change hwmon in2_crit_alarm' uevents
}
