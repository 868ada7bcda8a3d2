// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/clock.h"
#include "base/macros.h"
#include "monitor/chassis.h"
#include "monitor/status.h"
#include "ui/describe.h"
#include "ui/guide.h"
#include "ui/menu-lists.h"

#define SET(field, ...)	snprintf(field, sizeof(field), __VA_ARGS__)

static struct item *add(struct sheet *sheet, enum action action, int argument, const char *label)
{
	struct item *item = &sheet->items[sheet->count++];

	item->action = action;
	item->argument = argument;
	SET(item->label, "%s", label);

	return item;
}

static const char *title_of(const struct control *control)
{
	return control->field < 0 ? control->range.name : control_field(control)->title;
}

static void add_control(const struct menu *menu, struct sheet *sheet, struct control *control)
{
	struct item *item = add(sheet, DO_ADJUST, 0, title_of(control));
	const struct range *range = &control->range;
	char text[UNITS_SIZE];
	const char *words = meaning(control, control->val, text);

	item->control = control;
	item->locked = panel_is_locked(menu->panel, panel_page_of(control));
	item->share = (double)(control->val - range->min) / ((range->max - range->min) ?: 1);

	if (range->menu || range->max == 1)
		SET(item->value, "%s", words);
	else
		SET(item->value, "%d%s", control->val, strcmp(words, "switched off") ? "" : " (off)");
}

static void add_saves(struct sheet *sheet)
{
	add(sheet, DO_SAVE, false, "Save");
	add(sheet, DO_SAVE, true, "Save for this mode");
}

static void list_top(const struct menu *menu, struct sheet *sheet)
{
	struct scene scene = timings_scene(&menu->panel->screen.timings);

	SET(sheet->title, "Raster");
	add(sheet, DO_STEP, 0, "Guided set-up");
	for (enum page page = 0; page < NUM_PAGES; page++) {
		if (menu->panel->pages[page].count)
			SET(add(sheet, DO_PAGE, page, page_names[page])->value, "%s",
			    panel_is_locked(menu->panel, page) ? "locked" : "");
	}

	SET(add(sheet, DO_PATTERNS, 0, "Pattern")->value, "%s",
	    menu->pattern == AUTOMATIC ? "automatic" : patterns[menu->pattern].name);
	mode_name(&scene.mode, add(sheet, DO_MODES, 0, "Video mode")->value);
	if (chassis_can_degauss(menu->panel->chips))
		add(sheet, DO_DEGAUSS, 0, "Degauss");
	add(sheet, DO_UNDO, 0, "Undo");
	add_saves(sheet);
	add(sheet, DO_BACK, 0, "Exit");
}

static void list_page(const struct menu *menu, struct sheet *sheet)
{
	const struct page_rows *page = &menu->panel->pages[menu->page];

	SET(sheet->title, "%s", page_names[menu->page]);
	if (menu->page == SERVICE)
		SET(sheet->hint, "These can destroy the monitor.%s",
		    panel_is_locked(menu->panel, SERVICE) ? " Locked outside service mode." : "");

	for (int i = 0; i < page->count && i < MAX_ITEMS - 3; i++)
		add_control(menu, sheet, page->rows[i].control);
	add(sheet, DO_UNDO, 0, "Undo");
	SET(add(sheet, DO_DEFAULT, 0, "Default")->value, "%s",
	    menu->adjusted ? title_of(menu->adjusted) : "");
	add(sheet, DO_BACK, 0, "Back");
}

static void list_guide(const struct menu *menu, struct sheet *sheet)
{
	const struct chips *chips = menu->panel->chips;
	const struct step *step = guide_step(chips, menu->step);
	struct status status;

	SET(sheet->title, "%d/%d  %s", menu->step + 1, guide_length(chips), step->title);
	SET(sheet->hint, "%s", step->hint);

	if (step->task == TASK_SAVE)
		add_saves(sheet);
	else
		add(sheet, DO_STEP, menu->step + 1, "Next");

	for (const char * const *name = step->controls; *name; name++) {
		struct control *control = guide_control(chips, *name);

		if (control)
			add_control(menu, sheet, control);
	}

	if (step->task == TASK_LOCK) {
		status_read(chips_first(chips, KB2512), &status);
		SET(add(sheet, DO_NOTHING, 0, "H")->value, status.h_lock ? "locked" : "UNLOCKED");
		SET(add(sheet, DO_NOTHING, 0, "V")->value, status.v_lock ? "locked" : "UNLOCKED");
	}

	add(sheet, DO_BACK, 0, menu->step ? "Previous" : "Back");
	if (step->task == TASK_SAVE)
		add(sheet, DO_STEP, menu->step + 1, "Done");
}

