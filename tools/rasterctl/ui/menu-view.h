/* SPDX-License-Identifier: GPL-2.0-only */
/* A view: what the on-screen menu shows at one moment. menu-lists.c builds it, osd.c draws it. */

#ifndef RASTERCTL_MENU_VIEW_H
#define RASTERCTL_MENU_VIEW_H

#include "base/macros.h"
#include "profile/profile.h"
#include "ui/patterns.h"
#include "ui/rows.h"

/* Enough for a profile in which every section is a preset, plus "None" and "Back" */
#define MAX_ITEMS	(PROFILE_MAX_SECTIONS + 2)
#define ITEM_TEXT_SIZE	40

/* Formats text into the array @field, and truncates what does not fit. */
#define SET_TEXT(field, ...)	set_text(field, sizeof(field), __VA_ARGS__)

enum menu_action {
	DO_ADJUST, DO_WINDOW_LEVEL, DO_NOTHING,
	DO_GUIDE_STEP, DO_PAGE, DO_OPEN, DO_BACK,
	DO_PATTERN, DO_MODE, DO_WHITE_POINT, DO_PRESET, DO_DEGAUSS,
	DO_UNDO, DO_UNDO_ALL, DO_DEFAULT, DO_FACTORY, DO_SAVE, DO_PROCEED, DO_KEEP,
};

/**
 * struct menu_item - one line of a view
 * @action: what choosing the item does
 * @argument: the page, guide step, view, pattern, mode, white point or preset to act on; for
 *	DO_SAVE, whether to save for this mode only
 * @row: the editor's row that the item adjusts, or NULL
 * @bar_fraction: how much of the item's bar is filled, from 0 to 1
 * @locked: the value cannot be changed outside service mode
 * @label: the text on the left
 * @value: the text on the right
 */
struct menu_item {
	enum menu_action action;
	int argument;
	const struct row *row;
	double bar_fraction;
	bool locked;
	char label[ITEM_TEXT_SIZE];
	char value[ITEM_TEXT_SIZE];
};

/* What is drawn over the pattern: the whole list, only the selected item's bar, or nothing */
enum menu_extent { EXTENT_LIST, EXTENT_BAR, EXTENT_NONE };

/**
 * struct menu_view - the contents of the screen
 * @pattern: the test pattern behind the menu
 * @extent: how much of the menu is drawn
 * @title: the heading
 * @corner: the text to the right of @title
 * @hint: the text below @title
 * @hint_is_warning: @hint is a new message and is highlighted, unlike the view's usual help
 * @selected: the index of the selected item
 * @count: the number of items
 * @items: the lines of the list
 */
struct menu_view {
	struct pattern pattern;
	enum menu_extent extent;
	char title[ITEM_TEXT_SIZE];
	char corner[ITEM_TEXT_SIZE];
	char hint[256];
	bool hint_is_warning;
	int selected;
	int count;
	struct menu_item items[MAX_ITEMS];
};

__printf(3, 4) void set_text(char *text, size_t size, const char *fmt, ...);
struct menu_item *menu_view_add_item(struct menu_view *view, enum menu_action action, int argument,
				     const char *label);

#endif
