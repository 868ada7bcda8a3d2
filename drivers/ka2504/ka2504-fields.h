/* SPDX-License-Identifier: GPL-2.0-only */
/* The indexes of the KA2504's controls. User-space programs compile this too. */

#ifndef KA2504_FIELDS_H
#define KA2504_FIELDS_H

#include "raster-field.h"

#define KA2504_NUM_REGS		9

enum ka2504_field {
	KA2504_CONTRAST,
	KA2504_BRIGHTNESS,
	KA2504_BLANK,
	KA2504_CUTOFF_OFFSET,
	KA2504_RED_GAIN,
	KA2504_GREEN_GAIN,
	KA2504_BLUE_GAIN,
	KA2504_CUTOFF_BRIGHTNESS,
	KA2504_RED_CUTOFF,
	KA2504_GREEN_CUTOFF,
	KA2504_BLUE_CUTOFF,
	KA2504_NUM_FIELDS
};

extern const struct raster_field ka2504_fields[KA2504_NUM_FIELDS];

#endif
