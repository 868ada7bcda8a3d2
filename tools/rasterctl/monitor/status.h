/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reads a monitor's status, and explains why it shows no picture. Uses only sysfs, so it also works
 * for a user who may not open the V4L2 nodes.
 */

#ifndef RASTERCTL_STATUS_H
#define RASTERCTL_STATUS_H

#include "base/report.h"
#include "monitor/chip-list.h"

#define STATUS_WORD_SIZE	16
#define STATUS_LINE_SIZE	160
#define MAX_REASONS		12

/**
 * struct deflection_status - the files in a KB2512's status directory
 * @error: an errno if the chip does not answer; only @state, @xray, @h_drive, @heartbeat and
 *	@config_error are valid then
 * @h_lock: the horizontal oscillator is locked
 * @v_lock: the vertical ramp is locked
 * @xray: the X-ray protection has tripped
 * @sync: the sync that is detected, such as "separate" or "none"
 * @h_polarity: the polarity of the horizontal sync
 * @v_polarity: the polarity of the vertical sync
 * @state: the monitor's state, such as "unlocked" or "standby"
 * @h_drive: what H drive is known to be: "on", "off" or "unknown"
 * @heartbeat: "on", "off", or "none" if the board has no heartbeat pin
 * @config_error: the mistake in the device tree that keeps H drive off, or an empty string
 */
struct deflection_status {
	int error;
	bool h_lock;
	bool v_lock;
	bool xray;
	char sync[STATUS_WORD_SIZE];
	char h_polarity[STATUS_WORD_SIZE];
	char v_polarity[STATUS_WORD_SIZE];
	char state[STATUS_WORD_SIZE];
	char h_drive[STATUS_WORD_SIZE];
	char heartbeat[STATUS_WORD_SIZE];
	char config_error[STATUS_LINE_SIZE];
};

/* One reason. Its @id never changes, since programs depend on it; the manual page lists them. */
struct no_picture_reason {
	const char *id;
	const char *text;
};

/**
 * struct no_picture_reasons - why a monitor shows no picture
 * @list: the reasons, whose texts are string constants or point to @config_text
 * @count: the length of @list
 * @num_uncertain: how many of them mean only that the picture may be missing
 * @config_text: the message about a mistake in the device tree
 */
struct no_picture_reasons {
	struct no_picture_reason list[MAX_REASONS];
	unsigned int count;
	unsigned int num_uncertain;
	char config_text[2 * STATUS_LINE_SIZE];
};

void status_read(const struct chip *deflection, struct deflection_status *status);
int status_bus_error(const struct chip *chip);
bool status_service_mode(const struct chip *deflection);
bool status_withholds_12v(const struct chip_list *monitor);
bool status_chassis_unbound(const struct chip_list *monitor);
const struct chip *status_state_chip(const struct chip_list *monitor);
void status_explain_no_picture(const struct chip_list *monitor, const char *connector,
			       struct no_picture_reasons *reasons);
void status_add_reasons_to_json(const struct no_picture_reasons *reasons, json_t *object);

#endif
