# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# QEMU's display, for the suites that use it.

# set_mode MODE: a KMS client sets it, and keeps the display until end_mode.
set_mode() {
	end_mode
	modetest -M bochs-drm -s "Virtual-1:$1" <>/run/never >modetest.log 2>&1 &
	keep_running modetest
	client=$!
	eventually grep -q "mode: \"${1%-*}\"" /sys/kernel/debug/dri/0/state
}

end_mode() {
	[ -n "${client:-}" ] || return 0

	may_end "$client"
	kill "$client"
	wait "$client" 2>/dev/null || true
	client=
}

# qemu COMMAND: has its monitor do that, and waits.
qemu() {
	local line

	exec 4<>/dev/monitor
	printf '%s\nprint 61453\n' "$1" >&4
	while read -r line <&4; do
		case $line in 0xf00d*) break ;; esac
	done
	exec 4>&-
}

# screendump NAME: QEMU writes NAME.ppm on the host, for the tests there.
screendump() {
	nap 0.2
	qemu "screendump $1.ppm"
}

# holds CONTRAST SIZE POSITION: the models' registers
holds() {
	is "$(cut -c1-2 "$SIM/ka2504/registers") $(cut -c16-20 "$SIM/kb2512/registers")" "$*"
}

# pretend_pi_5: until the test ends, the display looks like a Raspberry Pi 5's DPI output in the
# manual's format. It still shows all 8 bits, so the tests on the host drop the lower four.
pretend_pi_5() {
	mkdir -p drm/card0/device/of_node tree/panel
	printf 'raspberrypi,rp1dpi\0' >drm/card0/device/of_node/compatible
	printf 'panel-dpi\0' >tree/panel/compatible
	printf '\0\0\20\11' >tree/panel/bus-format
	mount --bind drm /sys/class/drm
	mount --bind tree /sys/firmware/devicetree/base
	trap 'umount /sys/class/drm /sys/firmware/devicetree/base' EXIT
}
