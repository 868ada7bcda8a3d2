# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# The manual's panel.txt.

test_the_driver_writes_through_plain_pins() {
	is "$(bus_of "$GRAY")" spi_gpio
	rasterctl set upper_dac=900
	is "$(cat "$GRAY/bus_error")" 0
	rasterctl doctor
}
