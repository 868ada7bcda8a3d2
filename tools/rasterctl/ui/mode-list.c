// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <stdlib.h>

#include "base/report.h"
#include "monitor/chassis.h"
#include "ui/mode-list.h"

/* A monitor that shows one line rate takes another that is this near. */
#define SAME_LINE_RATE	0.02

static void add(struct offers *offers, const drmModeModeInfo *timings)
{
	for (unsigned int i = 0; i < offers->count; i++) {
		if (timings_are_same(&offers->modes[i], timings))
			return;
	}

	if (offers->count < MAX_OFFERS)
		offers->modes[offers->count++] = *timings;
}

int offers_add_modelines(struct offers *offers, const char * const *modelines)
{
	drmModeModeInfo timings;

	for (; *modelines; modelines++) {
		if (timings_parse(*modelines, &timings))
			return MISUSED;
		add(offers, &timings);
	}

	return 0;
}

static int check(const struct chips *chips, const drmModeModeInfo *timings)
{
	struct scene scene = timings_scene(timings);
	char *breach = chassis_breach(chips, &scene.signal), name[MODE_NAME_SIZE];
	int ret = breach ? fail("the mode %s can harm the monitor: %s",
				mode_name(&scene.mode, name), breach) : 0;

	free(breach);

	return ret;
}

/* Fails if any of them is outside the chassis's limits. */
int offers_check(const struct offers *offers, const struct chips *chips)
{
	for (unsigned int i = 0; i < offers->count; i++) {
		if (check(chips, &offers->modes[i]))
			return FAILED;
	}

	return 0;
}

/* The present mode and the connector's, as far as the monitor is known to take them */
void offers_add_listed(struct offers *offers, const struct chips *chips,
		       const struct screen *screen)
{
	double present_hz = timings_scene(&screen->timings).signal.line_hz;
	drmModeModeInfo *modes;
	bool from_edid;
	unsigned int count = screen_modes(screen, &modes, &from_edid);
	bool known = from_edid || chassis_limits_the_line_rate(chips);

	if (!check(chips, &screen->timings))
		add(offers, &screen->timings);

	for (unsigned int i = 0; i < count; i++) {
		double line_hz = timings_scene(&modes[i]).signal.line_hz;

		if (!known && fabs(line_hz / present_hz - 1) > SAME_LINE_RATE)
			offers->guessing = true;
		else if (!check(chips, &modes[i]))
			add(offers, &modes[i]);
	}
	free(modes);
}
