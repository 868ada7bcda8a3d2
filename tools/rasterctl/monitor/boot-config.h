/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads the overlays and the pin settings from a Raspberry Pi's config.txt, for doctor's checks. */

#ifndef RASTERCTL_BOOT_CONFIG_H
#define RASTERCTL_BOOT_CONFIG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The firmware ignores everything in a line after this many characters. */
#define CONFIG_LINE_LIMIT	98

/**
 * struct boot_setting - an overlay, or one parameter, in config.txt
 * @file_line: the file and the line number, as FILE:LINE
 * @filter: the conditional filter that the line is under, such as [pi4]; empty for none
 * @overlay: the overlay's name; empty for a parameter of the base device tree
 * @parameter: the parameter's name; empty in the entry for the overlay itself
 * @value: the parameter's value
 * @too_long: the line is longer than CONFIG_LINE_LIMIT, so the firmware truncates it
 */
struct boot_setting {
	char *file_line;
	char *filter;
	char *overlay;
	char *parameter;
	char *value;
	bool too_long;
};

/**
 * struct boot_pins - a line such as gpio=0-9,12-17=a2, which the firmware carries out itself
 * @name: a name for messages: "gpio= in FILE:LINE"
 * @pins: one bit for each GPIO that the line names
 * @function: the function that the line gives those pins: a0 to a8, ip or op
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
 * @count: the number of @settings
 * @pin_lines: the gpio= lines that can apply to this board and set a function, in order
 * @num_pin_lines: the number of @pin_lines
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
bool boot_filter_applies(const char *filter);
char *boot_find_32_bit_kernel(void);
void boot_config_read(struct boot_config *config);
void boot_config_free(struct boot_config *config);

#endif
