# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Device trees of Raspberry Pis, and the overlays for them.

# shellcheck source=tools/vm/schemas.sh
. "$TOP/tools/vm/schemas.sh"

# compile_overlays DIR: builds the project's overlays in DIR, and the stand-ins of this folder.
compile_overlays() {
	local source

	need make device-tree-compiler
	mkdir -p "$1"
	make -s -C "$TOP/dt-bindings/overlays" O="$1"
	for source in "$TOP"/tools/testing/pi/*.dtso; do
		dtc -@ -q -I dts -O dtb -o "$1/$(basename "$source" .dtso).dtbo" "$source"
	done
	dtc -q -I dts -O dtb -o "$1/overlay_map.dtb" "$TOP/tools/testing/pi/overlay_map.dts"
}

# pi_trees DIR: builds device trees and overlays in DIR. They are mainline's trees, stand-ins for
# those of Raspberry Pi OS (os-*.dtb), the project's overlays, and stand-ins for the firmware's
# overlays.
pi_trees() {
	local dir=$1 here=$TOP/tools/testing/pi board tree

	use_schemas
	need python3-libfdt
	rm -rf "$dir"
	compile_overlays "$dir"

	for board in bcm2835-rpi-zero-w bcm2837-rpi-{zero-2-w,3-b} bcm2711-rpi-4-b; do
		compile_tree "$LINUX/arch/arm/boot/dts/broadcom/$board.dts" "$dir/$board.dtb" -q
		tree=$dir/os-${board#*-rpi-}.dtb
		fdtoverlay -i "$dir/$board.dtb" -o "$tree" "$dir/raspberry-pi-os.dtbo"
		# In some of mainline's trees, the GPIO controller itself claims pins.
		fdtput -d "$tree" /soc/gpio pinctrl-0 pinctrl-names 2>/dev/null || true
	done
	fdtput -t s "$dir/os-4-b.dtb" /i2c-mux0 status disabled
	fdtput -t s "$dir/os-4-b.dtb" /aliases i2c6 "$(fdtget "$dir/os-4-b.dtb" /__symbols__ i2c6)"
	compile_tree "$here/bcm2712-rpi-5-b.dts" "$dir/os-5-b.dtb" -q
}
