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

build_debug() {
	say "Building the test kernel, once: about 10 minutes on two cores"
	build_kernel "$source" arm64 "$CONFIG" Image modules
	cp build/arch/arm64/boot/Image image
	: >modules.cpio
}

source=$(kernel_source 6.12)
cached "kernel-debug-$(make -sC "$source" kernelversion)-$(digest "$CONFIG")" build_debug
