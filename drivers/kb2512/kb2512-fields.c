// SPDX-License-Identifier: GPL-2.0-only
/*
 * The table of the KB2512's controls, from data sheet Table 17, whose D8 to D1 are bits 7 to 0
 * here. No field covers a pulse bit (registers 01 and 04) or a factory test bit (0C and 0F), so
 * no value of any control can set one.
 */

#include "kb2512-fields.h"

static const char * const kb2512_forced_menu[] = {
	[KB2512_FORCED_OFF] = "off",
	[KB2512_FORCED_2F0] = "2 x F0",
	[KB2512_FORCED_3F0] = "3 x F0",
};

static const __u8 kb2512_forced_codes[] = {
	[KB2512_FORCED_OFF] = 0x0,
	[KB2512_FORCED_2F0] = 0x3,
	[KB2512_FORCED_3F0] = 0x2,
};

static const char * const kb2512_source_menu[] = {
	[KB2512_SOURCE_AUTO] = "auto",
	[KB2512_SOURCE_SEPARATE] = "separate",
	[KB2512_SOURCE_COMPOSITE] = "composite",
};

static const __u8 kb2512_source_codes[] = {
	[KB2512_SOURCE_AUTO] = 1,
	[KB2512_SOURCE_SEPARATE] = 1,
	[KB2512_SOURCE_COMPOSITE] = 0,
};

static const char * const kb2512_loss_menu[] = {
	[KB2512_LOSS_IGNORE] = "ignore",
	[KB2512_LOSS_BLANK] = "blank",
	[KB2512_LOSS_STANDBY] = "standby",
};

