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

#define EDID_NAMES_SIZE		128

enum edid_range {
	EDID_RANGE_MISSING,
	EDID_RANGE_IMPLAUSIBLE,
	EDID_RANGE_VALID,
	EDID_NO_ANALOG_DISPLAY,
	EDID_SEVERAL_ANALOG_DISPLAYS,
};

/**
 * struct edid - what a file with one or more EDIDs says about the CRT
 * @range: whether there are limits, or else why not
 * @limits: from the range descriptor; rely on them only if @range is EDID_RANGE_VALID
 * @names: the name of each analog display or, if there is none, of each digital one
 */
struct edid {
	enum edid_range range;
	struct rate_limits limits;
	char names[EDID_NAMES_SIZE];
};

int edid_parse(const char *name, const char *bytes, size_t size, struct edid *edid);
int edid_read(const char *path, struct edid *edid);

#endif
