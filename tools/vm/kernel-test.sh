#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# kernel-test.sh plain|debug: builds a Linux 6.12 for arm64 that has KUnit, and prints its
# cache folder, laid out like that of kernel-stock.sh. The plain one has only
# test.config. The debug one adds debug.config, and runs several times slower.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tools/vm/source.sh
. "$TOP/tools/vm/source.sh"

KIND=$1
CONFIGS=("$TOP/tools/vm/test.config")
[[ $KIND == plain ]] || CONFIGS+=("$TOP/tools/vm/debug.config")

build_test_kernel() {
	say "Building the $KIND test kernel, once"
	cat "${CONFIGS[@]}" >config
	build_kernel "$source" arm64 "$PWD/config" Image modules
	cp build/arch/arm64/boot/Image image
	: >modules.cpio
}

source=$(kernel_source 6.12)
cached "kernel-$KIND-$(make -sC "$source" kernelversion)-$(digest "${CONFIGS[@]}")" build_test_kernel
