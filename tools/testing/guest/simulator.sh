# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests boards that are made by module parameters, with no device tree, and the simulator's debugfs
# files.

set_up() {
	:
}

test_loading_creates_no_chip() {
	insmod /raster/raster-sim.ko
	load_drivers
	prints_nothing ls /sys/class/video4linux
	prints_nothing ls /sys/kernel/debug/raster-sim
}

test_new_device_takes_every_name() {
	local name

	insmod /raster/raster-sim.ko boards=1 populate=0
	load_drivers
	write_to /sys/bus/i2c/devices/i2c-100/new_device 'kb2512 0x46'
	for name in ka2504 s1d2504a01; do
		write_to /sys/bus/i2c/devices/i2c-100/new_device "$name 0x6e"
		is "$(cat "$DEFLECTION/amplifier")" 100-006e
		write_to /sys/bus/i2c/devices/i2c-100/delete_device 0x6e
	done
}

test_silent_new_device_waits_only_if_asked() {
	local bus=/sys/bus/i2c/devices/i2c-100

	insmod /raster/raster-sim.ko boards=1 populate=0
	load_drivers
	write_to "$SIM/ka2504/vcc" 0
	write_to "$SIM/kb2512/vdd" 0
	write_to "$bus/new_device" 'kb2512 0x46'
	write_to "$bus/new_device" 'ka2504 0x6e'
	has "$(new_kernel_messages)" 'ka2504 100-006e: .*does not answer: check'
	has "$(new_kernel_messages)" 'kb2512 100-0046: .*does not answer: check'
	prints_nothing ls /sys/class/video4linux

	write_to /sys/module/raster_core/parameters/wait_for_power 1
	write_to /sys/bus/i2c/drivers/kb2512/bind 100-0046
	write_to /sys/bus/i2c/drivers/ka2504/bind 100-006e
	is "$(cat "$DEFLECTION/status/state" "$AMP/status/state" | xargs)" 'absent absent'
	write_to "$SIM/ka2504/vcc" 1
	write_to "$SIM/kb2512/vdd" 1
	wait_for "$AMP/status/state" running
}

test_calibration_warns_without_a_safe_b_plus() {
	start_test_board
	write_to "$DEFLECTION/service_mode" 1
	write_to "$DEFLECTION/calibrate" 1
	has "$(new_kernel_messages)" 'calibrating at full B\+'
}

test_monitors_behind_a_mux_are_separate() {
	start_test_board boards=3 mux=1
	write_to "${SIM%0}1/sync" none
	wait_for /sys/bus/i2c/devices/101-006e/blank_hold 1
	wait_for /sys/bus/i2c/devices/102-006e/blank_hold 0
	is "$(cat "$SIM/../board"[012]/ka2504/outputs | grep video | xargs)" \
		'video 1 video 0 video 1'
}

test_smbus_only_adapter() {
	start_test_board i2c=smbus-byte
	v4l2-ctl -d "$(v4l2_node "$AMP")" -c red_gain=1,green_gain=2
	is "$(bus_writes)" 'ka2504 02 01; ka2504 03 02'
}

test_outputs_match_the_data_sheets() {
	start_test_board wired=1
	v4l2-ctl -d "$(v4l2_node "$AMP")" -c contrast=255,red_gain=255,blue_gain=0,brightness=16
	# The black level, and the swings of red, green and blue, in millivolts
	is "$(grep -E 'black|swing' "$SIM/ka2504/outputs" | cut -d' ' -f2 | xargs)" \
		'2000 4200 2650 1330'
	v4l2-ctl -d "$(v4l2_node "$DEFLECTION")" -c h_position=0,v_size=127,v_position=0
	is "$(grep -E '(position|size)_mv' "$SIM/kb2512/outputs" | cut -d' ' -f2 | xargs)" \
		'4000 3750 3200'
	v4l2-ctl -d "$(v4l2_node "$GRAY")" -c polarity=1,mid_buffers_off=1,vcom=2,v4_from_com=1
	has "$(xargs <"$SIM/add8502/outputs")" \
		'^v0_uv 4232[45].. v1_uv hi-z v2_uv hi-z v3_uv hi-z v4_uv COM com VDD$'
}

