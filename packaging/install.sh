#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# install.sh [--remove] PART...: installs or removes "modules", "overlays" and
# "rasterctl", where $DESTDIR, $PREFIX and $KDIR say. Saved profiles are never removed.

set -euo pipefail
cd "$(dirname "$0")/.."
PATH=$PATH:/usr/sbin:/sbin
: "${DESTDIR:=}" "${PROFILE_DIR:=/var/lib/raster}"

remove=''
[[ $1 != --remove ]] || { remove=1 && shift; }

# install_or_remove MODE PATH COMMAND...: installs the command's output as $PREFIX/PATH. With
# --remove, deletes that file instead.
install_or_remove() {
	local path=$DESTDIR$PREFIX/$2

	if [[ $remove ]]; then
		rm -fv "$path"
	else
		"${@:3}" >"$scratch"
		install -D -m "$1" "$scratch" "$path"
		echo "installed $path"
	fi
}

# remove_empty_folders PATH...: with --remove, deletes those of these folders of $PREFIX that are
# empty.
remove_empty_folders() {
	local dir

	for dir; do
		[[ -z $remove ]] || rmdir "$DESTDIR$PREFIX/$dir" 2>/dev/null || true
	done
}

# with_paths FILE: prints the file, with this build's paths of rasterctl and of the profiles.
with_paths() {
	local text

	text=$(<"$1")
	text=${text//\/usr\/bin\/rasterctl/"$PREFIX/bin/rasterctl"}
	echo "${text//\/var\/lib\/raster/"$PROFILE_DIR"}"
}

man_page() {
	with_paths tools/rasterctl/rasterctl.1.rst | rst2man
}

# Prints the release of the kernel in $KDIR. It is taken from the path if possible, since the
# headers may be gone by the time that the modules are removed.
kernel_release() {
	if [[ $KDIR =~ ^(/usr)?/lib/modules/([^/]+)/build/?$ ]]; then
		echo "${BASH_REMATCH[2]}"
	else
		cut -d '"' -f 2 "$KDIR/include/generated/utsrelease.h"
	fi
}

part_modules() {
	local release dir

	release=$(kernel_release)
	dir=$DESTDIR/lib/modules/$release

	if [[ $remove ]]; then
		[[ -d $dir/updates/raster ]] || return 0
		rm -rv "$dir/updates/raster"
		rmdir --ignore-fail-on-non-empty "$dir/updates"
	else
		# Kbuild's own depmod step is skipped where the headers lack a System.map.
		# shellcheck disable=SC2086 # several words, or none
		make -C "$KDIR" M="$PWD" $KERNEL_COMPILER MODLIB="$dir" INSTALL_MOD_DIR=updates/raster \
			cmd_depmod=: modules_install
	fi

	[[ $DESTDIR ]] || depmod "$release"
}

part_overlays() {
	local source name copier=$DESTDIR$PREFIX/share/raster/raster-overlays

	[[ -z $remove || $DESTDIR || ! -e $copier ]] || "$copier" remove
	install_or_remove 755 share/raster/raster-overlays cat packaging/raster-overlays
	for source in dt-bindings/overlays/*.dtso; do
		name=$(basename "$source" .dtso).dtbo
		install_or_remove 644 "share/raster/overlays/$name" cat "dt-bindings/overlays/$name"
	done
	remove_empty_folders share/raster/overlays share/raster
	[[ $remove || $DESTDIR ]] || "$copier" install
}

part_rasterctl() {
	local file

	install_or_remove 755 bin/rasterctl cat tools/rasterctl/rasterctl
	if [[ $remove ]] || command -v rst2man >/dev/null; then
		install_or_remove 644 share/man/man1/rasterctl.1 man_page
	fi
	install_or_remove 644 share/bash-completion/completions/rasterctl \
		cat tools/rasterctl/rasterctl.bash
	install_or_remove 644 include/raster-controls.h cat drivers/include/raster-controls.h
	install_or_remove 644 lib/udev/rules.d/70-rasterctl.rules \
		with_paths packaging/rasterctl.rules
	install_or_remove 644 lib/tmpfiles.d/rasterctl.conf with_paths packaging/rasterctl.tmpfiles
	install_or_remove 644 lib/systemd/system/rasterctl-watch.service \
		with_paths packaging/rasterctl-watch.service

	for file in Documentation/*.rst Documentation/{ABI,config,images}/*; do
		install_or_remove 644 "share/doc/rasterctl/${file#*/}" cat "$file"
	done
	remove_empty_folders share/doc/rasterctl/{ABI,config,images,}

	if [[ -z $DESTDIR && -z $remove ]]; then
		install -d -m 2775 -g video "$PROFILE_DIR" /run/raster
		echo "For settings that follow the video mode: systemctl enable --now rasterctl-watch"
	fi
}

scratch=$(mktemp)
trap 'rm -f "$scratch"' EXIT

for part; do
	"part_$part"
done
