/* SPDX-License-Identifier: GPL-2.0-only */
/* What a monitor is doing, and why its screen may be dark. */

#ifndef RASTERCTL_STATUS_H
#define RASTERCTL_STATUS_H

#include "device.h"

#define STATUS_WORD	16
#define MAX_REASONS	8

/* The files in a KB2512's status directory; @error is an errno if it is silent. */
struct status {
	int error;
	bool h_lock;
	bool v_lock;
	bool xray;
	char sync[STATUS_WORD];
	char h_polarity[STATUS_WORD];
	char v_polarity[STATUS_WORD];
	char state[STATUS_WORD];
};

/* Why a screen is dark */
struct reasons {
	const char *texts[MAX_REASONS];
	unsigned int count;
};

void status_read(const struct chip *deflection, struct status *status);
bool status_absent(const struct chip *chip);
void why_dark(const struct chips *chips, const char *monitor, struct reasons *reasons);

#endif
