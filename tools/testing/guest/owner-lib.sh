# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Helpers for the suites that run on a board which is built as the manual tells an owner to.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

# shellcheck disable=SC2034 # for the suites
CHASSIS=/sys/bus/platform/devices/crt-chassis
I2C_CHIPS='ka2504 kb2512 mcp23008 pca9685'
# What pwm_duties prints while h_size and rotation are at their default of 128
DEFAULT_DUTIES='502 502'

# Loads only the simulator: the hardware exists, but Linux has not booted yet.
set_up() {
	insmod /raster/raster-sim.ko
}

load_expander_drivers() {
	local module

	for module in pinctrl-mcp23s08 pinctrl-mcp23s08_i2c pwm-pca9685; do
		insmod "/lib/kernel/$module.ko"
	done
}

# Loads the drivers, as a boot of Linux would.
simulate_boot() {
	load_expander_drivers
	load_drivers
}

# Unloads the drivers, as if Linux had stopped. The chips and the expanders keep their registers,
# and the drivers lose all their state.
simulate_halt() {
	unload_drivers
	rmmod pwm_pca9685 pinctrl_mcp23s08_i2c pinctrl_mcp23s08
}

# set_fault_on_every_chip FAULT: writes FAULT to the simulator's "fail" file of every chip on the
# I2C bus.
set_fault_on_every_chip() {
	local chip

	for chip in $I2C_CHIPS; do
		write_to "$SIM/$chip/fail" "$1"
	done
}

# switch_off BUS: switches the monitor off. BUS says how the I2C bus behaves without the monitor's 5
# V. Behind a part that isolates it, it "works". Behind a plain level shifter it is "dead" (no chip
# answers), "hangs" (each transfer times out) or has "sda-low".
switch_off() {
	set_monitor_power 0
	case $1 in
	dead) set_fault_on_every_chip -1 ;;
	hangs) set_fault_on_every_chip '-1 hangs' ;;
	sda-low) write_to "$SIM/stuck_low" 1 ;;
	esac
}

# Switches the monitor on, which also makes the bus work again.
switch_on() {
	set_fault_on_every_chip 0
	write_to "$SIM/stuck_low" 0
	set_monitor_power 1
}

# Prints the duty cycles of the width's and the rotation's PWM, in thousandths.
pwm_duties() {
	echo "$(sim_value chassis/outputs h_size_permille)" \
		"$(sim_value chassis/outputs rotation_permille)"
}

# expect_picture CAPACITORS [DUTIES]: waits for a picture, and checks the chassis's outputs.
# CAPACITORS has a bit for each S-capacitor that is switched in: 7 at 31 kHz, 3 at 38 kHz, and 0
# from 45 kHz. DUTIES is what pwm_duties should print.
expect_picture() {
	wait_for "$AMP/status/state" running
	is "$(sim_value ka2504/outputs video) $(sim_value kb2512/outputs h_drive)" '1 1'
	is "$(sim_value chassis/outputs s_capacitors)" "$1"
	is "$(pwm_duties)" "${2:-$DEFAULT_DUTIES}"
}

expect_no_12v() {
	is "$(cat "$SIM/kb2512/vcc" "$SIM/ka2504/vcc" | xargs)" '0 0'
	is "$(sim_value kb2512/outputs h_drive) $(sim_value chassis/outputs degauss)" '0 0'
}

# Prints the changes of the chassis's output pins that are in the simulator's log.
pin_changes() {
	sed -n 's/^[^ ]* chassis //p' "$SIM/log" | xargs
}

# Prints the ids of the problems that rasterctl doctor finds.
problem_ids() {
	rasterctl --json doctor | sed -n '/"problems"/,/"warnings"/s/.*"id": "\(.*\)".*/\1/p' | xargs
}
