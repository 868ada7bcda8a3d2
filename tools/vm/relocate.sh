# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Runs programs of Debian 13 on any host, from packages that are only unpacked.

# shellcheck source=tools/vm/apt.sh
. "$TOP/tools/vm/apt.sh"

# relocate ROOT DIR...: make the programs in DIR load ROOT's libraries. Each becomes a
# script that calls ROOT's loader; patchelf 0.18 would wreck the compiler.
relocate() {
	local root=$1 file loader libdir
	shift

	need gcc binutils
	libdir=$root/usr/lib/$(gcc -print-multiarch)
	while read -r file; do
		loader=$(readelf -l "$file" 2>/dev/null | sed -n 's|.*interpreter: .*/\(.*\)\]|\1|p') || continue
		[[ $loader ]] || continue

		mv "$file" "$file.elf"
		cat >"$file" <<-END
			#!/bin/sh
			exec '$libdir/$loader' --library-path '$libdir' --argv0 '$file' '$file.elf' "\$@"
		END
		chmod +x "$file"
	done < <(find "$@" -type f -executable ! -name '*.elf' | sort)
}

# unpack_programs PACKAGE...: into ./root, with all that they need
unpack_programs() {
	local packages

	apt_open trixie "$(dpkg --print-architecture)"
	packages=$(apt_closure "$@")
	# shellcheck disable=SC2086 # one word for each package
	apt_unpack root $packages
	mkdir -p root/usr/libexec
	relocate "$PWD/root" "$PWD"/root/usr/{bin,libexec}
}
