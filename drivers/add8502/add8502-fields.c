// SPDX-License-Identifier: GPL-2.0-only
/* The table of the ADD8502's controls. The chip has commands and pins, but no registers. */

#include "add8502-fields.h"

static const char * const add8502_polarity_menu[] = {
	[ADD8502_POLARITY_NEGATIVE] = "negative",
	[ADD8502_POLARITY_POSITIVE] = "positive",
};

static const char * const add8502_vcom_menu[] = {
	[ADD8502_VCOM_COM_M] = "COM_M",
	[ADD8502_VCOM_GND] = "GND",
	[ADD8502_VCOM_VDD] = "VDD",
};

const struct raster_field add8502_fields[ADD8502_NUM_FIELDS] = {
	[ADD8502_UPPER_DAC] = {
		RASTER_NAME("upper_dac", "Upper DAC", V4L2_CID_ADD8502_UPPER_DAC),
		.max = ADD8502_DAC_STEPS - 1, .def = 943,
	},
	[ADD8502_LOWER_DAC] = {
		RASTER_NAME("lower_dac", "Lower DAC", V4L2_CID_ADD8502_LOWER_DAC),
		.max = ADD8502_DAC_STEPS - 1, .def = 40,
	},
	[ADD8502_SHUTDOWN] = {
		RASTER_NAME("shutdown", "Shutdown", V4L2_CID_ADD8502_SHUTDOWN),
		.max = 1,
	},
	[ADD8502_MID_BUFFERS_OFF] = {
		RASTER_NAME("mid_buffers_off", "Mid Buffers Off",
			    V4L2_CID_ADD8502_MID_BUFFERS_OFF),
		.max = 1,
	},
	[ADD8502_POLARITY] = {
		RASTER_NAME("polarity", "Polarity", V4L2_CID_ADD8502_POLARITY),
		RASTER_MENU(add8502_polarity_menu, ADD8502_POLARITY_POSITIVE),
	},
	[ADD8502_VCOM] = {
		RASTER_NAME("vcom", "VCOM", V4L2_CID_ADD8502_VCOM),
		RASTER_MENU(add8502_vcom_menu, ADD8502_VCOM_VDD),
	},
	[ADD8502_V4_FROM_COM] = {
		RASTER_NAME("v4_from_com", "V4 From COM", V4L2_CID_ADD8502_V4_FROM_COM),
		.max = 1,
	},
};