test_counters_and_a_second_master() {
	start_test_board
	write_to "$AMP/resync_interval_ms" 0
	write_to "$SIM/ka2504/registers" '00 11'
	has "$(cat "$SIM/ka2504/registers")" '^11 '
	write_to "$SIM/ka2504/counters" 0
	write_to "$AMP/resync" 1
	has "$(cat "$SIM/ka2504/registers")" '^80 '
	# The address and nine pairs are 19 bytes of 9 bits, and there is a start and a stop.
	is "$(xargs <"$SIM/ka2504/counters")" 'transfers 1 bytes 19 bits 173 failed 0'
}

# A rewrite of one monitor takes 3.4 ms at 100 kHz, so twenty would need two thirds of the bus.
test_rewrites_take_at_most_a_quarter_of_a_shared_bus() {
	local file bits began ms

	start_test_board boards=20 mux=1
	sleep_for 2
	began=$(cut -d' ' -f1 /proc/uptime | tr -d .)
	for file in "${SIM%0}"*/k*/counters; do
		write_to "$file" 0
	done
	sleep_for 10

	# A status read has 2 bytes. A rewrite has 16 or 17 more, and about 10 bits for each of those.
	bits=$(cat "${SIM%0}"*/k*/counters | awk '$1 == "transfers" { n = $2 }
		$1 == "bytes" { sum += ($2 - 2 * n) * 173 / 17 } END { printf "%d", sum }')
	ms=$((($(cut -d' ' -f1 /proc/uptime | tr -d .) - began) * 10))
	[ $((bits / 100)) -le $((ms / 4)) ] || fail "$bits bits in $ms ms"

	# No chip is left out.
	is "$(cat "${SIM%0}"*/ka2504/counters | awk '$1 == "transfers" && $2 >= 20' | wc -l)" 20
}

test_bad_input_is_refused() {
	fails 'Invalid|invalid' insmod /raster/raster-sim.ko i2c=i3c
	start_test_board
	fails Invalid write_to "$SIM/sync" 'separate 31469'
	fails Invalid write_to "$SIM/sync" 'green 31469 60'
	fails Invalid write_to "$SIM/kb2512/fail" -2
	is "$(cat "$SIM/sync")" 'separate 31469 60 - -'
}

# udev loads the drivers in any order, and the monitor may be showing a picture by then.
test_a_chassis_stops_no_beam_before_the_amplifier_is_blank() {
	remove_board
	insmod /raster/raster-sim.ko boards=1 chassis=1
	insmod /raster/raster-core.ko
	insmod /raster/kb2512.ko
	sleep_for 1
	is "$(sim_value ka2504/outputs video) $(sim_value kb2512/outputs h_drive)" '1 1'

	insmod /raster/ka2504.ko
	sleep_for 0.2
	is "$(sim_value ka2504/outputs video) $(sim_value kb2512/outputs h_drive)" '0 0'

	insmod /raster/raster-chassis.ko
	wait_for "$DEFLECTION/status/state" running
}

test_no_control_stops_the_beam_before_the_amplifier_is_blank() {
	remove_board
	insmod /raster/raster-sim.ko boards=1
	insmod /raster/raster-core.ko
	insmod /raster/kb2512.ko
	wait_for "$DEFLECTION/status/state" running
	fails busy write_to "$DEFLECTION/controls/h_drive" 0
	fails busy write_to "$DEFLECTION/controls/v_ramp" 0
	is "$(sim_value ka2504/outputs video) $(sim_value kb2512/outputs h_drive)" '1 1'

	insmod /raster/ka2504.ko
	write_to "$DEFLECTION/controls/h_drive" 0
	is "$(sim_value ka2504/outputs video) $(sim_value kb2512/outputs h_drive)" '0 0'
}
