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
 * @named: the mode, signal or preset to store the differences for, if the user names one
 * @for_mode: store the differences for @named, or else for the present signal
 * @base: store all in the base, whatever the mode
 * @saved: is told of each file, with the scene and the name of its part if anything was
 *	stored for one, and a remark; each may be NULL
 * @data: for @saved
 */
struct save_request {
	const char *file;
	const char *connector;
	struct scene named;
	bool for_mode;
	bool base;
	void (*saved)(const char *path, const struct scene *scene, const char *name,
		      const char *remark, void *data);
	void *data;
};

int save_chips(struct chips *chips, const struct save_request *request);
char *save_to_text(const struct chips *chips);

#endif
