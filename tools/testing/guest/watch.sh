# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# rasterctl watch, on QEMU's display.

# shellcheck source=tools/testing/guest/display-lib.sh
. /tests/display-lib.sh
# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

write_profile() {
	mkdir -p /var/lib/raster
	printf '%s\n' '[ka2504]' 'contrast = 100' '[kb2512]' "v_size = ${1:-0x10}" \
		'[kb2512 640x480@60]' 'v_size = 0x20' 'v_position = 0x21' \
		'[ka2504 800x600@60]' 'contrast = 0x30' >new.ini
	cp new.ini "$OWN.new"
	mv "$OWN.new" "$OWN"
}

start_watch() {
	write_profile
	run_watch watch.log --json
	watcher=$!
	eventually holds 64 90 40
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
	lacks 'failed|denied' cat modetest.log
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
	may_end "$watcher"
	kill "$watcher"
	wait "$watcher"
	cp watch.log /out
}

test_idle_watch_sends_nothing() {
	start_watch
	rasterctl set contrast=5 >/dev/null
	put "$SIM/log" ''
	nap 10
	prints_nothing traffic
}

test_unsaved_changes_outlast_all_that_does_not_concern_them() {
	start_watch
	quietly set red_gain=170 green_gain=160 blue_gain=150
	quietly save
	quietly white 9300
	quietly set contrast=5 green_gain=+1 h_position=6
	gains >cool

	set_mode 640x480
	eventually holds 05 a0 21
	echo typo >>"$OWN"
	eventually grep -q "'typo' is not KEY" watch.log
	sed -i '/typo/d; s/^keystone = .*/keystone = 7/; s/^red_gain = 170/red_gain = 171/' "$OWN"
	eventually grep -qx 7 "$DEFLECTION/controls/keystone"
	mv "$OWN" away.ini
	nap 1
	cp away.ini "$OWN"
	put /sys/bus/spi/drivers/add8502/unbind spi100.0
	put /sys/bus/spi/drivers/add8502/bind spi100.0
	nap 3
	is "$(values contrast h_position) $(gains)" "5 6 $(cat cool)"
}

test_a_save_undoes_nothing_that_follows_it() {
	run_watch watch.log
	eventually grep -q 'is at' watch.log
	quietly save
	nap 1

	kill -STOP $!
	quietly set contrast=1
	quietly save
	quietly set contrast=2
	kill -CONT $!
	nap 3
	is "$(values contrast)" 2
}

test_no_command_changes_a_control_unasked() {
	local command before

	start_watch
	quietly save
	quietly set contrast=5 v_size=6 upper_dac=700
	for command in list status get diff doctor gray "check $OWN" 'preview -o p.png' 'save a.ini' \
		'white 9300 --dry-run' save 'save --mode' 'white 9300' 'set keystone=1' 'gray --range 4V'; do
		before=$(rasterctl get)
		# shellcheck disable=SC2086 # the command and its arguments
		quietly $command
		nap 0.6
		echo "$command:$(rasterctl get | grep -vxF "$before" | awk '{ printf " %s", $1 }')"
	done | grep -v ':$' >changed
	is "$(xargs <changed)" \
		'white 9300: red_gain green_gain blue_gain set keystone=1: keystone gray --range 4V: upper_dac lower_dac'
}

test_a_dead_panel_never_touches_the_crt() {
	mkdir /var/lib/raster
	printf '[add8502]\nupper_dac = 3\n' >/var/lib/raster/spi100.0.ini
	put "$SIM/add8502/fail" -1
	start_watch
	put "$SIM/log" ''
	nap 5
	prints_nothing traffic
	is "$(grep -c '"problem".*add8502' watch.log)" 1

	put "$SIM/add8502/fail" 0
	wait_for "$GRAY/controls/upper_dac" 3
}

test_one_watch_serves_two_crts() {
	local other=/sys/bus/i2c/devices/101-0046/controls/v_size

	second_monitor
	mkdir /var/lib/raster
	printf '%s\n' '[kb2512]' 'v_size = 1' '[kb2512 640x480@60]' 'v_size = 2' \
		>/var/lib/raster/i2c-101.ini
	start_watch
	wait_for "$other" 1
	set_mode 640x480
	wait_for "$other" 2
	eventually holds 64 a0 21
	end_mode
	wait_for "$other" 1

	put /var/lib/raster/i2c-101.monitor 'connector = VGA-9'
	eventually grep -q "no connector 'VGA-9'" watch.log
	set_mode 640x480
	eventually holds 64 a0 21
	is "$(cat "$other")" 1

	quietly -d i2c-101 save --connector Virtual-1 --base
	wait_for "$other" 2
}

test_two_watchers_let_the_console_come_back() {
	start_watch
	run_watch second.log
	eventually grep -q 'is at' second.log

	for _ in 1 2 3; do
		set_mode 640x480
		lacks 'failed|denied' cat modetest.log
		eventually holds 64 a0 21
		end_mode
		eventually grep -q 'mode: "1280x800"' /sys/kernel/debug/dri/0/state
		eventually holds 64 90 40
	done
}

test_it_sleeps_while_there_is_no_display_and_finds_one_that_comes() {
	local reads

	mount -t tmpfs tmpfs /dev/dri
	trap 'umount /dev/dri 2>/dev/null || true' EXIT
	run_watch watch.log
	eventually grep -q 'no DRM display' watch.log
	reads=$(sed -n 's/^syscr: //p' "/proc/$!/io")
	nap 3
	[ $(($(sed -n 's/^syscr: //p' "/proc/$!/io") - reads)) -lt 100 ]

	umount /dev/dri
	eventually grep -q 'Virtual-1 is at' watch.log
}
