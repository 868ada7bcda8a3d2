# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# rasterctl doctor, with a Raspberry Pi's device tree laid over the guest's.

TREE=/sys/firmware/devicetree/base
CONFIG=/boot/firmware/config.txt

# write_cells FILE NUMBER...: writes a device tree property of big-endian 32-bit cells.
write_cells() {
	local file="$1" number bytes=''
	shift

	for number; do
		bytes=$bytes$(printf '\\%o' $((number >> 24)) $((number >> 16 & 255)) \
			$((number >> 8 & 255)) $((number & 255)))
	done
	# shellcheck disable=SC2059 # the escapes are the point
	printf "$bytes" >"tree/$file"
}

# write_compatible PATH COMPATIBLE: gives that node a compatible property.
write_compatible() {
	printf '%s\0' "$2" >"tree/$1/compatible"
}

# Mounts a made-up Pi 4 tree over the guest's. It has DPI on GPIO 0 to 21, the I2C bus on 22 and 23,
# HLOCKOUT on 24, and a key on 27.
set_up() {
	mkdir -p tree/gpio/dpi tree/gpio/i2c6/sda tree/gpio/key tree/dpi tree/i2c/deflection \
		tree/keys/up tree/spi /boot/firmware/overlays
	printf 'raspberrypi,4-model-b\0brcm,bcm2711\0' >tree/compatible
	mkdir tree/__overrides__
	printf '\0\0\0\2status\0' | tee tree/__overrides__/spi >tree/__overrides__/i2s
	printf '\0\0\0\2enable?\0' >tree/__overrides__/audio
	write_compatible gpio brcm,bcm2711-gpio
	write_cells gpio/phandle 1
	write_cells 'gpio/#gpio-cells' 2
	write_cells gpio/dpi/phandle 2
	write_cells gpio/dpi/brcm,pins 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21
	write_cells gpio/dpi/brcm,function 6
	write_cells gpio/i2c6/phandle 3
	printf 'gpio22\0gpio23\0' >tree/gpio/i2c6/sda/pins
	write_cells gpio/key/phandle 4
	write_cells gpio/key/brcm,pins 27

	write_compatible dpi brcm,bcm2835-dpi
	write_cells dpi/pinctrl-0 2
	write_compatible i2c brcm,bcm2711-i2c
	write_cells i2c/pinctrl-0 3
	write_compatible i2c/deflection samsung,kb2512
	write_cells i2c/deflection/hlock-gpios 1 24 0
	write_cells i2c/deflection/samsung,h-duty 8
	write_cells i2c/deflection/samsung,b-plus-range 0 62
	write_compatible keys gpio-keys
	write_cells keys/pinctrl-0 4
	write_cells keys/up/gpios 1 27 1
	write_compatible spi brcm,bcm2835-spi
	write_cells spi/cs-gpios 0 1 8 1 1 7 1
	printf 'disabled\0' >tree/spi/status

	cp /tests/overlays/* /boot/firmware/overlays
	printf '%s\r\n' '[all]' dtoverlay=raster-crt,hlock=24 dtparam=h_duty=8,b_plus_max=62 >"$CONFIG"
	mount --bind tree "$TREE"
	trap 'umount "$TREE"; rm -rf /boot /usr/share/raster /etc/flash-kernel /etc/default' EXIT
}

# Prints the findings of rasterctl doctor, except those about missing drivers and devices, which do
# not matter here.
doctor_findings() {
	with_status 1 rasterctl doctor | sed '/no module\|no device/d'
}

# Prints the findings about config.txt and the overlays, each on one line with its cure.
config_findings() {
	doctor_findings | sed -n '/^\(Problem\|Warning\).*\(boot\|raster-\)[^:]/{
		/lost at reboot/d; N; s|\n *| |; s|/boot/firmware/||; p}'
}

# expect_finding PATTERN LINE...: with those lines after the usual ones, there is exactly one finding,
# and it matches.
expect_finding() {
	local pattern="$1" findings
	shift

	cp "$CONFIG" usual
	printf '%s\n' "$@" >>"$CONFIG"
	findings=$(config_findings)
	cp usual "$CONFIG"
	has "$findings" "$pattern"
	[ "$(echo "$findings" | wc -l)" = 1 ] || fail "$findings"
}

test_pins_that_are_claimed_twice() {
	local report

	lacks Problem doctor_findings
	write_cells i2c/deflection/hlock-gpios 1 22 0
	sed -i s/hlock=24/hlock=22/ "$CONFIG"
	rm tree/spi/status
	report=$(doctor_findings)
	has "$report" 'GPIO 7, 8 is claimed twice: by /dpi and by /spi'
	has "$report" 'GPIO 22 is claimed twice: by /i2c and by /i2c/deflection'
	has "$report" 'free on this board: 24, 25, 26$'
	is "$(echo "$report" | grep -c Problem)" 2
}

test_pins_that_a_gpio_line_takes() {
	local report

	# None of these lines is a conflict: each repeats what a device does, sets up an input, or
	# is for another model.
	printf '%s\n' gpio=0-21=a2,np gpio=24,27=ip,pu gpio=24=pd '[pi5]' gpio=22-27=a2 '[all]' \
		>>"$CONFIG"
	lacks Problem doctor_findings

	# Now the firmware drives a video board that the device tree does not describe.
	printf 'disabled\0' >tree/dpi/status
	printf '%s\n' dtoverlay=raster-crt '[pi4]' 'gpio=2-9,12-17=a2' 'gpio=20-25=np,a2' >"$CONFIG"
	report=$(doctor_findings)
	has "$report" "GPIO 22, 23 is claimed twice: by /i2c and by gpio= in $CONFIG:4"
	has "$report" "GPIO 24 is claimed twice: by /i2c/deflection and by gpio= in $CONFIG:4"
	has "$report" 'free on this board: 0, 1, 10, 11, 18, 19, 26$'
}

# findings_for_clock PROCESSOR HZ: prints the findings about that pixel clock on DPI.
findings_for_clock() {
	printf 'raspberrypi,any\0brcm,%s\0' "$1" >tree/compatible
	write_cells panel/panel-timing/clock-frequency "$2"
	doctor_findings | sed -n '/pixel clock/p'
}

test_a_pixel_clock_that_this_pi_cannot_make() {
	mkdir -p tree/panel/panel-timing
	write_compatible panel panel-dpi

	has "$(findings_for_clock bcm2837 25175000)" '^Problem: .* 25.175 MHz and sends 19.2 MHz.* 76 %'
	has "$(findings_for_clock bcm2837 28322000)" '^Problem: .* sends 31.2576 MHz'
	has "$(findings_for_clock bcm2711 3000000)" '^Problem: .* sends 3.37582 MHz'
	has "$(findings_for_clock bcm2711 25175000)" '^Warning: .* 25.175 MHz only on average'
	prints_nothing findings_for_clock bcm2837 50000000
	prints_nothing findings_for_clock bcm2837 33333333
	prints_nothing findings_for_clock bcm2837 9600000
	prints_nothing findings_for_clock bcm2711 27000000
	prints_nothing findings_for_clock bcm2712 25175000
}

test_firmware_kms_gets_a_warning() {
	printf '%s\n' '[pi3]' dtoverlay=vc4-fkms-v3d >>"$CONFIG"
	lacks fkms doctor_findings
	printf '%s\n' '[pi4]' dtoverlay=vc4-fkms-v3d,cma-256 >>"$CONFIG"
	is "$(doctor_findings | grep -c 'Warning: .*config.txt:7: with vc4-fkms-v3d')" 1
}

test_overlays_that_were_not_applied() {
	echo 'include more.txt' >>"$CONFIG"
	printf '%s\n' dtoverlay=raster-chassis dtoverlay=raster-spi '[pi5]' dtoverlay=raster-add8502 \
		'[none]' dtoverlay=raster-i2c >/boot/firmware/more.txt
	rm /boot/firmware/overlays/raster-chassis.dtbo
	printf 'disabled\0' >tree/i2c/status

	is "$(doctor_findings | sed -n 's|Problem: /boot/firmware/||p')" "$(printf '%s\n' \
		'config.txt:2: /i2c/deflection is disabled, or its bus is' \
		'more.txt:1: raster-chassis was not applied: there is no /boot/firmware/overlays/raster-chassis.dtbo' \
		'more.txt:4: raster-add8502 was not applied: it stands under [pi5]' \
		'more.txt:2: raster-spi was not applied')"
}

test_values_that_are_not_in_force() {
	local report

	printf '%s\n' dtparam=h_duty=010 "dtparam=hlock=24,$(printf %090d 0)" dtoverlay=i2c6 \
		dtparam=b_plus_max=58 >>"$CONFIG"
	mkdir -p /usr/share/raster/overlays
	echo newer >/usr/share/raster/overlays/raster-crt.dtbo

	report=$(doctor_findings | xargs -0 | tr -d '\n')
	has "$report" 'config.txt:4: h_duty=010 is not in force +Cure: [^:]*: a leading 0 makes it octal'
	has "$report" 'config.txt:5: the firmware cuts this line at 98'
	has "$report" 'b_plus_max=58 is not in force: [^:]* +Cure: move it to directly below dtoverlay=raster-crt'
	has "$report" 'Warning: .*raster-crt.dtbo is not the one that is installed'
}

test_values_under_a_filter() {
	printf '%s\n' '[pi5]' dtparam=b_plus_max=50 '[0x12345678]' dtparam=h_duty=3 >>"$CONFIG"
	lacks Problem doctor_findings

	# The line for this model counts, although one for another model follows it.
	printf '%s\n' '[all]' '[pi4]' dtparam=b_plus_max=58 '[pi5]' dtparam=b_plus_max=50 >>"$CONFIG"
	has "$(doctor_findings)" 'config.txt:10: b_plus_max=58 is not in force'
}

test_each_line_that_the_firmware_drops_or_cuts_is_named() {
	local dpi=dtoverlay=vc4-kms-dpi-generic

	mkdir tree/timing
	write_cells timing/hactive 640

	expect_finding '^Problem: config.txt:4: the firmware cuts this line' \
		"$dpi$(printf ',hactive=640%.0s' 1 2 3 4 5 6),clock-frequency=25175000"
	expect_finding "^Problem: config.txt:4: .*raster-crt has no parameter 'b-plus'.* b_plus," \
		dtparam=b-plus=40
	expect_finding "^Problem: config.txt:4: .*no parameter 'hsync_invert'.* hsync-invert" \
		"$dpi,hsync_invert"
	expect_finding '^Problem: config.txt:4: hsync-invert=on is not in force' "$dpi,hsync-invert"
	expect_finding '^Problem: config.txt:4: hactive=720 is not in force' "$dpi,hactive=720"
	expect_finding '^Problem: config.txt:4: single_writes=on is not in force' dtparam=single_writes
	expect_finding "^Problem: config.txt:4: .*no parameter ' b_plus'" 'dtparam=h_duty=8, b_plus=40'
	expect_finding '^Problem: config.txt:4: .*comment on a line of its own' 'dtparam=h_duty=8 # mine'
	expect_finding '^Problem: config.txt:4: b_plus=on .*write a decimal number' dtparam=b_plus
	expect_finding '^Problem: config.txt:4: .*begin the line with dtparam=' b_plus=40
	expect_finding "^Problem: config.txt:4: .*knows no 'dtparams'" dtparams=b_plus=40
	expect_finding '^Problem: config.txt:4: .*type it anew' "$(printf '\302\240')dtparam=b_plus=40"
	expect_finding '^Problem: config.txt:5: .*move it to directly below dtoverlay=raster-crt' \
		dtoverlay= dtparam=b_plus=40
	expect_finding "^Problem: config.txt:4: 'raster_chassis' was not applied" \
		dtoverlay=raster_chassis,line_min=31000

	# The tube does not depend on these.
	expect_finding "^Warning: config.txt:4: 'i2c3-pi5' .*rules it out on this model" dtoverlay=i2c3-pi5
	expect_finding "^Warning: config.txt:5: .*the board has no parameter 'sound'" dtoverlay= dtparam=sound
	expect_finding '^Warning: config.txt:4: audio=yes! is not in force' dtparam=audio=yes!
	expect_finding '^Warning: config.txt:4: .*none.txt: No such file' 'include none.txt'

	printf 'd\0t\0' >"$CONFIG"
	has "$(config_findings)" '^Problem: config.txt is not plain text'
}

test_a_chassiss_parameters_below_the_other_overlay() {
	mkdir tree/chassis
	write_compatible chassis raster,crt-chassis
	printf '%s\n' dtparam=band1=35000,caps0=7 dtoverlay=raster-chassis >>"$CONFIG"
	is "$(config_findings | grep -c '^Problem: config.txt:4: .* below dtoverlay=raster-chassis')" 2
}

test_no_line_that_is_right_is_named() {
	printf '%s\0' 1000000012345678 >tree/serial-number
	{
		printf '\357\273\277# %0120d\n' 0
		printf '%s\n' dtparam=audio=on,i2c_arm=off,i2c,spi 'initramfs initrd.img followkernel' \
			"gpu_mem=64 # $(printf %0100d 0)" hdmi_mode:1=4 dtdebug=1 \
			dtoverlay=per-model,pins_22_23 dtoverlay=old-name:pins_22_23 dtparam=i2s=off \
			'  dtoverlay=raster-crt,hlock=17  ' '[pi5]' dtoverlay=raster-i2c,sda=x '[pi4]' \
			dtparam=hlock=0x18,single_writes=off,audio '[0x12345678]' device_tree_param=h_duty=8 \
			'[0x87654321]' dtparam=wrong '[all]' '[cm4]' dtparam=wrong '[all]' '[gpio4=1]' \
			dtoverlay=i2c6 '[all]' dtparam=b_plus_max=62 '[none]' '[pi4]' dtparam=wrong \
			'include none.txt' '[all]' '[tryboot]' dtoverlay=wrong
	} >"$CONFIG"
	prints_nothing config_findings
}

test_ubuntus_folder_of_overlays() {
	printf '%s\n' os_prefix=current/ '[tryboot]' os_prefix=new/ '[all]' >>"$CONFIG"
	mkdir -p /boot/firmware/current/overlays
	prints_nothing config_findings

	touch /boot/firmware/current/overlays/README
	expect_finding '^Problem: .*there is no current/overlays/raster-crt.dtbo.*raster-overlays install'
	mv /boot/firmware/overlays/* /boot/firmware/current/overlays
	prints_nothing config_findings

	mkdir -p /etc/flash-kernel/dtbs/overlays
	expect_finding '^Warning: the next kernel update removes current/overlays/raster-crt.dtbo'
	cp /tests/overlays/raster-crt.dtbo /etc/flash-kernel/dtbs/overlays
	prints_nothing config_findings
}

# The comment is in the head that raspi-firmware's kernel hook writes.
test_debians_generated_file() {
	local custom=/etc/default/raspi-firmware-custom

	echo "# /etc/default/raspi-firmware, $custom or" >>"$CONFIG"
	expect_finding "^Problem: config.txt:2: the next kernel update removes this line .* into $custom"

	mkdir -p /etc/default
	cp "$CONFIG" "$custom"
	prints_nothing config_findings
	has "$(doctor_findings)" "make every change in $custom"
	expect_finding '^Problem: config.txt:5: the next kernel update removes' dtparam=hlock=24
}
