/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds out, once, what a monitor is showing. */

#ifndef RASTERCTL_CURRENT_INPUT_H
#define RASTERCTL_CURRENT_INPUT_H

#include "model/selector.h"
#include "monitor/chip-list.h"

/**
 * struct present - the answer
 * @scene: as much of the mode and the signal as was asked for and could be read
 * @unknown: a mask of the layers that were asked for in vain
 * @why: the reason for the highest of them, or NULL
 * @no_display: the display could not be read
 */
struct present {
	struct scene scene;
	unsigned int unknown;
	char *why;
	bool no_display;
};

void present_read(struct present *present, const struct chips *chips, const char *connector,
		  unsigned int layers);
void present_free(struct present *present);
void scene_report(const struct scene *scene);

#endif
