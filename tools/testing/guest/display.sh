# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests rasterctl pattern and rasterctl save --mode, on QEMU's display. host/guest_output_test.py
# checks the screendumps.

# shellcheck source=tools/testing/guest/display-lib.sh
. /tests/display-lib.sh
# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

# dump_pattern FILE NAME [LEVEL]: shows that pattern, and takes the screendump FILE.
dump_pattern() {
	local file="$1"
	shift

	rasterctl pattern "$@" >shown &
	eventually grep -q "$1 on Virtual-1 at 1280x800" shown
	screendump "$file"
	kill $!
	wait $!
	rm shown
}

test_patterns_reach_the_screen() {
	local name

	screendump console
	for name in crosshatch ramp cutoff red flicker; do
		dump_pattern "$name" "$name"
	done
	screendump restored
}

test_patterns_on_a_pi_5() {
	pretend_pi_5
	dump_pattern pi5-cutoff cutoff
	dump_pattern pi5-ramp ramp
	dump_pattern pi5-window window 3

	# The padded format, MEDIA_BUS_FMT_RGB666_1X24_CPADHI (0x1015), has all 6 bits.
	printf '\0\0\20\25' >tree/panel/bus-format
	dump_pattern pi5-padded-cutoff cutoff
}

test_pattern_says_why_it_cannot_start() {
	set_mode 640x480
	fails 'another program owns the display' rasterctl pattern white
	fails 'there are crosshatch' rasterctl pattern plaid
	fails "no connector 'VGA-9'" rasterctl pattern white --connector VGA-9
}

test_save_mode_stores_the_differences() {
	rasterctl save >/dev/null
	set_mode 640x480
	rasterctl set v_size=80 >/dev/null
	has "$(rasterctl save --mode)" 'i2c-100.ini for 31.50kHz 525lines -h -v'
	is "$(sed -n '/kHz/,$p' "$PROFILE" | xargs)" '[kb2512 31.50kHz 525lines -h -v] v_size = 80'

	# A plain save must not give this mode's size to the others.
	rasterctl set v_size=81 contrast=7 >/dev/null
	rasterctl save >/dev/null
	is "$(grep -E '^(v_size|contrast)' "$PROFILE" | xargs)" \
		'contrast = 7 v_size = 64 v_size = 81'

	rasterctl reset >/dev/null
	rasterctl load >/dev/null 2>&1
	registers_are 07 d1 40
}
