/* SPDX-License-Identifier: GPL-2.0-only */
/* The indexes of the ADD8502's controls. User-space programs compile this too. */

#ifndef ADD8502_FIELDS_H
#define ADD8502_FIELDS_H

#include "raster-field.h"

#define ADD8502_DAC_STEPS	1024

enum add8502_field {
	ADD8502_UPPER_DAC,
	ADD8502_LOWER_DAC,
	ADD8502_SHUTDOWN,
	ADD8502_MID_BUFFERS_OFF,
	ADD8502_POLARITY,
	ADD8502_VCOM,
	ADD8502_V4_FROM_COM,
	ADD8502_NUM_FIELDS
};

extern const struct raster_field add8502_fields[ADD8502_NUM_FIELDS];

#endif
