// SPDX-License-Identifier: GPL-2.0-only
/* This reads sysfs alone, so it works for a user who may not open the nodes. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "status.h"
#include "util.h"

static int read_number(const struct chip *chip, const char *file)
{
	char text[STATUS_WORD];

	return read_line(text, sizeof(text), "%s/%s", chip->dir, file) ? atoi(text) : UNSET;
}

void status_read(const struct chip *deflection, struct status *status)
{
	const char *dir = deflection->dir;

	*status = (struct status){ };
	read_line(status->state, STATUS_WORD, "%s/status/state", dir);
	status->xray = !strcmp(status->state, "tripped");

	if (!read_line(status->sync, STATUS_WORD, "%s/status/sync", dir)) {
		status->error = errno;
		return;
	}

	read_line(status->h_polarity, STATUS_WORD, "%s/status/h_polarity", dir);
	read_line(status->v_polarity, STATUS_WORD, "%s/status/v_polarity", dir);
	status->h_lock = read_number(deflection, "status/h_lock") == 1;
	status->v_lock = read_number(deflection, "status/v_lock") == 1;
}

static const char *why_unlocked(const struct chip *deflection, const struct status *status)
{
	int source = read_number(deflection, "controls/sync_source");
	bool composite = !strcmp(status->sync, "composite");

	if (!strcmp(status->sync, "none"))
		return "there is no sync signal: check the cable and the video source";
	if (!strcmp(status->sync, "h-only"))
		return "vertical sync is missing";
	if (!strcmp(status->sync, "v-only"))
		return "horizontal sync is missing";
	if (!status->h_lock)
		return "the line rate is outside the lock range: change the video mode, or calibrate free_run_frequency";
	if (source == (composite ? KB2512_SOURCE_SEPARATE : KB2512_SOURCE_COMPOSITE))
		return "sync_source does not match the signal: rasterctl set sync_source=auto";

	return "the vertical ramp has not locked to the frame rate";
}

static unsigned int deflection_reasons(const struct chip *chip, const char **reasons)
{
	unsigned int count = 0;
	struct status status;

	status_read(chip, &status);

	if (status.xray)
		reasons[count++] = "X-ray protection has tripped: find the cause, then as root write 1 to xray_reset";
	if (status.error)
		reasons[count++] = "the KB2512 does not answer: check its supply and wiring";
	else if (!strcmp(status.state, "unlocked") || !strcmp(status.state, "standby"))
		reasons[count++] = why_unlocked(chip, &status);
	else if (!strcmp(status.state, "settling") || !strcmp(status.state, "restoring"))
		reasons[count++] = "sync has just locked, and the picture is about to return";

	if (!strcmp(status.state, "standby"))
		reasons[count++] = "the deflection is in standby until sync returns";
	if (!read_number(chip, "controls/h_drive"))
		reasons[count++] = "H drive is off: rasterctl set h_drive=on";
	if (!read_number(chip, "controls/v_ramp"))
		reasons[count++] = "the vertical ramp is off: rasterctl set v_ramp=on";

	return count;
}

/* Returns the number of reasons; none if the chips are set to show a picture. */
unsigned int why_dark(const struct chips *chips, const char *monitor,
		      const char *reasons[MAX_REASONS])
{
	unsigned int count = 0;

	for_each_chip(chips, chip) {
		if (chip->kind == KB2512 && !strcmp(chip->monitor, monitor) && !count)
			count = deflection_reasons(chip, reasons);
	}

	for_each_chip(chips, chip) {
		if (strcmp(chip->monitor, monitor) || count > MAX_REASONS - 3)
			continue;

		if (!count && read_number(chip, "blank_hold") == 1)
			reasons[count++] = "the KB2512's driver left with deflection stopped: load it again";
		if (read_number(chip, "controls/blank") == 1)
			reasons[count++] = "the amplifier is blanked: rasterctl set blank=off";
		if (!read_number(chip, "controls/contrast"))
			reasons[count++] = "contrast is 0: rasterctl set contrast=default";
		if (read_number(chip, "controls/shutdown") == 1)
			reasons[count++] = "the ADD8502 is shut down: rasterctl set shutdown=off";
	}

	return count;
}
