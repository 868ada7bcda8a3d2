/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds out, once, what a monitor is showing. */

#ifndef RASTERCTL_CURRENT_INPUT_H
#define RASTERCTL_CURRENT_INPUT_H

#include "model/selector.h"
#include "monitor/chip-list.h"

/**
 * struct current_input - the answer
 * @selector: as much of the mode and the signal as was asked for and could be read
 * @unknown: a mask of the layers that were asked for in vain
 * @why: the reason for the highest of them, or NULL
 * @no_display: the display could not be read
 */
struct current_input {
	struct profile_selector selector;
	unsigned int unknown;
	char *why;
	bool no_display;
};

void current_input_read(struct current_input *input, const struct chip_list *chips,
			const char *connector, unsigned int layers);
void current_input_free(struct current_input *input);
void selector_report(const struct profile_selector *selector);

#endif
