/* SPDX-License-Identifier: GPL-2.0-only */
/* What a Raspberry Pi's config.txt says about overlays and pins. */

#ifndef RASTERCTL_BOOT_CONFIG_H
#define RASTERCTL_BOOT_CONFIG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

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

/**
 * struct boot_pins - a line such as gpio=0-9,12-17=a2, which the firmware carries out itself
 * @name: its file and line, and the word gpio=
 * @pins: a bit for each GPIO that it names
 * @function: the one that it gives them: a0 to a8, ip or op
 */
struct boot_pins {
	char *name;
	uint32_t pins;
	char function[3];
};

/**
 * struct boot_config - config.txt, and the files that it includes
 * @dir: the boot partition, or NULL if there is no config.txt
 * @settings: the overlays and their parameters, in the order of the file
 * @count: how many
 * @pin_lines: those gpio= lines that can apply to this board and set a function, in order
 * @num_pin_lines: how many
 */
struct boot_config {
	const char *dir;
	struct boot_setting *settings;
	size_t count;
	struct boot_pins *pin_lines;
	size_t num_pin_lines;
};

#define for_each_boot_setting(config, each)				\
	for (const struct boot_setting *each = (config)->settings;	\
	     each < (config)->settings + (config)->count; each++)

const char *boot_partition(void);
bool boot_filter_may_apply(const char *filter);
char *boot_find_32_bit_kernel(void);
void boot_config_read(struct boot_config *config);
void boot_config_free(struct boot_config *config);

#endif
