# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# The chassis of the board of "make run", through the real clients.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

duties() {
	echo "$(reading chassis/outputs h_size_permille) $(reading chassis/outputs rotation_permille)"
}

test_width_and_rotation_are_controls_like_any_other() {
	is "$(node "$AMP") $(node "$DEFLECTION") $(node "$GRAY")" \
		'/dev/v4l-subdev0 /dev/v4l-subdev1 /dev/v4l-subdev2'
	has "$(v4l2-ctl -d "$(node "$CHASSIS")" -l | xargs)" \
		'h_size 0x00984980 .* min=0 max=255 step=1 default=128 .*rotation 0x00984981 '

	v4l2-ctl -d "$(node "$CHASSIS")" -c h_size=255,rotation=0
	is "$(duties)" '1000 0'
	put "$CHASSIS/controls/rotation" 51
	fails 'out of range' put "$CHASSIS/controls/h_size" 256
	exits 0 '^h_size +102 +40.0 % duty' set h_size=40%
	is "$(duties)" '400 200'

	quietly save
	is "$(sed -n '1p; /chassis/,$p' "$OWN" | xargs)" 'version = 2 [chassis] h_size = 102 rotation = 51'
	rasterctl get >get.ini
	for file in "$OWN" get.ini; do
		quietly reset
		quietly load "$file"
		is "$(duties)" '400 200'
	done

	has "$(v4l2-compliance -u "$(node "$CHASSIS")")" 'Failed: 0, Warnings: 0'
}

test_a_refusal_is_reported_everywhere() {
	await "$(echo "$CHASSIS"/hwmon/*/in0_alarm)" >alarm &
	nap 0.5
	put "$SIM/sync" 'separate 80000 75'
	wait_for alarm 1
	wait_for "$CHASSIS/status/h_input" steady
	has "$(sensors)" 'Sync range: .*ALARM'
	has "$(rasterctl status | xargs -0 | tr '\n' ' ')" "out-of-range.*80.00 kHz.*outside the chassis's limits"
	exits 1 'refuses the signal' doctor
	exits 1 'signal is out of range' -d i2c-100 save --mode
	has "$(new_messages)" 'H sync at 80000 Hz is outside 30000 to 70000 Hz'

	put "$SIM/sync" 'separate 31469 20000'
	wait_for "$CHASSIS/status/v_input" too-fast
	has "$(rasterctl status)" 'floats, or is far too fast'
}

test_doctor_says_why_h_drive_is_off() {
	rmmod raster_chassis
	is "$(reading kb2512/outputs h_drive) $(cat "$DEFLECTION/status/state")" '0 no-chassis'
	exits 1 'H drive of i2c-100 stays off' doctor
	exits 1 'modprobe raster-chassis' doctor
	has "$(rasterctl status)" "waits for the chassis's driver"

	insmod /raster/raster-chassis.ko
	wait_for "$DEFLECTION/status/state" running
	exits 0 'OK: chassis-100-0046' doctor
}

test_the_coil_cools_through_a_reload_of_every_module() {
	exits 1 'has to cool: try again in [1-6] s' degauss
	unload_drivers
	is "$(reading chassis/outputs degauss)" 0
	load_drivers
	fails 'busy' put "$CHASSIS/degauss" 1
	nap 5
	is "$(reading chassis/outputs degauss_pulses)" 1
	exits 0 Degaussing degauss
	is "$(reading chassis/outputs degauss)" 1
}

test_suspend_and_a_failing_expander_keep_the_width() {
	quietly set h_size=51
	put /sys/power/pm_test devices
	put /sys/module/suspend/parameters/pm_test_delay 0
	put /sys/power/state freeze
	wait_for "$DEFLECTION/status/state" running
	is "$(duties)" '200 502'

	put "$SIM/chassis/fail" 1
	exits 1 'nothing was changed' set h_size=102
	wait_for "$AMP/blank_hold" 1
	has "$(rasterctl status)" "outputs cannot be set"
	put "$SIM/chassis/fail" 0
	wait_for "$DEFLECTION/status/state" running
	is "$(duties)" '200 502'
}

test_an_open_node_outlasts_the_driver() {
	exec 3<>"$(node "$CHASSIS")"
	while put "$CHASSIS/controls/h_size" 1 && put "$CHASSIS/controls/h_size" 2; do
		nap 0.01
	done 2>/dev/null &
	nap 0.1

	put /sys/bus/platform/drivers/raster-chassis/unbind raster-chassis.100
	wait $!
	put /sys/bus/platform/drivers/raster-chassis/bind raster-chassis.100
	exec 3>&-
	wait_for "$DEFLECTION/status/state" running
}
