/* SPDX-License-Identifier: GPL-2.0-only */
/* The ranges and values of controls, and parsers for the values that users write. */

#ifndef RASTERCTL_VALUE_H
#define RASTERCTL_VALUE_H

#include "model/tables.h"

/* The values that one control accepts, from the driver's table or as narrowed by the device */
struct control_range {
	const char *name;
	int min;
	int max;
	int def;
	const char * const *menu;
};

/*
 * The values and ranges of one chip's controls at one moment, indexed like its table. @val is UNSET
 * for a control that the chip lacks.
 */
struct chip_snapshot {
	enum chip_kind kind;
	int val[MAX_FIELDS];
	struct control_range range[MAX_FIELDS];
};

/* A snapshot for each kind of chip. That of an absent chip has no values. */
struct chip_snapshots {
	struct chip_snapshot of[NUM_CHIP_KINDS];
};

struct control_range field_range(const struct raster_field *field);
bool parse_number(const char *text, long *val);
int parse_value(const struct control_range *range, const char *text, int *val);
int parse_value_or_step(const struct control_range *range, const char *text, int *val,
			bool *stopped);
bool value_is_relative(const char *text);
char *value_ambiguity_remark(const struct control_range *range, const char *text);

#endif
