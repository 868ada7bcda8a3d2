#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# prepare.sh rasterctl|menu|manual|overlays: checks for the programs and libraries that are needed
# to build that part. Where there is apt, it installs those that are missing.

LIBRARIES=(jansson libdrm libpng ncursesw)
compiler=${CC:-cc}

has_libraries() {
	"${PKG_CONFIG:-pkg-config}" --exists "$@" 2>/dev/null
}

case $1 in
rasterctl)
	command -v "${compiler%% *}" >/dev/null && has_libraries "${LIBRARIES[@]}" && exit
	wanted="a C compiler, pkg-config and the headers of ${LIBRARIES[*]}"
	packages=(gcc libc6-dev pkgconf lib{jansson,drm,png,ncurses}-dev)
	;;
menu)
	has_libraries freetype2 libevdev && [[ -d /usr/share/fonts ]] && exit
	wanted="a font, and the headers of freetype2 and libevdev"
	packages=(fonts-dejavu-core lib{freetype,evdev}-dev)
	;;
manual)
	command -v rst2man >/dev/null && exit
	wanted=rst2man packages=(python3-docutils)
	;;
overlays)
	command -v dtc >/dev/null && exit
	wanted=dtc packages=(device-tree-compiler)
	;;
esac

if ! command -v apt-get >/dev/null; then
	echo "error: building the $1 needs $wanted" >&2
	exit 1
fi

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../tools/vm/lib.sh"
need "${packages[@]}"
