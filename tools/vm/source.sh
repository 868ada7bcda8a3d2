# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Debian's kernel sources.

# shellcheck source=tools/vm/apt.sh
. "$TOP/tools/vm/apt.sh"

fetch_source() {
	say "Fetching the source of Linux $2"
	apt_open "$1" arm64
	apt_unpack deb "linux-source-$2"
	mkdir linux
	tar -xf "deb/usr/src/linux-source-$2.tar.xz" -C linux --strip-components=1
	rm -r deb
}

# kernel_source SUITE SERIES: print the folder of that source tree.
kernel_source() {
	local dir

	need bc bison flex gcc libc6-dev perl xz-utils
	dir=$(cached "source-$2" fetch_source "$1" "$2")
	echo "$dir/linux"
}
