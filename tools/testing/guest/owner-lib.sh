# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# For the suites that run on a board which the manual tells an owner to build.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

# shellcheck disable=SC2034 # for the suites
CHASSIS=/sys/bus/platform/devices/crt-chassis
I2C_CHIPS='ka2504 kb2512 mcp23008 pca9685'
# The duty cycles for h_size and rotation at 128
MIDDLE='502 502'

# Linux is not up yet.
set_up() {
	insmod /raster/raster-sim.ko
}

load_expander_drivers() {
	local module

	for module in pinctrl-mcp23s08 pinctrl-mcp23s08_i2c pwm-pca9685; do
		insmod "/lib/kernel/$module.ko"
	done
}

boot() {
	load_expander_drivers
	load_drivers
}

# The chips and the expanders keep their registers, and the drivers forget all.
halt() {
	unload_drivers
	rmmod pwm_pca9685 pinctrl_mcp23s08_i2c pinctrl_mcp23s08
}

# fail_all FAULT: for every chip on the bus
fail_all() {
	local chip

	for chip in $I2C_CHIPS; do
		put "$SIM/$chip/fail" "$1"
	done
}

# switch_off BUS: what the bus does without the monitor's 5 V is "works", behind a part that
# isolates it; or behind a plain level shifter "dead", "hangs" or "sda-low".
switch_off() {
	mains 0
	case $1 in
	dead) fail_all -1 ;;
	hangs) fail_all '-1 hangs' ;;
	sda-low) put "$SIM/stuck_low" 1 ;;
	esac
}

switch_on() {
	fail_all 0
	put "$SIM/stuck_low" 0
	mains 1
}

duties() {
	echo "$(reading chassis/outputs h_size_permille) $(reading chassis/outputs rotation_permille)"
}

# expect_picture CAPACITORS [DUTIES]
expect_picture() {
	wait_for "$AMP/status/state" running
	is "$(reading ka2504/outputs video) $(reading kb2512/outputs h_drive)" '1 1'
	is "$(reading chassis/outputs s_capacitors)" "$1"
	is "$(duties)" "${2:-$MIDDLE}"
}

pin_changes() {
	sed -n 's/^[^ ]* chassis //p' "$SIM/log" | xargs
}

problem_ids() {
	rasterctl --json doctor | sed -n '/"problems"/,/"warnings"/s/.*"id": "\(.*\)".*/\1/p' | xargs
}
