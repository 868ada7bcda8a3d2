# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# rasterctl doctor, on boards/properties.dtso and boards/invalid.dtso.

# doctor_reports PATTERN...: fails unless rasterctl doctor finds a problem, and prints each pattern.
doctor_reports() {
	local pattern

	for pattern; do
		fails "$pattern" rasterctl doctor
	done
}

# Writes a modules.dep that lists the drivers, as if DKMS had installed them.
pretend_installed() {
	mkdir -p "/lib/modules/$(uname -r)"
	printf 'updates/dkms/%s.ko:\n' ka2504 kb2512 add8502 >"/lib/modules/$(uname -r)/modules.dep"
}

test_fast_bus_and_failed_probe() {
	doctor_reports 'bus of ka2504-100-006e runs at 400000 Hz' 'i2c_arm_baudrate' \
		'OK: ka2504-101-006e' 'add8502 driver did not take spi102.0' \
		'kb2512-102-0046 no picture: samsung,b-plus: 128'
}

test_the_speed_of_an_i2c_gpio_bus_comes_from_its_delay() {
	doctor_reports 'bus of ka2504-103-006e runs at 250000 Hz' 'i2c_gpio_delay_us=5'
	has "$(new_kernel_messages)" '103-006e: .*clock-frequency is 250000'
}

test_file_systems_that_forget_saves() {
	doctor_reports 'Warning: saves are lost at reboot: /var/lib/raster is in memory'

	load_kernel_modules overlay
	mkdir lower upper work
	mount -t overlay -o "lowerdir=$PWD/lower,upperdir=$PWD/upper,workdir=$PWD/work" root /var/lib
	trap 'umount /var/lib' EXIT
	doctor_reports 'is on an overlay file system' raspi-config
	mount -o remount,ro /var/lib
	doctor_reports 'nothing can be saved'
}

test_a_missing_heartbeat_gets_a_warning() {
	doctor_reports 'Warning: kb2512-100-0046 has no heartbeat' 'add heartbeat=27'
}

test_no_permission() {
	fails 'cannot use /dev/v4l-subdev.: Permission denied' as_user rasterctl doctor
	fails 'adduser .* video' as_user rasterctl doctor
}

# An empty folder mounted over video4linux stands in for a kernel that creates no subdev nodes.
test_no_subdev_nodes() {
	mount -t tmpfs tmpfs "$GRAY/video4linux"
	trap 'umount "$GRAY/video4linux"' EXIT
	doctor_reports 'lacks CONFIG_VIDEO_V4L2_SUBDEV_API' 'CONFIG_VIDEO_CAMERA_SENSOR=y'
}

test_no_device_described() {
	rmmod raster_sim
	doctor_reports 'no device is described' 'dtoverlay=raster-crt'
}

test_no_module_for_this_kernel() {
	unload_drivers
	doctor_reports "no module ka2504 for this kernel" \
		"apt install linux-headers-$(uname -r | tr + .)"
	pretend_installed
	doctor_reports 'sudo modprobe kb2512'
}

# This test must come last, since signature enforcement cannot be switched off again.
test_unsigned_module_is_refused() {
	unload_drivers
	pretend_installed
	write_to /sys/module/module/parameters/sig_enforce 1
	fails 'rejected' insmod /raster/raster-core.ko
	doctor_reports 'Secure Boot' 'mokutil --import'
}
