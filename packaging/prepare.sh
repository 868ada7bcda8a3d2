#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# prepare.sh [--install] rasterctl|menu|manual|overlays: checks for the programs and libraries that
# are needed to build that part, and names what is missing. Only the targets that set themselves up
# give --install, which installs it with apt.

LIBRARIES=(jansson libdrm libpng ncursesw)

has_libraries() {
	# shellcheck disable=SC2086 # it may be several words
	${PKG_CONFIG:-pkg-config} --exists "$@" 2>/dev/null
}

# Older releases of libfdt have no file for pkg-config.
has_libfdt() {
	# shellcheck disable=SC2086 # each may be several words
	${CC:-cc} ${CPPFLAGS:-} ${CFLAGS:-} -E -x c - <<<'#include <libfdt.h>' &>/dev/null
}

install=''
[[ $1 != --install ]] || { install=1 && shift; }

case $1 in
rasterctl)
	has_libraries "${LIBRARIES[@]}" && has_libfdt && exit
	wanted="rasterctl needs a C compiler, pkg-config and the headers of ${LIBRARIES[*]} and libfdt"
	packages=(gcc libc6-dev pkgconf lib{jansson,drm,png,ncurses,fdt}-dev)
	;;
menu)
	has_libraries freetype2 libevdev && [[ -z $install || -d /usr/share/fonts ]] && exit
	wanted="the menu needs the headers of freetype2 and libevdev, and a font"
	packages=(fonts-dejavu-core lib{freetype,evdev}-dev)
	;;
manual)
	command -v rst2man >/dev/null && exit
	wanted="the man page needs rst2man" packages=(python3-docutils)
	;;
overlays)
	command -v dtc >/dev/null && exit
	wanted="the overlays need dtc" packages=(device-tree-compiler)
	;;
esac

if [[ -z $install ]]; then
	echo "Missing: $wanted" >&2
	echo "On Debian, Ubuntu and Raspberry Pi OS: sudo apt install ${packages[*]}" >&2
	exit 1
fi

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../tools/vm/lib.sh"
need "${packages[@]}"
