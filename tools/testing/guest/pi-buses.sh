# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# The drivers over a Pi's own controllers. host/pi_trace_test.py checks the bytes.

test_the_chips_bind_on_the_real_controllers() {
	is "$(bus_driver_of "$AMP") $(bus_driver_of "$DEFLECTION") $(bus_driver_of "$GRAY")" \
		'i2c-bcm2835 i2c-bcm2835 spi-bcm2835'
	wait_for "$DEFLECTION/status/state" running
	wait_for "$AMP/status/state" running
}

test_doctor_finds_no_problem() {
	rasterctl doctor
}

test_updates_go_out() {
	rasterctl set v_size=73 v_position=59 red_gain=170 blue_gain=150 upper_dac=900
	rasterctl set h_drive=off
	wait_for "$DEFLECTION/status/state" stopped
}

test_doctor_sees_an_edit_that_awaits_a_reboot() {
	sed -i 's/b_plus=58/b_plus=50/' /boot/firmware/config.txt
	fails 'config.txt:3: b_plus=50 is not in force' rasterctl doctor
}
