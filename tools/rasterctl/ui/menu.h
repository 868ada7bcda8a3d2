/* SPDX-License-Identifier: GPL-2.0-only */
/* Where the user is in the on-screen menu. The controls, undo and saving are the editor's. */

#ifndef RASTERCTL_MENU_H
#define RASTERCTL_MENU_H

#include "ui/button-press.h"
#include "ui/editor.h"
#include "ui/menu-view.h"
#include "ui/mode-list.h"

/* In place of a pattern's or a mode's number */
#define AUTOMATIC	(-1)
#define LEAVING		(-1)

enum view_id {
	VIEW_TOP, VIEW_PAGE, VIEW_GUIDE, VIEW_PATTERNS, VIEW_MODES, VIEW_WHITE_POINTS, VIEW_PRESETS,
	VIEW_SIGNAL, VIEW_FACTORY, VIEW_UNSAVED, VIEW_TRIAL, NUM_VIEWS
};

/**
 * struct menu_trial - a change that is taken back unless the user confirms it
 * @until_ms: when
 * @view_id: that in which it was made
 * @row: the one that it changed, or NULL for the video mode
 * @values: what that had before
 * @timings: likewise
 */
struct menu_trial {
	long long until_ms;
	enum view_id view_id;
	const struct row *row;
	struct row_values values;
	drmModeModeInfo timings;
};

/**
 * struct menu - its state
 * @editor: what it adjusts; its screen is borrowed
 * @mode_list: the video modes
 * @view_id: the list that is shown
 * @selected: the line in each
 * @page: that of VIEW_PAGE
 * @step: that of VIEW_GUIDE
 * @pending_mode: the mode that VIEW_UNSAVED stands in the way of, or LEAVING
 * @trial: that of VIEW_TRIAL
 * @pattern: the user's choice, or AUTOMATIC
 * @level: the window's, in percent
 * @adjusted: the row that was last taken up, or NULL
 * @adjusting: OK has taken up the selected line, so that up and down adjust it
 * @bar_until_ms: or left or right has just adjusted it
 * @repeats: the last press did something that holding it goes on with
 * @pattern_only: the pattern is shown alone until the next press
 * @has_buttons: there is an input device
 * @pressed_ms: when one was last pressed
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
	int level;
	const struct row *adjusted;
	bool adjusting;
	long long bar_until_ms;
	bool repeats;
	bool pattern_only;
	bool has_buttons;
	long long pressed_ms;
};

/* A pattern that stands for hours burns in. */
#define MENU_IDLE_MS	(10 * 60 * 1000)

/* menu.c: what buttons and time do to the menu */
void menu_start(struct menu *menu);
int menu_press(struct menu *menu, struct button_press press);
int menu_tick(struct menu *menu);
void menu_abandon(struct menu *menu);

/* menu-lists.c: what the menu shows in each of its states */
void menu_build_view(const struct menu *menu, struct menu_view *view);

/* menu-monitor.c: the lists about the monitor as a whole: white point, presets and signal */
void menu_list_monitor_entries(const struct menu *menu, struct menu_view *view);
void menu_list_white_points(const struct menu *menu, struct menu_view *view);
void menu_list_presets(const struct menu *menu, struct menu_view *view);
void menu_list_signal(const struct menu *menu, struct menu_view *view);
const char *menu_preset_name(const struct menu *menu, int argument);

#endif
