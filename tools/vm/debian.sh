# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# A whole Debian system in QEMU, of the host's release and architecture, with
# systemd, udev and kernel headers. It may reboot; its disk is new for each run.

# shellcheck source=tools/vm/apt.sh
. "$TOP/tools/vm/apt.sh"
# shellcheck source=tools/vm/qemu.sh
. "$TOP/tools/vm/qemu.sh"

# debian_bootstrap PACKAGE...: for from_archive; makes root.tar.
debian_bootstrap() {
	# shellcheck disable=SC2016 # for the hook's shell
	as_root mmdebstrap --variant=apt --include="$*" \
		--customize-hook='copy-in ../job.service /etc/systemd/system' \
		--customize-hook='chroot "$1" systemctl enable job' \
		"$(host_release)" - "$APT_STATE/sources.list" >root.tar 2>"$APT_STATE/log" && return

	! grep -qE 'Failed to fetch|Unable to locate|Depends:' "$APT_STATE/log" || apt_failed
	die "mmdebstrap failed; see $APT_STATE/log"
}

# debian_build ARCH PACKAGE...
debian_build() {
	cat >job.service <<-'END'
		[Unit]
		After=multi-user.target
		[Service]
		ExecStartPre=tar -xmf /dev/vdb -C /opt
		ExecStart=bash -c 'bash /opt/job 2>&1 | cat >/dev/virtio-ports/output'
		IgnoreSIGPIPE=no
		FailureAction=poweroff
		[Install]
		WantedBy=multi-user.target
	END

	from_archive "a whole Debian system" "$1" "$(release_sources "$(host_release)")" system \
		debian_bootstrap systemd-sysv dbus udev "linux-image-$1" "linux-headers-$1" "${@:2}"

	tar -xOf system/root.tar --wildcards './boot/vmlinuz-*' >image
	tar -xOf system/root.tar --wildcards './boot/initrd.img-*' >initrd
	logged log genext2fs -z -B 4096 -b 786432 -N 131072 -a system/root.tar disk
	rm -r system
}

# debian_run DIR PACKAGE...: at each boot, unpack DIR/payload into /opt and run
# /opt/job, until that powers off.
debian_run() {
	local dir=$1 arch system
	shift

	need mmdebstrap genext2fs
	arch=$(dpkg --print-architecture)
	system=$(cached "debian-$(digest "${BASH_SOURCE[0]}" - <<<"$*")" debian_build "$arch" "$@")
	tar -cf "$dir/payload.tar" --owner=0 --group=0 -C "$dir/payload" .

	qemu_machine "$arch"
	(cd "$dir" && timeout --foreground 7200 "${QEMU[@]}" -action reboot=reset -smp "$(nproc)" \
		-kernel "$system/image" -initrd "$system/initrd" \
		-append "console=$QEMU_CONSOLE root=/dev/vda rw" -serial file:console.log \
		-drive "file=${system//,/,,}/disk,format=raw,if=virtio,snapshot=on" \
		-drive file=payload.tar,format=raw,if=virtio,readonly=on \
		-device bochs-display,romfile= -device "$QEMU_SERIAL" \
		-chardev file,id=output,path=/dev/stdout,append=on \
		-device virtserialport,chardev=output,name=output) | cat
}
