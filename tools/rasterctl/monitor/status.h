/* SPDX-License-Identifier: GPL-2.0-only */
/* What a monitor is doing, and why its screen may be dark. */

#ifndef RASTERCTL_STATUS_H
#define RASTERCTL_STATUS_H

#include "monitor/chip-list.h"

#define STATUS_WORD_SIZE	16
#define MAX_REASONS		12

/* The files in a KB2512's status directory; @error is an errno if it is silent. */
struct deflection_status {
	int error;
	bool h_lock;
	bool v_lock;
	bool xray;
	char sync[STATUS_WORD_SIZE];
	char h_polarity[STATUS_WORD_SIZE];
	char v_polarity[STATUS_WORD_SIZE];
	char state[STATUS_WORD_SIZE];
};

/* Why a screen is dark. @num_uncertain of them only leave that open. */
struct no_picture_reasons {
	const char *texts[MAX_REASONS];
	unsigned int count;
	unsigned int num_uncertain;
};

void status_read(const struct chip *deflection, struct deflection_status *status);
int status_bus_error(const struct chip *chip);
bool status_service_mode(const struct chip *deflection);
bool status_awaits_chassis(const struct chip_list *monitor);
void status_explain_no_picture(const struct chip_list *monitor, struct no_picture_reasons *reasons);

#endif
