# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# rasterctl watch, on QEMU's display.

# shellcheck source=tools/testing/guest/display-lib.sh
. /tests/display-lib.sh
# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

# write_profile [V-SIZE]: replaces the profile in one step. The values that registers_are then
# expects are 64 90 40 for the base, 64 a0 21 at 640x480, and 30 90 40 at 800x600.
write_profile() {
	mkdir -p /var/lib/raster
	printf '%s\n' '[ka2504]' 'contrast = 100' '[kb2512]' "v_size = ${1:-0x10}" \
		'[kb2512 640x480@60]' 'v_size = 0x20' 'v_position = 0x21' \
		'[ka2504 800x600@60]' 'contrast = 0x30' >new.ini
	cp new.ini "$PROFILE.new"
	mv "$PROFILE.new" "$PROFILE"
}

start_watch() {
	write_profile
	run_watch watch.log --json
	watch_pid=$!
	eventually registers_are 64 90 40
}

# QEMU's 640x480 is 59.94 Hz.
test_watch_follows_modes_that_keep_lock() {
	start_watch
	write_to "$SIM/log" ''
	set_mode 640x480
	eventually registers_are 64 a0 21
	is "$(bus_writes)" 'kb2512 05 a0 21'
	set_mode 800x600
	eventually registers_are 30 90 40
	set_mode 1024x768
	eventually registers_are 64 90 40
}

test_settings_come_before_the_picture() {
	start_watch
	write_to "$SIM/log" ''
	write_to "$SIM/sync" none
	set_mode 640x480
	write_to "$SIM/sync" 'separate 31469 60'
	wait_for "$DEFLECTION/status/state" running
	# In order: blank, lower B+ to the safe code, write the mode's size and position, start to
	# raise B+, and rewrite the amplifier, unblanking it last.
	has "$(bus_writes)" \
		'^ka2504 01 80; kb2512 04 20; kb2512 05 a0 21; kb2512 04 21; .*ka2504 00 64 .* 01 00$'
}

test_watch_is_never_drm_master() {
	start_watch
	has "$(cat /sys/kernel/debug/dri/0/clients)" "rasterctl +$watch_pid +0 +n "
	set_mode 640x480
	lacks 'failed|denied' cat modetest.log
	end_mode
	eventually grep -q 'mode: "1280x800"' /sys/kernel/debug/dri/0/state
	eventually registers_are 64 90 40
}

test_watch_handles_a_rebound_driver() {
	start_watch
	set_mode 640x480
	write_to /sys/bus/i2c/drivers/kb2512/unbind 100-0046
	sleep_for 1
	write_to /sys/bus/i2c/drivers/kb2512/bind 100-0046
	eventually registers_are 64 a0 21
}

test_watch_handles_a_replaced_profile() {
	start_watch
	write_profile 0x11
	eventually registers_are 64 91 40
	write_profile 999
	eventually grep -q 'i2c-100.ini:4: .*out of range' watch.log
	set_mode 640x480
	eventually registers_are 64 a0 21
}

test_watch_logs_lock_and_xray() {
	start_watch
	write_to "$SIM/sync" none
	write_to "$SIM/xray_input" 1
	eventually grep -q TRIPPED watch.log
	allow_to_end "$watch_pid"
	kill "$watch_pid"
	wait "$watch_pid"
	cp watch.log /out
}

test_idle_watch_sends_nothing() {
	start_watch
	rasterctl set contrast=5 >/dev/null
	write_to "$SIM/log" ''
	sleep_for 10
	prints_nothing bus_writes
}

test_unsaved_changes_survive_unrelated_events() {
	start_watch
	rasterctl_quiet set red_gain=170 green_gain=160 blue_gain=150
	rasterctl_quiet save
	rasterctl_quiet white 9300
	rasterctl_quiet set contrast=5 green_gain=+1 h_position=6
	rgb_gains >cool

	set_mode 640x480
	eventually registers_are 05 a0 21
	echo typo >>"$PROFILE"
	eventually grep -q "'typo' is not KEY" watch.log
	sed -i '/typo/d; s/^keystone = .*/keystone = 7/; s/^red_gain = 170/red_gain = 171/' \
		"$PROFILE"
	eventually grep -qx 7 "$DEFLECTION/controls/keystone"
	mv "$PROFILE" away.ini
	sleep_for 1
	cp away.ini "$PROFILE"
	write_to /sys/bus/spi/drivers/add8502/unbind spi100.0
	write_to /sys/bus/spi/drivers/add8502/bind spi100.0
	sleep_for 3
	is "$(control_values contrast h_position) $(rgb_gains)" "5 6 $(cat cool)"
}

