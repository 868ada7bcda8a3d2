# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# An ADD8502 that follows a panel of the kernel's own driver, on boards/start-values.dtso.
#
# The words are those of the data sheet's Table II: e0 00 is sleep, 1d 70 loads DAC A with 860,
# 21 48 loads DAC B with 82, and a1 48 does that and updates the outputs.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

set_up() {
	insmod /raster/raster-sim.ko
	load_kernel_modules panel
	load_drivers
	wait_for "$DEFLECTION/status/state" running
}

panel_on() {
	insmod /tests/display-controller.ko
}

panel_off() {
	rmmod display_controller
}

# Prints the words, and the changes of PSK and of the supplies, since the last call.
panel_events() {
	awk '$2 == "add8502" && $3 !~ /^(gs|rev|cm|cv)/ { $1 = $2 = ""; print $0 ";" }' "$SIM/log" |
		xargs && write_to "$SIM/log" ''
}

test_the_chip_waits_for_its_panel_and_starts_with_the_boards_codes() {
	sleep_for 1
	has "$(cat "$SIM/add8502/counters")" 'transfers 0'
	is "$(cat "$GRAY/status/state" "$GRAY/controls/shutdown" | xargs)" 'panel-off 0'
	has "$(rasterctl -d spi100.0 -j status | xargs)" 'reason_ids: \[ panel-off \]'

	write_to "$SIM/log" ''
	panel_on
	has "$(panel_events)" '^vdd=1; vl=1; 1d 70; a1 48; psk=1;'
	is "$(cat "$GRAY/status/state")" running
}

test_the_chip_shuts_down_before_the_panel_loses_power() {
	panel_on
	write_to "$GRAY/resync_interval_ms" 0
	write_to "$SIM/log" ''
	panel_off
	is "$(panel_events)" 'e0 00; 1d 70; 21 48; psk=0; vl=0; vdd=0;'
	is "$(cat "$GRAY/controls/shutdown")" 0
}

test_what_is_set_while_the_panel_is_off_arrives_with_its_power() {
	run_watch watch.log
	rasterctl_quiet set upper_dac=800 lower_dac=200
	eventually grep 'spi100.0: state panel-off: the panel is switched off' watch.log
	has "$(cat "$SIM/add8502/counters")" 'transfers 0'

	write_to "$SIM/log" ''
	panel_on
	has "$(panel_events)" '^vdd=1; vl=1; 1c 80; a3 20; psk=1;'
	eventually grep 'spi100.0: state running$' watch.log
}

test_the_shutdown_control_outlasts_the_panels_return() {
	panel_on
	write_to "$GRAY/controls/shutdown" 1
	panel_off
	write_to "$SIM/log" ''
	panel_on
	sleep_for 1
	lacks 'psk=1|(^| )[89af]. ..;' panel_events
	is "$(cat "$GRAY/status/state" "$GRAY/controls/shutdown" | xargs)" 'shutdown 1'
}

test_psk_shuts_the_chip_down_when_the_bus_fails() {
	panel_on
	write_to "$SIM/add8502/fail" -1
	write_to "$SIM/log" ''
	panel_off
	has "$(panel_events)" 'psk=0; vl=0; vdd=0;$'
}

test_a_driver_that_binds_or_unbinds_under_a_running_panel() {
	panel_on
	write_to "$GRAY/resync_interval_ms" 0
	write_to "$SIM/log" ''
	rebind "$GRAY"
	has "$(panel_events)" '^e0 00; psk=0; vl=0; vl=1; 1d 70; a1 48; psk=1;'
}

test_a_suspend_leaves_the_chip_as_its_panel_is() {
	write_to /sys/power/pm_test devices
	write_to /sys/module/suspend/parameters/pm_test_delay 0
	write_to /sys/power/state freeze
	has "$(cat "$SIM/add8502/counters")" 'transfers 0'
	panel_on
	write_to "$SIM/log" ''
	write_to /sys/power/state freeze
	has "$(panel_events)" 'e0 00; psk=0; .*1d 70; a1 48; psk=1;'
}

test_the_times_start_as_the_device_tree_says() {
	is "$(cat "$AMP/resync_interval_ms" "$DEFLECTION/resync_interval_ms" \
		"$GRAY/resync_interval_ms" "$DEFLECTION/standby_delay_ms" | xargs)" '0 250 300 700'

	rasterctl_quiet set sync_loss_action=standby
	write_to "$SIM/sync" none
	sleep_for 1
	is "$(cat "$DEFLECTION/status/state")" standby
}

test_save_and_doctor_give_the_line_for_other_levels() {
	lacks dtparam with_status 0 rasterctl -d spi100.0 save
	rasterctl_quiet set upper_dac=870
	rasterctl_exits 0 'levels 860 and 82 before .*: dtparam=upper_dac=870,lower_dac=82$' \
		-d spi100.0 save
	rasterctl_exits 0 'raster-add8502 in config.txt: dtparam=upper_dac=870,lower_dac=82$' doctor
}
