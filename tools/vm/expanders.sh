#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# expanders.sh SERIES: builds the kernel's own drivers for the MCP23008 and the PCA9685,
# unchanged, for Debian's arm64 kernel of that series, which has neither. Prints the cache
# folder that holds the modules.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tools/vm/source.sh
. "$TOP/tools/vm/source.sh"
# shellcheck source=tools/vm/kbuild.sh
. "$TOP/tools/vm/kbuild.sh"

build_expander_drivers() {
	say "Building the kernel's drivers for the two expanders"
	cp "$source"/drivers/pinctrl/pinctrl-mcp23s08{.c,.h,_i2c.c} "$source/drivers/pwm/pwm-pca9685.c" .
	echo 'obj-m := pinctrl-mcp23s08.o pinctrl-mcp23s08_i2c.o pwm-pca9685.o' >Kbuild
	build_modules "$kernel" "$PWD" build.log KCFLAGS=-g0
}

kernel=$("$TOP/tools/vm/kernel-stock.sh" "$1")
source=$(kernel_source "$1")
cached "expanders-$(basename "$kernel")-$(digest "$0")" build_expander_drivers
