# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Patterns and mode memory, on QEMU's display.

# shellcheck source=tools/testing/guest/display-lib.sh
. /tests/display-lib.sh

OWN=/var/lib/raster/i2c-100.ini

write_profile() {
	mkdir -p /var/lib/raster
	printf '%s\n' '[ka2504]' 'contrast = 100' '[kb2512]' "v_size = ${1:-0x10}" \
		'[kb2512 640x480@60]' 'v_size = 0x20' 'v_position = 0x21' \
		'[ka2504 800x600@60]' 'contrast = 0x30' >new.ini
	cp new.ini "$OWN.new"
	mv "$OWN.new" "$OWN"
}

# holds CONTRAST SIZE POSITION: the models' registers
holds() {
	is "$(cut -c1-2 "$SIM/ka2504/registers") $(cut -c16-20 "$SIM/kb2512/registers")" "$*"
}

start_watch() {
	write_profile
	rasterctl --json watch >watch.log &
	watcher=$!
	eventually holds 64 90 40
}

test_patterns_reach_the_screen() {
	local name

	screendump console
	for name in crosshatch ramp cutoff red flicker; do
		rasterctl pattern "$name" >shown &
		eventually grep -q "$name on Virtual-1 at 1280x800" shown
		screendump "$name"
		kill $!
		wait $!
	done
	screendump restored
}

test_pattern_says_who_is_in_the_way() {
	set_mode 640x480
	fails 'another program owns the display' rasterctl pattern white
	fails 'there are crosshatch' rasterctl pattern plaid
	fails "no connector 'VGA-9'" rasterctl pattern white --connector VGA-9
}

# QEMU's 640x480 is 59.94 Hz.
test_watch_follows_modes_that_keep_lock() {
	start_watch
	put "$SIM/log" ''
	set_mode 640x480
	eventually holds 64 a0 21
	is "$(traffic)" 'kb2512 05 a0 21'
	set_mode 800x600
	eventually holds 30 90 40
	set_mode 1024x768
	eventually holds 64 90 40
}

test_settings_come_before_the_picture() {
	start_watch
	put "$SIM/log" ''
	put "$SIM/sync" none
	set_mode 640x480
	put "$SIM/sync" 'separate 31469 60'
	wait_for "$DEFLECTION/status/state" running
	has "$(traffic)" '^ka2504 01 80; kb2512 04 20; kb2512 05 a0 21; kb2512 04 21; .*ka2504 00 64 .* 01 00$'
}

test_watch_never_holds_the_display() {
	start_watch
	has "$(cat /sys/kernel/debug/dri/0/clients)" "rasterctl +$watcher +0 +n "
	set_mode 640x480
	lacks "$(cat modetest.log)" 'failed|denied'
	end_mode
	eventually grep -q 'mode: "1280x800"' /sys/kernel/debug/dri/0/state
	eventually holds 64 90 40
}

test_watch_handles_a_rebound_driver() {
	start_watch
	set_mode 640x480
	put /sys/bus/i2c/drivers/kb2512/unbind 100-0046
	nap 1
	put /sys/bus/i2c/drivers/kb2512/bind 100-0046
	eventually holds 64 a0 21
}

test_watch_handles_a_replaced_profile() {
	start_watch
	write_profile 0x11
	eventually holds 64 91 40
	write_profile 999
	eventually grep -q 'i2c-100.ini:4: .*out of range' watch.log
	set_mode 640x480
	eventually holds 64 a0 21
}

test_watch_logs_lock_and_xray() {
	start_watch
	put "$SIM/sync" none
	put "$SIM/xray_input" 1
	eventually grep -q TRIPPED watch.log
	kill "$watcher"
	wait "$watcher"
	cp watch.log /out
}

test_idle_watch_sends_nothing() {
	start_watch
	rasterctl set contrast=5 >/dev/null
	put "$SIM/log" ''
	nap 10
	is "$(traffic)" ''
}

test_save_mode_stores_the_differences() {
	rasterctl save >/dev/null
	set_mode 640x480
	rasterctl set v_size=80 >/dev/null
	has "$(rasterctl save --mode)" 'i2c-100.ini for 640x480@60'
	is "$(sed -n '/@/,$p' "$OWN" | xargs)" '[kb2512 640x480@60] v_size = 80'

	# A plain save must not give this mode's size to the others.
	rasterctl set v_size=81 contrast=7 >/dev/null
	rasterctl save >/dev/null
	is "$(grep -E '^(v_size|contrast)' "$OWN" | xargs)" 'contrast = 7 v_size = 64 v_size = 81'

	rasterctl reset >/dev/null
	rasterctl load >/dev/null 2>&1
	holds 07 d1 40
}
