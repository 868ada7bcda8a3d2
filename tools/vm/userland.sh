#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# userland.sh ARCH: unpacks the guest's programs from Debian 13, or failing that
# from Debian 12, and prints their cache folder, which holds:
#
#   sysroot         the whole packages, for compiling against
#   userland.cpio   the programs below and the libraries that they load

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tools/vm/apt.sh
. "$TOP/tools/vm/apt.sh"

PACKAGES=(busybox-static v4l-utils lm-sensors libiio-utils i2c-tools libdrm-tests tmux ncurses-base
	libc-bin libc6-dev libdrm-dev libjansson-dev libncurses-dev libpng-dev libevdev-dev
	libfdt-dev libfreetype-dev fonts-dejavu-core)
FILES=(usr/bin/{busybox,v4l2-ctl,v4l2-compliance,sensors,iio_attr,modetest,tmux} usr/sbin/i2cset
	LIBDIR/{libdrm.so.2,libjansson.so.4,libncursesw.so.6,libpng16.so.16,libevdev.so.2}
	LIBDIR/{libfdt.so.1,libfreetype.so.6} usr/share/fonts/truetype/dejavu/DejaVuSans-Bold.ttf
	usr/share/terminfo/{l/linux,t/tmux-256color,v/vt100,x/xterm,x/xterm-256color}
	LIBDIR/gconv/{gconv-modules,UTF-16.so,UTF-32.so} usr/lib/locale/C.utf8/LC_CTYPE)

# take FILE: copy it from the sysroot to the guest, with its libraries.
take() {
	local library

	[[ -e guest/$1 ]] && return
	mkdir -p "guest/$(dirname "$1")"
	cp -L "sysroot/$1" "guest/$1"
	for library in $(readelf -d "guest/$1" 2>/dev/null | sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p'); do
		take "$libdir/$library"
	done
}

fetch_userland() {
	local file libdir

	from_archive "the guest's programs for $1" "$1" "$(release_sources trixie bookworm)" \
		sysroot apt_unpack_all "${PACKAGES[@]}"
	mkdir -p guest/usr/{bin,sbin,lib,lib64}
	ln -s usr/{bin,sbin,lib,lib64} guest
	# Debian 12 keeps the common terminals' descriptions in the other place.
	[[ ! -d sysroot/lib/terminfo ]] || cp -R sysroot/lib/terminfo sysroot/usr/share

	libdir=$(cd sysroot && echo usr/lib/*-linux-gnu*)
	for file in "${FILES[@]}"; do
		take "${file/LIBDIR/$libdir}"
	done
	take "$(readelf -l guest/usr/bin/sensors | sed -n 's|.*interpreter: /\(.*\)\]|\1|p')"
	ln -s busybox guest/usr/bin/sh
	pack guest >userland.cpio
	rm -r guest
}

need binutils cpio
cached "userland-$1-$(digest "$0")" fetch_userland "$1"
