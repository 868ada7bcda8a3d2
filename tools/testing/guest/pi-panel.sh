# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests the manual's panel.txt on an emulated Raspberry Pi 3.

test_the_driver_writes_through_plain_pins() {
	is "$(bus_driver_of "$GRAY")" spi_gpio
	rasterctl set upper_dac=900
	is "$(cat "$GRAY/bus_error")" 0
	rasterctl doctor
}
