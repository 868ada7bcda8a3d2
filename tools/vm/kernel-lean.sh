#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# kernel-lean.sh SERIES ARCH [OPTION]: builds a small kernel to build modules
# against, without that option, and prints its cache folder. Only a whole kernel
# shows which symbols are missing. With LLVM=1, clang builds it.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tools/vm/source.sh
. "$TOP/tools/vm/source.sh"

SERIES=$1 ARCH=$2 OPTION=${3:-}
CONFIG=$TOP/tools/vm/lean.config

build_lean() {
	say "Building a small Linux $SERIES for $ARCH${OPTION:+, without $OPTION}"
	sed "s/^$ARCH: //" "$CONFIG" | grep ^CONFIG_ |
		grep -vxE "CONFIG_(${OPTION/PM/PM|SUSPEND})=y" >config
	build_kernel "$source" "$ARCH" "$PWD/config" vmlinux modules
	! grep "^CONFIG_$OPTION=" build/.config || die "something turned CONFIG_$OPTION on"
}

need libelf-dev ${LLVM:+clang lld llvm}
source=$(kernel_source "$SERIES")
cached "kernel-lean-$SERIES-$ARCH${OPTION:+-no-$OPTION}${LLVM:+-clang}-$(digest "$0" "$CONFIG")" build_lean
