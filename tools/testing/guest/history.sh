# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# What the owner can learn of a dark screen: from the kernel's log, the trace, status, watch and
# doctor --report.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

TRACING=/sys/kernel/tracing

picture_lines() {
	new_kernel_messages | sed -n 's/.*kb2512 100-0046: \(.*picture.*\)/\1/p'
}

# last_picture_line_is PATTERN
last_picture_line_is() {
	has "$(picture_lines | tail -n 1)" "$1"
}

# is_logged_and_mended CAUSE COMMAND...: the cause must be logged, and the command must bring the
# picture back.
is_logged_and_mended() {
	eventually last_picture_line_is "^no picture for [0-9]+ s: $1"
	shift
	"$@"
	wait_for "$DEFLECTION/status/state" running
	last_picture_line_is '^the picture is back after [0-9]+ s$'
}

start_trace() {
	[ -e $TRACING/trace ] || mount -t tracefs tracefs $TRACING
	write_to $TRACING/events/raster/enable 1
	write_to $TRACING/trace ''
}

# Prints the events since the last call.
traced() {
	sed -n 's/.* raster_\(state\|update\): //p' $TRACING/trace && write_to $TRACING/trace ''
}

test_lost_sync_and_standby_are_logged() {
	prints_nothing picture_lines
	rasterctl_quiet set sync_loss_action=standby
	write_to "$DEFLECTION/standby_delay_ms" 4000
	write_to "$SIM/sync" none
	eventually last_picture_line_is '^no picture for 2 s: sync is missing'
	wait_for "$DEFLECTION/status/state" standby
	is_logged_and_mended standby write_to "$SIM/sync" 'separate 31469 60'
	is "$(picture_lines | wc -l)" 3
}

test_each_other_cause_is_logged() {
	write_to "$SIM/sync" 'separate 91000 85'
	is_logged_and_mended 'the chassis refuses the signal' write_to "$SIM/sync" 'separate 31469 60'
	write_to "$SIM/stuck_low" 1
	is_logged_and_mended 'the I2C bus is stuck' write_to "$SIM/stuck_low" 0
	set_monitor_power 0
	is_logged_and_mended 'the deflection processor does not answer' set_monitor_power 1
	rasterctl_quiet set h_drive=off
	is_logged_and_mended 'the control h_drive is off' rasterctl_quiet set h_drive=on
	write_to "$SIM/xray_input" 1
	sleep_for 0.3
	write_to "$SIM/xray_input" 0
	is_logged_and_mended 'the X-ray protection' write_to "$DEFLECTION/xray_reset" 1
}

test_a_change_of_mode_is_one_line() {
	local before

	before=$(dmesg | wc -l)
	switch_source 48363 60
	switch_source 37500 75 + +
	sleep_for 3
	is "$(($(dmesg | wc -l) - before))" 2
	is "$(picture_lines | grep -cE '^the picture was off for [0-9]{3} ms: the signal has changed$')" 2
}

test_a_brief_fault_is_logged_with_its_own_cause() {
	write_to "$SIM/stuck_low" 1
	sleep_for 0.25
	write_to "$SIM/stuck_low" 0
	eventually last_picture_line_is '(was off for|no picture for) .*: the I2C bus is stuck$'
}

test_a_flapping_signal_is_limited_and_its_end_is_logged() {
	for _ in $(seq 12); do
		switch_source 48363 60
		switch_source 31469 60
	done
	is "$(picture_lines | wc -l)" 10
	sleep_for 60
	last_picture_line_is '^the picture is on, after 14 more losses'
}

test_status_says_since_when_and_names_each_reason() {
	local lost said

	lost=$(date +%s)
	write_to "$SIM/sync" 'separate 91000 85'
	sleep_for 7
	said=$(date -d "$(rasterctl -d i2c-100 status | sed -n 's/^  since *//p')" +%s)
	has "$((said - lost))" '^[012]$'
	has "$(rasterctl -d i2c-100 -j status | xargs)" \
		'since: 20..-..-..T..:..:..\+0000, .*reasons: \[ the signal is outside .*reason_ids: \[ out-of-range \]'
}

test_status_tells_a_blanked_output_from_a_loose_cable() {
	write_to "$SIM/sync" none
	wait_for "$DEFLECTION/status/state" unlocked
	sleep_for 0.5
	rasterctl_exits 0 'check the cable' -d i2c-100 status

	write_to /sys/class/graphics/fb0/blank 4
	rasterctl -d i2c-100 status >status.txt
	write_to /sys/class/graphics/fb0/blank 0
	has "$(cat status.txt)" "the board's video output is switched off"
	lacks cable cat status.txt
}

