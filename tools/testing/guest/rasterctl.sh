# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# rasterctl's commands against the real drivers.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

test_list_and_status() {
	is "$(rasterctl list | xargs)" \
		'i2c-100 ka2504-100-006e /dev/v4l-subdev0 kb2512-100-0046 /dev/v4l-subdev1 spi100.0 add8502-spi100.0 /dev/v4l-subdev2'
	has "$(rasterctl status)" 'H locked, V locked'
	lacks dark rasterctl status
}

# status_says PATTERN: fails unless rasterctl status, run by an ordinary user, prints a line that
# matches.
status_says() {
	has "$(as_user rasterctl status)" "$1"
}

test_status_says_why_there_is_no_picture() {
	rasterctl_quiet set blank=on shutdown=on
	status_says 'amplifier is blanked'
	status_says 'ADD8502 is shut down'
	write_to "$SIM/sync" 'separate 15734 60'
	eventually status_says 'line rate is outside the lock range'
	rasterctl_quiet set sync_source=separate
	write_to "$SIM/sync" 'composite 31469 60'
	eventually status_says 'sync_source does not match'
	write_to "$SIM/xray_input" 1
	eventually status_says 'X-ray protection has tripped'
	write_to "$SIM/kb2512/fail" -1
	eventually status_says 'KB2512 does not answer'
	rasterctl_exits 1 'does not answer' get h_lock
}

test_status_knows_a_silent_amplifier_and_missing_12_volts() {
	write_to "$SIM/ka2504/fail" -1
	rasterctl_exits 1 'No such device' set contrast=1
	status_says 'may be dark'
	status_says 'KA2504 does not answer'
	status_says 'bus +ka2504-100-006e: No such device'
	write_to "$SIM/ka2504/fail" 0
	eventually status_says 'screen +on'

	write_to "$SIM/kb2512/vcc" 0
	eventually status_says '12 V may be missing'
	write_to "$SIM/kb2512/vcc" 1
	rasterctl_quiet set h_drive=off
	status_says 'state +stopped'
}

test_doctor_finds_a_silent_chip_and_a_faulty_profile() {
	rasterctl_exits 0 'Warning: .*no limit for B\+' doctor
	rasterctl_exits 0 'Cure: add b_plus_max' doctor

	write_to "$SIM/ka2504/vcc" 0
	rasterctl_exits 1 'Problem: ka2504-100-006e does not answer' doctor
	write_to "$SIM/ka2504/vcc" 1
	write_to "$SIM/kb2512/fail" -1
	eventually rasterctl_exits 1 'Problem: kb2512-100-0046 does not answer' doctor
	write_to "$SIM/kb2512/fail" 0
	eventually rasterctl_exits 0 OK doctor

	rasterctl_quiet save
	echo 'v_sise = 1' >>"$PROFILE"
	rasterctl_exits 1 "Problem: $PROFILE:[0-9]+: unknown key" doctor
	rasterctl_exits 1 "Cure: .*$PROFILE.bak" doctor
	rasterctl_exits 0 "profile +FAULTY.*$PROFILE:[0-9]+: unknown key" status
}

test_status_and_doctor_tell_of_a_trip_and_of_service_mode() {
	lacks 'MODE IS ON' rasterctl status
	write_to "$DEFLECTION/service_mode" 1
	rasterctl_exits 0 'service +MODE IS ON' status
	rasterctl_exits 0 'Warning: kb2512-100-0046 is in service mode' doctor

	write_to "$SIM/xray_input" 1
	write_to "$SIM/xray_input" 0
	eventually rasterctl_exits 1 \
		'Problem: the X-ray protection of kb2512-100-0046 has tripped' doctor
	lacks 'OK: kb2512' with_status 1 rasterctl doctor
}

test_doctor_says_ok_only_of_what_it_could_try() {
	chgrp video /dev/v4l-subdev*
	chmod 660 /dev/v4l-subdev*
	write_to "$SIM/ka2504/fail" -1
	as_user rasterctl doctor >doctor.log || true
	has "$(cat doctor.log)" 'Not tried: ka2504-100-006e'
	is "$(grep ^OK doctor.log | cut -d' ' -f2)" kb2512-100-0046
}

test_get_knows_what_is_switched_off() {
	rasterctl_exits 0 '^s_correction +32 +switched off$' get s_correction
	rasterctl_quiet set s_correction_enable=on
	rasterctl_exits 0 '^s_correction +32 +2\.03 %$' get s_correction
}

test_ambiguous_numbers_are_named() {
	write_to "$DEFLECTION/service_mode" 1
	rasterctl_exits 0 'item 2, 3 x F0; for 2 x F0 write' set forced_frequency=2
	rasterctl_exits 0 '\+5 mV from half the supply, which is 2505 mV' gray --offset +5
	rasterctl_exits 2 'needs a unit: 4.6V or 4.6mV' gray --range 4.6
	rasterctl_exits 0 'range (459[89]|460[012])' gray --range 4.6V
	rasterctl_exits 0 '^cutoff_offset +1 ' set 'cutoff_offset=80 µA'
}

