/* SPDX-License-Identifier: GPL-2.0-only */
/* All that the on-screen menu shows at one moment: what its model hands to its face. */

#ifndef RASTERCTL_MENU_VIEW_H
#define RASTERCTL_MENU_VIEW_H

#include "base/macros.h"
#include "profile/profile.h"
#include "ui/patterns.h"
#include "ui/rows.h"

/* Enough for a profile that is all presets */
#define MAX_ITEMS	(PROFILE_MAX_SECTIONS + 2)
#define ITEM_TEXT_SIZE	40

/* Text that is too long is cut. */
#define SET_TEXT(field, ...)	set_text(field, sizeof(field), __VA_ARGS__)

enum menu_action {
	DO_ADJUST, DO_LEVEL, DO_NOTHING,
	DO_STEP, DO_PAGE, DO_OPEN, DO_BACK,
	DO_PATTERN, DO_MODE, DO_WHITE, DO_PRESET, DO_DEGAUSS,
	DO_UNDO, DO_UNDO_ALL, DO_DEFAULT, DO_FACTORY, DO_SAVE, DO_PROCEED, DO_KEEP,
};

/**
 * struct menu_item - one line
 * @action: what choosing it does
 * @argument: the page, step, view, pattern, mode, white or preset; for a save, whether it is
 *	for this mode
 * @row: the one that it adjusts, or NULL
 * @bar_fraction: how much of its bar is filled
 * @locked: it cannot be changed
 * @label: its name
 * @value: beside that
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

/* How much of the menu stands over the pattern */
enum menu_extent { EXTENT_LIST, EXTENT_BAR, EXTENT_NONE };

/* @hint stands below the title. @hint_is_warning: it is news, and no standing help. */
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
