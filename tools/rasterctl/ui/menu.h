/* SPDX-License-Identifier: GPL-2.0-only */
/* The on-screen menu's navigation state. The editor handles the controls, undo and saving. */

#ifndef RASTERCTL_MENU_H
#define RASTERCTL_MENU_H

#include "ui/button-press.h"
#include "ui/editor.h"
#include "ui/menu-view.h"
#include "ui/mode-list.h"

/* Special values of @pattern and @pending_mode in struct menu */
#define PATTERN_AUTOMATIC	(-1)
#define PENDING_EXIT		(-1)

enum view_id {
	VIEW_TOP, VIEW_PAGE, VIEW_GUIDE, VIEW_PATTERNS, VIEW_MODES, VIEW_WHITE_POINTS, VIEW_PRESETS,
	VIEW_SIGNAL, VIEW_FACTORY, VIEW_UNSAVED, VIEW_TRIAL, NUM_VIEWS
};

/**
 * struct menu_trial - a change that is reverted unless the user confirms it in time
 * @until_ms: the time at which it is reverted
 * @view_id: the view in which it was made
 * @row: the row that was changed, or NULL if the video mode was
 * @values: the values of @row before the change
 * @timings: the video mode before the change
 */
struct menu_trial {
	long long until_ms;
	enum view_id view_id;
	const struct row *row;
	struct row_values values;
	drmModeModeInfo timings;
};

/**
 * struct menu - the state of the on-screen menu
 * @editor: the editor that it operates, whose screen has been acquired
 * @mode_list: the video modes that the user may switch to
 * @view_id: the view that is shown
 * @selected: the index of the selected item in each view
 * @page: the page that VIEW_PAGE shows
 * @step: the step that VIEW_GUIDE shows
 * @pending_mode: the index of the mode to switch to after VIEW_UNSAVED, or PENDING_EXIT
 * @trial: the change that VIEW_TRIAL asks about
 * @pattern: the index of the pattern that the user has chosen, or PATTERN_AUTOMATIC
 * @window_level: the brightness of the window pattern, in percent
 * @last_adjusted: the row that "Default" resets, or NULL
 * @adjusting: OK was pressed on the selected item, so up and down now adjust it
 * @bar_until_ms: until this time, only the bar of the item just adjusted is shown
 * @accepts_repeats: holding the last button down repeats its action
 * @pattern_only: the pattern is shown without the menu until the next press
 * @has_buttons: an input device is open
 * @pressed_ms: the time of the last press
 */
struct menu {
	struct editor *editor;
	struct mode_list mode_list;
	enum view_id view_id;
	int selected[NUM_VIEWS];
	enum page page;
	int step;
	int pending_mode;
	struct menu_trial trial;
	int pattern;
	int window_level;
	const struct row *last_adjusted;
	bool adjusting;
	long long bar_until_ms;
	bool accepts_repeats;
	bool pattern_only;
	bool has_buttons;
	long long pressed_ms;
};

/* The screen goes black after this long without a press, so that no pattern burns in. */
#define MENU_IDLE_MS	(10 * 60 * 1000)

/* menu.c: handles button presses and timeouts. */
void menu_start(struct menu *menu);
int menu_press(struct menu *menu, struct button_press press);
int menu_tick(struct menu *menu);
void menu_abandon(struct menu *menu);

/* menu-lists.c: builds the view for the menu's current state. */
void menu_build_view(const struct menu *menu, struct menu_view *view);

/* menu-monitor.c: the lists about the monitor as a whole: white point, presets and signal */
void menu_list_monitor_entries(const struct menu *menu, struct menu_view *view);
void menu_list_white_points(const struct menu *menu, struct menu_view *view);
void menu_list_presets(const struct menu *menu, struct menu_view *view);
void menu_list_signal(const struct menu *menu, struct menu_view *view);
const char *menu_preset_name(const struct menu *menu, int argument);

#endif
