# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Helpers for the suites that use QEMU's display.

# set_mode MODE: starts modetest, which sets that video mode and owns the display until end_mode.
set_mode() {
	end_mode
	modetest -M bochs-drm -s "Virtual-1:$1" <>/run/never >modetest.log 2>&1 &
	must_keep_running modetest
	modetest_pid=$!
	eventually grep -q "mode: \"${1%-*}\"" /sys/kernel/debug/dri/0/state
}

# set_custom_mode WIDTH HEIGHT FRAME-HZ TOTAL-LINES: sets a video mode with those timings, as
# set_mode does for a named mode.
set_custom_mode() {
	local total=$(($1 + 96))

	end_mode
	modetest -M bochs-drm -s "Virtual-1:$1,$(($1 + 8)),$(($1 + 16)),$total,$2,$(($2 + 1)),$(($2 + 2)),$4-$3" \
		<>/run/never >modetest.log 2>&1 &
	must_keep_running modetest
	modetest_pid=$!
	eventually grep -qE "mode: .* $1 [0-9 ]+ $4 0x" /sys/kernel/debug/dri/0/state
}

# Ends the modetest that set_mode or set_custom_mode started, if there is one.
end_mode() {
	[ -n "${modetest_pid:-}" ] || return 0

	allow_to_end "$modetest_pid"
	kill "$modetest_pid"
	wait "$modetest_pid" 2>/dev/null || true
	modetest_pid=
}

# qemu_monitor COMMAND: sends a command to QEMU's monitor, and waits until it has been carried out.
qemu_monitor() {
	local line

	exec 4<>/dev/monitor
	# The answer to the second command, 0xf00d, shows that the first is done.
	printf '%s\nprint 61453\n' "$1" >&4
	while read -r line <&4; do
		case $line in 0xf00d*) break ;; esac
	done
	exec 4>&-
}

# screendump NAME: makes QEMU write the screen to NAME.ppm on the host, for the tests in host/.
screendump() {
	sleep_for 0.2
	qemu_monitor "screendump $1.ppm"
}

# registers_are CONTRAST SIZE POSITION: fails unless the KA2504's register 00 and the KB2512's
# registers 05 and 06 have these hex values. SIZE is v_size plus 0x80, the bit of v_ramp. The
# defaults are 80 c0 40.
registers_are() {
	is "$(cut -c1-2 "$SIM/ka2504/registers") $(cut -c16-20 "$SIM/kb2512/registers")" "$*"
}

# Makes the display look like a Raspberry Pi 5's DPI output in the manual's bus format, until the
# test ends. QEMU still shows all 8 bits, so the tests on the host drop the lower four.
pretend_pi_5() {
	mkdir -p drm/card0/device/of_node tree/panel
	printf 'raspberrypi,rp1dpi\0' >drm/card0/device/of_node/compatible
	printf 'panel-dpi\0' >tree/panel/compatible
	# 0x1009 is MEDIA_BUS_FMT_RGB666_1X18.
	printf '\0\0\20\11' >tree/panel/bus-format
	mount --bind drm /sys/class/drm
	mount --bind tree /sys/firmware/devicetree/base
	trap 'umount /sys/class/drm /sys/firmware/devicetree/base' EXIT
}
