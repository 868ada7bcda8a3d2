#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# kernel-compiler.sh KDIR: prints the arguments for make that choose the compiler and linker with
# which that kernel was built. It prints nothing for gcc, which is the default.

option() {
	sed -n "s/^CONFIG_$1=//p" "$kernel/include/config/auto.conf" 2>/dev/null
}

kernel=$1
[ "$(option CC_IS_CLANG)" = y ] || exit 0

# Prefer the kernel's own major version, where several are installed side by side.
suffix=-$(($(option CLANG_VERSION) / 10000))
command -v "clang$suffix" >/dev/null || suffix=''

echo "CC=clang$suffix"
[ "$(option LD_IS_LLD)" != y ] || echo "LLVM=${suffix:-1}"
