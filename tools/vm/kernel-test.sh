#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# kernel-test.sh KIND: builds a small kernel for arm64 that has KUnit, and prints its cache
# folder, laid out like that of kernel-stock.sh. KIND is one of:
#
#   plain   Linux 6.12, with just what the KUnit suites need
#   debug   Linux 6.12 with KASAN, lockdep, UBSAN and kmemleak; it runs several times slower
#   rt      Linux 6.12 with PREEMPT_RT
#   6.18    that series, of which Debian's archive has the source but no image

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tools/vm/source.sh
. "$TOP/tools/vm/source.sh"

KIND=$1 SERIES=6.12

case $KIND in
plain) CONFIGS=(test.config) ;;
debug) CONFIGS=(test.config programs.config debug.config) ;;
rt) CONFIGS=(test.config programs.config rt.config) ;;
6.18) CONFIGS=(test.config programs.config) SERIES=$KIND ;;
*) die "there is no test kernel $KIND" ;;
esac

# Prints the kernel's options. PREEMPT_RT takes the place of PREEMPT.
print_options() {
	(cd "$TOP/tools/vm" && grep -h ^CONFIG_ "${CONFIGS[@]}") |
		awk -v kind="$KIND" 'kind != "rt" || $0 != "CONFIG_PREEMPT=y"'
}

build_test_kernel() {
	say "Building the $KIND test kernel, once"
	print_options >config
	build_kernel "$source" arm64 "$PWD/config" Image modules
	cp build/arch/arm64/boot/Image image
	: >modules.cpio
}

source=$(kernel_source "$SERIES")
cached "kernel-$KIND-$(make -sC "$source" kernelversion)-$(print_options | digest -)" build_test_kernel
