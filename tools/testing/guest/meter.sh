# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# rasterctl white --meter, with a made-up tube behind the simulated amplifier.

# shellcheck source=tools/testing/guest/display-lib.sh
. /tests/display-lib.sh
# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

registers() {
	cat "$SIM/ka2504/registers"
}

test_the_result_is_the_calibration() {
	local balanced

	rasterctl_quiet save
	rasterctl_quiet white D93
	rasterctl_quiet set green_gain=+1
	rasterctl_quiet save
	run_watch watch.log
	eventually grep -q applied watch.log
	rasterctl_quiet set v_size=9

	rasterctl white 0.3000,0.3150 --meter 'fake-meter 5' >report 2>&1
	fake-meter 5 0.3 0.315
	has "$(cat report)" '^Reading  1 of at most 30, at 100 %'
	has "$(cat report)" '^Before at  25 %: .* off by 0\.0[1-9]'
	has "$(cat report)" '^After  at 100 %: .* off by 0\.00[012]'
	has "$(cat report)" 'old trims'
	grep -qx 'xy = 0.3000,0.3150' "$PROFILE"
	grep -qx 'v_size = 64' "$PROFILE"
	is "$(control_values v_size)" 9

	balanced=$(registers)
	rasterctl_exits 0 'Calibrated +\(x 0.3000, y 0.3150\)' white D50
	[ "$(registers)" != "$balanced" ]
	rasterctl_quiet white .3,.315
	is "$(registers)" "$balanced"
	rasterctl_quiet reset
	rasterctl_quiet load
	is "$(registers)" "$balanced"
}

# meter_failing_after_three COMMAND: prints a meter command that takes three readings, and from then
# on runs COMMAND instead.
meter_failing_after_three() {
	rm -f count
	echo "echo >>count; if [ \$(wc -l <count) -le 3 ]; then fake-meter 1; else $1; fi"
}

test_every_failure_puts_the_controls_back() {
	local before cause command

	rasterctl_quiet set red_gain=140 blue_cutoff=100
	before=$(registers)
	while IFS='|' read -r cause command; do
		rasterctl_exits 1 "$cause.*as they were" white D65 --timeout 5 \
			--meter "$(meter_failing_after_three "$command")"
		is "$(registers)" "$before"
	done <<-'END'
		status 3 \(its last line: No instrument|echo No instrument >&2; exit 3
		status 1 \(Diagnostic: Unknown, inappropriate or no instrument detected\)|fake-meter unplugged
		faced the picture.*put the meter's cap on, calibrate again|fake-meter expired
		faced the picture|fake-meter expired; fake-meter 1
		did not finish within 5 s|sleep 777 & sleep 777
		neither spotread's result nor|echo 76,04 80,00
		no light|echo nan 80 87
		no light|echo ' Result is XYZ: 76 -80 87, Yxy: 80 0.3 0.3'
		without end|yes
		was interrupted|kill -INT $PPID; sleep 777
	END
	lacks 'sleep 777' ps

	rasterctl_exits 1 'has changed contrast' white D65 \
		--meter "$(meter_failing_after_three "fake-meter 1; echo 9 >$AMP/controls/contrast")"
	rasterctl_exits 1 'no picture' white D65 \
		--meter "$(meter_failing_after_three "echo none >$SIM/sync; sleep 1; echo 1 1 1")"
	is "$(control_values red_gain green_gain blue_gain blue_cutoff)" '140 128 128 100'
	[ ! -e "$PROFILE" ]
}

test_the_meter_is_told_the_grey_that_is_shown() {
	mkfifo levels answers
	# shellcheck disable=SC2016 # for the meter's shell
	rasterctl white D65 --meter 'echo $RASTER_LEVEL >levels; cat answers' >report 2>&1 &

	is "$(cat levels)" 100
	screendump meter-100
	printf '76.04\t80 87.12\r\n' >answers
	is "$(cat levels)" 25
	screendump meter-25
	kill $!
	wait $! || true
	has "$(cat report)" 'x 0.3127, y 0.3290, Y  80.00, off by 0.000[01]'
}

test_a_pi_5_is_balanced_at_the_grey_that_it_can_show() {
	pretend_pi_5
	rasterctl white 0.3000,0.3150 --meter 'fake-meter 5' >report 2>&1
	fake-meter 5 0.3 0.315

	# With 4 bits, the nearest grey to 25 % is 4 of 15 steps.
	has "$(cat report)" '^After  at  27 %'
	lacks ' 25 %' cat report
}

test_the_meter_is_not_run_if_the_display_profile_or_options_are_unusable() {
	set_mode 640x480
	rasterctl_exits 1 'another program owns the display' white D65 --meter 'touch ran'
	end_mode
	echo 'contrst = 1' >bad.ini
	rasterctl_exits 1 'bad.ini:1' white D65 --profile bad.ini --meter 'touch ran'
	rasterctl_exits 2 'no --from' white D65 --from D93 --meter 'touch ran'
	prints_nothing bus_writes
	[ ! -e ran ]
}
