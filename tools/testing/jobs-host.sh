# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The kinds of job that run on the host. See job.sh.

# shellcheck source=tools/testing/pi/trees.sh
. "$TESTING/pi/trees.sh"

SANITIZERS='-g -Werror -fsanitize=address,undefined -fno-sanitize-recover=all'

# job_scripts: test the project's own scripts.
job_scripts() {
	# On the tests' archives, the scripts could not install what they need.
	need bc binutils bison cpio debian-archive-keyring flex gcc gpg gpg-agent kmod libc6-dev mawk perl \
		xz-utils
	hand_over_to_pytest
}

# job_tool: test the commands of rasterctl that need no device, under ASan and UBSan.
job_tool() {
	"$TOP/packaging/prepare.sh" --install rasterctl
	"$TOP/packaging/prepare.sh" --install menu
	need device-tree-compiler edid-decode sigrok-cli
	make -s -C "$TOP/tools/rasterctl" O="$BUILD/sanitized" CFLAGS="-Og $SANITIZERS"
	make -s -C "$TOP/tools/rasterctl" O="$BUILD/plain" CFLAGS='-O2 -Werror' \
		WITHOUT='freetype2 libevdev'

	# A sanitizer's default status is 1, which a test may expect of the tool itself.
	export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99
	RASTERCTL=$BUILD/sanitized/rasterctl RASTERCTL_PLAIN=$BUILD/plain/rasterctl hand_over_to_pytest
}

# run_c_tests FOLDER PROGRAM OPTIMIZATION [ARGUMENT...]: build the program of that folder, and
# run it once for each chosen test, whose function is its last argument.
run_c_tests() {
	local dir=$BUILD/$1 name

	"$TOP/packaging/prepare.sh" --install rasterctl
	mkdir -p "$dir"
	make -s -C "$TESTING/$1" O="$dir" CFLAGS="$3 $SANITIZERS"
	for name in $(chosen); do
		"$dir/$2" "${@:4}" "test_${name#*.}" && echo "ok $name" || echo "not ok $name"
	done
}

job_parser() {
	run_c_tests parser properties -Og
}

# job_balance TUBES: run the white balance solver on that many made-up tubes.
job_balance() {
	run_c_tests balance balance-test -O2 "$1"
}

# job_build KERNEL...: the modules build without a warning.
job_build() {
	local dir

	dir=$(prepare_kernel "$@")
	dir=$("$TOP/tools/vm/modules.sh" "$dir")
	ls "$dir"/drivers/{core/raster-core,ka2504/ka2504,kb2512/kb2512,add8502/add8502}.ko \
		"$dir"/drivers/{chassis/raster-chassis,sim/raster-sim}.ko >/dev/null
	echo "ok build.modules"
}

# job_overlays: merge the Raspberry Pi overlays and config.txt files into device trees.
job_overlays() {
	pi_trees "$BUILD/overlays"
	SCHEMAS=$SCHEMAS hand_over_to_pytest
}

# job_make: run make, make install and make uninstall, in a copy of the checkout
job_make() {
	local headers arm64 clang sysroot part

	for part in rasterctl menu manual overlays; do
		"$TOP/packaging/prepare.sh" --install "$part"
	done
	need dkms
	headers=$(prepare_kernel 6.12 "$(dpkg --print-architecture)" headers)
	arm64=$(prepare_kernel 6.12 arm64 headers)
	clang=$(LLVM=1 "$TOP/tools/vm/kernel-lean.sh" 6.12 "$(dpkg --print-architecture)")
	sysroot=$("$TOP/tools/vm/userland.sh" arm64)/sysroot
	use_compiler arm64
	use_sysroot "$sysroot"

	copy_checkout "$BUILD/copy"
	PATH=$headers/compiler/bin:$arm64/compiler/bin:$PATH:/usr/sbin CHECKOUT=$BUILD/copy \
		HEADERS=$headers/build ARM64_HEADERS=$arm64/build ARM64_VARIABLES=${SYSROOT_VARIABLES[*]@Q} \
		CLANG_KERNEL=$clang/build hand_over_to_pytest
}
