// SPDX-License-Identifier: GPL-2.0-only
/* What the menu shows in each of its states. */

#include <ctype.h>
#include <string.h>

#include "base/events.h"
#include "base/macros.h"
#include "monitor/chassis.h"
#include "monitor/status.h"
#include "ui/editor.h"
#include "ui/guide.h"
#include "ui/menu.h"

static void add_row(const struct menu *menu, struct sheet *sheet, const struct row *row)
{
	struct item *item = sheet_add(sheet, DO_ADJUST, 0, row_title(row));
	char text[UNITS_SIZE];

	item->row = row;
	item->locked = panel_is_locked(menu->panel, row->page);
	item->share = row_share(row);

	if (row_is_choice(row))
		SET_TEXT(item->value, "%s", row_meaning(row, text));
	else
		SET_TEXT(item->value, "%d%s", row_number(row),
			 row->kind >= ROW_OFFSET ? " mV" : row_is_off(row) ? " (off)" : "");
}

static void add_saves(struct sheet *sheet)
{
	sheet_add(sheet, DO_SAVE, false, "Save");
	sheet_add(sheet, DO_SAVE, true, "Save for this mode");
}

static void warn_of_faults(const struct panel *panel, struct sheet *sheet)
{
	const struct chip *deflection = chips_first(panel->chips, KB2512);

	if (deflection && !panel_is_locked(panel, SERVICE))
		SET_TEXT(sheet->hint, "Service mode is on.");

	for_each_panel_monitor(panel, monitor) {
		if (monitor->fault)
			SET_TEXT(sheet->hint, "The profile is faulty: %s", monitor->fault);
	}
}

static void list_top(const struct menu *menu, struct sheet *sheet)
{
	struct scene scene = timings_scene(&menu->panel->screen.timings);

	SET_TEXT(sheet->title, "Raster");
	warn_of_faults(menu->panel, sheet);
	sheet_add(sheet, DO_STEP, 0, "Guided set-up");
	for (enum page page = 0; page < NUM_PAGES; page++) {
		if (menu->panel->pages[page].count)
			SET_TEXT(sheet_add(sheet, DO_PAGE, page, page_names[page])->value, "%s",
				 panel_is_locked(menu->panel, page) ? "locked" : "");
	}

	list_monitor_entries(menu, sheet);
	SET_TEXT(sheet_add(sheet, DO_OPEN, VIEW_PATTERNS, "Pattern")->value, "%s",
		 menu->pattern == AUTOMATIC ? "automatic" : patterns[menu->pattern].name);
	mode_name(&scene.mode, sheet_add(sheet, DO_OPEN, VIEW_MODES, "Video mode")->value);
	if (chassis_can_degauss(menu->panel->chips))
		sheet_add(sheet, DO_DEGAUSS, 0, "Degauss");
	sheet_add(sheet, DO_OPEN, VIEW_FACTORY, "Factory settings");
	sheet_add(sheet, DO_UNDO_ALL, 0, "Undo all changes");
	sheet_add(sheet, DO_UNDO, 0, "Undo");
	add_saves(sheet);
	sheet_add(sheet, DO_BACK, 0, "Exit");
}

static void list_page(const struct menu *menu, struct sheet *sheet)
{
	const struct page_rows *page = &menu->panel->pages[menu->page];

	SET_TEXT(sheet->title, "%s", page_names[menu->page]);
	if (menu->page == SERVICE)
		SET_TEXT(sheet->hint, "These can destroy the monitor.%s",
			 panel_is_locked(menu->panel, SERVICE) ? " Locked outside service mode." : "");

	for (int i = 0; i < page->count; i++)
		add_row(menu, sheet, &page->rows[i]);
	sheet_add(sheet, DO_UNDO, 0, "Undo");
	SET_TEXT(sheet_add(sheet, DO_DEFAULT, 0, "Default")->value, "%s",
		 menu->adjusted ? row_title(menu->adjusted) : "");
	sheet_add(sheet, DO_BACK, 0, "Back");
}

static void list_guide(const struct menu *menu, struct sheet *sheet)
{
	const struct chips *chips = menu->panel->chips;
	const struct step *step = guide_step(menu->panel, menu->step);
	struct status status;

	SET_TEXT(sheet->title, "%d/%d  %s", menu->step + 1, guide_length(menu->panel), step->title);
	SET_TEXT(sheet->hint, "%s", step->hint);

	if (step->task == TASK_SAVE)
		add_saves(sheet);
	else
		sheet_add(sheet, DO_STEP, menu->step + 1, "Next");

	for (const char * const *name = step->controls; *name; name++) {
		const struct row *row = rows_find(menu->panel->pages, *name);

		if (row)
			add_row(menu, sheet, row);
	}

	if (step->task == TASK_LOCK) {
		status_read(chips_first(chips, KB2512), &status);
		SET_TEXT(sheet_add(sheet, DO_NOTHING, 0, "H")->value, status.h_lock ? "locked" : "UNLOCKED");
		SET_TEXT(sheet_add(sheet, DO_NOTHING, 0, "V")->value, status.v_lock ? "locked" : "UNLOCKED");
	}

	sheet_add(sheet, DO_BACK, 0, menu->step ? "Previous" : "Back");
	if (step->task == TASK_SAVE)
		sheet_add(sheet, DO_STEP, menu->step + 1, "Done");
}

