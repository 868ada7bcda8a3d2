# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Follows a new user from installing the packages to a restored picture, and on to removing them.
# Each test builds on the one before.

# run_as USER COMMAND...: runs the command as that user.
run_as() {
	runuser -u "$1" -- "${@:2}"
}

unload_board() {
	udevadm settle
	remove_board
}

# Lists every file, except logs, caches, the state of apt and systemd, DKMS's signing key, and the
# backups that dpkg makes at midnight.
list_files() {
	find / -xdev -regextype egrep \
		-regex '/(opt|tmp|var/(tmp|log|cache|backups|lib/(apt|systemd|dkms/mok\..*)))' -prune \
		-o -print | sort
}

# watch_logged PATTERN: waits up to a minute for rasterctl-watch to log a line that matches.
watch_logged() {
	local tries=60

	until journalctl -b -u rasterctl-watch | grep -qE "$1"; do
		((tries--)) || fail "rasterctl-watch did not log '$1'"
		sleep 1
	done
}

# Checks the chips for what test_video_group_adjusts_and_saves sets: contrast 0xc8, red_gain 0x8c,
# h_position 0x46, v_size 0x50 plus 0x80 for v_ramp, and upper_dac.
settings_are_on_the_chips() {
	udevadm settle
	wait_for "$DEFLECTION/status/state" running
	has "$(cat "$SIM/ka2504/registers")" '^c8 00 8c 80 80 '
	has "$(cat "$SIM/kb2512/registers")" '^40 46 00 80 40 d0 40 '
	is "$(sim_value add8502/registers dac_a)" 900
}

test_dkms_builds_the_modules() {
	useradd --groups video owner
	useradd stranger
	mkdir -p /boot/firmware/overlays
	touch /boot/firmware/{config.txt,overlays/raster-mine.dtbo}
	list_files >/opt/files

	apt-get install -qy /opt/raster-dkms_*.deb /opt/rasterctl_*.deb
	has "$(dkms status)" "raster/.*$(uname -r).*installed"
}

test_overlays_are_where_the_firmware_looks() {
	diff -r -x raster.list -x raster-mine.dtbo /usr/share/raster/overlays /boot/firmware/overlays

	echo stale >/boot/firmware/overlays/raster-crt.dtbo
	mkdir /tmp/control
	dpkg-deb --control /opt/raster-dkms_*.deb /tmp/control
	sed '/^# Automatically added/,$d' /tmp/control/postinst | sh -s configure 0.0.1
	cmp {/usr/share/raster,/boot/firmware}/overlays/raster-crt.dtbo
}

test_loading_creates_no_chip() {
	modprobe -a ka2504 kb2512 add8502 raster-chassis raster-sim
	prints_nothing find /sys/bus/{i2c,spi}/devices /sys/kernel/debug/raster-sim -name '*100*' -o -name 'board*'
	fails 'no device is described' rasterctl doctor
	unload_board
}

test_new_device_loads_the_module() {
	modprobe raster-sim boards=1 populate=0
	[[ ! -e /sys/module/kb2512 && ! -e /sys/module/ka2504 ]]
	write_to /sys/bus/i2c/devices/i2c-100/new_device 'kb2512 0x46'
	write_to /sys/bus/i2c/devices/i2c-100/new_device 's1d2504a01 0x6e'
	udevadm settle
	wait_for "$DEFLECTION/status/state" running
	is "$(cat "$DEFLECTION/amplifier")" 100-006e
	systemctl stop rasterctl-watch
	unload_board
	systemctl start rasterctl-watch
}

test_nodes_have_stable_names() {
	echo raster-sim >/etc/modules-load.d/sim.conf
	echo 'options raster-sim boards=1' >/etc/modprobe.d/sim.conf
	modprobe raster-sim
	udevadm settle
	is "$(realpath /dev/raster/ka2504-100-006e)" "$(v4l2_node "$AMP")"
	is "$(realpath /dev/raster/kb2512-100-0046)" "$(v4l2_node "$DEFLECTION")"
	is "$(realpath /dev/raster/add8502-spi100.0)" "$(v4l2_node "$GRAY")"
	run_as owner rasterctl doctor
}

