// SPDX-License-Identifier: GPL-2.0-only

#include "base/report.h"
#include "monitor/chassis.h"
#include "settings/transition.h"
#include "ui/menu-modes.h"

/* While a chassis is still measuring, the last signal stands. */
struct scene menu_present_scene(const struct menu *menu)
{
	const struct panel *panel = menu->panel;
	struct scene scene = timings_scene(&panel->screen.timings);

	if (chassis_measures(panel->chips) && chassis_signal(panel->chips, false, &scene.signal))
		scene.signal = menu->scene.signal;

	return scene;
}

/* watch may do the same, but need not be running. */
int menu_enter_scene(struct menu *menu, const struct scene *scene)
{
	struct transition transition = { menu->panel->file, menu->scene, *scene };
	bool matters = mode_compare(&scene->mode, &menu->scene.mode);
	int ret;

	if (!matters &&
	    (!scene->signal.line_hz || signal_is_same(&menu->scene.signal, &scene->signal)))
		return 0;

	menu->scene = *scene;
	ret = transition_apply(menu->panel->chips, &transition);

	/* A measurement that only wavers must not cost the undo history. */
	for_each_kind(kind)
		matters |= transition.moved[kind];
	if (matters)
		panel_rebase(menu->panel, transition.moved);

	return ret;
}

void menu_follow_scene(struct menu *menu)
{
	struct scene scene = menu_present_scene(menu);

	if (menu_enter_scene(menu, &scene))
		panel_tell(menu->panel, last_failure());
}

/* A failure changes nothing. */
int menu_switch(struct menu *menu, const drmModeModeInfo *timings)
{
	struct scene scene = timings_scene(timings);
	char name[MODE_NAME_SIZE];

	if (screen_switch(&menu->panel->screen, timings))
		return FAILED;

	mode_name(&scene.mode, name);
	report_event("mode", json_pack("{ss}", "mode", name), "switched to %s", name);
	menu_follow_scene(menu);

	return 0;
}
