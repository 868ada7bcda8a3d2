// SPDX-License-Identifier: GPL-2.0-only
/* This reads sysfs alone, so it works for a user who may not open the nodes. */

#include <errno.h>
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
	status->xray = !strcmp(status->state, "tripped");

	if (!read_first_line(status->sync, STATUS_WORD_SIZE, "%s/status/sync", dir)) {
		status->error = errno;
		return;
	}

	read_first_line(status->h_polarity, STATUS_WORD_SIZE, "%s/status/h_polarity", dir);
	read_first_line(status->v_polarity, STATUS_WORD_SIZE, "%s/status/v_polarity", dir);
	status->h_lock = chip_read_number(deflection, "status/h_lock", UNSET) == 1;
	status->v_lock = chip_read_number(deflection, "status/v_lock", UNSET) == 1;
}

/* The errno that keeps a chip apart from its controls, or 0 */
int status_bus_error(const struct chip *chip)
{
	return labs(chip_read_number(chip, "bus_error", 0));
}

bool status_service_mode(const struct chip *deflection)
{
	return chip_read_number(deflection, "service_mode", UNSET) == 1;
}

/* Whether the board describes a chassis whose driver is not there */
bool status_awaits_chassis(const struct chip_list *monitor)
{
	const struct chip *deflection = chips_first(monitor, KB2512);
	char state[STATUS_WORD_SIZE];

	return deflection &&
	       read_first_line(state, sizeof(state), "%s/status/state", deflection->dir) &&
	       !strcmp(state, "no-chassis");
}

static void because(struct no_picture_reasons *reasons, const char *text)
{
	if (reasons->count < MAX_REASONS)
		reasons->texts[reasons->count++] = text;
}

static void doubt(struct no_picture_reasons *reasons, const char *text)
{
	because(reasons, text);
	reasons->num_uncertain++;
}

static void why_unlocked(const struct chip *deflection, const struct deflection_status *status,
			 struct no_picture_reasons *reasons)
{
	int source = chip_read_number(deflection, "controls/sync_source", UNSET);
	bool composite = !strcmp(status->sync, "composite");
	bool neither = !status->h_lock && !status->v_lock;

	/* The detectors work without 12 V, but for that of V in composite sync. No lock does. */
	if (neither && (!strcmp(status->sync, "separate") || !strcmp(status->sync, "h-only")))
		because(reasons, "sync is there and nothing locks, so the KB2512's 12 V may be missing; or else");

	if (!strcmp(status->sync, "none"))
		because(reasons, "there is no sync signal: check the cable and the video source");
	else if (!strcmp(status->sync, "h-only"))
		because(reasons, "vertical sync is missing");
	else if (!strcmp(status->sync, "v-only"))
		because(reasons, "horizontal sync is missing");
	else if (!status->h_lock)
		because(reasons, "the line rate is outside the lock range: change the video mode, or calibrate free_run_frequency");
	else if (status->v_lock)
		because(reasons, "H drive has just stopped and stays off for half a second, or the driver is calibrating or has yet to reach the chip");
	else if (source == (composite ? KB2512_SOURCE_SEPARATE : KB2512_SOURCE_COMPOSITE))
		because(reasons, "sync_source does not match the signal: rasterctl set sync_source=auto");
	else
		because(reasons, "the vertical ramp has not locked to the frame rate, which must be 50 to 185 Hz; many PAL sources have only 49.7");
}

static bool is_wild(const struct chassis_axis *axis)
{
	return !strcmp(axis->input, "noisy") || !strcmp(axis->input, "too-fast");
}

/* Returns whether the chassis is what keeps the picture away. */
static bool chassis_reasons(const struct chip *chassis, const struct deflection_status *deflection,
			    struct no_picture_reasons *reasons)
{
	unsigned int before = reasons->count;
	struct chassis_status status;

	chassis_read(chassis, &status);

	if (chassis_is_disconnected(&status.line))
		because(reasons, "no H sync reaches the chassis's input, though the KB2512 is locked: check that wire and the divider");
	if (chassis_is_disconnected(&status.frame))
		because(reasons, "no V sync reaches the chassis's input, though the KB2512 is locked: check that wire");
	if (reasons->count > before)
		return true;

