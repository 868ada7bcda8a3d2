/* SPDX-License-Identifier: GPL-2.0-only */
/* What a Raspberry Pi's config.txt says about overlays. */

#ifndef RASTERCTL_BOOT_CONFIG_H
#define RASTERCTL_BOOT_CONFIG_H

#include <stdbool.h>
#include <stddef.h>

/* The firmware ignores the rest of a line. */
#define CONFIG_LINE_LIMIT	98

/**
 * struct boot_setting - an overlay, or one of its parameters
 * @place: the file and line
 * @filter: the condition that it stands under, such as [pi4]; or empty
 * @overlay: its name; empty for a parameter of the board itself
 * @parameter: its name; empty where the overlay is named
 * @value: the parameter's
 * @too_long: the firmware cuts the line
 */
struct boot_setting {
	char *place;
	char *filter;
	char *overlay;
	char *parameter;
	char *value;
	bool too_long;
};

/* @dir is the boot partition, or NULL if there is no config.txt. */
struct boot_config {
	const char *dir;
	struct boot_setting *settings;
	size_t count;
};

#define for_each_boot_setting(config, each)				\
	for (const struct boot_setting *each = (config)->settings;	\
	     each < (config)->settings + (config)->count; each++)

void boot_config_read(struct boot_config *config);
void boot_config_free(struct boot_config *config);

#endif
