# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Runs programs of any Debian release on any host, from packages that are only unpacked.

# shellcheck source=tools/vm/apt.sh
. "$TOP/tools/vm/apt.sh"

# relocate ROOT DIR...: make the programs in DIR load ROOT's libraries. Each becomes a
# script that calls ROOT's loader; patchelf 0.18 would wreck the compiler.
relocate() {
	local root=$1 file loader libdir
	shift

	need binutils
	libdir=$(dirname "$root"/usr/lib/*/libc.so.6)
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

# unpack_programs PACKAGE...: for from_archive; unpack them with all that they need, ready to run.
unpack_programs() {
	apt_unpack_all "$@"
	mkdir -p usr/{libexec,lib/gcc,lib/gcc-cross}
	relocate "$PWD" "$PWD"/usr/{bin,libexec,lib/gcc,lib/gcc-cross}
}
