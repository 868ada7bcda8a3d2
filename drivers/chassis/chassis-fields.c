// SPDX-License-Identifier: GPL-2.0-only
/* The table of the chassis's controls. Each is the duty cycle of a PWM, not a register field. */

#include "chassis-fields.h"

const struct raster_field chassis_fields[CHASSIS_NUM_FIELDS] = {
	[CHASSIS_H_SIZE] = {
		RASTER_NAME("h_size", "H Size", V4L2_CID_CHASSIS_H_SIZE),
		.max = CHASSIS_FULL_DUTY, .def = 128,
	},
	[CHASSIS_ROTATION] = {
		RASTER_NAME("rotation", "Rotation", V4L2_CID_CHASSIS_ROTATION),
		.max = CHASSIS_FULL_DUTY, .def = 128,
	},
};
