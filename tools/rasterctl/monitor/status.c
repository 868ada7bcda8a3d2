// SPDX-License-Identifier: GPL-2.0-only
/* Turns the drivers' sysfs status files into reasons why there is no picture. */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/sysfs.h"
#include "monitor/board.h"
#include "monitor/chassis.h"
#include "monitor/status.h"

void status_read(const struct chip *deflection, struct deflection_status *status)
{
	const char *dir = deflection->dir;

	*status = (struct deflection_status){ };
	read_first_line(status->state, STATUS_WORD_SIZE, "%s/status/state", dir);
	read_first_line(status->h_drive, STATUS_WORD_SIZE, "%s/status/h_drive", dir);
	read_first_line(status->heartbeat, STATUS_WORD_SIZE, "%s/status/heartbeat", dir);
	read_first_line(status->config_error, STATUS_LINE_SIZE, "%s/status/config_error", dir);
	status->xray = !strcmp(status->state, "tripped");

	/* This read also fails on a bus whose SDA is stuck low, which shows as "no sync". */
	if (!read_first_line(status->h_polarity, STATUS_WORD_SIZE, "%s/status/h_polarity", dir)) {
		status->error = errno;
		return;
	}

	read_first_line(status->sync, STATUS_WORD_SIZE, "%s/status/sync", dir);
	read_first_line(status->v_polarity, STATUS_WORD_SIZE, "%s/status/v_polarity", dir);
	status->h_lock = chip_read_number(deflection, "status/h_lock", UNSET) == 1;
	status->v_lock = chip_read_number(deflection, "status/v_lock", UNSET) == 1;
}

/* Returns the errno with which the driver fails to write the chip's controls to it, or 0. */
int status_bus_error(const struct chip *chip)
{
	return labs(chip_read_number(chip, "bus_error", 0));
}

bool status_service_mode(const struct chip *deflection)
{
	return chip_read_number(deflection, "service_mode", UNSET) == 1;
}

/* Returns whether the KB2512 answers, and the supervisor keeps the heartbeat off all the same. */
bool status_withholds_12v(const struct chip_list *monitor)
{
	struct deflection_status status = { };

	if (chips_first(monitor, KB2512))
		status_read(chips_first(monitor, KB2512), &status);

	return !status.error && !strcmp(status.heartbeat, "off");
}

static bool has_state(const struct chip *chip, const char *word)
{
	char state[STATUS_WORD_SIZE];

	return chip && read_first_line(state, sizeof(state), "%s/status/state", chip->dir) &&
	       !strcmp(state, word);
}

/* Returns whether the device tree describes a chassis whose driver is not bound. */
bool status_chassis_unbound(const struct chip_list *monitor)
{
	return has_state(chips_first(monitor, KB2512), "no-chassis");
}

/* Returns the chip whose status/state is the state of the whole monitor, or NULL. */
const struct chip *status_state_chip(const struct chip_list *monitor)
{
	return chips_first(monitor, KB2512) ?: chips_first(monitor, ADD8502);
}

static void add_reason(struct no_picture_reasons *reasons, const char *id, const char *text)
{
	if (reasons->count < MAX_REASONS)
		reasons->list[reasons->count++] = (struct no_picture_reason){ id, text };
}

/* Adds a fault with which the picture may or may not be missing. */
static void add_uncertain_reason(struct no_picture_reasons *reasons, const char *id,
				 const char *text)
{
	add_reason(reasons, id, text);
	reasons->num_uncertain++;
}

/* Adds the reasons why the KB2512 is not locked to the signal. */
static void add_unlocked_reasons(const struct chip *deflection,
				 const struct deflection_status *status, const char *connector,
				 struct no_picture_reasons *reasons)
{
	int source = chip_read_number(deflection, "controls/sync_source", UNSET);
	bool composite = !strcmp(status->sync, "composite");
	bool no_lock = !status->h_lock && !status->v_lock;

	if (!strcmp(status->heartbeat, "off") && strcmp(status->sync, "none")) {
		add_reason(reasons, "heartbeat-off",
			   "the heartbeat is off: after any pause it stays off for 2 s, and until H drive may start");
		return;
	}

	/*
	 * The sync detectors work without the 12 V supply, except the one for V in composite sync.
	 * Neither lock works without it.
	 */
	if (no_lock && (!strcmp(status->sync, "separate") || !strcmp(status->sync, "h-only"))) {
		if (!strcmp(status->heartbeat, "on"))
			add_reason(reasons, "no-12v",
				   "sync is there and nothing locks, so the KB2512's 12 V may be missing: check the heartbeat's wire and circuit; or else");
		else
			add_reason(reasons, "no-12v",
				   "sync is there and nothing locks, so the KB2512's 12 V may be missing; or else");
	}

