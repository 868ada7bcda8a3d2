/* SPDX-License-Identifier: GPL-2.0-only */
/* A control's value as people write it. */

#ifndef RASTERCTL_VALUE_H
#define RASTERCTL_VALUE_H

#include "model/tables.h"

/* What one control takes: from a driver's table, or as a device narrows it */
struct control_range {
	const char *name;
	int min;
	int max;
	int def;
	const char * const *menu;
};

/* A chip's controls at one moment, laid out like its table; @val is UNSET for one that it lacks. */
struct chip_snapshot {
	enum chip_kind kind;
	int val[MAX_FIELDS];
	struct control_range range[MAX_FIELDS];
};

/* One of each kind. Those of the chips that are missing have no values. */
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
