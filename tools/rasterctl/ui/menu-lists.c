// SPDX-License-Identifier: GPL-2.0-only
/* Builds the view that the menu shows in each of its states. */

#include <ctype.h>
#include <string.h>

#include "base/events.h"
#include "base/macros.h"
#include "monitor/chassis.h"
#include "monitor/status.h"
#include "ui/editor.h"
#include "ui/guide.h"
#include "ui/menu.h"

static void add_row(const struct menu *menu, struct menu_view *view, const struct row *row)
{
	struct menu_item *item = menu_view_add_item(view, DO_ADJUST, 0, row_title(row));
	char text[UNITS_SIZE];

	item->row = row;
	item->locked = editor_page_is_locked(menu->editor, row->page);
	item->bar_fraction = row_bar_fraction(row);

	if (row_is_choice(row))
		SET_TEXT(item->value, "%s", row_value_text(row, text));
	else if (row_is_dac_pair(row))
		SET_TEXT(item->value, "%d mV", row_number(row));
	else
		SET_TEXT(item->value, "%d%s", row_number(row), row_is_off(row) ? " (off)" : "");
}

static void add_save_items(struct menu_view *view)
{
	menu_view_add_item(view, DO_SAVE, false, "Save");
	menu_view_add_item(view, DO_SAVE, true, "Save for this mode");
}

static void set_warning_hint(const struct editor *editor, struct menu_view *view)
{
	const struct chip *deflection = chips_first(editor->chips, KB2512);

	if (deflection && !editor_page_is_locked(editor, SERVICE))
		SET_TEXT(view->hint, "Service mode is on.");

	for_each_editor_monitor(editor, monitor) {
		if (monitor->engine.profile_error)
			SET_TEXT(view->hint, "The profile is faulty: %s",
				 monitor->engine.profile_error);
	}
}

/* Returns the text beside a page's name in the top view. */
static const char *page_remark(const struct editor *editor, enum page page)
{
	const struct layers layers = engine_layers(&editor->monitors->engine);

	if (page == GEOMETRY && layers.selector.signal.line_hz)
		return layers_geometry_source(&layers);

	return editor_page_is_locked(editor, page) ? "locked" : "";
}

static void list_top(const struct menu *menu, struct menu_view *view)
{
	struct profile_selector selector = timings_to_selector(&menu->editor->screen.timings);

	SET_TEXT(view->title, "Raster");
	set_warning_hint(menu->editor, view);
	menu_view_add_item(view, DO_GUIDE_STEP, 0, "Guided set-up");
	for (enum page page = 0; page < NUM_PAGES; page++) {
		if (menu->editor->pages[page].count)
			SET_TEXT(menu_view_add_item(view, DO_PAGE, page, page_names[page])->value,
				 "%s", page_remark(menu->editor, page));
	}

	menu_list_monitor_entries(menu, view);
	SET_TEXT(menu_view_add_item(view, DO_OPEN, VIEW_PATTERNS, "Pattern")->value, "%s",
		 menu->pattern == PATTERN_AUTOMATIC ? "automatic" : patterns[menu->pattern].name);
	mode_name(&selector.mode,
		  menu_view_add_item(view, DO_OPEN, VIEW_MODES, "Video mode")->value);
	if (chassis_can_degauss(menu->editor->chips))
		menu_view_add_item(view, DO_DEGAUSS, 0, "Degauss");
	menu_view_add_item(view, DO_OPEN, VIEW_FACTORY, "Factory settings");
	menu_view_add_item(view, DO_UNDO_ALL, 0, "Undo all changes");
	menu_view_add_item(view, DO_UNDO, 0, "Undo");
	add_save_items(view);
	menu_view_add_item(view, DO_BACK, 0, "Exit");
}

