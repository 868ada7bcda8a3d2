/* SPDX-License-Identifier: GPL-2.0-only */
/* The conditional filters of a Raspberry Pi's config.txt, such as [pi4]. */

#ifndef RASTERCTL_BOOT_FILTER_H
#define RASTERCTL_BOOT_FILTER_H

/* Whether the firmware uses a line on this board. Some filters depend on the moment of booting. */
enum boot_use { BOOT_ALWAYS, BOOT_MAYBE, BOOT_NEVER };

enum filter_type {
	FILTER_MODEL,
	FILTER_SERIAL,
	FILTER_NONE,
	FILTER_TRYBOOT,
	FILTER_OTHER,
	NUM_FILTER_TYPES
};

/* The last filter of each type, as it is written, and its result. It starts out zeroed. */
struct boot_filters {
	char text[NUM_FILTER_TYPES][48];
	enum boot_use use[NUM_FILTER_TYPES];
};

void boot_filters_add(struct boot_filters *filters, const char *line);
enum boot_use boot_filters_result(const struct boot_filters *filters, const char **decisive);

#endif
