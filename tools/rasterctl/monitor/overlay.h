/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads a Raspberry Pi overlay's parameters from its file, where the firmware would find that. */

#ifndef RASTERCTL_OVERLAY_H
#define RASTERCTL_OVERLAY_H

#include <stdbool.h>
#include <stdint.h>

#include "base/device-tree.h"

/**
 * struct overlay - one overlay's file
 * @path: where the firmware looks for it
 * @blob: its contents, or NULL if the firmware cannot use it
 * @error: without @blob, the reason
 */
struct overlay {
	char *path;
	void *blob;
	char *error;
};

/**
 * struct parameter - what a parameter does with its value
 * @needs_number: the firmware drops it unless the value is a number, or a word such as "on"
 * @sets_cell: the value goes into a 32-bit cell
 * @property: the property that shows in the device tree whether it has taken effect, or empty
 * @is_flag: @property exists if the value is true
 * @cell: otherwise, the index of the cell that is set
 * @fixed: without @sets_cell, the number to which that cell is set
 */
struct parameter {
	bool needs_number;
	bool sets_cell;
	char property[64];
	bool is_flag;
	unsigned int cell;
	uint32_t fixed;
};

void overlay_open(struct overlay *overlay, const char *prefix, const char *name);
void overlay_close(struct overlay *overlay);
bool overlay_find_parameter(const struct overlay *overlay, const char *name,
			    struct parameter *parameter);
char *overlay_list_parameters(const struct overlay *overlay);

bool base_parameters_are_known(void);
bool base_find_parameter(const char *name, struct parameter *parameter);

bool parameter_parse_value(const char *value, uint64_t *number);
bool parameter_is_in_force(const struct parameter *parameter, uint64_t number,
			   const struct device_tree *tree);

#endif
