/* SPDX-License-Identifier: GPL-2.0-only */
/* Where the user is in the on-screen menu. The controls, undo and saving are the panel's. */

#ifndef RASTERCTL_MENU_H
#define RASTERCTL_MENU_H

#include "ui/button-press.h"
#include "ui/editor.h"
#include "ui/menu-view.h"
#include "ui/mode-list.h"

/* In place of a pattern's or a mode's number */
#define AUTOMATIC	(-1)
#define LEAVING		(-1)

enum view {
	VIEW_TOP, VIEW_PAGE, VIEW_GUIDE, VIEW_PATTERNS, VIEW_MODES, VIEW_WHITES, VIEW_PRESETS,
	VIEW_SIGNAL, VIEW_FACTORY, VIEW_UNSAVED, VIEW_TRIAL, NUM_VIEWS
};

/**
 * struct trial - a change that is taken back unless the user confirms it
 * @until_ms: when
 * @view: that in which it was made
 * @row: the one that it changed, or NULL for the video mode
 * @values: what that had before
 * @timings: likewise
 */
struct trial {
	long long until_ms;
	enum view view;
	const struct row *row;
	struct row_values values;
	drmModeModeInfo timings;
};

/**
 * struct menu - its state
 * @panel: what it adjusts; its screen is borrowed
 * @offers: the video modes
 * @view: the list that is shown
 * @selected: the line in each
 * @page: that of VIEW_PAGE
 * @step: that of VIEW_GUIDE
 * @goal: the mode that VIEW_UNSAVED stands in the way of, or LEAVING
 * @trial: that of VIEW_TRIAL
 * @pattern: the user's choice, or AUTOMATIC
 * @level: the window's, in percent
 * @adjusted: the row that was last taken up, or NULL
 * @holding: OK has taken up the selected line, so that up and down adjust it
 * @bar_until_ms: or left or right has just adjusted it
 * @repeats: the last press did something that holding it goes on with
 * @bare: the pattern is shown alone until the next press
 * @has_buttons: there is an input device
 * @pressed_ms: when one was last pressed
 */
struct menu {
	struct panel *panel;
	struct offers offers;
	enum view view;
	int selected[NUM_VIEWS];
	enum page page;
	int step;
	int goal;
	struct trial trial;
	int pattern;
	int level;
	const struct row *adjusted;
	bool holding;
	long long bar_until_ms;
	bool repeats;
	bool bare;
	bool has_buttons;
	long long pressed_ms;
};

/* A pattern that stands for hours burns in. */
#define IDLE_MS		(10 * 60 * 1000)

/* menu.c: what buttons and time do to the menu */
void menu_start(struct menu *menu);
int menu_press(struct menu *menu, struct press press);
int menu_tick(struct menu *menu);
void menu_abandon(struct menu *menu);

/* menu-lists.c: what the menu shows in each of its states */
void menu_describe(const struct menu *menu, struct sheet *sheet);

/* menu-monitor.c: the lists about the monitor as a whole: white point, presets and signal */
void list_monitor_entries(const struct menu *menu, struct sheet *sheet);
void list_whites(const struct menu *menu, struct sheet *sheet);
void list_presets(const struct menu *menu, struct sheet *sheet);
void list_signal(const struct menu *menu, struct sheet *sheet);
const char *menu_preset_name(const struct menu *menu, int argument);

#endif