static void list_patterns(const struct menu *menu, struct sheet *sheet)
{
	struct item *level;

	SET(sheet->title, "Pattern");
	add(sheet, DO_PATTERN, AUTOMATIC, "Automatic");

	level = add(sheet, DO_LEVEL, 0, "Window level");
	level->share = menu->level / 100.0;
	SET(level->value, "%d %%", menu->level);

	for (int i = 0; patterns[i].name; i++) {
		char *label = add(sheet, DO_PATTERN, i, patterns[i].name)->label;

		label[0] = toupper(label[0]);
	}
	add(sheet, DO_BACK, 0, "Back");
}

static void list_modes(const struct menu *menu, struct sheet *sheet)
{
	SET(sheet->title, "Video mode");
	if (menu->offers.guessing)
		SET(sheet->hint, "Other line rates need a chassis, an EDID or --modeline.");

	for (unsigned int i = 0; i < menu->offers.count; i++) {
		const drmModeModeInfo *timings = &menu->offers.modes[i];
		struct scene scene = timings_scene(timings);
		char name[MODE_NAME_SIZE];

		SET(add(sheet, DO_MODE, i, mode_name(&scene.mode, name))->value, "%s%.1f kHz",
		    timings_are_same(timings, &menu->panel->screen.timings) ? "* " : "",
		    scene.signal.line_hz / 1000.0);
	}
	add(sheet, DO_BACK, 0, "Back");
}

static void list_unsaved(const struct menu *menu, struct sheet *sheet)
{
	SET(sheet->title, "Save the changes?");
	add(sheet, DO_BACK, 0, "Stay here");
	add_saves(sheet);
	add(sheet, DO_PROCEED, 0, menu->goal == LEAVING ? "Exit unsaved" : "Switch unsaved");
}

/* The first line is the safe one, for whoever presses a button in the dark. */
static void list_trial(const struct menu *menu, struct sheet *sheet)
{
	long long left_ms = menu->trial.until_ms - now_ms();

	SET(sheet->title, "Keep this %s?", menu->trial.control ? "setting" : "mode");
	SET(add(sheet, DO_BACK, 0, "Go back")->value, "in %d s", (int)((left_ms + 999) / 1000));
	add(sheet, DO_KEEP, 0, "Keep it");
}

static const char *pattern_name(const struct menu *menu, const struct sheet *sheet)
{
	const struct item *item = &sheet->items[sheet->selected];

	if (item->action == DO_LEVEL)
		return "window";
	if (item->action == DO_PATTERN && item->argument != AUTOMATIC)
		return patterns[item->argument].name;
	if (menu->pattern != AUTOMATIC && menu->view != VIEW_GUIDE)
		return patterns[menu->pattern].name;

	/* A line without a control goes by the nearest that has one. */
	for (int distance = 0; distance < sheet->count; distance++) {
		if (sheet->selected >= distance && item[-distance].control)
			return guide_pattern(item[-distance].control);
		if (sheet->selected + distance < sheet->count && item[distance].control)
			return guide_pattern(item[distance].control);
	}

	return "crosshatch";
}

/* Unused bytes are zero, so that two sheets can be compared. */
void menu_describe(const struct menu *menu, struct sheet *sheet)
{
	static void (* const lists[NUM_VIEWS])(const struct menu *menu, struct sheet *sheet) = {
		[VIEW_TOP] = list_top, [VIEW_PAGE] = list_page, [VIEW_GUIDE] = list_guide,
		[VIEW_PATTERNS] = list_patterns, [VIEW_MODES] = list_modes,
		[VIEW_UNSAVED] = list_unsaved, [VIEW_TRIAL] = list_trial,
	};
	const char *message = menu->has_buttons ? menu->panel->message :
			      "Plug in a keyboard, a gamepad or buttons.";
	bool idle = now_ms() - menu->pressed_ms > IDLE_MS;
	const char *name;

	memset(sheet, 0, sizeof(*sheet));
	lists[menu->view](menu, sheet);
	sheet->selected = clamp(menu->selected[menu->view], 0, sheet->count - 1);

	if (panel_is_unsaved(menu->panel) && menu->view != VIEW_UNSAVED)
		SET(sheet->corner, "unsaved");
	sheet->warns = *message;
	if (sheet->warns)
		SET(sheet->hint, "%s", message);

	name = idle ? "black" : pattern_name(menu, sheet);
	sheet->pattern = strcmp(name, "window") ? *pattern_find(name) : pattern_window(menu->level);

	if (idle || menu->bare)
		sheet->extent = EXTENT_NONE;
	else if (!sheet->warns && (menu->holding || now_ms() < menu->bar_until_ms))
		sheet->extent = EXTENT_BAR;
}
