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

# The exit status of a script that needs something which Debian's archive no longer has
# shellcheck disable=SC2034 # for apt.sh and the test runner
NOT_IN_ARCHIVE=76

# Where progress goes. Whoever sends a step's output to a log keeps this on the terminal.
: "${PROGRESS_FD:=2}"

say() {
	echo "==> $*" >&"$PROGRESS_FD"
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
	[[ $(missing_packages "$@") ]] || return 0

	# Jobs that run side by side take turns.
	(
		flock 9
		mapfile -t missing < <(missing_packages "$@")
		((${#missing[@]} == 0)) || install_packages "${missing[@]}"
	) 9>"$CACHE/host.lock"
}

# missing_packages PACKAGE...: print those that are not installed.
missing_packages() {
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

# host_release: print the code name of the host's release.
host_release() {
	sed -n 's/^VERSION_CODENAME=//p' /etc/os-release | tr -d '"'
}

# apt_error LOG: print, as one line, why the apt command with that output failed. The "E:"
# line does not name an unmet dependency, nor, after a retry, why a connection failed.
apt_error() {
	awk '/ Depends: / && !cause { cause = "unmet dependency:" $0 }
		/^  Could not connect / && !cause { cause = substr($0, 3) }
		/^E: / && !error { error = substr($0, 4) }
		NF { last = $0 }
		END { print cause ? cause : error ? error : last }' "$1" | tr -s ' ' | sed 's/[. ]*$//'
}

install_packages() {
	local run=(as_root env DEBIAN_FRONTEND=noninteractive) log=$CACHE/host.log
	local install=("${run[@]}" apt-get install -y --fix-broken --no-install-recommends
		-o DPkg::Lock::Timeout=600 "$@")

	say "Installing $*"
	as_root true || die "as root, run: apt-get install $*"
	# Finishes an installation that was interrupted.
	logged "$log" "${run[@]}" dpkg --configure -a
	# One update serves a whole set-up. An unreachable third-party source must not stop it.
	[[ $(find "$log.update" -mmin -10 2>/dev/null) ]] ||
		"${run[@]}" apt-get update >"$log.update" 2>&1 || true
	"${install[@]}" >"$log" 2>&1 && return

	# The suites of updates may be half updated; the release's own is not.
	say "apt failed: $(apt_error "$log"); trying the versions in $(host_release) itself"
	"${install[@]}" --target-release "$(host_release)" >"$log.again" 2>&1 && return

	grep -E '^(E:|W: Failed)' "$log.update" >&2 || true
	rm "$log.update"
	die "apt cannot install $*: $(apt_error "$log"). Its whole output is in $log.
On Ubuntu, some of the packages are in universe."
}

# copy_checkout DIR: copy the project's files to DIR, committed or not, but nothing built.
copy_checkout() {
	need rsync
	rsync -a --delete --delete-excluded --exclude=/.git --filter=':- .gitignore' "$TOP/" "$1"
}

# digest FILE...: print a short hash of the files' contents, for the name of a cache folder.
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

# name_architecture ARCH: for a Debian architecture, set KARCH to the kernel's name for it
# and TRIPLET to the compiler's.
# shellcheck disable=SC2034 # for the caller
name_architecture() {
	case $1 in
	arm64) KARCH=arm64 TRIPLET=aarch64-linux-gnu ;;
	armhf) KARCH=arm TRIPLET=arm-linux-gnueabihf ;;
	amd64) KARCH=x86 TRIPLET=x86_64-linux-gnu ;;
	*) die "no compiler is known for $1" ;;
	esac
}

# use_compiler ARCH [RELEASE...]: fetch the compiler, and set COMPILER to its folder and CROSS
# to the prefix of its programs. Also set what name_architecture does.
# shellcheck disable=SC2034 # for the caller
use_compiler() {
	name_architecture "$1"
	COMPILER=$("$TOP/tools/vm/toolchain.sh" "$@")
	CROSS=$COMPILER/bin/$TRIPLET-
}

# use_sysroot DIR: after use_compiler, set SYSROOT_VARIABLES to the arguments for make that build a
# program against the libraries in DIR. Debian's cross compilers look in their own folders first.
# shellcheck disable=SC2034 # for the caller
use_sysroot() {
	local folders=$1/usr/lib/$TRIPLET/pkgconfig:$1/usr/share/pkgconfig

	SYSROOT_VARIABLES=(
		"CC=${CROSS}gcc --sysroot=$1"
		"PKG_CONFIG=env PKG_CONFIG_SYSROOT_DIR=$1 PKG_CONFIG_LIBDIR=$folders pkg-config"
		"CPPFLAGS=-isystem $1/usr/include/$TRIPLET -isystem $1/usr/include"
		"LDFLAGS=-s -B$1/usr/lib/$TRIPLET -Wl,-rpath-link,$1/usr/lib/$TRIPLET"
	)
}
