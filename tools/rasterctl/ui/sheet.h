/* SPDX-License-Identifier: GPL-2.0-only */
/* All that the on-screen menu shows at one moment: what its model hands to its face. */

#ifndef RASTERCTL_SHEET_H
#define RASTERCTL_SHEET_H

#include "monitor/chip.h"
#include "ui/patterns.h"

#define MAX_ITEMS	100
#define ITEM_TEXT	40

enum action {
	DO_ADJUST, DO_LEVEL, DO_NOTHING,
	DO_STEP, DO_PAGE, DO_PATTERNS, DO_MODES, DO_BACK,
	DO_PATTERN, DO_MODE, DO_DEGAUSS,
	DO_UNDO, DO_DEFAULT, DO_SAVE, DO_PROCEED, DO_KEEP,
};

/**
 * struct item - one line
 * @action: what choosing it does
 * @argument: the page, step, pattern or mode; for a save, whether it is for this mode
 * @control: the one that it adjusts, or NULL
 * @share: how much of its bar is filled
 * @locked: it cannot be changed
 * @label: its name
 * @value: beside that
 */
struct item {
	enum action action;
	int argument;
	struct control *control;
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

#endif