	if (!strcmp(status->sync, "none") && board_output_is_off(connector))
		add_reason(reasons, "output-off",
			   "the board's video output is switched off, as by a screen blanker: press a key");
	else if (!strcmp(status->sync, "none"))
		add_reason(reasons, "no-sync",
			   "there is no sync signal: check the cable and the video source");
	else if (!strcmp(status->sync, "h-only"))
		add_reason(reasons, "no-v-sync",
			   "vertical sync is missing");
	else if (!strcmp(status->sync, "v-only"))
		add_reason(reasons, "no-h-sync",
			   "horizontal sync is missing");
	else if (!status->h_lock)
		add_reason(reasons, "no-h-lock",
			   "the line rate is outside the lock range: change the video mode, or calibrate free_run_frequency");
	else if (status->v_lock)
		add_reason(reasons, "resting",
			   "H drive has just stopped and has to rest, for up to 3 s if the signal keeps coming and going; or the driver is calibrating or has yet to reach the chip");
	else if (source == (composite ? KB2512_SOURCE_SEPARATE : KB2512_SOURCE_COMPOSITE))
		add_reason(reasons, "wrong-sync-source",
			   "sync_source does not match the signal: rasterctl set sync_source=auto");
	else
		add_reason(reasons, "no-v-lock",
			   "the vertical ramp has not locked to the frame rate, which must be 50 to 185 Hz; many PAL sources have only 49.7");
}

static bool input_is_noisy_or_too_fast(const struct chassis_axis *axis)
{
	return !strcmp(axis->input, "noisy") || !strcmp(axis->input, "too-fast");
}

/* Adds the reasons that lie with the chassis. Returns whether there are any. */
static bool add_chassis_reasons(const struct chip *chassis,
				const struct deflection_status *deflection,
				struct no_picture_reasons *reasons)
{
	unsigned int old_count = reasons->count;
	struct chassis_status status;

	chassis_read(chassis, &status);

	if (chassis_is_disconnected(&status.line))
		add_reason(reasons, "h-input-disconnected",
			   "no H sync reaches the chassis's input, though the KB2512 is locked: check that wire and the divider");
	if (chassis_is_disconnected(&status.frame))
		add_reason(reasons, "v-input-disconnected",
			   "no V sync reaches the chassis's input, though the KB2512 is locked: check that wire");
	if (reasons->count > old_count)
		return true;

	if (input_is_noisy_or_too_fast(&status.line) || input_is_noisy_or_too_fast(&status.frame))
		add_reason(reasons, "noisy-input",
			   "a sync input of the chassis floats, or is far too fast: check its wiring and the divider");
	else if (!strcmp(status.state, "out-of-range"))
		add_reason(reasons, "out-of-range",
			   "the signal is outside the chassis's limits: change the video mode");
	else if (status_bus_error(chassis))
		add_reason(reasons, "chassis-failed",
			   "the chassis's outputs cannot be set: check the expander's supply and wiring");
	else if (deflection->error)
		return false;
	else if (!strcmp(status.state, "measuring"))
		add_reason(reasons, "measuring",
			   "the chassis is measuring the signal");
	else if (!strcmp(status.state, "switching"))
		add_reason(reasons, "switching",
			   "the S-capacitors wait until the amplifier is blank and B+ is safe");

	return reasons->count > old_count;
}

/* Adds the reasons that lie with the KB2512, and with the @chassis unless that is NULL. */
static void add_deflection_reasons(const struct chip *chip, const struct chip *chassis,
				   const char *connector, struct no_picture_reasons *reasons)
{
	struct deflection_status status;
	bool explained;

	status_read(chip, &status);

	if (status.xray)
		add_reason(reasons, "xray",
			   "X-ray protection has tripped: find the cause, then as root write 1 to xray_reset");
	if (status.config_error[0]) {
		snprintf(reasons->config_text, sizeof(reasons->config_text),
			 "config.txt or the device tree has a mistake: %s", status.config_error);
		add_reason(reasons, "misconfigured", reasons->config_text);
	} else if (!strcmp(status.state, "no-chassis")) {
		add_reason(reasons, "no-chassis",
			   "the picture waits for the chassis's driver: 'rasterctl doctor' says why");
	}

	explained = chassis && add_chassis_reasons(chassis, &status, reasons);
	if (status.error)
		add_reason(reasons, "no-answer",
			   "the KB2512 does not answer: switch the monitor on, or check its supply and wiring");
	else if (!explained &&
		 (!strcmp(status.state, "unlocked") || !strcmp(status.state, "standby")))
		add_unlocked_reasons(chip, &status, connector, reasons);
	else if (!strcmp(status.state, "settling") || !strcmp(status.state, "restoring"))
		add_reason(reasons, "settling",
			   "sync has just locked, and the picture is about to return");

	if (!status.error && status_bus_error(chip))
		add_uncertain_reason(reasons, "deflection-bus-error",
				     "the KB2512 does not take its settings: check its supply and wiring");

	if (!strcmp(status.state, "standby"))
		add_reason(reasons, "standby",
			   "the deflection is in standby until sync returns");
	if (!chip_read_number(chip, "controls/h_drive", UNSET))
		add_reason(reasons, "h-drive-off",
			   "H drive is off: rasterctl set h_drive=on");
	if (!chip_read_number(chip, "controls/v_ramp", UNSET))
		add_reason(reasons, "v-ramp-off",
			   "the vertical ramp is off: rasterctl set v_ramp=on");
}

