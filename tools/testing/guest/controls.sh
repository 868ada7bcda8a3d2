# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# The controls, through v4l2-ctl, v4l2-compliance, iio_attr and sysfs.

# controls.txt is ABI: name, ID, type, minimum, maximum and default.
test_controls_are_the_published_ones() {
	local dir name

	[ -z "$SIM_PARAMS" ] || { remove_board && board wired=1; }
	for dir in "$AMP" "$DEFLECTION" "$GRAY"; do
		v4l2-ctl -d "$(node "$dir")" -l
	done | sed -n 's/ step=1//; s/ value=.*//; s/[a-z]*=//g; s/[():]//g; /0x/p' |
		awk '{ $1 = $1; print }' >listed
	diff /tests/controls.txt listed

	is "$(for name in "$AMP"/controls/* "$DEFLECTION"/controls/* "$GRAY"/controls/*; do
		basename "$name"
	done | sort)" "$(cut -d' ' -f1 listed | grep -vE '_lock|xray' | sort)"
}

test_nodes_are_named_after_their_modules() {
	has "$(cat "$AMP"/video4linux/*/name)" '^ka2504'
	has "$(cat "$DEFLECTION"/video4linux/*/name)" '^kb2512'
	has "$(cat "$GRAY"/video4linux/*/name)" '^add8502'
}

test_v4l2_and_sysfs_share_each_control() {
	v4l2-ctl -d "$(node "$AMP")" -c red_gain=200,blue_gain=100
	v4l2-ctl -d "$(node "$DEFLECTION")" -c v_size=80,v_position=60
	is "$(cat "$AMP/controls/red_gain")" 200
	put "$GRAY/controls/upper_dac" 0x3e8
	is "$(v4l2-ctl -d "$(node "$GRAY")" -C upper_dac)" 'upper_dac: 1000'
	is "$(traffic)" 'ka2504 02 c8 04 64; kb2512 05 d0 3c; add8502 9f a0'
}

# raises VALUE COMMAND...
raises() {
	local value="$1"
	shift

	v4l2-ctl -d "$(node "$AMP")" --wait-for-event ctrl=contrast >events &
	nap 2
	"$@"
	eventually grep -q "value: $value " events
}

test_both_paths_raise_the_event() {
	raises 10 put "$AMP/controls/contrast" 010
	raises 20 v4l2-ctl -d "$(node "$AMP")" -c contrast=20
}

test_sysfs_refuses_bad_input() {
	fails 'out of range' put "$AMP/controls/brightness" 32
	fails 'out of range' put "$AMP/controls/cutoff_offset" -1
	fails 'Invalid argument' put "$AMP/controls/brightness" 1O
	fails 'Invalid argument' put "$AMP/resync_interval_ms" soon
	fails 'Permission denied' put "$DEFLECTION/controls/b_plus" 65
	fails 'Permission denied' v4l2-ctl -d "$(node "$DEFLECTION")" -c b_plus=65
	prints_nothing traffic
}

test_failed_write_keeps_the_old_value() {
	put "$SIM/ka2504/fail" -1
	fails 'No such device or address' v4l2-ctl -d "$(node "$AMP")" -c contrast=1
	is "$(cat "$AMP/controls/contrast")" 128
}

compliant() {
	local report

	report=$(v4l2-compliance -u "$(node "$1")") || fail "$report"
	has "$report" '^Total for .* Succeeded: [1-9][0-9], Failed: 0, Warnings: 0$'
}

test_v4l2_compliance() {
	compliant "$AMP"
	compliant "$GRAY"
	compliant "$DEFLECTION"
	put "$DEFLECTION/service_mode" 1
	compliant "$DEFLECTION"
	is "$(reading kb2512/outputs xray_resets)" 0
}

# near GOT WANT: within 0.06 mV, since Table V prints tenths
near() {
	awk -v a="$1" -v b="$2" 'BEGIN { exit !(a != "" && a - b < 0.06 && b - a < 0.06) }' ||
		fail "got $1, want $2"
}

iio() {
	iio_attr -o -c add8502 "$@"
}

test_iio_levels_are_table_v() {
	local channel=2 level

	for level in VP0=4232.5 VP1=2587.8 VP2=1963.0 VP3=1356.5 VP4=125.2 \
		VN0=382.5 VN1=2073.2 VN2=2762.4 VN3=3469.9 VN4=4774.7; do
		is "$(iio "voltage$channel" label)" "${level%=*}"
		near "$(iio "voltage$channel" input)" "${level#*=}"
		channel=$((channel + 1))
	done
}

dac_mv() {
	awk "BEGIN { print ($(iio "$1" raw) + $(iio "$1" offset)) * $(iio "$1" scale) }"
}

test_iio_dacs_are_the_controls() {
	near "$(dac_mv voltage0)" 4802.2
	near "$(dac_mv voltage1)" 97.7
	iio voltage1 raw 100
	is "$(cat "$GRAY/controls/lower_dac")" 100
	is "$(traffic)" 'add8502 a1 90'
	fails . iio voltage1 raw 1024
}
