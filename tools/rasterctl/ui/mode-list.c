// SPDX-License-Identifier: GPL-2.0-only
/* Collects the video modes that the menu may switch to, and checks them against the limits. */

#include <math.h>
#include <stdlib.h>

#include "base/report.h"
#include "monitor/chassis.h"
#include "ui/mode-list.h"

/* A monitor is assumed to accept line rates within this fraction of the one that it is showing. */
#define LINE_RATE_TOLERANCE	0.02

static void add_mode(struct mode_list *mode_list, const drmModeModeInfo *timings)
{
	for (unsigned int i = 0; i < mode_list->count; i++) {
		if (timings_are_same(&mode_list->modes[i], timings))
			return;
	}

	if (mode_list->count < MAX_LISTED_MODES)
		mode_list->modes[mode_list->count++] = *timings;
}

int mode_list_add_modelines(struct mode_list *mode_list, const char * const *modelines)
{
	drmModeModeInfo timings;

	for (; *modelines; modelines++) {
		if (timings_parse(*modelines, &timings))
			return BAD_USAGE;
		add_mode(mode_list, &timings);
	}

	return 0;
}

static int check_mode_limits(const struct chip_list *chips, const drmModeModeInfo *timings)
{
	struct profile_selector selector = timings_to_selector(timings);
	char *violation = chassis_check_all_limits(chips, &selector.signal), name[MODE_NAME_SIZE];
	int ret = violation ? fail("the mode %s can harm the monitor: %s",
				   mode_name(&selector.mode, name), violation) : 0;

	free(violation);

	return ret;
}

/* Fails if any mode in the list is outside the chassis's limits. */
int mode_list_check(const struct mode_list *mode_list, const struct chip_list *chips)
{
	for (unsigned int i = 0; i < mode_list->count; i++) {
		if (check_mode_limits(chips, &mode_list->modes[i]))
			return FAILED;
	}

	return 0;
}

/*
 * Adds the current mode and the connector's modes, except those that are outside the chassis's
 * limits. If no limits are known, only modes with about the current line rate are added.
 */
void mode_list_add_connector_modes(struct mode_list *mode_list, const struct chip_list *chips,
				   const struct screen *screen)
{
	double current_hz = timings_to_selector(&screen->timings).signal.line_hz;
	drmModeModeInfo *modes;
	bool from_edid;
	unsigned int count = screen_list_modes(screen, &modes, &from_edid);
	bool limits_known = from_edid || chassis_has_line_rate_limit(chips);

	if (!check_mode_limits(chips, &screen->timings))
		add_mode(mode_list, &screen->timings);

	for (unsigned int i = 0; i < count; i++) {
		double line_hz = timings_to_selector(&modes[i]).signal.line_hz;

		if (!limits_known && fabs(line_hz / current_hz - 1) > LINE_RATE_TOLERANCE)
			mode_list->limits_unknown = true;
		else if (!check_mode_limits(chips, &modes[i]))
			add_mode(mode_list, &modes[i]);
	}
	free(modes);
}
