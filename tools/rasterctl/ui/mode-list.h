/* SPDX-License-Identifier: GPL-2.0-only */
/* The video modes that the menu may switch to. */

#ifndef RASTERCTL_MODE_LIST_H
#define RASTERCTL_MODE_LIST_H

#include "display/screen.h"
#include "monitor/chip-list.h"

#define MAX_OFFERS	96

/* @guessing: modes were left out since neither a chassis nor an EDID tells the limits. */
struct offers {
	drmModeModeInfo modes[MAX_OFFERS];
	unsigned int count;
	bool guessing;
};

int offers_add_modelines(struct offers *offers, const char * const *modelines);
int offers_check(const struct offers *offers, const struct chips *chips);
void offers_add_listed(struct offers *offers, const struct chips *chips,
		       const struct screen *screen);

#endif
