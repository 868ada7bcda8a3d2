/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Switches an amplifier to another white point, and stores a measured calibration, for "rasterctl
 * white" and the editor. This does the locking and the I/O around choices.h and white-points.h.
 */

#ifndef RASTERCTL_WHITE_POINT_CHANGE_H
#define RASTERCTL_WHITE_POINT_CHANGE_H

#include "model/crt-response.h"
#include "settings/engine.h"

int white_point_change(struct engine *engine, int from_point, bool dry_run,
		       struct white_choice *choice);
int white_point_compute(struct profile *profile, int from_point, struct white_choice *choice);

/* Returns the amplifier's control for an index into the codes of a struct reading. */
static inline enum ka2504_field calibration_field(unsigned int code)
{
	return code < FIRST_CUTOFF ? KA2504_RED_GAIN + code :
				     KA2504_RED_CUTOFF + code - FIRST_CUTOFF;
}

int calibration_store(struct engine *engine, int point);

#endif
