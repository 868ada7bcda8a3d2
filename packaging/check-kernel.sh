#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Says what is missing if the modules cannot be built against $KDIR.

# kernel_has OPTION: succeeds if the kernel in $KDIR has CONFIG_OPTION, built in or as a module.
kernel_has() {
	grep -q "^CONFIG_$1=" "$KDIR/include/config/auto.conf"
}

if [[ ! -e $KDIR/Makefile || ! -e $KDIR/include/config/auto.conf ]]; then
	release=$(uname -r)
	[[ $KDIR =~ ^(/usr)?/lib/modules/([^/]+)/build/?$ ]] && release=${BASH_REMATCH[2]}
	cat >&2 <<-END
		error: there are no kernel headers in $KDIR
		On Debian, Ubuntu and Raspberry Pi OS: sudo apt install linux-headers-$release
		For a kernel of your own, set KDIR to the folder that it was built in.
	END
	exit 1
fi

if ! kernel_has VIDEO_DEV || ! { kernel_has REGMAP_I2C || kernel_has REGMAP_SPI; }; then
	cat >&2 <<-END
		error: the kernel in $KDIR can run none of the drivers
		They need CONFIG_VIDEO_DEV, and CONFIG_REGMAP_I2C or CONFIG_REGMAP_SPI.
		Documentation/install.rst says how to turn these on.
	END
	exit 1
fi

kernel_has REGMAP_I2C ||
	echo "warning: no ka2504, kb2512 or raster-chassis without CONFIG_REGMAP_I2C" >&2
kernel_has REGMAP_SPI || echo "warning: no add8502 without CONFIG_REGMAP_SPI" >&2
