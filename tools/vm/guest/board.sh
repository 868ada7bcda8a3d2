# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Where things are on the guest's first simulated board, and how to bring it up.

export AMP=/sys/bus/i2c/devices/100-006e
export DEFLECTION=/sys/bus/i2c/devices/100-0046
export GRAY=/sys/bus/spi/devices/spi100.0
export CHASSIS=/sys/bus/platform/devices/raster-chassis.100
export SIM=/sys/kernel/debug/raster-sim/board0

# nap SECONDS: sleep without starting a process, which emulation makes dear.
nap() {
	# shellcheck disable=SC3045 # BusyBox has this
	read -rt "$1" _ <>/run/never || true
}

# wait_for FILE VALUE: give a file 10 s to read as that value.
wait_for() {
	local tries=200 line

	while [ $((tries -= 1)) -gt 0 ]; do
		{ read -r line <"$1"; } 2>/dev/null && [ "$line" = "$2" ] && return
		nap 0.05
	done
	echo "$1 is '$line', not '$2'" >&2
	return 1
}

# load_kernel_modules GROUP: one of those that kernel-stock.sh picks
load_kernel_modules() {
	local module

	while read -r module; do
		insmod "/lib/kernel/$module"
	done <"/lib/kernel/$1"
}

# In this order the nodes are /dev/v4l-subdev0, 1, 2 and 3.
load_drivers() {
	local module

	for module in raster-core ka2504 kb2512 add8502 raster-chassis; do
		insmod "/raster/$module.ko" || return
	done
}

unload_drivers() {
	rmmod raster_chassis add8502 kb2512 ka2504 raster_core
}

# start_board [SIMULATOR-PARAMETER...]: load everything, and wait for a picture.
start_board() {
	insmod /raster/raster-sim.ko "$@" && load_drivers &&
		wait_for "$DEFLECTION/status/state" running
}

# Unloads whatever is loaded.
remove_board() {
	local module

	for module in raster_chassis add8502 kb2512 ka2504 raster_core pwm_pca9685 \
		pinctrl_mcp23s08_i2c pinctrl_mcp23s08 raster_sim; do
		[ ! -d "/sys/module/$module" ] || rmmod "$module" || return
	done
}
