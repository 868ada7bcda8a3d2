#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# kernel-stock.sh [SERIES [ARCH [headers]]]: unpacks one of Debian's own kernels
# (6.1, 6.12 or newest; default 6.12 for arm64) and prints its cache folder:
#
#   build          KDIR, for building modules
#   arch           Debian's name for the architecture
#   compiler       the folder of toolchain.sh to build them with
#   image          what QEMU boots; left out for "headers", like the next
#   modules.cpio   the kernel's own modules that a guest needs

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tools/vm/source.sh
. "$TOP/tools/vm/source.sh"
# shellcheck source=tools/vm/relocate.sh
. "$TOP/tools/vm/relocate.sh"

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

# take_image RELEASE
take_image() {
	cp "$(find root -type f -name 'vmlinuz*' -print -quit)" image

	depmod -b root "$1" 2>/dev/null
	pick_modules "$1" always virtio_mmio virtio_pci virtio_console videodev industrialio \
		regmap-i2c regmap-spi i2c-dev i2c-mux spidev bochs fixed evdev virtio_input uinput
	pick_modules "$1" pi i2c-bcm2835 spi-bcm2835 i2c-gpio spi-gpio
	pick_modules "$1" overlay overlay
	pick_modules "$1" panel panel-lvds

	# On Linux 6.1, v4l2-ctl 1.30 does its work and then exits with an error.
	if [[ $SERIES == 6.1 ]]; then
		from_archive "Debian 12's v4l2-ctl" "$ARCH" "$(release_sources bookworm)" \
			v4l-utils apt_unpack v4l-utils
		install -D v4l-utils/usr/bin/v4l2-ctl guest/usr/bin/v4l2-ctl
	fi

	pack guest >modules.cpio
	rm -rf guest v4l-utils root/boot root/usr/lib/modules
}

# Debian's modpost for 64-bit hosts misreads a 32-bit module's device tables.
build_modpost() {
	local source

	source=$(kernel_source "$SERIES")
	logged modpost.log make -C "$source" O="$PWD/prepared" ARCH="$KARCH" CROSS_COMPILE="$CROSS" \
		allnoconfig prepare0
	cp --remove-destination prepared/scripts/mod/modpost root/usr/lib/linux-kbuild-*/scripts/mod
	rm -r prepared
}

# Prints the suites whose kernels $COMPILER can build modules for. Debian 13's headers
# need that release's compiler and C library.
usable_sources() {
	local sources source

	sources=$(series_sources "$SERIES")
	for source in $sources; do
		[[ $source == trixie* && $(<"$COMPILER/release") != trixie ]] || echo "$source"
	done
}

fetch_kernel() {
	local sources headers

	# Each kernel gets the compiler that its users have, if the archive has that.
	case $SERIES in
	6.1) use_compiler "$ARCH" bookworm trixie ;;
	6.12) use_compiler "$ARCH" ;;
	*) use_compiler "$ARCH" trixie ;;
	esac
	sources=$(usable_sources)
	from_archive "Debian's Linux $SERIES for $ARCH" "$ARCH" "$sources" \
		root unpack_kernel "$SERIES" "$ARCH" "$PART"

	# The headers expect to be installed under /usr/src.
	headers=$(echo root/usr/src/linux-headers-*-"${ARCH/armhf/armmp}")
	sed -i "s|/usr/src/|$PWD/root/usr/src/|g" "$headers/Makefile"
	relocate "$COMPILER/root" "$PWD"/root/usr/lib/linux-kbuild-*
	ln -s "$headers" build
	ln -s "$COMPILER" compiler
	echo "$ARCH" >arch

	[[ $PART == headers ]] || take_image "${headers#*/linux-headers-}"
	[[ $ARCH != armhf ]] || build_modpost
}

need cpio kmod xz-utils
cached "kernel-$SERIES-$ARCH-$PART-$(digest "$0")" fetch_kernel
