# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Runs the build system of a cached kernel on a folder outside its tree.

# build_modules KERNEL DIR LOG [MAKE-ARGUMENT...]
build_modules() {
	name_architecture "$(<"$1/arch")"

	# Debian's headers override CROSS_COMPILE with the bare prefix, name the compiler that
	# built the kernel, and want its BTF.
	PATH=$1/compiler/bin:$PATH logged "$3" make -C "$1/build" M="$2" ARCH="$KARCH" \
		CROSS_COMPILE="$TRIPLET-" CC="$TRIPLET-gcc" CONFIG_DEBUG_INFO_BTF_MODULES= \
		-j"$(nproc)" "${@:4}" modules
}
