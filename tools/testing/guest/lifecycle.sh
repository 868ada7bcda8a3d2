# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Probe, unbind and suspend.

# write_to_driver DIR bind|unbind DRIVER: binds the device to that driver, or unbinds it.
write_to_driver() {
	write_to "$1/subsystem/drivers/$3/$2" "$(basename "$1")"
}

# unbind_in_use DIR DRIVER CONTROL: unbinds the device while its node is open, a program waits for
# the control's events, and another writes the control. The open node must keep the module loaded,
# and the control must work after binding again.
unbind_in_use() {
	local subscriber writer

	exec 3<>"$(v4l2_node "$1")"
	v4l2-ctl -d "$(v4l2_node "$1")" --poll-for-event "ctrl=$3" >/dev/null 2>&1 &
	subscriber=$!
	while echo 1 >"$1/controls/$3" && echo 2 >"$1/controls/$3"; do
		sleep_for 0.001
	done 2>/dev/null &
	writer=$!
	sleep_for 0.3

	write_to_driver "$1" unbind "$2"
	wait "$writer"
	kill "$subscriber" 2>/dev/null || true
	wait "$subscriber" || true
	fails 'unavailable|in use' rmmod "$2"

	write_to_driver "$1" bind "$2"
	exec 3>&-
	v4l2-ctl -d "$(v4l2_node "$1")" -c "$3=3"
}

test_unbind_while_in_use() {
	write_to "$SIM/wire_time" 1
	unbind_in_use "$AMP" ka2504 contrast
	unbind_in_use "$DEFLECTION" kb2512 v_size
	unbind_in_use "$GRAY" add8502 lower_dac
}

all_registers() {
	cat "$SIM"/*/registers "$SIM/add8502/outputs"
}

test_suspend_brings_every_setting_back() {
	local before

	v4l2-ctl -d "$(v4l2_node "$AMP")" -c contrast=1,red_cutoff=2
	v4l2-ctl -d "$(v4l2_node "$DEFLECTION")" -c h_position=3,v_focus=4
	v4l2-ctl -d "$(v4l2_node "$GRAY")" -c upper_dac=5,lower_dac=6
	before=$(all_registers)

	write_to /sys/power/pm_test devices
	write_to /sys/module/suspend/parameters/pm_test_delay 1
	write_to /sys/power/state freeze
	wait_for "$DEFLECTION/status/state" running
	is "$(all_registers)" "$before"
	# On a device tree's board all five supplies were switched off. The amplifier was blanked
	# before H drive stopped.
	[ -n "$SIM_PARAMS" ] || is "$(grep -cE ' v[cdl]+=0' "$SIM/log")" 5
	has "$(bus_writes)" 'ka2504 01 80.*kb2512 00 00 '
}

# The safety checker fails this test if the deflection stops first, or the amplifier wakes first.
test_suspend_has_one_order_whichever_bound_first() {
	write_to /sys/power/pm_test devices
	write_to /sys/module/suspend/parameters/pm_test_delay 0

	write_to_driver "$DEFLECTION" unbind kb2512
	write_to_driver "$DEFLECTION" bind kb2512
	[ -e "$AMP/supplier:i2c:100-0046" ]
	wait_for "$DEFLECTION/status/state" running
	write_to /sys/power/state freeze
	wait_for "$DEFLECTION/status/state" running
}

test_a_real_time_thread_supervises() {
	# The 40th field is the priority. The 41st is the policy, and 1 is SCHED_FIFO.
	is "$(cat /proc/[0-9]*/stat 2>/dev/null | awk '$2 == "(raster/i2c-100)" { print $40, $41 }')" \
		'99 1'
}

# This does by hand what udev does for a new device.
test_modalias_loads_the_module() {
	local dir modules

	modules=/lib/modules/$(uname -r)
	unload_drivers
	mkdir -p "$modules"
	cp /raster/raster-core.ko /raster/k[ab]25??.ko /raster/add8502.ko "$modules"
	depmod

	for dir in "$AMP" "$DEFLECTION" "$GRAY"; do
		[ ! -e "$dir/driver" ]
		modprobe "$(sed -n 's/^MODALIAS=//p' "$dir/uevent")"
		[ -e "$dir/driver" ]
	done
	rm -r "$modules"
}
