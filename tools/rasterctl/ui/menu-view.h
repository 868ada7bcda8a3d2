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
#define ITEM_TEXT	40

/* Text that is too long is cut. */
#define SET_TEXT(field, ...)	set_text(field, sizeof(field), __VA_ARGS__)

enum action {
	DO_ADJUST, DO_LEVEL, DO_NOTHING,
	DO_STEP, DO_PAGE, DO_OPEN, DO_BACK,
	DO_PATTERN, DO_MODE, DO_WHITE, DO_PRESET, DO_DEGAUSS,
	DO_UNDO, DO_UNDO_ALL, DO_DEFAULT, DO_FACTORY, DO_SAVE, DO_PROCEED, DO_KEEP,
};

/**
 * struct item - one line
 * @action: what choosing it does
 * @argument: the page, step, view, pattern, mode, white or preset; for a save, whether it is
 *	for this mode
 * @row: the one that it adjusts, or NULL
 * @share: how much of its bar is filled
 * @locked: it cannot be changed
 * @label: its name
 * @value: beside that
 */
struct item {
	enum action action;
	int argument;
	const struct row *row;
	double share;
	bool locked;
	char label[ITEM_TEXT];
	char value[ITEM_TEXT];
};

/* How much of the menu stands over the pattern */
enum extent { EXTENT_LIST, EXTENT_BAR, EXTENT_NONE };

/* @hint stands below the title. @warns: it is news, and no standing help. */
struct sheet {
	struct pattern pattern;
	enum extent extent;
	char title[ITEM_TEXT];
	char corner[ITEM_TEXT];
	char hint[256];
	bool warns;
	int selected;
	int count;
	struct item items[MAX_ITEMS];
};

__printf(3, 4) void set_text(char *text, size_t size, const char *fmt, ...);
struct item *sheet_add(struct sheet *sheet, enum action action, int argument, const char *label);

#endif
