#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# make kunit [KERNEL_TREE=DIR] [TEST=SUITE.NAME]: builds the drivers, the simulator and the
# suites into a kernel for arm64, and runs them in QEMU with that kernel's own kunit.py. The
# default tree is a copy of Debian's Linux 6.12. The kernel's log is left in build/kunit/test.log.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tools/vm/source.sh
. "$TOP/tools/vm/source.sh"

OUTPUT=$BUILD/kunit

# Hard links cost no space. in-tree.sh replaces each file that it changes, so the original,
# from which other kernels are built, stays as it is.
link_source_tree() {
	cp -al "$source" linux
}

if [[ ${KERNEL_TREE:-} ]]; then
	need bc bison flex gcc libc6-dev perl
	tree=$(realpath -m "$KERNEL_TREE")
else
	source=$(kernel_source 6.12)
	tree=$(cached "kunit-tree-$(make -sC "$source" kernelversion)" link_source_tree)/linux
fi
need python3 qemu-system-arm

# Two checkouts may share the cached tree, so they take turns.
exec 8>"$CACHE/kunit.lock"
flock 8
"$TOP/packaging/in-tree.sh" "$tree"
use_compiler arm64

# What was built from another tree cannot be used for this one.
[[ $(realpath -m "$OUTPUT/source") == "$(realpath "$tree")" ]] || rm -rf "$OUTPUT"
rm -f "$OUTPUT/test.log"

# With -icount the guest's clock counts instructions, so a slow host cannot fail a timed check.
cd "$tree" || exit
python3 -B tools/testing/kunit/kunit.py run --kunitconfig=drivers/misc/raster/kunit \
	--kunitconfig="$TOP/tools/vm/kunit-small.config" \
	--build_dir="$OUTPUT" --arch=arm64 --cross_compile="$CROSS" --timeout=7200 \
	--qemu_args='-cpu cortex-a57 -icount shift=0,sleep=off' --kernel_args=panic_on_warn=1 \
	--kernel_args=panic=-1 ${TEST:+"$TEST"}
