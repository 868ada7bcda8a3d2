# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# What every host script shares: paths, messages, host packages and the cache.

set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C
PATH=$PATH:/usr/sbin:/sbin
# The make that called us must not steer the kernel's.
unset MAKEFLAGS MFLAGS MAKELEVEL

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
CACHE=${RASTER_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/raster}
BUILD=$TOP/build
mkdir -p "$CACHE" "$BUILD"

say() {
	echo "==> $*" >&2
}

die() {
	echo "error: $*" >&2
	exit 1
}

# logged FILE COMMAND...: keep a command's output in FILE; show it on failure.
logged() {
	local log=$1
	shift
	"$@" >"$log" 2>&1 && return
	tail -n 40 "$log" >&2
	die "that step failed; its whole output is in $(realpath "$log")"
}

# need PACKAGE...: install those Debian packages that the host lacks.
need() {
	command -v apt-get >/dev/null || die "set-up needs a Debian or Ubuntu host, for: $*"
	[[ $(lacking "$@") ]] || return 0

	# Jobs that run side by side take turns.
	(
		flock 9
		mapfile -t missing < <(lacking "$@")
		((${#missing[@]} == 0)) || install_packages "${missing[@]}"
	) 9>"$CACHE/host.lock"
}

lacking() {
	local package

	for package; do
		[[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
			echo "$package"
	done
}

as_root() {
	if ((EUID)); then
		sudo "$@"
	else
		"$@"
	fi
}

install_packages() {
	local run=(as_root env DEBIAN_FRONTEND=noninteractive)

	say "Installing $*"
	as_root true || die "as root, run: apt-get install $*"
	# Finishes an installation that was interrupted.
	logged "$CACHE/host.log" "${run[@]}" dpkg --configure -a
	# One unreachable third-party source must not stop the set-up.
	"${run[@]}" apt-get update >"$CACHE/host.log" 2>&1 || true
	(logged "$CACHE/host.log" "${run[@]}" apt-get install -y --fix-broken \
		--no-install-recommends -o DPkg::Lock::Timeout=600 "$@") ||
		die "apt cannot install $*; check the host's sources, on Ubuntu also for universe"
}

# copy_checkout DIR: the project's files, committed or not, and nothing built
copy_checkout() {
	need rsync
	rsync -a --delete --delete-excluded --exclude=/.git --filter=':- .gitignore' "$TOP/" "$1"
}

# digest FILE...: a short name for the files' contents.
digest() {
	cat "$@" | sha256sum | cut -c1-10
}

# cached NAME COMMAND...: print the cache folder NAME, first filling it by
# running COMMAND in it unless an earlier run got to the end.
cached() {
	local dir=$CACHE/$1
	shift
	(
		flock 9
		[[ -e $dir/.complete ]] && exit
		rm -rf "$dir"
		mkdir "$dir"
		cd "$dir"
		"$@" >&2
		touch "$dir/.complete"
	) 9>"$dir.lock"
	echo "$dir"
}

# pack DIR: write DIR as an initramfs archive to standard output.
pack() {
	(cd "$1" && find . | sort | cpio --quiet -o -H newc -R 0:0)
}

# merge_overlays DTB OVERLAY...: compile the overlays' sources into that tree.
merge_overlays() {
	local dtb=$1 overlay
	shift

	need device-tree-compiler
	for overlay; do
		dtc -@ -W no-alias_paths -I dts -O dtb -o "$dtb.dtbo" "$overlay"
		fdtoverlay -i "$dtb" -o "$dtb" "$dtb.dtbo"
	done
}

# use_compiler ARCH: for a Debian architecture, install the compiler, and set
# CROSS to its prefix and KARCH to the kernel's name for the architecture.
# shellcheck disable=SC2034 # for the caller
use_compiler() {
	case $1 in
	arm64) KARCH=arm64 CROSS=aarch64-linux-gnu- ;;
	armhf) KARCH=arm CROSS=arm-linux-gnueabihf- ;;
	amd64) KARCH=x86 CROSS=x86_64-linux-gnu- ;;
	*) die "no compiler is known for $1" ;;
	esac

	if [[ $1 == "$(dpkg --print-architecture)" ]]; then
		need gcc
	else
		need "gcc-$(tr _ - <<<"${CROSS%-}")"
	fi
}
