/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads a Raspberry Pi's config.txt as its firmware does, for doctor's checks. */

#ifndef RASTERCTL_BOOT_CONFIG_H
#define RASTERCTL_BOOT_CONFIG_H

#include <stdbool.h>
#include <stddef.h>

#include "monitor/boot-filter.h"

/* The firmware ignores everything in a line after this many characters. */
#define CONFIG_LINE_LIMIT	98
/* Debian's own images make config.txt anew at each kernel update, and append this file to it. */
#define CONFIG_CUSTOM_FILE	"/etc/default/raspi-firmware-custom"

/**
 * struct boot_line - a line that is neither empty, a comment nor a filter
 * @place: the file and the line number, as FILE:LINE
 * @name: a name for the line in messages: "KEY= in FILE:LINE"
 * @text: the whole line, without the spaces around it
 * @key: the text before the first = or space
 * @value: the text after that character, as far as the firmware reads it
 * @use: whether the firmware uses the line on this board
 * @filter: the filter that keeps @use from being BOOT_ALWAYS, or empty
 * @is_cut: the firmware ignores the line's end, and that is more than a comment
 * @error: for an include line, why its file cannot be read; else NULL
 */
struct boot_line {
	char *place;
	char *name;
	char *text;
	char *key;
	char *value;
	enum boot_use use;
	char *filter;
	bool is_cut;
	char *error;
};

/**
 * struct boot_config - config.txt, and the files that it includes
 * @dir: the boot partition, or NULL if there is no config.txt
 * @error: why config.txt cannot be read, or NULL
 * @is_generated: its comments say that it is made from CONFIG_CUSTOM_FILE
 * @lines: the lines, in the order in which the firmware reads them
 * @count: the number of @lines
 * @overlay_prefix: the text that makes an overlay's file name into its path
 */
struct boot_config {
	const char *dir;
	char *error;
	bool is_generated;
	struct boot_line *lines;
	size_t count;
	char *overlay_prefix;
};

#define for_each_boot_line(config, each)			\
	for (const struct boot_line *each = (config)->lines;	\
	     each < (config)->lines + (config)->count; each++)

char *boot_find_32_bit_kernel(void);
bool boot_line_is_overlay(const struct boot_line *line);
bool boot_line_is_parameters(const struct boot_line *line);
void boot_config_read(struct boot_config *config);
void boot_config_free(struct boot_config *config);

#endif
