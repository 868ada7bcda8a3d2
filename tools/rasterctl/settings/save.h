/* SPDX-License-Identifier: GPL-2.0-only */
/* From the chips to a profile. */

#ifndef RASTERCTL_SAVE_H
#define RASTERCTL_SAVE_H

#include "monitor/chips.h"
#include "settings/layers.h"

/**
 * struct save_request - what to save, and where
 * @file: where to; NULL for each monitor's own profile
 * @connector: the user's choice, or NULL
 * @mode: the mode to save in; base_mode has the display asked, if it matters
 * @for_mode: store the differences from the base for that mode
 * @base: store all in the base, whatever the mode
 * @saved: is told of each file, with the mode if anything was stored for one, and a
 *	remark or NULL
 * @data: for @saved
 */
struct save_request {
	const char *file;
	const char *connector;
	struct mode mode;
	bool for_mode;
	bool base;
	void (*saved)(const char *path, const char *mode, const char *remark, void *data);
	void *data;
};

int save_chips(struct chips *chips, const struct save_request *request);
char *save_to_text(const struct chips *chips);

#endif
