# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Defines the paths of the guest's first simulated board, and the functions that load and unload it.

export AMP=/sys/bus/i2c/devices/100-006e
export DEFLECTION=/sys/bus/i2c/devices/100-0046
export GRAY=/sys/bus/spi/devices/spi100.0
export CHASSIS=/sys/bus/platform/devices/raster-chassis.100
export SIM=/sys/kernel/debug/raster-sim/board0

# sleep_for SECONDS: sleeps without starting a process, which is slow under emulation. It reads with
# a timeout from /run/never, a FIFO that nothing writes to.
sleep_for() {
	# shellcheck disable=SC3045 # BusyBox has this
	read -rt "$1" _ <>/run/never || true
}

# wait_for FILE VALUE: waits until the file's first line is VALUE, and fails after 10 s.
wait_for() {
	local tries=200 line

	while [ $((tries -= 1)) -gt 0 ]; do
		{ read -r line <"$1"; } 2>/dev/null && [ "$line" = "$2" ] && return
		sleep_for 0.05
	done
	echo "$1 is '$line', not '$2'" >&2
	return 1
}

# load_kernel_modules GROUP: loads a group of the kernel's own modules. tools/vm/kernel-stock.sh
# defines the groups.
load_kernel_modules() {
	local module

	while read -r module; do
		[ -d "/sys/module/$(echo "${module%.ko}" | tr - _)" ] || insmod "/lib/kernel/$module"
	done <"/lib/kernel/$1"
}

# Loads Raster's drivers, in the order that makes their nodes /dev/v4l-subdev0, 1, 2 and 3.
load_drivers() {
	local module

	for module in raster-core ka2504 kb2512 add8502 raster-chassis; do
		insmod "/raster/$module.ko" || return
	done
}

unload_drivers() {
	rmmod raster_chassis add8502 kb2512 ka2504 raster_core
}

# start_board [SIMULATOR-PARAMETER...]: loads the simulator and the drivers, and waits for a
# picture.
start_board() {
	insmod /raster/raster-sim.ko "$@" && load_drivers &&
		wait_for "$DEFLECTION/status/state" running
}

# Unloads those of the drivers, the kernel's drivers for the board and the simulator that are
# loaded.
remove_board() {
	local module

	for module in raster_chassis add8502 kb2512 ka2504 raster_core display_controller panel_lvds \
		pwm_pca9685 pinctrl_mcp23s08_i2c pinctrl_mcp23s08 raster_sim; do
		[ ! -d "/sys/module/$module" ] || rmmod "$module" || return
	done
}
