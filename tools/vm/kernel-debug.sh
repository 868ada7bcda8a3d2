#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Builds the test kernel (Linux 6.12 for arm64 with kunit/.kunitconfig) and
# prints its cache folder, laid out like that of kernel-stock.sh.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tools/vm/source.sh
. "$TOP/tools/vm/source.sh"

CONFIG=$TOP/kunit/.kunitconfig

build_kernel() {
	local make=(make -C "$source" O="$PWD/build" ARCH=arm64
		CROSS_COMPILE=aarch64-linux-gnu-) lost

	say "Building the test kernel, once: about 10 minutes on two cores"
	logged build.log "${make[@]}" KCONFIG_ALLCONFIG="$CONFIG" allnoconfig
	if lost=$(grep '^CONFIG_' "$CONFIG" | grep -vxFf build/.config); then
		die "the kernel's configuration dropped: $lost"
	fi
	"${make[@]}" -j"$(nproc)" Image modules 2>&1 | tee build.log |
		awk -W interactive '/^  CC / && ++n % 200 == 0 { print "    " n " files" }' 2>/dev/null ||
		die "the kernel did not build; see $PWD/build.log"
	cp build/arch/arm64/boot/Image image
	echo arm64 >arch
	: >modules.cpio
}

need gcc-aarch64-linux-gnu
source=$(kernel_source bookworm 6.12)
cached "kernel-debug-$(make -sC "$source" kernelversion)-$(digest "$CONFIG")" build_kernel