test_get_shows_the_data_sheets_meanings() {
	rasterctl_quiet set contrast=255 green_gain=0 brightness=16 v_size=127 h_position=0
	is "$(rasterctl get contrast red_gain green_gain brightness red_cutoff cutoff_brightness \
		v_size h_position h_duty b_plus upper_dac lower_dac | cut -c30- | cut -d' ' -f1,2 | xargs)" \
		'17.5 dB 13.5 dB 7.5 dB 2.00 V 270 uA 90 uA 3.75 Vpp +10.0 % 60.0 % 4.80 V 4.802 V 0.098 V'
	is "$(rasterctl get | grep -c '^[a-z]')" 51
}

test_set_takes_steps_percentages_and_names() {
	rasterctl_quiet set contrast=+5 brightness=-5 red_gain=50% green_gain=0x10 blue_gain=+999 \
		cutoff_offset=160uA Sync-Source=Separate
	is "$(control_values contrast brightness red_gain green_gain blue_gain cutoff_offset \
		sync_source)" '133 0 128 16 255 2 1'
	rasterctl_quiet set contrast=default green_gain=+10%
	is "$(control_values contrast green_gain)" '128 42'
}

test_set_is_one_update_for_each_chip() {
	rasterctl_quiet set red_gain=1 v_size=2 upper_dac=3 blue_gain=4 v_position=5 lower_dac=6
	is "$(bus_writes)" 'ka2504 02 01 04 04; kb2512 05 82 05; add8502 10 0c; add8502 a0 18'
}

test_set_refuses_clearly_and_sends_nothing() {
	rasterctl_exits 1 'did you mean pincushion\?' set contrast=1 pincusion=3
	rasterctl_exits 1 'brightness takes 0 to 31' set contrast=1 brightness=32
	rasterctl_exits 1 "echo 1 > $DEFLECTION/service_mode" set contrast=1 b_plus=65
	rasterctl_exits 1 'is a status' set xray=0
	rasterctl_exits 2 'not NAME=VALUE' set contrast
	rasterctl_exits 2 'given twice' set contrast=1 contrast=2
	prints_nothing bus_writes

	write_to "$DEFLECTION/service_mode" 1
	rasterctl_exits 0 '^b_plus +60 ' set b_plus=60
}

# The first setting is the example under the data sheet's Equation 3: 4.941 V and 0.244 V.
test_gray_trims_offset_and_range_independently() {
	rasterctl_exits 0 'VP0 +4232\.[56] mV +VN0 +382\.5 mV' gray
	rasterctl_exits 0 'upper_dac 1000, lower_dac 100' gray --offset 2593 --range 4697
	is "$(bus_writes)" 'add8502 1f a0; add8502 a1 90'
	rasterctl_exits 0 'offset 2592\.8 mV, range (399[89]|400[012])' gray --range 4000
	rasterctl_exits 0 'offset (2399|2400)\.. mV, range (399[89]|400[012])' gray --offset -100
	rasterctl_exits 1 'upper DAC spans 2500 to 4998' gray --range 5200
	rasterctl_exits 2 millivolts gray --range wide
}

test_no_command_clears_a_trip() {
	rasterctl_quiet save all.ini
	write_to "$SIM/xray_input" 1
	write_to "$SIM/xray_input" 0
	rasterctl_quiet load --service all.ini
	rasterctl_quiet reset --service
	is "$(sim_value kb2512/outputs xray_latch) $(sim_value kb2512/outputs xray_resets)" '1 0'
}

test_several_monitors_need_a_device() {
	restart_with_two_boards
	rasterctl_exits 2 'pick one with --device' set contrast=1
	rasterctl_exits 2 'pick one with --device' save
	rasterctl_exits 1 "no monitor or chip 'i2c-7'" --device i2c-7 get
	is "$(rasterctl status | grep -c screen)" 4

	rasterctl_quiet --device i2c-101 set contrast=1
	rasterctl_quiet --device kb2512-101-0046 set v_size=2
	rasterctl_quiet -d /dev/v4l-subdev0 set contrast=3
	is "$(cat /sys/bus/i2c/devices/10[01]-006e/controls/contrast | xargs)" '3 1'
	rasterctl_exits 0 'i2c-101.ini' -d i2c-101 save
	rasterctl_exits 1 'does not wire that pin' -d spi101.0 set polarity=1
}

# host/guest_output_test.py parses the files that this test leaves in /out.
test_json_and_pictures_for_the_host() {
	local command

	for command in list status get 'set contrast=+1' gray save diff load reset 'white 5000' \
		doctor 'preview -o /out/live.png' 'set contrst=1'; do
		# shellcheck disable=SC2086 # the command and its arguments
		rasterctl --json $command >"/out/$(echo $command | cut -c1-10 | tr ' /' __).json" ||
			is "$command" 'set contrst=1'
	done
}
