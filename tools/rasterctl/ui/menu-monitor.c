// SPDX-License-Identifier: GPL-2.0-only
/* The menu's lists about the monitor as a whole: its white point, presets and signal. */

#include <string.h>

#include "monitor/chassis.h"
#include "monitor/status.h"
#include "settings/white-points.h"
#include "ui/menu.h"

#define NO_PRESET	(-1)

/* Returns the preset of the first monitor that uses one, or "" if none does. */
static const char *preset_in_use(const struct editor *editor)
{
	for_each_editor_monitor(editor, monitor) {
		if (monitor->engine.state.choices.preset[0])
			return monitor->engine.state.choices.preset;
	}

	return "";
}

/* Adds the items of the top view that open the white point, preset and signal views. */
void menu_list_monitor_entries(const struct menu *menu, struct menu_view *view)
{
	const struct engine *amplifier = editor_engine(menu->editor, KA2504);
	const struct signal *signal = &menu->editor->monitors->engine.input.selector.signal;
	const char *preset = preset_in_use(menu->editor);
	char name[WHITE_POINT_TEXT_SIZE];
	struct menu_item *item;

	if (amplifier) {
		int point = engine_white_point(amplifier);

		item = menu_view_add_item(view, DO_OPEN, VIEW_WHITE_POINTS, "Colour temperature");
		SET_TEXT(item->value, "%s", point ? white_point_name(point, name) : "");
	}

	item = menu_view_add_item(view, DO_OPEN, VIEW_PRESETS, "Preset");
	SET_TEXT(item->value, "%.20s", preset[0] ? preset : "none");

	item = menu_view_add_item(view, DO_OPEN, VIEW_SIGNAL, "Signal");
	if (signal->line_hz)
		SET_TEXT(item->value, "%.2f kHz", signal->line_hz / 1000.0);
}

/* Adds an item for the white point @point, unless the view already has one. */
static void add_white_point(struct menu_view *view, const struct white_points *white_points,
			    int current, int point)
{
	char name[WHITE_POINT_TEXT_SIZE];
	struct menu_item *item;

	for (int i = 0; i < view->count; i++) {
		if (view->items[i].argument == point)
			return;
	}

	item = menu_view_add_item(view, DO_WHITE_POINT, point, white_point_name(point, name));
	SET_TEXT(item->value, "%s%s", point == white_points->calibrated.point ? "calibrated" : "",
		 point == current ? " *" : "");
}

void menu_list_white_points(const struct menu *menu, struct menu_view *view)
{
	static const int usual[] = { 9300, 7500, 6500, 5000 };
	const struct engine *engine = editor_engine(menu->editor, KA2504);
	int current = engine_white_point(engine);
	struct white_points white_points;

	SET_TEXT(view->title, "Colour temperature");
	if (white_points_read(engine->profile, &white_points)) {
		for (size_t i = 0; i < ARRAY_SIZE(usual); i++)
			add_white_point(view, &white_points, current, usual[i]);
		add_white_point(view, &white_points, current, white_points.calibrated.point);
		add_white_point(view, &white_points, current, current);
		for_each_section(engine->profile, section) {
			if (section->key.white_point)
				add_white_point(view, &white_points, current,
						section->key.white_point);
		}
	} else {
		SET_TEXT(view->hint, "First make white neutral on the Colour page, and save.");
	}
	menu_view_add_item(view, DO_BACK, 0, "Back");
}

/*
 * Returns whether the preset of section @index also has an earlier section, in the profile of
 * @monitor or of a monitor before it.
 */
static bool preset_is_listed(const struct editor *editor, const struct editor_monitor *monitor,
			     unsigned int index)
{
	struct section * const *sections = monitor->engine.profile->sections;
	const struct profile_selector *selector = &sections[index]->key.selector;

	for (const struct editor_monitor *other = editor->monitors; other < monitor; other++) {
		if (other->engine.profile &&
		    profile_has_selector(other->engine.profile, selector))
			return true;
	}

	return index && !selector_compare(&sections[index - 1]->key.selector, selector);
}

static void add_preset(const struct menu *menu, struct menu_view *view, int argument)
{
	const char *name = menu_preset_name(menu, argument);

	SET_TEXT(menu_view_add_item(view, DO_PRESET, argument, name[0] ? name : "None")->value,
		 "%s", strcasecmp(name, preset_in_use(menu->editor)) ? "" : "*");
}

void menu_list_presets(const struct menu *menu, struct menu_view *view)
{
	const struct editor *editor = menu->editor;

	SET_TEXT(view->title, "Preset");
	add_preset(menu, view, NO_PRESET);

	for_each_editor_monitor(editor, monitor) {
		const struct profile *profile = monitor->engine.profile;
		unsigned int number = monitor - editor->monitors;

		for (unsigned int i = 0; profile && i < profile->count; i++) {
			if (profile->sections[i]->key.selector.preset[0] &&
			    !preset_is_listed(editor, monitor, i))
				add_preset(menu, view, i * NUM_CHIP_KINDS + number);
		}
	}

	if (view->count == 1)
		SET_TEXT(view->hint,
			 "There are no presets yet. 'rasterctl save --as NAME' makes one.");
	menu_view_add_item(view, DO_BACK, 0, "Back");
}

/*
 * Returns the name of the preset that an item of the preset view stands for, or "" for NO_PRESET.
 * @argument is the section's index times NUM_CHIP_KINDS, plus the monitor's index.
 */
const char *menu_preset_name(const struct menu *menu, int argument)
{
	const struct engine *engine;

	if (argument == NO_PRESET)
		return "";

	engine = &menu->editor->monitors[argument % NUM_CHIP_KINDS].engine;

	return engine->profile->sections[argument / NUM_CHIP_KINDS]->key.selector.preset;
}

#define ADD_INFO_ITEM(view, label, ...) \
	SET_TEXT(menu_view_add_item(view, DO_NOTHING, 0, label)->value, __VA_ARGS__)

void menu_list_signal(const struct menu *menu, struct menu_view *view)
{
	const struct engine *engine = &menu->editor->monitors->engine;
	const struct chip *deflection = chips_first(&engine->chips, KB2512);
	const struct signal *signal = &engine->input.selector.signal;
	const struct layers layers = engine_layers(engine);
	struct deflection_status status;

	SET_TEXT(view->title, "Signal");
	SET_TEXT(view->hint, "%s", chassis_measures_signal(&engine->chips) ?
		 "Measured at the sync inputs" : "Calculated from the video mode");
	menu_view_add_item(view, DO_BACK, 0, "Back");

	if (signal->line_hz) {
		ADD_INFO_ITEM(view, "Line rate", "%.2f kHz", signal->line_hz / 1000.0);
		ADD_INFO_ITEM(view, "Frame rate", "%.2f Hz", signal->line_hz / signal->lines);
		ADD_INFO_ITEM(view, "Lines", "%.0f", signal->lines);
		ADD_INFO_ITEM(view, "Polarity", "%cH %cV", signal->h_negative ? '-' : '+',
			      signal->v_negative ? '-' : '+');
		ADD_INFO_ITEM(view, "Geometry", "%s", layers_geometry_source(&layers));
	}

	if (deflection) {
		status_read(deflection, &status);
		ADD_INFO_ITEM(view, "Sync", "%s, %s", status.error ? "unknown" : status.sync,
			      status.h_lock && status.v_lock ? "locked" : "UNLOCKED");
	}
}
