/* SPDX-License-Identifier: GPL-2.0-only */
/* Makes measured gains and cut-offs a profile's calibrated white. */

#ifndef RASTERCTL_CALIBRATION_H
#define RASTERCTL_CALIBRATION_H

#include "model/response.h"
#include "settings/context.h"

/* The control behind one of a struct sample's codes */
static inline enum ka2504_field calibration_field(unsigned int code)
{
	return code < FIRST_CUTOFF ? KA2504_RED_GAIN + code :
				     KA2504_RED_CUTOFF + code - FIRST_CUTOFF;
}

int calibration_store(struct context *context, int point);

#endif
