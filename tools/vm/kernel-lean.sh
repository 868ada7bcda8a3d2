#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# kernel-lean.sh IIO|HWMON|OF|PM: builds a Linux 6.12 without that option, and
# prints its cache folder. Only a whole kernel shows which symbols are missing.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tools/vm/source.sh
. "$TOP/tools/vm/source.sh"

CONFIG=$TOP/tools/vm/lean.config

build_lean() {
	say "Building a kernel without $1"
	grep -vxE "CONFIG_(${1/PM/PM|SUSPEND})=y" "$CONFIG" >config
	build_kernel "$source" amd64 "$PWD/config" vmlinux modules
	! grep "^CONFIG_$1=" build/.config || die "something turned CONFIG_$1 on"
}

need libelf-dev
source=$(kernel_source bookworm 6.12)
cached "kernel-without-$1-$(digest "$CONFIG")" build_lean "$1"