test_a_save_undoes_nothing_that_follows_it() {
	run_watch watch.log
	eventually grep -q 'is at' watch.log
	rasterctl_quiet save
	sleep_for 1

	kill -STOP $!
	rasterctl_quiet set contrast=1
	rasterctl_quiet save
	rasterctl_quiet set contrast=2
	kill -CONT $!
	sleep_for 3
	is "$(control_values contrast)" 2
}

test_no_command_changes_a_control_unasked() {
	local command before

	start_watch
	rasterctl_quiet save
	rasterctl_quiet set contrast=5 v_size=6 upper_dac=700
	for command in list status get diff doctor gray "check $PROFILE" 'preview -o p.png' \
		'save a.ini' \
		'white 9300 --dry-run' save 'save --mode' 'white 9300' 'set keystone=1' 'gray --range 4V'; do
		before=$(rasterctl get)
		# shellcheck disable=SC2086 # the command and its arguments
		rasterctl_quiet $command
		sleep_for 0.6
		echo "$command:$(rasterctl get | grep -vxF "$before" | awk '{ printf " %s", $1 }')"
	done | grep -v ':$' >changed
	is "$(xargs <changed)" \
		'white 9300: red_gain green_gain blue_gain set keystone=1: keystone gray --range 4V: upper_dac lower_dac'
}

test_a_dead_panel_never_touches_the_crt() {
	mkdir /var/lib/raster
	printf '[add8502]\nupper_dac = 3\n' >/var/lib/raster/spi100.0.ini
	write_to "$SIM/add8502/fail" -1
	start_watch
	write_to "$SIM/log" ''
	sleep_for 5
	prints_nothing bus_writes
	is "$(grep -c '"problem".*add8502' watch.log)" 1

	write_to "$SIM/add8502/fail" 0
	wait_for "$GRAY/controls/upper_dac" 3
}

test_one_watch_serves_two_crts() {
	local other=/sys/bus/i2c/devices/101-0046/controls/v_size

	restart_with_two_boards
	mkdir /var/lib/raster
	printf '%s\n' '[kb2512]' 'v_size = 1' '[kb2512 640x480@60]' 'v_size = 2' \
		>/var/lib/raster/i2c-101.ini
	start_watch
	wait_for "$other" 1
	set_mode 640x480
	wait_for "$other" 2
	eventually registers_are 64 a0 21
	end_mode
	wait_for "$other" 1

	write_to /var/lib/raster/i2c-101.monitor 'connector = VGA-9'
	eventually grep -q "no connector 'VGA-9'" watch.log
	set_mode 640x480
	eventually registers_are 64 a0 21
	is "$(cat "$other")" 1

	rasterctl_quiet -d i2c-101 save --connector Virtual-1 --base
	wait_for "$other" 2
}

test_two_watchers_let_the_console_come_back() {
	start_watch
	run_watch second.log
	eventually grep -q 'is at' second.log

	for _ in 1 2 3; do
		set_mode 640x480
		lacks 'failed|denied' cat modetest.log
		eventually registers_are 64 a0 21
		end_mode
		eventually grep -q 'mode: "1280x800"' /sys/kernel/debug/dri/0/state
		eventually registers_are 64 90 40
	done
}

test_watch_sleeps_while_there_is_no_display_and_finds_a_new_one() {
	local reads

	mount -t tmpfs tmpfs /dev/dri
	trap 'umount /dev/dri 2>/dev/null || true' EXIT
	run_watch watch.log
	eventually grep -q 'no DRM display' watch.log
	reads=$(sed -n 's/^syscr: //p' "/proc/$!/io")
	sleep_for 3
	[ $(($(sed -n 's/^syscr: //p' "/proc/$!/io") - reads)) -lt 100 ]

	umount /dev/dri
	eventually grep -q 'Virtual-1 is at' watch.log
}
