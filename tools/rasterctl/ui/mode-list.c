// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <stdlib.h>

#include "base/report.h"
#include "monitor/chassis.h"
#include "ui/mode-list.h"

/* A monitor that shows one line rate takes another that is this near. */
#define SAME_LINE_RATE	0.02

static void add(struct mode_list *mode_list, const drmModeModeInfo *timings)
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
		add(mode_list, &timings);
	}

	return 0;
}

static int check(const struct chip_list *chips, const drmModeModeInfo *timings)
{
	struct profile_selector selector = timings_to_selector(timings);
	char *breach = chassis_check_all_limits(chips, &selector.signal), name[MODE_NAME_SIZE];
	int ret = breach ? fail("the mode %s can harm the monitor: %s",
				mode_name(&selector.mode, name), breach) : 0;

	free(breach);

	return ret;
}

/* Fails if any of them is outside the chassis's limits. */
int mode_list_check(const struct mode_list *mode_list, const struct chip_list *chips)
{
	for (unsigned int i = 0; i < mode_list->count; i++) {
		if (check(chips, &mode_list->modes[i]))
			return FAILED;
	}

	return 0;
}

/* The present mode and the connector's, as far as the monitor is known to take them */
void mode_list_add_connector_modes(struct mode_list *mode_list, const struct chip_list *chips,
				   const struct screen *screen)
{
	double present_hz = timings_to_selector(&screen->timings).signal.line_hz;
	drmModeModeInfo *modes;
	bool from_edid;
	unsigned int count = screen_list_modes(screen, &modes, &from_edid);
	bool known = from_edid || chassis_has_line_rate_limit(chips);

	if (!check(chips, &screen->timings))
		add(mode_list, &screen->timings);

	for (unsigned int i = 0; i < count; i++) {
		double line_hz = timings_to_selector(&modes[i]).signal.line_hz;

		if (!known && fabs(line_hz / present_hz - 1) > SAME_LINE_RATE)
			mode_list->limits_unknown = true;
		else if (!check(chips, &modes[i]))
			add(mode_list, &modes[i]);
	}
	free(modes);
}
