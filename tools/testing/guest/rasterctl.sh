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

says() {
	has "$(as_user rasterctl status)" "$1"
}

test_status_says_why_the_screen_is_dark() {
	quietly set blank=on shutdown=on
	says 'amplifier is blanked'
	says 'ADD8502 is shut down'
	put "$SIM/sync" 'separate 15734 60'
	eventually says 'line rate is outside the lock range'
	quietly set sync_source=separate
	put "$SIM/sync" 'composite 31469 60'
	eventually says 'sync_source does not match'
	put "$SIM/xray_input" 1
	eventually says 'X-ray protection has tripped'
	put "$SIM/kb2512/fail" -1
	eventually says 'KB2512 does not answer'
	exits 1 'does not answer' get h_lock
}

test_status_knows_a_silent_amplifier_and_missing_12_volts() {
	put "$SIM/ka2504/fail" -1
	exits 1 'No such device' set contrast=1
	says 'may be dark'
	says 'KA2504 does not answer'
	says 'bus +ka2504-100-006e: No such device'
	put "$SIM/ka2504/fail" 0
	eventually says 'screen +on'

	put "$SIM/kb2512/vcc" 0
	eventually says '12 V may be missing'
	put "$SIM/kb2512/vcc" 1
	quietly set h_drive=off
	says 'state +stopped'
}

test_doctor_finds_a_silent_chip_and_a_faulty_profile() {
	exits 0 'Warning: .*no limit for B\+' doctor
	exits 0 'Cure: add b_plus_max' doctor

	put "$SIM/ka2504/vcc" 0
	exits 1 'Problem: ka2504-100-006e does not answer' doctor
	put "$SIM/ka2504/vcc" 1
	put "$SIM/kb2512/fail" -1
	eventually exits 1 'Problem: kb2512-100-0046 does not answer' doctor
	put "$SIM/kb2512/fail" 0
	eventually exits 0 OK doctor

	quietly save
	echo 'v_sise = 1' >>"$OWN"
	exits 1 "Problem: $OWN:[0-9]+: unknown key" doctor
	exits 1 "Cure: .*$OWN.bak" doctor
	exits 0 "profile +FAULTY.*$OWN:[0-9]+: unknown key" status
}

test_status_and_doctor_tell_of_a_trip_and_of_service_mode() {
	lacks 'MODE IS ON' rasterctl status
	put "$DEFLECTION/service_mode" 1
	exits 0 'service +MODE IS ON' status
	exits 0 'Warning: kb2512-100-0046 is in service mode' doctor

	put "$SIM/xray_input" 1
	put "$SIM/xray_input" 0
	eventually exits 1 'Problem: the X-ray protection of kb2512-100-0046 has tripped' doctor
	lacks 'OK: kb2512' with_status 1 rasterctl doctor
}

test_doctor_says_ok_only_of_what_it_could_try() {
	chgrp video /dev/v4l-subdev*
	chmod 660 /dev/v4l-subdev*
	put "$SIM/ka2504/fail" -1
	as_user rasterctl doctor >doctor.log || true
	has "$(cat doctor.log)" 'Not tried: ka2504-100-006e'
	is "$(grep ^OK doctor.log | cut -d' ' -f2)" kb2512-100-0046
}

test_get_knows_what_is_switched_off() {
	exits 0 '^s_correction +32 +switched off$' get s_correction
	quietly set s_correction_enable=on
	exits 0 '^s_correction +32 +2\.03 %$' get s_correction
}

test_ambiguous_numbers_are_named() {
	put "$DEFLECTION/service_mode" 1
	exits 0 'item 2, 3 x F0; for 2 x F0 write' set forced_frequency=2
	exits 0 '\+5 mV from half the supply, which is 2505 mV' gray --offset +5
	exits 2 'needs a unit: 4.6V or 4.6mV' gray --range 4.6
	exits 0 'range (459[89]|460[012])' gray --range 4.6V
	exits 0 '^cutoff_offset +1 ' set 'cutoff_offset=80 µA'
}

