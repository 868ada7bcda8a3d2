# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Debian's kernel sources, and kernels built from them.

# shellcheck source=tools/vm/series.sh
. "$TOP/tools/vm/series.sh"

# download_superseded SERIES: download the upstream source of a kernel that has no packages any
# more. The archive keeps that while other packages are built with it.
download_superseded() {
	local versions

	versions=$(apt_index linux |
		awk -v pattern="^$(series_pattern "$1")[.]" '$3 ~ pattern { print $3, "linux=" $3 }')
	apt_first "such source" "$versions" apt_get source --only-source --download-only --tar-only
	mv linux_*.orig.tar.xz linux.tar.xz
}

download_packaged() {
	local versions

	versions=$(apt_index "linux-source-$(series_pattern "$1")" | awk '{ print $3, $1 "=" $3 }')
	apt_first "such source" "$versions" apt_unpack
	mv usr/src/linux-source-*.tar.xz linux.tar.xz
}

fetch_source() {
	local what="the source of Linux $1" sources

	sources=$(series_sources "$1")
	if [[ $1 == 6.18 ]]; then
		from_archive "$what" source "$sources" download download_superseded "$1"
	else
		from_archive "$what" "$(dpkg --print-architecture)" "$sources" download download_packaged "$1"
	fi

	say "Unpacking $what"
	mkdir linux
	xz -dc -T 0 download/linux.tar.xz | tar -x -C linux --strip-components=1
	rm -r download
}

# kernel_source SERIES: print the folder of that source tree.
kernel_source() {
	local dir

	need bc bison flex gcc libc6-dev mawk perl xz-utils
	dir=$(cached "source-$1" fetch_source "$1")
	echo "$dir/linux"
}

# show_build_progress TOTAL: count the files in a kernel build's output, a line for each tenth.
show_build_progress() {
	# Only mawk can be told to read a pipe line by line.
	mawk -W interactive -v total="$1" '/^  CC / && ++done <= total {
		if (int(done * 10 / total) > tenths)
			printf "    the kernel: %d of %d files\n", done, total
		tenths = int(done * 10 / total)
	}' >&"$PROGRESS_FD"
}

# build_kernel SOURCE ARCH CONFIG TARGET...: build in ./build, from allnoconfig plus CONFIG.
build_kernel() {
	local make lost total

	use_compiler "$2"
	make=(make -C "$1" O="$PWD/build" ARCH="$KARCH" CROSS_COMPILE="$CROSS" -j"$(nproc)")
	logged build.log "${make[@]}" KCONFIG_ALLCONFIG="$3" allnoconfig
	if lost=$(grep '^CONFIG_' "$3" | grep -vxFf build/.config); then
		die "the kernel's configuration dropped: $lost"
	fi

	# A dry run names the files to compile, and then fails for want of them.
	logged build.log "${make[@]}" prepare
	total=$("${make[@]}" --dry-run --keep-going "${@:4}" 2>/dev/null | grep -c "echo '  CC " || true)

	if ! "${make[@]}" "${@:4}" 2>&1 | tee build.log | show_build_progress "$total"; then
		tail -n 20 build.log >&2
		die "the kernel did not build; see $PWD/build.log"
	fi
	echo "$2" >arch
	ln -s "$COMPILER" compiler
}