	if (is_wild(&status.line) || is_wild(&status.frame))
		because(reasons, "a sync input of the chassis floats, or is far too fast: check its wiring and the divider");
	else if (!strcmp(status.state, "out-of-range"))
		because(reasons, "the signal is outside the chassis's limits, so H drive is off: change the video mode");
	else if (status_bus_error(chassis))
		because(reasons, "the chassis's outputs cannot be set: check the expander's supply and wiring");
	else if (deflection->error)
		return false;
	else if (!strcmp(status.state, "measuring"))
		because(reasons, "the chassis is measuring the signal");
	else if (!strcmp(status.state, "switching"))
		because(reasons, "the S-capacitors wait until the amplifier is blank and B+ is safe");

	return reasons->count > before;
}

static void deflection_reasons(const struct chip *chip, const struct chip *chassis,
			       struct no_picture_reasons *reasons)
{
	struct deflection_status status;
	bool explained;

	status_read(chip, &status);

	if (status.xray)
		because(reasons, "X-ray protection has tripped: find the cause, then as root write 1 to xray_reset");
	if (!strcmp(status.state, "no-chassis"))
		because(reasons, "H drive waits for the chassis's driver: 'rasterctl doctor' says why");

	explained = chassis && chassis_reasons(chassis, &status, reasons);
	if (status.error)
		because(reasons, "the KB2512 does not answer: switch the monitor on, or check its supply and wiring");
	else if (!explained &&
		 (!strcmp(status.state, "unlocked") || !strcmp(status.state, "standby")))
		why_unlocked(chip, &status, reasons);
	else if (!strcmp(status.state, "settling") || !strcmp(status.state, "restoring"))
		because(reasons, "sync has just locked, and the picture is about to return");

	if (!status.error && status_bus_error(chip))
		doubt(reasons, "the KB2512 does not take its settings: check its supply and wiring");

	if (!strcmp(status.state, "standby"))
		because(reasons, "the deflection is in standby until sync returns");
	if (!chip_read_number(chip, "controls/h_drive", UNSET))
		because(reasons, "H drive is off: rasterctl set h_drive=on");
	if (!chip_read_number(chip, "controls/v_ramp", UNSET))
		because(reasons, "the vertical ramp is off: rasterctl set v_ramp=on");
}

static void amplifier_reasons(const struct chip *chip, struct no_picture_reasons *reasons)
{
	if (!reasons->count && chip_read_number(chip, "blank_hold", UNSET) == 1)
		because(reasons, "the amplifier waits for the KB2512's driver: load it");
	if (status_bus_error(chip))
		doubt(reasons, "the KA2504 does not answer: switch the monitor on, or check its supply and wiring");
	if (chip_read_number(chip, "controls/blank", UNSET) == 1)
		because(reasons, "the amplifier is blanked: rasterctl set blank=off");
	if (!chip_read_number(chip, "controls/contrast", UNSET))
		because(reasons, "contrast is 0: rasterctl set contrast=default");
}

static void panel_reasons(const struct chip *chip, struct no_picture_reasons *reasons)
{
	if (status_bus_error(chip))
		doubt(reasons, "the ADD8502 cannot be written: check its bus and supplies");
	if (chip_read_number(chip, "controls/shutdown", UNSET) == 1)
		because(reasons, "the ADD8502 is shut down: rasterctl set shutdown=off");
}

/* There are none if the chips are set to show a picture. */
void status_explain_no_picture(const struct chip_list *monitor, struct no_picture_reasons *reasons)
{
	*reasons = (struct no_picture_reasons){ };

	if (chips_first(monitor, KB2512))
		deflection_reasons(chips_first(monitor, KB2512), chips_first(monitor, CHASSIS),
				   reasons);
	if (chips_first(monitor, KA2504))
		amplifier_reasons(chips_first(monitor, KA2504), reasons);
	else if (chips_first(monitor, CHASSIS) &&
		 board_has_chip(KA2504, monitor->list->monitor_name))
		doubt(reasons, "the KA2504 has no driver, and is left blank when that goes: sudo modprobe ka2504");
	if (chips_first(monitor, ADD8502))
		panel_reasons(chips_first(monitor, ADD8502), reasons);
}
