#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# in-tree.sh KERNEL-TREE: copies the drivers, the simulator and the KUnit suites to
# drivers/misc/raster in a kernel's source, and adds that folder to its Kconfig and Makefile.
# Running it again replaces the sources in that folder, and keeps what has been built there.

set -euo pipefail

top=$(cd "$(dirname "$0")/.." && pwd)
tree=${1:-}
misc=$tree/drivers/misc
SOURCES=('(' -name '*.[ch]' -o -name Kbuild -o -name Kconfig -o -name .kunitconfig ')'
	! -name '*.mod.c')

# copy_sources FROM TO: their times are kept, so that only what has changed is compiled again.
copy_sources() {
	mkdir -p "$2"
	(cd "$1" && find . -type f "${SOURCES[@]}" -print0 | tar -c --null -T -) |
		tar -x --no-same-owner -C "$2"
}

# add_line FILE i|a LINE: unless FILE has LINE, put it before (i) or after (a) its last line.
add_line() {
	grep -qxF "$3" "$1" || sed -i "\$$2 $3" "$1"
}

if [[ -z $tree || ! -f $misc/Kconfig || ! -f $tree/kernel/fork.c ]]; then
	echo "error: set KERNEL_TREE to a kernel's whole source tree${tree:+; $tree is none}" >&2
	exit 1
fi

[[ ! -d $misc/raster ]] || find "$misc/raster" -type f "${SOURCES[@]}" -delete
copy_sources "$top/drivers" "$misc/raster"
copy_sources "$top/kunit" "$misc/raster/kunit"

add_line "$misc/raster/Kconfig" i 'source "drivers/misc/raster/kunit/Kconfig"'
add_line "$misc/raster/Kbuild" a 'obj-y += kunit/'
add_line "$misc/Kconfig" i 'source "drivers/misc/raster/Kconfig"'
add_line "$misc/Makefile" a 'obj-y += raster/'

echo "Raster is in $misc/raster; its options are under Misc devices, Analog display chips."