test_watch_reports_states_and_buses() {
	run_watch watch.log --json
	eventually grep '"event": "state", .*"monitor": "i2c-100", "state": "running"' watch.log

	write_to "$SIM/sync" 'separate 91000 85'
	eventually grep '"state": "out-of-range", .*"reason_ids": \["out-of-range"\]' watch.log
	switch_source 31469 60

	write_to "$SIM/stuck_low" 1
	write_to "$SIM/add8502/fail" -1
	for chip in kb2512-100-0046 ka2504-100-006e add8502-spi100.0; do
		eventually grep "\"chip\": \"$chip\", \"failing\": true, \"errno\": -[1-9]" watch.log
	done
	write_to "$SIM/stuck_low" 0
	write_to "$SIM/add8502/fail" 0
	for chip in kb2512-100-0046 ka2504-100-006e add8502-spi100.0; do
		eventually grep "\"chip\": \"$chip\", \"failing\": false" watch.log
	done
	wait_for "$DEFLECTION/status/state" running
	sleep_for 0.1
	has "$(sed -n 's/.*"i2c-100", "state": "\([a-z-]*\)".*/\1/p' watch.log | uniq | xargs)" \
		'^running unlocked .*out-of-range .*running unlocked settling .*running$'
}

test_watch_blames_no_other_cause_for_a_new_or_lost_signal() {
	run_watch watch.log
	eventually grep 'i2c-100: state running' watch.log

	switch_source 48363 60
	write_to "$SIM/sync" none
	eventually grep 'state unlocked: there is no sync signal' watch.log
	lacks '12 V|lock range' cat watch.log
}

test_watch_reports_a_failure_that_is_over_before_it_looks() {
	run_watch watch.log
	eventually grep 'spi100.0: state running' watch.log

	kill -STOP $!
	write_to "$SIM/add8502/fail" 1
	sleep_for 1.2
	kill -CONT $!
	eventually grep 'the bus works again' watch.log
	is "$(grep -o 'add8502-spi100.0: the bus.*' watch.log | xargs)" \
		'add8502-spi100.0: the bus fails: briefly add8502-spi100.0: the bus works again'
}

test_the_trace_has_changes_and_no_steady_rewrite() {
	start_trace
	sleep_for 1.5
	traced >first
	has "$(cat first)" '^100-006e reason=rewrite result=0 contrast=128 .* blank=0'
	has "$(cat first)" '^100-0046 reason=rewrite result=0 .*b_plus=64 .* sync_loss_action=1'
	sleep_for 3
	prints_nothing traced

	rasterctl_quiet set contrast=200 upper_dac=900
	is "$(traced | xargs)" \
		'100-006e reason=control result=0 contrast=200 spi100.0 reason=control result=0 upper_dac=900'

	write_to "$SIM/sync" 'separate 91000 85'
	wait_for "$DEFLECTION/status/state" out-of-range
	has "$(traced | xargs)" \
		'100-0046 state=unlocked cause=.* 100-006e reason=supervisor result=0 blank=1 .*b_plus=32 .*state=out-of-range cause=out-of-range 100-0046 reason=supervisor result=0 h_drive=0'
}

test_the_trace_of_a_monitor_that_is_off_stays_short() {
	start_trace
	set_monitor_power 0
	sleep_for 3
	has "$(traced)" '^100-0046 reason=retry result=-6'
	sleep_for 3
	prints_nothing traced

	set_monitor_power 1
	wait_for "$DEFLECTION/status/state" running
	has "$(traced)" '^100-0046 reason=retry result=0 h_drive=. h_duty=0 h_position=64 '
}

test_the_report_has_every_part_and_nothing_private() {
	local part

	hostname private-host
	echo 'other 1-0050: private line about kb2512 ' >/dev/kmsg
	rasterctl_quiet set contrast=201
	rasterctl_quiet save
	echo '# private comment' >>"$PROFILE"
	switch_source 48363 60
	mkdir -p /boot/firmware
	printf '%s\n' dtoverlay=private-hat dtparam=private '[0xdeadbeef]' \
		dtoverlay=raster-crt,b_plus=58 '[all]' >/boot/firmware/config.txt
	rasterctl doctor --report >report.txt 2>&1 || echo $? >status.txt
	rasterctl doctor >doctor.txt 2>&1 || is $? "$(cat status.txt)"
	rm -r /boot/firmware

	for part in "^rasterctl: $(rasterctl -V | cut -d' ' -f2)" '^Kernel: [6-9]\.' '^Board: .' \
		'^  samsung,b-plus-safe 32$' '^  compatible "adi,add8502"' \
		'config.txt:4: .* dtoverlay=raster-crt,b_plus=58$' '^  state +running' \
		'contrast +201' '^contrast = 201' 'kb2512 100-0046: the picture was off' \
		'^Could not read: there is no journal' '^Drivers in DKMS: could not be read'; do
		has "$(cat report.txt)" "$part"
	done
	sed '1,/^== Findings/d' report.txt | cmp - doctor.txt
	lacks 'private|deadbeef' cat report.txt
	rasterctl_exits 2 'does not go with --json' doctor --report --json
}
