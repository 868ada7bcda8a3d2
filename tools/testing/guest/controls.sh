# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# The controls, through v4l2-ctl, v4l2-compliance, iio_attr and sysfs.

# controls.txt is ABI: name, ID, type, minimum, maximum and default.
test_controls_are_the_published_ones() {
	local dir name

	[ -z "$SIM_PARAMS" ] || { remove_board && start_test_board wired=1; }
	for dir in "$AMP" "$DEFLECTION" "$GRAY"; do
		v4l2-ctl -d "$(v4l2_node "$dir")" -l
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
	v4l2-ctl -d "$(v4l2_node "$AMP")" -c red_gain=200,blue_gain=100
	v4l2-ctl -d "$(v4l2_node "$DEFLECTION")" -c v_size=80,v_position=60
	is "$(cat "$AMP/controls/red_gain")" 200
	write_to "$GRAY/controls/upper_dac" 0x3e8
	is "$(v4l2-ctl -d "$(v4l2_node "$GRAY")" -C upper_dac)" 'upper_dac: 1000'
	# The gains are 0xc8 and 0x64, v_size is 0x50 plus 0x80 for v_ramp, v_position is 0x3c,
	# and 1000 << 2 is 0xfa0.
	is "$(bus_writes)" 'ka2504 02 c8 04 64; kb2512 05 d0 3c; add8502 9f a0'
}

# expect_contrast_event VALUE COMMAND...: runs the command, and fails unless V4L2 then sends a
# control event with that contrast.
expect_contrast_event() {
	local value="$1"
	shift

	v4l2-ctl -d "$(v4l2_node "$AMP")" --wait-for-event ctrl=contrast >events &
	sleep_for 2
	"$@"
	eventually grep -q "value: $value " events
}

test_sysfs_and_v4l2_writes_both_raise_the_control_event() {
	expect_contrast_event 10 write_to "$AMP/controls/contrast" 010
	expect_contrast_event 20 v4l2-ctl -d "$(v4l2_node "$AMP")" -c contrast=20
}

test_sysfs_refuses_bad_input() {
	fails 'out of range' write_to "$AMP/controls/brightness" 32
	fails 'out of range' write_to "$AMP/controls/cutoff_offset" -1
	fails 'Invalid argument' write_to "$AMP/controls/brightness" 1O
	fails 'Invalid argument' write_to "$AMP/resync_interval_ms" soon
	fails 'Permission denied' write_to "$DEFLECTION/controls/b_plus" 65
	fails 'Permission denied' v4l2-ctl -d "$(v4l2_node "$DEFLECTION")" -c b_plus=65
	prints_nothing bus_writes
}

test_failed_write_keeps_the_old_value() {
	write_to "$SIM/ka2504/fail" -1
	fails 'No such device or address' v4l2-ctl -d "$(v4l2_node "$AMP")" -c contrast=1
	is "$(cat "$AMP/controls/contrast")" 128
}

check_v4l2_compliance() {
	local report

	report=$(v4l2-compliance -u "$(v4l2_node "$1")") || fail "$report"
	has "$report" '^Total for .* Succeeded: [1-9][0-9], Failed: 0, Warnings: 0$'
}

test_v4l2_compliance() {
	check_v4l2_compliance "$AMP"
	check_v4l2_compliance "$GRAY"
	check_v4l2_compliance "$DEFLECTION"
	write_to "$DEFLECTION/service_mode" 1
	check_v4l2_compliance "$DEFLECTION"
	is "$(sim_value kb2512/outputs xray_resets)" 0
}

# is_near GOT WANT: fails unless they are within 0.06 mV, since the data sheet's Table V is rounded
# to tenths.
is_near() {
	awk -v a="$1" -v b="$2" 'BEGIN { exit !(a != "" && a - b < 0.06 && b - a < 0.06) }' ||
		fail "got $1, want $2"
}

# iio_value CHANNEL ATTRIBUTE [VALUE]: prints or sets an IIO attribute of the ADD8502.
iio_value() {
	iio_attr -o -c add8502 "$@"
}

test_iio_levels_match_table_v_of_the_data_sheet() {
	local channel=2 level

	for level in VP0=4232.5 VP1=2587.8 VP2=1963.0 VP3=1356.5 VP4=125.2 \
		VN0=382.5 VN1=2073.2 VN2=2762.4 VN3=3469.9 VN4=4774.7; do
		is "$(iio_value "voltage$channel" label)" "${level%=*}"
		is_near "$(iio_value "voltage$channel" input)" "${level#*=}"
		channel=$((channel + 1))
	done
}

# dac_mv CHANNEL: prints the DAC's output in millivolts, by IIO's (raw + offset) x scale.
dac_mv() {
	awk "BEGIN { print ($(iio_value "$1" raw) + $(iio_value "$1" offset)) * $(iio_value "$1" scale) }"
}

test_iio_dacs_are_the_controls() {
	is_near "$(dac_mv voltage0)" 4802.2
	is_near "$(dac_mv voltage1)" 97.7
	iio_value voltage1 raw 100
	is "$(cat "$GRAY/controls/lower_dac")" 100
	# Command a loads lower_dac, and 100 << 2 is 0x190.
	is "$(bus_writes)" 'add8502 a1 90'
	fails . iio_value voltage1 raw 1024
}
