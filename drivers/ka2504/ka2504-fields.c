// SPDX-License-Identifier: GPL-2.0-only
/* The table of the KA2504's controls, from the data sheet's "Sub Address Allocation Map". */

#include "ka2504-fields.h"

static const char * const ka2504_offset_menu[] = {
	[KA2504_OFFSET_0_UA] = "0 uA",
	[KA2504_OFFSET_80_UA] = "80 uA",
	[KA2504_OFFSET_160_UA] = "160 uA",
	[KA2504_OFFSET_240_UA] = "240 uA",
};

/* The codes are out of order because the smaller current, CS1, has the higher bit. */
static const __u8 ka2504_offset_codes[] = {
	[KA2504_OFFSET_0_UA] = 0x0,
	[KA2504_OFFSET_80_UA] = 0x2,
	[KA2504_OFFSET_160_UA] = 0x1,
	[KA2504_OFFSET_240_UA] = 0x3,
};

const struct raster_field ka2504_fields[KA2504_NUM_FIELDS] = {
	[KA2504_CONTRAST] = {
		RASTER_NAME("contrast", "Contrast", V4L2_CID_CONTRAST),
		RASTER_BITS(0x00, 7, 0), .def = 128,
	},
	[KA2504_BRIGHTNESS] = {
		RASTER_NAME("brightness", "Brightness", V4L2_CID_BRIGHTNESS),
		RASTER_BITS(0x01, 4, 0),
	},
	[KA2504_BLANK] = {
		RASTER_NAME("blank", "Blank", V4L2_CID_KA2504_BLANK),
		RASTER_BIT(0x01, 7),
	},
	[KA2504_CUTOFF_OFFSET] = {
		RASTER_NAME("cutoff_offset", "Cutoff Offset", V4L2_CID_KA2504_CUTOFF_OFFSET),
		RASTER_PLACE(0x01, 5, 2), .codes = ka2504_offset_codes,
		RASTER_MENU(ka2504_offset_menu, KA2504_OFFSET_240_UA),
	},
	[KA2504_RED_GAIN] = {
		RASTER_NAME("red_gain", "Red Gain", V4L2_CID_KA2504_RED_GAIN),
		RASTER_BITS(0x02, 7, 0), .def = 128,
	},
	[KA2504_GREEN_GAIN] = {
		RASTER_NAME("green_gain", "Green Gain", V4L2_CID_KA2504_GREEN_GAIN),
		RASTER_BITS(0x03, 7, 0), .def = 128,
	},
	[KA2504_BLUE_GAIN] = {
		RASTER_NAME("blue_gain", "Blue Gain", V4L2_CID_KA2504_BLUE_GAIN),
		RASTER_BITS(0x04, 7, 0), .def = 128,
	},
	[KA2504_CUTOFF_BRIGHTNESS] = {
		RASTER_NAME("cutoff_brightness", "Cutoff Brightness",
			    V4L2_CID_KA2504_CUTOFF_BRIGHTNESS),
		RASTER_BITS(0x05, 7, 0), .def = 128,
	},
	[KA2504_RED_CUTOFF] = {
		RASTER_NAME("red_cutoff", "Red Cutoff", V4L2_CID_KA2504_RED_CUTOFF),
		RASTER_BITS(0x06, 7, 0), .def = 128,
	},
	[KA2504_GREEN_CUTOFF] = {
		RASTER_NAME("green_cutoff", "Green Cutoff", V4L2_CID_KA2504_GREEN_CUTOFF),
		RASTER_BITS(0x07, 7, 0), .def = 128,
	},
	[KA2504_BLUE_CUTOFF] = {
		RASTER_NAME("blue_cutoff", "Blue Cutoff", V4L2_CID_KA2504_BLUE_CUTOFF),
		RASTER_BITS(0x08, 7, 0), .def = 128,
	},
};