static void list_page(const struct menu *menu, struct menu_view *view)
{
	const struct page_rows *page = &menu->editor->pages[menu->page];

	SET_TEXT(view->title, "%s", page_names[menu->page]);
	if (menu->page == SERVICE)
		SET_TEXT(view->hint, "These controls can destroy the monitor.%s",
			 editor_page_is_locked(menu->editor, SERVICE) ?
			 " Locked outside service mode." : "");

	for (int i = 0; i < page->count; i++)
		add_row(menu, view, &page->rows[i]);
	menu_view_add_item(view, DO_UNDO, 0, "Undo");
	SET_TEXT(menu_view_add_item(view, DO_DEFAULT, 0, "Default")->value, "%s",
		 menu->last_adjusted ? row_title(menu->last_adjusted) : "");
	menu_view_add_item(view, DO_BACK, 0, "Back");
}

static void list_guide(const struct menu *menu, struct menu_view *view)
{
	const struct chip_list *chips = menu->editor->chips;
	const struct guide_step *step = guide_get_step(menu->editor, menu->step);
	struct deflection_status status;

	SET_TEXT(view->title, "%d/%d  %s", menu->step + 1, guide_length(menu->editor), step->title);
	SET_TEXT(view->hint, "%s", step->hint);

	if (step->task == TASK_SAVE)
		add_save_items(view);
	else
		menu_view_add_item(view, DO_GUIDE_STEP, menu->step + 1, "Next");

	for (const char * const *name = step->controls; *name; name++) {
		const struct row *row = rows_find(menu->editor->pages, *name);

		if (row)
			add_row(menu, view, row);
	}

	if (step->task == TASK_CHECK_LOCK) {
		status_read(chips_first(chips, KB2512), &status);
		SET_TEXT(menu_view_add_item(view, DO_NOTHING, 0, "H")->value,
			 status.h_lock ? "locked" : "UNLOCKED");
		SET_TEXT(menu_view_add_item(view, DO_NOTHING, 0, "V")->value,
			 status.v_lock ? "locked" : "UNLOCKED");
	}

	menu_view_add_item(view, DO_BACK, 0, menu->step ? "Previous" : "Back");
	if (step->task == TASK_SAVE)
		menu_view_add_item(view, DO_GUIDE_STEP, menu->step + 1, "Done");
}

static void list_patterns(const struct menu *menu, struct menu_view *view)
{
	struct menu_item *item;

	SET_TEXT(view->title, "Pattern");
	menu_view_add_item(view, DO_PATTERN, PATTERN_AUTOMATIC, "Automatic");

	item = menu_view_add_item(view, DO_WINDOW_LEVEL, 0, "Window level");
	item->bar_fraction = menu->window_level / 100.0;
	SET_TEXT(item->value, "%d %%", menu->window_level);

	for (int i = 0; patterns[i].name; i++) {
		char *label = menu_view_add_item(view, DO_PATTERN, i, patterns[i].name)->label;

		label[0] = toupper(label[0]);
	}
	menu_view_add_item(view, DO_BACK, 0, "Back");
}

static void list_modes(const struct menu *menu, struct menu_view *view)
{
	SET_TEXT(view->title, "Video mode");
	if (menu->mode_list.limits_unknown)
		SET_TEXT(view->hint,
			 "Other line rates are hidden, since no chassis or EDID gives the monitor's limits. Add one with --modeline.");

	for (unsigned int i = 0; i < menu->mode_list.count; i++) {
		const drmModeModeInfo *timings = &menu->mode_list.modes[i];
		struct profile_selector selector = timings_to_selector(timings);
		char name[MODE_NAME_SIZE];

		SET_TEXT(menu_view_add_item(view, DO_MODE, i,
					    mode_name(&selector.mode, name))->value,
			 "%s%.1f kHz",
			 timings_are_same(timings, &menu->editor->screen.timings) ? "* " : "",
			 selector.signal.line_hz / 1000.0);
	}
	menu_view_add_item(view, DO_BACK, 0, "Back");
}

static void list_unsaved(const struct menu *menu, struct menu_view *view)
{
	SET_TEXT(view->title, "Save the changes?");
	menu_view_add_item(view, DO_BACK, 0, "Stay here");
	add_save_items(view);
	menu_view_add_item(view, DO_PROCEED, 0,
			   menu->pending_mode == PENDING_EXIT ? "Undo them and exit" :
							   "Undo them and switch");
}

