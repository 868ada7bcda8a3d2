#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# kernel-stock.sh [SERIES [ARCH [headers]]]: unpacks one of Debian's own kernels
# (6.1, 6.12 or newest; default 6.12 for arm64) and prints its cache folder:
#
#   build          KDIR, for building modules
#   arch           Debian's name for the architecture
#   bin            the compiler for it, where the host's will not do
#   image          what QEMU boots; left out for "headers", like the next
#   modules.cpio   the kernel's own modules that a guest needs

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tools/vm/source.sh
. "$TOP/tools/vm/source.sh"

SERIES=${1:-6.12} ARCH=${2:-arm64} PART=${3:-image}

# pick_modules RELEASE GROUP MODULE...: those and their dependencies, listed in load order.
pick_modules() {
	local module dir=guest/usr/lib/kernel

	mkdir -p "$dir"
	for module in "${@:3}"; do
		modprobe -d "$PWD/root" -S "$1" -C /dev/null --show-depends "$module" 2>/dev/null || true
	done | awk '$1 == "insmod" && !seen[$2]++ { print $2 }' | while read -r module; do
		xz -dcf "$module" >"$dir/$(basename "$module" .xz)"
		basename "$module" .xz
	done >"$dir/$2"
}

# fetch_image RELEASE
fetch_image() {
	local image=linux-image-$1 parts

	# Newer releases split it into two packages.
	parts="$(apt_depends "$image" '^linux-binary-') $(apt_depends "$image" '^linux-modules-')"
	# shellcheck disable=SC2086 # one word for each package
	apt_unpack root "$image" $parts
	cp "$(find root -type f -name 'vmlinuz*' -print -quit)" image

	depmod -b root "$1" 2>/dev/null
	pick_modules "$1" always virtio_mmio virtio_pci virtio_console videodev industrialio \
		regmap-i2c regmap-spi i2c-dev i2c-mux spidev bochs fixed evdev virtio_input uinput
	pick_modules "$1" pi i2c-bcm2835 spi-bcm2835 i2c-gpio spi-gpio
	pick_modules "$1" overlay overlay

	# On Linux 6.1, v4l2-ctl 1.30 does its work and then exits with an error.
	if [[ $SERIES == 6.1 ]]; then
		apt_unpack root v4l-utils
		install -D root/usr/bin/v4l2-ctl guest/usr/bin/v4l2-ctl
	fi

	pack guest >modules.cpio
	rm -rf guest root/boot root/usr/lib/modules
}

# Debian's modpost for 64-bit hosts misreads a 32-bit module's device tables.
build_modpost() {
	local source

	source=$(kernel_source "$SERIES")
	use_compiler "$ARCH"
	logged modpost.log make -C "$source" O="$PWD/prepared" ARCH="$KARCH" CROSS_COMPILE="$CROSS" \
		allnoconfig prepare0
	cp --remove-destination prepared/scripts/mod/modpost root/usr/lib/linux-kbuild-*/scripts/mod
	rm -r prepared
}

fetch_kernel() {
	local suite flavour=${ARCH/armhf/armmp} headers

	suite=$(series_suite "$SERIES")
	[[ $SERIES-$suite != 6.12-bookworm ]] || flavour=6.12-$flavour

	say "Fetching Debian's Linux $SERIES for $ARCH"
	apt_open "$suite" "$ARCH"
	headers=$(apt_require "linux-headers-$flavour" '^linux-headers-')
	mkdir -p root/usr/lib
	ln -s usr/lib root/lib
	apt_unpack root "$headers" "$(apt_depends "$headers" '-common')" \
		"$(apt_depends "$headers" 'linux-kbuild-'):$(dpkg --print-architecture)"

	# The headers expect to be installed under /usr/src.
	sed -i "s|/usr/src/|$PWD/root/usr/src/|g" "root/usr/src/$headers/Makefile"
	ln -s "root/usr/src/$headers" build
	echo "$ARCH" >arch

	[[ $PART == headers ]] || fetch_image "${headers#linux-headers-}"
	[[ $suite == bookworm ]] || "$TOP/tools/vm/toolchain.sh" "$ARCH" "$PWD"
	[[ $ARCH != armhf ]] || build_modpost
}

need cpio kmod xz-utils
cached "kernel-$SERIES-$ARCH-$PART-$(digest "$0")" fetch_kernel
