#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# kernel-debug.sh [plain]: builds the test kernel (Linux 6.12 for arm64 with
# kunit/.kunitconfig) and prints its cache folder, laid out like that of
# kernel-stock.sh. The plain one lacks the checkers, and runs several times faster.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tools/vm/source.sh
. "$TOP/tools/vm/source.sh"

CONFIG=$TOP/kunit/.kunitconfig
kind=${1:-debug}

build_debug() {
	say "Building the $kind test kernel, once: about 5 minutes on two cores"
	if [[ $kind == plain ]]; then
		sed '/^# Checkers/,/^$/d' "$CONFIG"
	else
		cat "$CONFIG"
	fi >config
	build_kernel "$source" arm64 "$PWD/config" Image modules
	cp build/arch/arm64/boot/Image image
	: >modules.cpio
}

source=$(kernel_source 6.12)
cached "kernel-$kind-$(make -sC "$source" kernelversion)-$(digest "$CONFIG")" build_debug
