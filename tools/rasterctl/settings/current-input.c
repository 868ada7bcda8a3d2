// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>

#include "base/alloc.h"
#include "base/report.h"
#include "display/connector.h"
#include "monitor/chassis.h"
#include "monitor/status.h"
#include "settings/current-input.h"

static void give_up(struct present *present, unsigned int layers)
{
	present->unknown |= layers;
	free(present->why);
	present->why = format("%s", last_failure());
}

/*
 * @present is all zero, or from an earlier call. Opening the display has side effects, so
 * @layers has only those that matter to the caller.
 */
void present_read(struct present *present, const struct chips *chips, const char *connector,
		  unsigned int layers)
{
	bool measured = layers & LAYER_BIT(LAYER_SIGNAL) &&
			(chassis_measures(chips) || status_awaits_chassis(chips));
	unsigned int shown = layers & (LAYER_BIT(LAYER_MODE) |
				       (measured ? 0 : LAYER_BIT(LAYER_SIGNAL)));

	present_free(present);
	*present = (struct present){ };

	present->no_display = shown && display_current_scene(connector, &present->scene);
	if (present->no_display)
		give_up(present, shown);

	/* The source need not be this board, so its mode says nothing then. */
	if (measured) {
		present->scene.signal = (struct signal){ };
		if (chassis_signal(chips, true, &present->scene.signal))
			give_up(present, LAYER_BIT(LAYER_SIGNAL));
	}
}

/* Sets the JSON keys for what @scene has. */
void scene_report(const struct scene *scene)
{
	struct signal signal = signal_rounded(&scene->signal);
	char name[SCENE_NAME_SIZE];

	if (mode_name(&scene->mode, name))
		report_set("mode", json_text(name));
	if (signal_name(&signal, name))
		report_set("signal", json_text(name));
	if (scene->preset[0])
		report_set("preset", json_text(scene->preset));
}

void present_free(struct present *present)
{
	free(present->why);
	present->why = NULL;
}
