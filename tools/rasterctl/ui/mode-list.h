/* SPDX-License-Identifier: GPL-2.0-only */
/* The video modes that the menu may switch to. */

#ifndef RASTERCTL_MODE_LIST_H
#define RASTERCTL_MODE_LIST_H

#include "display/screen.h"
#include "monitor/chip-list.h"

#define MAX_LISTED_MODES	96

/*
 * @limits_unknown: some modes were left out, since no chassis or EDID gives the monitor's limits.
 */
struct mode_list {
	drmModeModeInfo modes[MAX_LISTED_MODES];
	unsigned int count;
	bool limits_unknown;
};

int mode_list_add_modelines(struct mode_list *mode_list, const char * const *modelines);
int mode_list_check(const struct mode_list *mode_list, const struct chip_list *chips);
void mode_list_add_connector_modes(struct mode_list *mode_list, const struct chip_list *chips,
				   const struct screen *screen);

#endif
