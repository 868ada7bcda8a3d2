# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests the manual's pi3.txt on an emulated Raspberry Pi 3. QEMU can attach nothing to the pins, so
# this checks only the configuration.

test_the_drivers_get_their_bus_and_pins() {
	is "$(bus_driver_of "$AMP") $(bus_driver_of "$DEFLECTION")" 'i2c-gpio i2c-gpio'
	wait_for "$CHASSIS/status/state" no-signal
	is "$(cat "$CHASSIS/limits/line_rate_max_hz")" 32000
	is "$(sed -n 's/.*(\(GPIO2[2-7]\) *|\([a-z]*\).*/\1 \2/p' /sys/kernel/debug/gpio | xargs)" \
		'GPIO22 sda GPIO23 scl GPIO24 hlock GPIO25 hsync GPIO26 vsync GPIO27 heartbeat'
}

test_doctor_finds_no_fault_in_the_configuration() {
	local report

	# QEMU's pins read low, which is a stuck bus.
	report=$(with_status 1 rasterctl --json doctor)
	has "$report" no-answer
	has "$report" no-b-plus-limit
	lacks 'pin-claimed-twice|not-applied|too-fast|too-long|not-bound' echo "$report"
}
