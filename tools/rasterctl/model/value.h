/* SPDX-License-Identifier: GPL-2.0-only */
/* A control's value as people write it. */

#ifndef RASTERCTL_VALUE_H
#define RASTERCTL_VALUE_H

#include "model/tables.h"

/* What one control takes: from a driver's table, or as a device narrows it */
struct range {
	const char *name;
	int min;
	int max;
	int def;
	const char * const *menu;
};

/* A chip's controls at one moment, laid out like its table; @val is UNSET for one that it lacks. */
struct snapshot {
	enum kind kind;
	int val[MAX_FIELDS];
	struct range range[MAX_FIELDS];
};

/* One of each kind. Those of the chips that are missing have no values. */
struct snapshots {
	struct snapshot of[NUM_KINDS];
};

struct range range_of(const struct raster_field *field);
bool parse_number(const char *text, long *val);
int parse_value(const struct range *range, const char *text, int *val);
int parse_change(const struct range *range, const char *text, int *val, bool *stopped);
bool value_is_relative(const char *text);
char *value_doubt(const struct range *range, const char *text);

#endif