static void list_factory(const struct menu *menu, struct menu_view *view)
{
	SET_TEXT(view->title, "Factory settings");
	menu_view_add_item(view, DO_BACK, 0, "Back");

	if (editor_has_factory_copy(menu->editor)) {
		SET_TEXT(view->hint,
			 "This replaces all saved settings, including those for other signals and presets.");
		menu_view_add_item(view, DO_FACTORY, 0, "Restore them");
	} else {
		SET_TEXT(view->hint,
			 "No factory settings are stored. 'rasterctl save --factory' stores the current ones.");
	}
}

/*
 * Asks whether to keep a risky change. "Go back" comes first, so that it is what a user chooses
 * who presses a button without seeing the picture.
 */
static void list_trial(const struct menu *menu, struct menu_view *view)
{
	long long left_ms = menu->trial.until_ms - now_ms();

	SET_TEXT(view->title, "Keep this %s?", menu->trial.row ? "setting" : "mode");
	SET_TEXT(menu_view_add_item(view, DO_BACK, 0, "Go back")->value, "in %d s",
		 (int)((left_ms + 999) / 1000));
	menu_view_add_item(view, DO_KEEP, 0, "Keep it");
}

/* Returns the name of the test pattern to show behind @view. */
static const char *choose_pattern(const struct menu *menu, const struct menu_view *view)
{
	const struct menu_item *item = &view->items[view->selected];

	if (item->action == DO_WINDOW_LEVEL)
		return "window";
	if (item->action == DO_PATTERN && item->argument != PATTERN_AUTOMATIC)
		return patterns[item->argument].name;
	if (menu->pattern != PATTERN_AUTOMATIC && menu->view_id != VIEW_GUIDE)
		return patterns[menu->pattern].name;
	if (menu->view_id == VIEW_WHITE_POINTS)
		return "ramp";

	/* Use the pattern of the nearest item that adjusts a row. */
	for (int distance = 0; distance < view->count; distance++) {
		if (view->selected >= distance && item[-distance].row)
			return guide_pattern(item[-distance].row);
		if (view->selected + distance < view->count && item[distance].row)
			return guide_pattern(item[distance].row);
	}

	return "crosshatch";
}

/* Fills in @view from the menu's state. Unused bytes are zero, so memcmp() can compare views. */
void menu_build_view(const struct menu *menu, struct menu_view *view)
{
	static void (* const lists[NUM_VIEWS])(const struct menu *menu, struct menu_view *view) = {
		[VIEW_TOP] = list_top, [VIEW_PAGE] = list_page, [VIEW_GUIDE] = list_guide,
		[VIEW_PATTERNS] = list_patterns, [VIEW_MODES] = list_modes,
		[VIEW_WHITE_POINTS] = menu_list_white_points, [VIEW_PRESETS] = menu_list_presets,
		[VIEW_SIGNAL] = menu_list_signal, [VIEW_FACTORY] = list_factory,
		[VIEW_UNSAVED] = list_unsaved, [VIEW_TRIAL] = list_trial,
	};
	const char *message = menu->has_buttons ? menu->editor->message :
			      "Plug in a keyboard, a gamepad or buttons.";
	bool idle = now_ms() - menu->pressed_ms > MENU_IDLE_MS;
	const char *name;

	memset(view, 0, sizeof(*view));
	lists[menu->view_id](menu, view);
	view->selected = clamp(menu->selected[menu->view_id], 0, view->count - 1);

	if (editor_has_unsaved_changes(menu->editor) && menu->view_id != VIEW_UNSAVED)
		SET_TEXT(view->corner, "unsaved");
	view->hint_is_warning = *message;
	if (view->hint_is_warning)
		SET_TEXT(view->hint, "%s", message);

	name = idle ? "black" : choose_pattern(menu, view);
	if (!strcmp(name, "window"))
		view->pattern = pattern_window(menu->window_level);
	else
		view->pattern = *pattern_find(name);

	if (idle || menu->pattern_only)
		view->extent = EXTENT_NONE;
	else if (!view->hint_is_warning && (menu->adjusting || now_ms() < menu->bar_until_ms))
		view->extent = EXTENT_BAR;
}
