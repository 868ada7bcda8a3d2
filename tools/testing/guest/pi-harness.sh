# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Loads the drivers on a Raspberry Pi, which has no simulator, and runs each SUITE.NAME
# of /tests/chosen in order.

# shellcheck source=tools/vm/guest/board.sh
. /raster/board.sh
# shellcheck source=tools/testing/guest/checks.sh
. /tests/checks.sh

# bus_driver_of DEVICE: prints the name of the driver of the bus controller that the device is on.
bus_driver_of() {
	local dir

	dir=$(realpath "$1/..")
	until [ -e "$dir/driver" ] || [ -z "$dir" ]; do
		dir=${dir%/*}
	done
	basename "$(realpath "$dir/driver")"
}

load_kernel_modules pi
load_drivers || exit
AMP=$(echo /sys/bus/i2c/devices/*-006e)
DEFLECTION=$(echo /sys/bus/i2c/devices/*-0046)
GRAY=$(echo /sys/bus/spi/devices/*.0)
CHASSIS=/sys/bus/platform/devices/crt-chassis

while IFS=. read -r suite name; do
	# shellcheck source=/dev/null
	. "/tests/$suite.sh"
	run_strictly "test_$name" </dev/null
	# shellcheck disable=SC2181 # in a condition, the test would run without errexit
	[ $? != 0 ] || echo "ok $suite.$name"
done </tests/chosen
