/* SPDX-License-Identifier: GPL-2.0-only */
/* A control's value as people write it. */

#ifndef RASTERCTL_VALUE_H
#define RASTERCTL_VALUE_H

#include "tables.h"

/* What one control takes: from a driver's table, or as a device narrows it */
struct range {
	const char *name;
	int min;
	int max;
	int def;
	const char * const *menu;
};

struct range range_of(const struct raster_field *field);
bool parse_number(const char *text, long *val);
int parse_value(const struct range *range, const char *text, int *val);
int parse_change(const struct range *range, const char *text, int *val);

#endif
