/* SPDX-License-Identifier: GPL-2.0-only */
/* The indexes of the chassis's controls. User-space programs compile this too. */

#ifndef CHASSIS_FIELDS_H
#define CHASSIS_FIELDS_H

#include "raster-field.h"

/* The code for a duty cycle of 100 % */
#define CHASSIS_FULL_DUTY	255

enum chassis_field {
	CHASSIS_H_SIZE,
	CHASSIS_ROTATION,
	CHASSIS_NUM_FIELDS
};

extern const struct raster_field chassis_fields[CHASSIS_NUM_FIELDS];

#endif
