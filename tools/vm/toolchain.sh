#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# toolchain.sh ARCH [RELEASE...]: unpacks the compiler for ARCH from the first of those
# Debian releases that has it, so that every host builds the guests' code alike. It
# prints the cache folder, which holds:
#
#   bin       the compiler and binutils, by their prefixed names
#   root      the whole packages; a stock kernel's build programs need their C library
#   release   the release that they are from

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tools/vm/relocate.sh
. "$TOP/tools/vm/relocate.sh"

ARCH=$1
shift
(($#)) || set -- trixie bookworm

unpack_compiler() {
	unpack_programs "gcc-${TRIPLET//_/-}" libelf1 libdw1
	awk 'NR == 1 { print $4 }' "$APT_STATE/sources.list" >../release
}

fetch_toolchain() {
	from_archive "the compiler for $ARCH" "$(dpkg --print-architecture)" "$(release_sources "$@")" \
		root unpack_compiler
	mkdir bin
	ln -s "$PWD/root/usr/bin/$TRIPLET-"* bin

	# A cross compiler comes with these links. A native one would run the host's binutils.
	mkdir -p "root/usr/$TRIPLET/bin"
	ln -sf "../../bin/$TRIPLET-as" "root/usr/$TRIPLET/bin/as"
	ln -sf "../../bin/$TRIPLET-ld" "root/usr/$TRIPLET/bin/ld"
}

name_architecture "$ARCH"
cached "toolchain-$ARCH-$(digest "$0" "$TOP/tools/vm/relocate.sh" - <<<"$*")" fetch_toolchain "$@"
