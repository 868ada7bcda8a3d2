#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Makes sure of what rasterctl needs to build: on Debian by installing it.

LIBRARIES=(inih jansson libdrm libpng ncursesw)

compiler=${CC:-cc}
command -v "${compiler%% *}" >/dev/null &&
	"${PKG_CONFIG:-pkg-config}" --exists "${LIBRARIES[@]}" 2>/dev/null && exit

if ! command -v apt-get >/dev/null; then
	echo "error: rasterctl needs a C compiler, pkg-config and the headers of: ${LIBRARIES[*]}" >&2
	exit 1
fi

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"
need gcc libc6-dev pkgconf libinih-dev libjansson-dev libdrm-dev libpng-dev libncurses-dev
