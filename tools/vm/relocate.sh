# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Runs programs of Debian 13 on any host, from packages that are only unpacked.

# shellcheck source=tools/vm/apt.sh
. "$TOP/tools/vm/apt.sh"

# relocate ROOT DIR...: make the programs in DIR load ROOT's libraries.
relocate() {
	local root=$1 file loader libdir
	shift

	need gcc patchelf
	libdir=$root/usr/lib/$(gcc -print-multiarch)
	while read -r file; do
		loader=$(patchelf --print-interpreter "$file" 2>/dev/null) || continue
		patchelf --set-interpreter "$libdir/${loader##*/}" "$file"
		patchelf --force-rpath --set-rpath "$libdir" "$file"
	done < <(find "$@" -type f -executable)
}

# unpack_programs PACKAGE...: into ./root, with all that they need
unpack_programs() {
	local packages

	apt_open trixie "$(dpkg --print-architecture)"
	packages=$(apt_closure "$@")
	# shellcheck disable=SC2086 # one word for each package
	apt_unpack root $packages
	mkdir -p root/usr/libexec
	relocate "$PWD/root" root/usr/bin root/usr/libexec
}
