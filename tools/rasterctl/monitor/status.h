/* SPDX-License-Identifier: GPL-2.0-only */
/* What a monitor is doing, and why its screen may be dark. */

#ifndef RASTERCTL_STATUS_H
#define RASTERCTL_STATUS_H

#include "monitor/chip-list.h"

#define STATUS_WORD	16
#define MAX_REASONS	12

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

/* Why a screen is dark. @doubts of them only leave that open. */
struct reasons {
	const char *texts[MAX_REASONS];
	unsigned int count;
	unsigned int doubts;
};

void status_read(const struct chip *deflection, struct status *status);
int status_bus_error(const struct chip *chip);
bool status_service_mode(const struct chip *deflection);
bool status_awaits_chassis(const struct chips *monitor);
void why_dark(const struct chips *monitor, struct reasons *reasons);

#endif
