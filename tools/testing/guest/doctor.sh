# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# rasterctl doctor, on boards/properties.dtso and boards/invalid.dtso.

# finds PATTERN...
finds() {
	local pattern

	for pattern; do
		fails "$pattern" rasterctl doctor
	done
}

pretend_installed() {
	mkdir -p "/lib/modules/$(uname -r)"
	printf 'updates/dkms/%s.ko:\n' ka2504 kb2512 add8502 >"/lib/modules/$(uname -r)/modules.dep"
}

test_fast_bus_and_failed_probe() {
	finds 'bus of ka2504-100-006e runs at 400000 Hz' 'i2c_arm_baudrate' \
		'OK: ka2504-101-006e' 'kb2512 driver did not take 102-0046'
}

test_a_bus_on_plain_pins_goes_by_its_delay() {
	finds 'bus of ka2504-103-006e runs at 250000 Hz' 'i2c_gpio_delay_us=5'
	has "$(new_messages)" '103-006e: .*clock-frequency is 250000'
}

test_file_systems_that_forget_saves() {
	finds 'Warning: saves are lost at reboot: /var/lib/raster is in memory'

	load_kernel_modules overlay
	mkdir lower upper work
	mount -t overlay -o "lowerdir=$PWD/lower,upperdir=$PWD/upper,workdir=$PWD/work" root /var/lib
	trap 'umount /var/lib' EXIT
	finds 'is on an overlay file system' raspi-config
	mount -o remount,ro /var/lib
	finds 'nothing can be saved'
}

test_no_permission() {
	fails 'cannot use /dev/v4l-subdev.: Permission denied' as_user rasterctl doctor
	fails 'adduser .* video' as_user rasterctl doctor
}

# An empty folder over the node's stands in for a kernel that makes none.
test_no_subdev_nodes() {
	mount -t tmpfs tmpfs "$GRAY/video4linux"
	trap 'umount "$GRAY/video4linux"' EXIT
	finds 'lacks CONFIG_VIDEO_V4L2_SUBDEV_API' 'CONFIG_VIDEO_CAMERA_SENSOR=y'
}

test_no_device_described() {
	rmmod raster_sim
	finds 'no device is described' 'dtoverlay=raster-crt'
}

test_no_module_for_this_kernel() {
	unload_drivers
	finds "no module ka2504 for this kernel" "apt install linux-headers-$(uname -r | tr + .)"
	pretend_installed
	finds 'sudo modprobe kb2512'
}

# Last: the kernel cannot be told to stop enforcing.
test_unsigned_module_is_refused() {
	unload_drivers
	pretend_installed
	put /sys/module/module/parameters/sig_enforce 1
	fails 'rejected' insmod /raster/raster-core.ko
	finds 'Secure Boot' 'mokutil --import'
}