test_video_group_adjusts_and_saves() {
	run_as owner rasterctl set contrast=200 v_size=80 upper_dac=900
	run_as owner v4l2-ctl -d /dev/raster/ka2504-100-006e -c red_gain=140
	run_as owner tee "$DEFLECTION/controls/h_position" <<<70
	run_as owner rasterctl save
	settings_are_on_the_chips
}

test_video_group_gets_no_service() {
	local file

	for file in service_mode xray_reset calibrate controls/{b_plus,h_duty,{forced,free_run}_frequency}; do
		fails 'Permission denied' run_as owner tee "$DEFLECTION/$file" <<<1
	done
	fails 'Permission denied' run_as owner v4l2-ctl -d /dev/raster/kb2512-100-0046 -c b_plus=70
	fails 'root' run_as owner rasterctl load --service
	fails 'Permission denied' run_as stranger rasterctl set contrast=1
	fails 'Permission denied' run_as stranger tee "$AMP/controls/contrast" <<<1
	settings_are_on_the_chips
}

test_a_trip_and_a_reboot() {
	write_to "$SIM/xray_input" 1
	wait_for "$DEFLECTION/status/state" tripped
	touch /run/reboot
}

test_settings_are_back_after_a_reboot() {
	[[ ! -e /run/reboot ]]
	settings_are_on_the_chips
}

test_doctor_tells_of_that_trip_until_it_is_reset() {
	has "$(with_status 1 rasterctl doctor)" 'kb2512-100-0046 tripped at 20..-..-..T..:..:.., and nobody'
	has "$(with_status 0 run_as owner rasterctl doctor)" 'Not tried: whether .* tripped in an earlier'

	with_status 1 rasterctl doctor --report >/tmp/report
	has "$(cat /tmp/report)" '^20.* kernel: kb2512 100-0046: X-ray protection tripped'
	has "$(cat /tmp/report)" '^20.* rasterctl\[[0-9]+\]: .*i2c-100: state running'
	has "$(cat /tmp/report)" '^Drivers in DKMS: raster/'
	lacks "$(uname -n)|systemd|ould not" cat /tmp/report

	write_to "$DEFLECTION/xray_reset" 1
	journalctl --sync
	eventually rasterctl doctor
}

test_neither_udev_nor_watch_is_root_and_both_note_what_they_applied() {
	is "$(stat -c '%U %G %a' /run/raster)" 'root video 2775'
	[[ $(stat -c %u /run/raster/i2c-100.state) != 0 ]]

	sed -i 's/^keystone = .*/keystone = 7/' /var/lib/raster/i2c-100.ini
	wait_for "$DEFLECTION/controls/keystone" 7
	sleep 2
	grep -q ',7,' /run/raster/i2c-100.state
}

test_hardened_watch_sees_chips_mode_and_lock() {
	systemctl is-active rasterctl-watch
	watch_logged 'following kb2512-100-0046'
	watch_logged 'is at [0-9]+x[0-9]+@'
	watch_logged 'applied the settings'
	write_to "$SIM/sync" none
	watch_logged 'h_lock lost'
	systemd-analyze security --threshold=20 rasterctl-watch | tail -n 1
	((PIPESTATUS[0] == 0))
}

test_udev_restores_without_watch() {
	systemctl stop rasterctl-watch
	unload_board
	modprobe raster-sim
	settings_are_on_the_chips
	systemctl start rasterctl-watch
}

# This guest is too slow for steady rates, so the other tests do without a chassis.
test_video_group_degausses() {
	systemctl stop rasterctl-watch
	unload_board
	modprobe raster-sim chassis=1
	udevadm settle
	[[ -e /dev/raster/raster-chassis-raster-chassis.100 ]]
	sleep 10
	fails 'Permission denied' run_as stranger rasterctl degauss
	run_as owner rasterctl degauss
	systemctl start rasterctl-watch
}

test_purge_leaves_only_the_profiles() {
	rm /etc/{modules-load.d,modprobe.d}/sim.conf
	apt-get purge -qy raster-dkms rasterctl
	unload_board
	is "$(list_files | comm -3 /opt/files - | xargs)" \
		"$(echo /var/lib/raster /var/lib/raster/{i2c-100,spi100.0}.{ini,monitor})"
}

test_dkms_installs_from_a_clone() {
	dkms install /opt/raster
	modprobe raster-sim boards=1
	udevadm settle
	wait_for "$DEFLECTION/status/state" running
}
