/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Detects the video mode and the signal that a monitor is showing now, which choose the profile's
 * sections. This is for commands that look once; monitor-watch.h tracks changes.
 */

#ifndef RASTERCTL_CURRENT_INPUT_H
#define RASTERCTL_CURRENT_INPUT_H

#include "model/selector.h"
#include "monitor/chip-list.h"

/**
 * struct current_input - the mode and signal that were detected
 * @selector: the mode and the signal, as far as they were asked for and could be read
 * @unknown: a LAYER_BIT() mask of the layers that were asked for but could not be read
 * @error: the error message for the highest layer in @unknown, or NULL
 * @no_display: the DRM connector could not be read
 */
struct current_input {
	struct profile_selector selector;
	unsigned int unknown;
	char *error;
	bool no_display;
};

void current_input_read(struct current_input *input, const struct chip_list *chips,
			const char *connector, unsigned int layers);
void current_input_free(struct current_input *input);
void selector_report(const struct profile_selector *selector);

#endif
