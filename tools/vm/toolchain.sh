#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# toolchain.sh ARCH KERNEL: lets any host build for a Debian 13 kernel, whose
# headers assume that release's compiler and whose build programs need its
# C library. Both are unpacked into the cache and pointed at that library.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tools/vm/relocate.sh
. "$TOP/tools/vm/relocate.sh"

fetch_toolchain() {
	say "Fetching Debian 13's compiler for $1"
	unpack_programs "gcc-$(tr _ - <<<"${CROSS%-}")" libelf1t64 libdw1t64
}

use_compiler "$1"
root=$(cached "toolchain-$1-$(digest "$0" "$TOP/tools/vm/relocate.sh")" fetch_toolchain "$1")/root

relocate "$root" "$2"/root/usr/lib/linux-kbuild-*
mkdir "$2/bin"
ln -s "$root/usr/bin/$CROSS"* "$2/bin"