const struct raster_field kb2512_fields[KB2512_NUM_FIELDS] = {
	[KB2512_H_DRIVE] = {
		RASTER_NAME("h_drive", "H Drive", V4L2_CID_KB2512_H_DRIVE),
		RASTER_BIT(0x00, 6), .def = 1,
	},
	[KB2512_H_DUTY] = {
		RASTER_NAME("h_duty", "H Duty", V4L2_CID_KB2512_H_DUTY),
		RASTER_BITS(0x00, 4, 0), .kind = RASTER_SERVICE,
	},
	[KB2512_H_POSITION] = {
		RASTER_NAME("h_position", "H Position", V4L2_CID_KB2512_H_POSITION),
		RASTER_BITS(0x01, 6, 0), .def = 64,
	},
	[KB2512_FORCED_FREQUENCY] = {
		RASTER_NAME("forced_frequency", "Forced Frequency",
			    V4L2_CID_KB2512_FORCED_FREQUENCY),
		RASTER_PLACE(0x02, 6, 2), .codes = kb2512_forced_codes, .kind = RASTER_SERVICE,
		RASTER_MENU(kb2512_forced_menu, KB2512_FORCED_3F0),
	},
	[KB2512_FREE_RUN_FREQUENCY] = {
		RASTER_NAME("free_run_frequency", "Free Run Frequency",
			    V4L2_CID_KB2512_FREE_RUN_FREQUENCY),
		RASTER_BITS(0x02, 4, 0), .kind = RASTER_SERVICE,
	},
	[KB2512_SYNC_SOURCE] = {
		RASTER_NAME("sync_source", "Sync Source", V4L2_CID_KB2512_SYNC_SOURCE),
		RASTER_PLACE(0x03, 7, 1), .codes = kb2512_source_codes,
		RASTER_MENU(kb2512_source_menu, KB2512_SOURCE_COMPOSITE),
	},
	[KB2512_H_MOIRE_ENABLE] = {
		RASTER_NAME("h_moire_enable", "H Moire Enable", V4L2_CID_KB2512_H_MOIRE_ENABLE),
		RASTER_BIT(0x03, 6),
	},
	[KB2512_H_MOIRE] = {
		RASTER_NAME("h_moire", "H Moire", V4L2_CID_KB2512_H_MOIRE),
		RASTER_BITS(0x03, 4, 0),
	},
	/* Table 13 puts B+ in register 0B. This follows Tables 16 and 17. */
	[KB2512_B_PLUS] = {
		RASTER_NAME("b_plus", "B Plus", V4L2_CID_KB2512_B_PLUS),
		RASTER_BITS(0x04, 6, 0), .kind = RASTER_SERVICE, .def = 64,
	},
	[KB2512_V_RAMP] = {
		RASTER_NAME("v_ramp", "V Ramp", V4L2_CID_KB2512_V_RAMP),
		RASTER_BIT(0x05, 7), .def = 1,
	},
	[KB2512_V_SIZE] = {
		RASTER_NAME("v_size", "V Size", V4L2_CID_KB2512_V_SIZE),
		RASTER_BITS(0x05, 6, 0), .def = 64,
	},
	[KB2512_V_POSITION] = {
		RASTER_NAME("v_position", "V Position", V4L2_CID_KB2512_V_POSITION),
		RASTER_BITS(0x06, 6, 0), .def = 64,
	},
	/* Table 11 puts the S and C enables one bit lower. This follows Table 17. */
	[KB2512_S_CORRECTION_ENABLE] = {
		RASTER_NAME("s_correction_enable", "S Correction Enable",
			    V4L2_CID_KB2512_S_CORRECTION_ENABLE),
		RASTER_BIT(0x07, 7),
	},
	[KB2512_S_CORRECTION] = {
		RASTER_NAME("s_correction", "S Correction", V4L2_CID_KB2512_S_CORRECTION),
		RASTER_BITS(0x07, 5, 0), .def = 32,
	},
	[KB2512_C_CORRECTION_ENABLE] = {
		RASTER_NAME("c_correction_enable", "C Correction Enable",
			    V4L2_CID_KB2512_C_CORRECTION_ENABLE),
		RASTER_BIT(0x08, 7),
	},
	[KB2512_C_CORRECTION] = {
		RASTER_NAME("c_correction", "C Correction", V4L2_CID_KB2512_C_CORRECTION),
		RASTER_BITS(0x08, 5, 0), .def = 32,
	},
	[KB2512_KEYSTONE_ENABLE] = {
		RASTER_NAME("keystone_enable", "Keystone Enable", V4L2_CID_KB2512_KEYSTONE_ENABLE),
		RASTER_BIT(0x09, 7), .def = 1,
	},
	[KB2512_KEYSTONE] = {
		RASTER_NAME("keystone", "Keystone", V4L2_CID_KB2512_KEYSTONE),
		RASTER_BITS(0x09, 5, 0), .def = 32,
	},
	/* Table 17 leaves this bit unnamed; the text and Table 15 make it an enable bit. */
	[KB2512_PINCUSHION_ENABLE] = {
		RASTER_NAME("pincushion_enable", "Pincushion Enable",
			    V4L2_CID_KB2512_PINCUSHION_ENABLE),
		RASTER_BIT(0x0a, 7), .def = 1,
	},
	[KB2512_PINCUSHION] = {
		RASTER_NAME("pincushion", "Pincushion", V4L2_CID_KB2512_PINCUSHION),
		RASTER_BITS(0x0a, 6, 0), .def = 64,
	},
	[KB2512_CORNER_ENABLE] = {
		RASTER_NAME("corner_enable", "Corner Enable", V4L2_CID_KB2512_CORNER_ENABLE),
		RASTER_BIT(0x0b, 7), .def = 1,
	},
	[KB2512_CORNER] = {
		RASTER_NAME("corner", "Corner", V4L2_CID_KB2512_CORNER),
		RASTER_BITS(0x0b, 6, 0), .def = 64,
	},
	[KB2512_V_MOIRE_ENABLE] = {
		RASTER_NAME("v_moire_enable", "V Moire Enable", V4L2_CID_KB2512_V_MOIRE_ENABLE),
		RASTER_BIT(0x0c, 6),
	},
	[KB2512_V_MOIRE] = {
		RASTER_NAME("v_moire", "V Moire", V4L2_CID_KB2512_V_MOIRE),
		RASTER_BITS(0x0c, 4, 0),
	},
	[KB2512_PIN_BALANCE_ENABLE] = {
		RASTER_NAME("pin_balance_enable", "Pin Balance Enable",
			    V4L2_CID_KB2512_PIN_BALANCE_ENABLE),
		RASTER_BIT(0x0d, 7), .def = 1,
	},
	[KB2512_PIN_BALANCE] = {
		RASTER_NAME("pin_balance", "Pin Balance", V4L2_CID_KB2512_PIN_BALANCE),
		RASTER_BITS(0x0d, 5, 0), .def = 32,
	},
	[KB2512_PARALLELOGRAM_ENABLE] = {
		RASTER_NAME("parallelogram_enable", "Parallelogram Enable",
			    V4L2_CID_KB2512_PARALLELOGRAM_ENABLE),
		RASTER_BIT(0x0e, 7), .def = 1,
	},
	[KB2512_PARALLELOGRAM] = {
		RASTER_NAME("parallelogram", "Parallelogram", V4L2_CID_KB2512_PARALLELOGRAM),
		RASTER_BITS(0x0e, 5, 0), .def = 32,
	},
	[KB2512_V_FOCUS] = {
		RASTER_NAME("v_focus", "V Focus", V4L2_CID_KB2512_V_FOCUS),
		RASTER_BITS(0x0f, 5, 0), .def = 32,
	},
	[KB2512_SYNC_LOSS_ACTION] = {
		RASTER_NAME("sync_loss_action", "Sync Loss Action",
			    V4L2_CID_KB2512_SYNC_LOSS_ACTION),
		RASTER_MENU(kb2512_loss_menu, KB2512_LOSS_STANDBY), .def = KB2512_LOSS_BLANK,
	},
};

const struct raster_field kb2512_status_fields[KB2512_NUM_STATUS] = {
	[KB2512_H_LOCK] = { RASTER_NAME("h_lock", "H Lock", V4L2_CID_KB2512_H_LOCK), .max = 1 },
	[KB2512_V_LOCK] = { RASTER_NAME("v_lock", "V Lock", V4L2_CID_KB2512_V_LOCK), .max = 1 },
	[KB2512_XRAY] = { RASTER_NAME("xray", "Xray", V4L2_CID_KB2512_XRAY), .max = 1 },
};