test_get_shows_the_data_sheets_meanings() {
	quietly set contrast=255 green_gain=0 brightness=16 v_size=127 h_position=0
	is "$(rasterctl get contrast red_gain green_gain brightness red_cutoff cutoff_brightness \
		v_size h_position h_duty b_plus upper_dac lower_dac | cut -c30- | cut -d' ' -f1,2 | xargs)" \
		'17.5 dB 13.5 dB 7.5 dB 2.00 V 270 uA 90 uA 3.75 Vpp +10.0 % 60.0 % 4.80 V 4.802 V 0.098 V'
	is "$(rasterctl get | grep -c '^[a-z]')" 51
}

test_set_takes_steps_percentages_and_names() {
	quietly set contrast=+5 brightness=-5 red_gain=50% green_gain=0x10 blue_gain=+999 \
		cutoff_offset=160uA Sync-Source=Separate
	is "$(values contrast brightness red_gain green_gain blue_gain cutoff_offset sync_source)" \
		'133 0 128 16 255 2 1'
	quietly set contrast=default green_gain=+10%
	is "$(values contrast green_gain)" '128 42'
}

test_set_is_one_update_for_each_chip() {
	quietly set red_gain=1 v_size=2 upper_dac=3 blue_gain=4 v_position=5 lower_dac=6
	is "$(traffic)" 'ka2504 02 01 04 04; kb2512 05 82 05; add8502 10 0c; add8502 a0 18'
}

test_set_refuses_clearly_and_sends_nothing() {
	exits 1 'did you mean pincushion\?' set contrast=1 pincusion=3
	exits 1 'brightness takes 0 to 31' set contrast=1 brightness=32
	exits 1 "echo 1 > $DEFLECTION/service_mode" set contrast=1 b_plus=65
	exits 1 'is a status' set xray=0
	exits 2 'not NAME=VALUE' set contrast
	exits 2 'given twice' set contrast=1 contrast=2
	prints_nothing traffic

	put "$DEFLECTION/service_mode" 1
	exits 0 '^b_plus +60 ' set b_plus=60
}

# The example under Equation 3: 4.941 V and 0.244 V
test_gray_trims_offset_and_range_apart() {
	exits 0 'VP0 +4232\.[56] mV +VN0 +382\.5 mV' gray
	exits 0 'upper_dac 1000, lower_dac 100' gray --offset 2593 --range 4697
	is "$(traffic)" 'add8502 1f a0; add8502 a1 90'
	exits 0 'offset 2592\.8 mV, range (399[89]|400[012])' gray --range 4000
	exits 0 'offset (2399|2400)\.. mV, range (399[89]|400[012])' gray --offset -100
	exits 1 'upper DAC spans 2500 to 4998' gray --range 5200
	exits 2 millivolts gray --range wide
}

test_no_command_clears_a_trip() {
	quietly save all.ini
	put "$SIM/xray_input" 1
	put "$SIM/xray_input" 0
	quietly load --service all.ini
	quietly reset --service
	is "$(reading kb2512/outputs xray_latch) $(reading kb2512/outputs xray_resets)" '1 0'
}

test_several_monitors_need_a_device() {
	second_monitor
	exits 2 'pick one with --device' set contrast=1
	exits 2 'pick one with --device' save
	exits 1 "no monitor or chip 'i2c-7'" --device i2c-7 get
	is "$(rasterctl status | grep -c screen)" 4

	quietly --device i2c-101 set contrast=1
	quietly --device kb2512-101-0046 set v_size=2
	quietly -d /dev/v4l-subdev0 set contrast=3
	is "$(cat /sys/bus/i2c/devices/10[01]-006e/controls/contrast | xargs)" '3 1'
	exits 0 'i2c-101.ini' -d i2c-101 save
	exits 1 'does not wire that pin' -d spi101.0 set polarity=1
}

# host/guest_output_test.py parses what this leaves.
test_json_and_pictures_for_the_host() {
	local command

	for command in list status get 'set contrast=+1' gray save diff load reset 'white 5000' \
		doctor 'preview -o /out/live.png' 'set contrst=1'; do
		# shellcheck disable=SC2086 # the command and its arguments
		rasterctl --json $command >"/out/$(echo $command | cut -c1-10 | tr ' /' __).json" ||
			is "$command" 'set contrst=1'
	done
}