static void list_patterns(const struct menu *menu, struct sheet *sheet)
{
	struct item *level;

	SET_TEXT(sheet->title, "Pattern");
	sheet_add(sheet, DO_PATTERN, AUTOMATIC, "Automatic");

	level = sheet_add(sheet, DO_LEVEL, 0, "Window level");
	level->share = menu->level / 100.0;
	SET_TEXT(level->value, "%d %%", menu->level);

	for (int i = 0; patterns[i].name; i++) {
		char *label = sheet_add(sheet, DO_PATTERN, i, patterns[i].name)->label;

		label[0] = toupper(label[0]);
	}
	sheet_add(sheet, DO_BACK, 0, "Back");
}

static void list_modes(const struct menu *menu, struct sheet *sheet)
{
	SET_TEXT(sheet->title, "Video mode");
	if (menu->offers.guessing)
		SET_TEXT(sheet->hint, "Other line rates need a chassis, an EDID or --modeline.");

	for (unsigned int i = 0; i < menu->offers.count; i++) {
		const drmModeModeInfo *timings = &menu->offers.modes[i];
		struct scene scene = timings_scene(timings);
		char name[MODE_NAME_SIZE];

		SET_TEXT(sheet_add(sheet, DO_MODE, i, mode_name(&scene.mode, name))->value, "%s%.1f kHz",
			 timings_are_same(timings, &menu->panel->screen.timings) ? "* " : "",
		    scene.signal.line_hz / 1000.0);
	}
	sheet_add(sheet, DO_BACK, 0, "Back");
}

static void list_unsaved(const struct menu *menu, struct sheet *sheet)
{
	SET_TEXT(sheet->title, "Save the changes?");
	sheet_add(sheet, DO_BACK, 0, "Stay here");
	add_saves(sheet);
	sheet_add(sheet, DO_PROCEED, 0, menu->goal == LEAVING ? "Undo them and exit" : "Undo them and switch");
}

static void list_factory(const struct menu *menu, struct sheet *sheet)
{
	SET_TEXT(sheet->title, "Factory settings");
	sheet_add(sheet, DO_BACK, 0, "Back");

	if (panel_has_factory_copy(menu->panel)) {
		SET_TEXT(sheet->hint, "They replace all saved settings, also of other signals and presets.");
		sheet_add(sheet, DO_FACTORY, 0, "Restore them");
	} else {
		SET_TEXT(sheet->hint, "There are none. 'rasterctl save --factory' keeps them.");
	}
}

/* The first line is the safe one, for whoever presses a button in the dark. */
static void list_trial(const struct menu *menu, struct sheet *sheet)
{
	long long left_ms = menu->trial.until_ms - now_ms();

	SET_TEXT(sheet->title, "Keep this %s?", menu->trial.row ? "setting" : "mode");
	SET_TEXT(sheet_add(sheet, DO_BACK, 0, "Go back")->value, "in %d s",
		 (int)((left_ms + 999) / 1000));
	sheet_add(sheet, DO_KEEP, 0, "Keep it");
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
	if (menu->view == VIEW_WHITES)
		return "ramp";

	/* A line without a row goes by the nearest that has one. */
	for (int distance = 0; distance < sheet->count; distance++) {
		if (sheet->selected >= distance && item[-distance].row)
			return guide_pattern(item[-distance].row);
		if (sheet->selected + distance < sheet->count && item[distance].row)
			return guide_pattern(item[distance].row);
	}

	return "crosshatch";
}

/* Unused bytes are zero, so that two sheets can be compared. */
void menu_describe(const struct menu *menu, struct sheet *sheet)
{
	static void (* const lists[NUM_VIEWS])(const struct menu *menu, struct sheet *sheet) = {
		[VIEW_TOP] = list_top, [VIEW_PAGE] = list_page, [VIEW_GUIDE] = list_guide,
		[VIEW_PATTERNS] = list_patterns, [VIEW_MODES] = list_modes,
		[VIEW_WHITES] = list_whites, [VIEW_PRESETS] = list_presets,
		[VIEW_SIGNAL] = list_signal, [VIEW_FACTORY] = list_factory,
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
		SET_TEXT(sheet->corner, "unsaved");
	sheet->warns = *message;
	if (sheet->warns)
		SET_TEXT(sheet->hint, "%s", message);

	name = idle ? "black" : pattern_name(menu, sheet);
	sheet->pattern = strcmp(name, "window") ? *pattern_find(name) : pattern_window(menu->level);

	if (idle || menu->bare)
		sheet->extent = EXTENT_NONE;
	else if (!sheet->warns && (menu->holding || now_ms() < menu->bar_until_ms))
		sheet->extent = EXTENT_BAR;
}