static void add_amplifier_reasons(const struct chip_list *monitor,
				  struct no_picture_reasons *reasons)
{
	const struct chip *chip = chips_first(monitor, KA2504);

	if (!reasons->count && chip_read_number(chip, "blank_hold", UNSET) == 1)
		add_reason(reasons, "no-deflection-driver",
			   "the amplifier waits for the KB2512's driver: load it");
	if (status_bus_error(chip) && !status_withholds_12v(monitor))
		add_uncertain_reason(reasons, "amplifier-bus-error",
				     "the KA2504 does not answer: switch the monitor on, or check its supply and wiring");
	if (chip_read_number(chip, "controls/blank", UNSET) == 1)
		add_reason(reasons, "blanked",
			   "the amplifier is blanked: rasterctl set blank=off");
	if (!chip_read_number(chip, "controls/contrast", UNSET))
		add_reason(reasons, "no-contrast",
			   "contrast is 0: rasterctl set contrast=default");
}

static void add_panel_reasons(const struct chip *chip, struct no_picture_reasons *reasons)
{
	if (status_bus_error(chip))
		add_uncertain_reason(reasons, "panel-bus-error",
				     "the ADD8502 cannot be written: check its bus and supplies");
	if (chip_read_number(chip, "controls/shutdown", UNSET) == 1)
		add_reason(reasons, "shutdown",
			   "the ADD8502 is shut down: rasterctl set shutdown=off");
	else if (has_state(chip, "panel-off"))
		add_reason(reasons, "panel-off",
			   "the panel is switched off, as by a screen blanker, and the ADD8502 with it");
}

/* Returns whether the drivers can neither blank the video nor tell that H drive is off. */
static bool picture_may_remain(const struct chip *amplifier, const struct chip *deflection)
{
	struct deflection_status status = { };

	if (deflection)
		status_read(deflection, &status);

	return amplifier && status_bus_error(amplifier) && strcmp(status.h_drive, "off");
}

/*
 * Fills in @reasons. There are none if the chips are set to show a picture. @connector is the video
 * output that feeds the monitor, or NULL if none has been named.
 */
void status_explain_no_picture(const struct chip_list *monitor, const char *connector,
			       struct no_picture_reasons *reasons)
{
	const struct chip *deflection = chips_first(monitor, KB2512);
	const struct chip *amplifier = chips_first(monitor, KA2504);
	const struct chip *chassis = chips_first(monitor, CHASSIS);
	const struct chip *panel = chips_first(monitor, ADD8502);

	*reasons = (struct no_picture_reasons){ };

	if (deflection)
		add_deflection_reasons(deflection, chassis, connector, reasons);
	if (amplifier)
		add_amplifier_reasons(monitor, reasons);
	else if (chassis && board_has_chip(KA2504, monitor->list->monitor_name))
		add_uncertain_reason(reasons, "no-amplifier-driver",
				     "the KA2504 has no driver, and unloading the driver blanks the video: sudo modprobe ka2504");
	if (panel)
		add_panel_reasons(panel, reasons);
	if (picture_may_remain(amplifier, deflection))
		reasons->num_uncertain = reasons->count;
}

/* Adds the arrays "reasons" and "reason_ids" to @object. */
void status_add_reasons_to_json(const struct no_picture_reasons *reasons, json_t *object)
{
	json_t *texts = json_array(), *ids = json_array();

	for (unsigned int i = 0; i < reasons->count; i++) {
		json_array_append_new(texts, json_text(reasons->list[i].text));
		json_array_append_new(ids, json_string(reasons->list[i].id));
	}

	json_object_set_new(object, "reasons", texts);
	json_object_set_new(object, "reason_ids", ids);
}
