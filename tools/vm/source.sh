# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Debian's kernel sources, and kernels built from them.

# shellcheck source=tools/vm/apt.sh
. "$TOP/tools/vm/apt.sh"

# The archive keeps the source of a superseded kernel while other packages are built with it.
fetch_superseded() {
	local version

	apt_open "$(series_suite "$1")" arm64 sources
	version=$(apt-cache -c "$APT_STATE/apt.conf" showsrc --only-source linux |
		sed -n "s/^Version: \($1\..*\)/\1/p" | sort -V | tail -n 1)
	[[ $version ]] || apt_give_up "the source of Linux $1"

	mkdir -p deb/usr/src
	(cd deb && apt_get source --only-source --download-only --tar-only "linux=$version")
	mv deb/linux_*.orig.tar.xz deb/usr/src
}

fetch_packaged() {
	local package=linux-source-$1

	apt_open "$(series_suite "$1")" arm64
	[[ $1 != newest ]] || package=$(apt_require linux-source '^linux-source-')
	apt_unpack deb "$package"
}

fetch_source() {
	say "Fetching the source of Linux $1"
	if [[ $1 == 6.18 ]]; then
		fetch_superseded "$1"
	else
		fetch_packaged "$1"
	fi

	mkdir linux
	tar -xf deb/usr/src/linux[-_][s0-9]*.tar.xz -C linux --strip-components=1
	rm -r deb
}

# kernel_source SERIES: print the folder of that source tree.
kernel_source() {
	local dir

	need bc bison flex gcc libc6-dev perl xz-utils
	dir=$(cached "source-$1" fetch_source "$1")
	echo "$dir/linux"
}

# build_kernel SOURCE ARCH CONFIG TARGET...: in ./build, from allnoconfig plus CONFIG
build_kernel() {
	local make lost

	use_compiler "$2"
	make=(make -C "$1" O="$PWD/build" ARCH="$KARCH" CROSS_COMPILE="$CROSS")
	logged build.log "${make[@]}" KCONFIG_ALLCONFIG="$3" allnoconfig
	if lost=$(grep '^CONFIG_' "$3" | grep -vxFf build/.config); then
		die "the kernel's configuration dropped: $lost"
	fi

	"${make[@]}" -j"$(nproc)" "${@:4}" 2>&1 | tee build.log |
		awk -W interactive '/^  CC / && ++n % 200 == 0 { print "    " n " files" }' 2>/dev/null ||
		die "the kernel did not build; see $PWD/build.log"
	echo "$2" >arch
}
