# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The emulated machine for each architecture.

# qemu_machine ARCH: set QEMU to the command, QEMU_CONSOLE to the guest's name
# for its serial port, and QEMU_SERIAL to the device that carries virtio ports.
# shellcheck disable=SC2034 # for the caller
qemu_machine() {
	case $1 in
	arm64)
		need qemu-system-arm
		QEMU=(qemu-system-aarch64 -M virt -cpu cortex-a53)
		QEMU_CONSOLE=ttyAMA0 QEMU_SERIAL=virtio-serial-device
		;;
	armhf)
		need qemu-system-arm
		QEMU=(qemu-system-arm -M 'virt,highmem=off' -cpu cortex-a15)
		QEMU_CONSOLE=ttyAMA0 QEMU_SERIAL=virtio-serial-device
		;;
	amd64)
		need qemu-system-x86
		QEMU=(qemu-system-x86_64 -M q35 -cpu qemu64)
		QEMU_CONSOLE=ttyS0 QEMU_SERIAL=virtio-serial-pci
		;;
	*) die "no machine is known for $1" ;;
	esac

	QEMU+=(-accel tcg -m 1536 -nodefaults -nic none -display none -no-reboot)
}

# qemu_screen window|vnc|vnc:NUMBER: show the guest's display.
qemu_screen() {
	local number=${1#vnc}

	if [[ $1 == window ]]; then
		[[ ${DISPLAY:-}${WAYLAND_DISPLAY:-} ]] || die "there is no desktop for a window; try SCREEN=vnc"
		need qemu-system-gui
		QEMU+=(-display 'gtk,zoom-to-fit=on')
	elif [[ $1 =~ ^vnc(:[0-9]{1,4})?$ ]]; then
		number=$((10#0${number#:}))
		say "The guest's screen is at vnc://127.0.0.1:$((5900 + number))"
		QEMU+=(-vnc "127.0.0.1:$number")
	else
		die "SCREEN is window, vnc or vnc:NUMBER, not '$1'"
	fi
}

# qemu_device_tree DTB OVERLAY...: write the machine's own tree with the
# overlays merged in, and boot with it. Debian's kernels cannot apply one later.
qemu_device_tree() {
	logged "$1.log" "${QEMU[@]}" -machine "dumpdtb=${1//,/,,}"
	merge_overlays "$@"
	QEMU+=(-dtb "$1")
}
