// SPDX-License-Identifier: GPL-2.0-only
/* The menu's lists about the monitor as a whole: its white point, presets and signal. */

#include <string.h>

#include "monitor/chassis.h"
#include "monitor/status.h"
#include "settings/white-points.h"
#include "ui/menu.h"

#define NO_PRESET	(-1)

/* That of the first monitor that uses one; empty for none */
static const char *preset_in_use(const struct panel *panel)
{
	for_each_panel_monitor(panel, monitor) {
		if (monitor->context.state.choices.preset[0])
			return monitor->context.state.choices.preset;
	}

	return "";
}

/* The lines of the first list that open these */
void list_monitor_entries(const struct menu *menu, struct sheet *sheet)
{
	const struct context *amplifier = panel_context(menu->panel, KA2504);
	const struct signal *signal = &menu->panel->monitors->context.present.scene.signal;
	const char *preset = preset_in_use(menu->panel);
	char name[POINT_SIZE];
	struct item *item;

	if (amplifier) {
		int point = context_white(amplifier);

		item = sheet_add(sheet, DO_OPEN, VIEW_WHITES, "Colour temperature");
		SET_TEXT(item->value, "%s", point ? point_name(point, name) : "");
	}

	item = sheet_add(sheet, DO_OPEN, VIEW_PRESETS, "Preset");
	SET_TEXT(item->value, "%.20s", preset[0] ? preset : "none");

	item = sheet_add(sheet, DO_OPEN, VIEW_SIGNAL, "Signal");
	if (signal->line_hz)
		SET_TEXT(item->value, "%.2f kHz", signal->line_hz / 1000.0);
}

static void add_white(struct sheet *sheet, const struct whites *whites, int present, int point)
{
	char name[POINT_SIZE];

	for (int i = 0; i < sheet->count; i++) {
		if (sheet->items[i].argument == point)
			return;
	}

	SET_TEXT(sheet_add(sheet, DO_WHITE, point, point_name(point, name))->value, "%s%s",
		 point == whites->calibrated.point ? "calibrated" : "", point == present ? " *" : "");
}

void list_whites(const struct menu *menu, struct sheet *sheet)
{
	static const int usual[] = { 9300, 7500, 6500, 5000 };
	const struct context *context = panel_context(menu->panel, KA2504);
	int present = context_white(context);
	struct whites whites;

	SET_TEXT(sheet->title, "Colour temperature");
	if (context->profile && whites_read(context->profile, &whites)) {
		for (size_t i = 0; i < ARRAY_SIZE(usual); i++)
			add_white(sheet, &whites, present, usual[i]);
		add_white(sheet, &whites, present, whites.calibrated.point);
		add_white(sheet, &whites, present, present);
		for_each_section(context->profile, section) {
			if (section->key.point)
				add_white(sheet, &whites, present, section->key.point);
		}
	} else {
		SET_TEXT(sheet->hint, "First make white neutral on the Colour page, and save.");
	}
	sheet_add(sheet, DO_BACK, 0, "Back");
}

/* Whether an earlier section, of this monitor or another, is of the same preset */
static bool is_listed(const struct panel *panel, const struct panel_monitor *its,
		      unsigned int index)
{
	struct section * const *sections = its->context.profile->sections;
	const struct scene *scene = &sections[index]->key.scene;

	for (const struct panel_monitor *other = panel->monitors; other < its; other++) {
		if (other->context.profile && profile_has_scene(other->context.profile, scene))
			return true;
	}

	return index && !scene_compare(&sections[index - 1]->key.scene, scene);
}

static void add_preset(const struct menu *menu, struct sheet *sheet, int argument)
{
	const char *name = menu_preset_name(menu, argument);

	SET_TEXT(sheet_add(sheet, DO_PRESET, argument, name[0] ? name : "None")->value, "%s",
		 strcasecmp(name, preset_in_use(menu->panel)) ? "" : "*");
}

void list_presets(const struct menu *menu, struct sheet *sheet)
{
	const struct panel *panel = menu->panel;

	SET_TEXT(sheet->title, "Preset");
	add_preset(menu, sheet, NO_PRESET);

	for_each_panel_monitor(panel, monitor) {
		const struct profile *profile = monitor->context.profile;
		unsigned int number = monitor - panel->monitors;

		for (unsigned int i = 0; profile && i < profile->count; i++) {
			if (profile->sections[i]->key.scene.preset[0] &&
			    !is_listed(panel, monitor, i))
				add_preset(menu, sheet, i * NUM_KINDS + number);
		}
	}

	if (sheet->count == 1)
		SET_TEXT(sheet->hint, "'rasterctl save --as NAME' makes one.");
	sheet_add(sheet, DO_BACK, 0, "Back");
}

/* The argument of a line of that list is a section's index and a monitor's. Empty for none */
const char *menu_preset_name(const struct menu *menu, int argument)
{
	const struct context *context;

	if (argument == NO_PRESET)
		return "";

	context = &menu->panel->monitors[argument % NUM_KINDS].context;

	return context->profile->sections[argument / NUM_KINDS]->key.scene.preset;
}

#define ADD_FACT(sheet, label, ...) \
	SET_TEXT(sheet_add(sheet, DO_NOTHING, 0, label)->value, __VA_ARGS__)

void list_signal(const struct menu *menu, struct sheet *sheet)
{
	const struct context *context = &menu->panel->monitors->context;
	const struct chip *deflection = chips_first(&context->chips, KB2512);
	const struct signal *signal = &context->present.scene.signal;
	const struct layers layers = context_layers(context);
	struct status status;

	SET_TEXT(sheet->title, "Signal");
	SET_TEXT(sheet->hint, "%s", chassis_measures(&context->chips) ?
		 "As the chassis measures it" : "As this board's video mode gives it");
	sheet_add(sheet, DO_BACK, 0, "Back");

	if (signal->line_hz) {
		ADD_FACT(sheet, "Line rate", "%.2f kHz", signal->line_hz / 1000.0);
		ADD_FACT(sheet, "Frame rate", "%.2f Hz", signal->line_hz / signal->lines);
		ADD_FACT(sheet, "Lines", "%.0f", signal->lines);
		ADD_FACT(sheet, "Polarity", "%cH %cV", signal->h_negative ? '-' : '+',
			 signal->v_negative ? '-' : '+');
		ADD_FACT(sheet, "Settings", "%s",
			 layers_top_section(&layers, LAYER_MODE, LAYER_SIGNAL) ? "its own" :
										 "the base");
	}

	if (deflection) {
		status_read(deflection, &status);
		ADD_FACT(sheet, "Sync", "%s, %s", status.error ? "unknown" : status.sync,
			 status.h_lock && status.v_lock ? "locked" : "UNLOCKED");
	}
}
