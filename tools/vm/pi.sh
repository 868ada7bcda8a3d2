# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Boots the guest that guest_new has made as a Raspberry Pi 3 B. That has no virtio
# ports, and no way to switch itself off.

# shellcheck source=tools/vm/relocate.sh
. "$TOP/tools/vm/relocate.sh"

# Older ones lack the Pi's I2C and SPI controllers.
fetch_qemu() {
	from_archive "Debian 13's QEMU" "$(dpkg --print-architecture)" "$(release_sources trixie)" \
		root unpack_programs qemu-system-arm
}

# pi_run DTB JOB QEMU-ARGUMENT...: prints the console. Fails as guest_run does.
pi_run() {
	local dtb=$1 job=$2 qemu node
	shift 2

	qemu=$(cached "qemu-$(digest "$TOP/tools/vm/relocate.sh")" fetch_qemu)/root/usr/bin

	# QEMU models neither the watchdog nor enough of USB. Bluetooth has the serial port.
	for node in watchdog@7e100000 usb@7e980000 serial@7e201000/bluetooth; do
		fdtput -t s "$dtb" "/soc/$node" status disabled
	done

	printf '. /raster/board.sh\n%s\n' "$job" >"$GUEST/root/job"
	touch "$GUEST/root/on-console"
	guest_pack
	: >"$GUEST/console.log"

	# With a thread each, the three processors that wait to be started starve the first.
	# The default devices would load the host's QEMU modules, which are of another version.
	(
		cd "$GUEST" || exit
		timeout 300 "$qemu/qemu-system-aarch64" -M raspi3b -accel tcg,thread=single -no-reboot \
			-nodefaults -display none -serial file:console.log -dtb "$dtb" \
			-kernel "$GUEST_KERNEL/image" -initrd initramfs \
			-append "earlycon=pl011,0x3f201000 console=ttyAMA0 loglevel=5 kpti=0" "$@" &
		while kill -0 $! 2>/dev/null && ! grep -qE 'The job has ended|Kernel panic' console.log; do
			sleep 0.5
		done
		kill $! 2>/dev/null || true
		wait
	)
	rm "$GUEST/initramfs"

	tr -d '\r' <"$GUEST/console.log"
	guest_check_log && grep -q '^The job has ended with 0' "$GUEST/console.log"
}
