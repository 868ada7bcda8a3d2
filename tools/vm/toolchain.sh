#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# toolchain.sh ARCH KERNEL: lets a Debian 12 host build for a Debian 13 kernel,
# whose headers assume that release's compiler and whose build programs need its
# C library. Both are unpacked into the cache and pointed at that library.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tools/vm/apt.sh
. "$TOP/tools/vm/apt.sh"

# relocate ROOT DIR...: make the programs in DIR load ROOT's libraries.
relocate() {
	local root=$1 file loader libdir
	shift

	libdir=$root/usr/lib/$(gcc -print-multiarch)
	while read -r file; do
		loader=$(patchelf --print-interpreter "$file" 2>/dev/null) || continue
		patchelf --set-interpreter "$libdir/${loader##*/}" "$file"
		patchelf --force-rpath --set-rpath "$libdir" "$file"
	done < <(find "$@" -type f -executable)
}

fetch_toolchain() {
	local packages

	say "Fetching Debian 13's compiler for $1"
	apt_open trixie "$(dpkg --print-architecture)"
	packages=$(apt_closure "gcc-$(tr _ - <<<"${CROSS%-}")" libelf1t64 libdw1t64)
	# shellcheck disable=SC2086 # one word for each package
	apt_unpack root $packages
	relocate "$PWD/root" root/usr/bin root/usr/libexec
}

need gcc patchelf
use_compiler "$1"
root=$(cached "toolchain-$1-$(digest "$0")" fetch_toolchain "$1")/root

relocate "$root" "$2"/root/usr/lib/linux-kbuild-*
mkdir "$2/bin"
ln -s "$root/usr/bin/$CROSS"* "$2/bin"
