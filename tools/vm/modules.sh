#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# modules.sh KERNEL [MAKE-ARGUMENT...]: builds the modules at W=1, warnings
# being errors, against a cached kernel, and prints the folder that holds them.
# Each kernel gets its own copy of the sources, so the checkout stays clean.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tools/vm/kbuild.sh
. "$TOP/tools/vm/kbuild.sh"

kernel=$1
shift
dir=$BUILD/modules/$(basename "$kernel")${VARIANT:+-$VARIANT}

# At W=1 the build runs kernel-doc, which is in one or the other.
need rsync perl python3
mkdir -p "$dir"
exec 9>"$dir.lock"
flock 9

[[ -e $dir/modules.order ]] || say "Building the modules for $(basename "${kernel%-*}")"
rsync -rt --delete --include='*/' --exclude='*.mod.c' --include='*.[ch]' --include=Kbuild \
	--exclude='*' "$TOP"/{Kbuild,drivers,kunit} "$dir"

# Debug information would take a quarter of the time, and the guests get none.
build_modules "$kernel" "$dir" "$dir.log" W=1 KCFLAGS='-Werror -g0' RASTER_KUNIT=1 "$@"

# modpost, kernel-doc and sparse warn without failing.
if grep -E '(warning|WARNING|error):' "$dir.log" |
	grep -vE '(the compiler|pahole version) differs' >&2; then
	die "the build gave warnings; see $dir.log"
fi

echo "$dir"
