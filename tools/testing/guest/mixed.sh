# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests 32-bit rasterctl on a 64-bit kernel.

set_up() {
	:
}

# cure_on SOC KERNEL: prints what doctor advises on a Raspberry Pi with that SoC, whose boot
# partition has that kernel file.
cure_on() {
	rm -rf /boot/firmware
	mkdir -p /boot/firmware
	touch /boot/firmware/config.txt "/boot/firmware/$2"
	printf 'brcm,%s\0' "$1" >tree/compatible
	with_status 1 rasterctl doctor | grep -A 1 'this 32-bit system has no headers'
}

test_arm_64bit_is_advised_only_where_its_kernel_is() {
	mkdir tree
	mount --bind tree /sys/firmware/devicetree/base
	trap 'umount /sys/firmware/devicetree/base; rm -rf /boot' EXIT

	has "$(cure_on bcm2711 kernel7l.img)" 'arm_64bit=0'
	has "$(cure_on bcm2837 kernel7.img)" 'arm_64bit=0'
	lacks arm_64bit cure_on bcm2711 kernel7.img
	lacks arm_64bit cure_on bcm2712 kernel7l.img
}

test_the_tool_sets_a_control() {
	start_test_board
	rasterctl set v_size=9
	# v_size is 9, plus 0x80 for v_ramp.
	has "$(cat "$SIM/kb2512/registers")" ' 89 '
}
