#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# programs.sh ARCH DIR: builds the programs of one of the project's folders
# against the guest's libraries, and prints the folder that holds them.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"

use_compiler "$1"
need make pkgconf
userland=$("$TOP/tools/vm/userland.sh" "$1")
dir=$BUILD/programs/$(basename "$userland")/${2//\//-}

mkdir -p "$dir"
exec 9>"$dir.lock"
flock 9

[[ -e $dir.log ]] || say "Building $2 for the guest"

use_sysroot "$userland/sysroot"
logged "$dir.log" make -C "$TOP/$2" -j"$(nproc)" O="$dir" CFLAGS='-O2 -Werror' "${SYSROOT_VARIABLES[@]}"

echo "$dir"
