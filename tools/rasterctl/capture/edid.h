/* SPDX-License-Identifier: GPL-2.0-only */
/* The range of line rates and frame rates that a monitor's EDID says it accepts. */

#ifndef RASTERCTL_EDID_H
#define RASTERCTL_EDID_H

#include <stddef.h>

/* The lowest and highest line rate and frame rate, in hertz */
struct rate_limits {
	unsigned int line_min;
	unsigned int line_max;
	unsigned int frame_min;
	unsigned int frame_max;
};

enum edid_range { EDID_RANGE_MISSING, EDID_RANGE_IMPLAUSIBLE, EDID_RANGE_VALID };

/* @limits come from the range descriptor. Rely on them only if @range is EDID_RANGE_VALID. */
struct edid {
	enum edid_range range;
	struct rate_limits limits;
};

int edid_parse(const char *name, const char *bytes, size_t size, struct edid *edid);
int edid_read(const char *path, struct edid *edid);

#endif
