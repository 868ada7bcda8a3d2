# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests the chassis driver on the board of "make run", through v4l2-ctl, sensors, sysfs and
# rasterctl.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

# Prints the duty cycles of the width's and the rotation's PWM, in thousandths. A control's 255 is
# 1000, so 51 is 200, and the default of 128 is 502.
pwm_duties() {
	echo "$(sim_value chassis/outputs h_size_permille)" \
		"$(sim_value chassis/outputs rotation_permille)"
}

test_width_and_rotation_are_controls_like_any_other() {
	is "$(v4l2_node "$AMP") $(v4l2_node "$DEFLECTION") $(v4l2_node "$GRAY")" \
		'/dev/v4l-subdev0 /dev/v4l-subdev1 /dev/v4l-subdev2'
	has "$(v4l2-ctl -d "$(v4l2_node "$CHASSIS")" -l | xargs)" \
		'h_size 0x00984980 .* min=0 max=255 step=1 default=128 .*rotation 0x00984981 '

	v4l2-ctl -d "$(v4l2_node "$CHASSIS")" -c h_size=255,rotation=0
	is "$(pwm_duties)" '1000 0'
	write_to "$CHASSIS/controls/rotation" 51
	fails 'out of range' write_to "$CHASSIS/controls/h_size" 256
	rasterctl_exits 0 '^h_size +102 +40.0 % duty' set h_size=40%
	is "$(pwm_duties)" '400 200'

	rasterctl_quiet save
	is "$(sed -n '1p; /chassis/,$p' "$PROFILE" | xargs)" \
		'version = 2 [chassis] h_size = 102 rotation = 51'
	rasterctl get >get.ini
	for file in "$PROFILE" get.ini; do
		rasterctl_quiet reset
		rasterctl_quiet load "$file"
		is "$(pwm_duties)" '400 200'
	done

	has "$(v4l2-compliance -u "$(v4l2_node "$CHASSIS")")" 'Failed: 0, Warnings: 0'
}

test_a_refused_signal_is_reported_everywhere() {
	await "$(echo "$CHASSIS"/hwmon/*/in0_alarm)" >alarm &
	sleep_for 0.5
	write_to "$SIM/sync" 'separate 80000 75'
	wait_for alarm 1
	wait_for "$CHASSIS/status/h_input" steady
	has "$(sensors)" 'Sync range: .*ALARM'
	has "$(rasterctl status | xargs -0 | tr '\n' ' ')" "out-of-range.*80.00 kHz.*outside the chassis's limits"
	rasterctl_exits 1 'refuses the signal' doctor
	rasterctl_exits 1 'signal is out of range' -d i2c-100 save --mode
	has "$(new_kernel_messages)" 'H sync at (799..|800..) Hz is outside 30000 to 70000 Hz'

	write_to "$SIM/sync" 'separate 31469 20000'
	wait_for "$CHASSIS/status/v_input" too-fast
	has "$(rasterctl status)" 'floats, or is far too fast'
}

test_status_says_what_h_drive_does_when_a_chip_is_silent() {
	write_to "$SIM/ka2504/fail" -1
	write_to "$SIM/sync" 'separate 90000 60'
	wait_for "$DEFLECTION/status/h_drive" off
	is "$(sim_value kb2512/outputs h_drive)" 0
	has "$(rasterctl status)" 'H drive +off'
	write_to "$SIM/ka2504/fail" 0
	write_to "$SIM/sync" 'separate 31469 60'
	wait_for "$DEFLECTION/status/state" running
	has "$(rasterctl --json -d i2c-100 status)" '"h_drive": "on"'
}

test_doctor_says_why_h_drive_is_off() {
	rmmod raster_chassis
	is "$(sim_value kb2512/outputs h_drive) $(cat "$DEFLECTION/status/state")" '0 no-chassis'
	rasterctl_exits 1 'H drive of i2c-100 stays off' doctor
	rasterctl_exits 1 'modprobe raster-chassis' doctor
	has "$(rasterctl status)" "waits for the chassis's driver"

	insmod /raster/raster-chassis.ko
	wait_for "$DEFLECTION/status/state" running
	rasterctl_exits 0 'OK: chassis-100-0046' doctor
}

test_the_degauss_cooling_time_survives_a_reload_of_every_module() {
	rasterctl_exits 1 'has to cool: try again in [1-6] s' degauss
	unload_drivers
	is "$(sim_value chassis/outputs degauss)" 0
	load_drivers
	fails 'busy' write_to "$CHASSIS/degauss" 1
	sleep_for 5
	is "$(sim_value chassis/outputs degauss_pulses)" 1
	rasterctl_exits 0 Degaussing degauss
	is "$(sim_value chassis/outputs degauss)" 1
}

test_suspend_and_a_failing_expander_keep_the_width() {
	rasterctl_quiet set h_size=51
	write_to /sys/power/pm_test devices
	write_to /sys/module/suspend/parameters/pm_test_delay 0
	write_to /sys/power/state freeze
	wait_for "$DEFLECTION/status/state" running
	is "$(pwm_duties)" '200 502'

	write_to "$SIM/chassis/fail" 1
	rasterctl_exits 1 'nothing was changed' set h_size=102
	wait_for "$AMP/blank_hold" 1
	has "$(rasterctl status)" "outputs cannot be set"
	write_to "$SIM/chassis/fail" 0
	wait_for "$DEFLECTION/status/state" running
	is "$(pwm_duties)" '200 502'
}

test_unbind_while_the_node_is_open_and_sysfs_is_written() {
	exec 3<>"$(v4l2_node "$CHASSIS")"
	while write_to "$CHASSIS/controls/h_size" 1 && write_to "$CHASSIS/controls/h_size" 2; do
		sleep_for 0.01
	done 2>/dev/null &
	sleep_for 0.1

	write_to /sys/bus/platform/drivers/raster-chassis/unbind raster-chassis.100
	wait $!
	write_to /sys/bus/platform/drivers/raster-chassis/bind raster-chassis.100
	exec 3>&-
	wait_for "$DEFLECTION/status/state" running
}
