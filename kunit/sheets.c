// SPDX-License-Identifier: GPL-2.0-only
/* The register maps of the KA2504 and the KB2512, copied from their data sheets. */

#ifdef __KERNEL__
#include <linux/kernel.h>
#include <linux/string.h>
#else
#include <string.h>

#include "guest.h"
#endif

#include "sheets.h"

/* "Sub Address Allocation Map": 01H is SBLK, CS1 (80 uA), CS2 (160 uA), brightness. */
static const struct sheet_field ka2504_map[] = {
	{ "contrast",		0x00, "xxxxxxxx" },
	{ "blank",		0x01, "x......." },
	{ "cutoff_offset",	0x01, ".xx.....", { "00", "10", "01", "11" } },
	{ "brightness",		0x01, "...xxxxx" },
	{ "red_gain",		0x02, "xxxxxxxx" },
	{ "green_gain",		0x03, "xxxxxxxx" },
	{ "blue_gain",		0x04, "xxxxxxxx" },
	{ "cutoff_brightness",	0x05, "xxxxxxxx" },
	{ "red_cutoff",		0x06, "xxxxxxxx" },
	{ "green_cutoff",	0x07, "xxxxxxxx" },
	{ "blue_cutoff",	0x08, "xxxxxxxx" },
};

static const __u8 ka2504_defaults[] = { 0x80, 0x00, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80 };

/* Table 17. The tests feed separate sync, which is what "auto" then means. */
static const struct sheet_field kb2512_map[] = {
	{ "h_drive",			0x00, ".x......" },
	{ "h_duty",			0x00, "...xxxxx" },
	{ "h_position",			0x01, ".xxxxxxx" },
	{ "forced_frequency",		0x02, "xx......", { "00", "11", "10" } },
	{ "free_run_frequency",		0x02, "...xxxxx" },
	{ "sync_source",		0x03, "x.......", { "1", "1", "0" } },
	{ "h_moire_enable",		0x03, ".x......" },
	{ "h_moire",			0x03, "...xxxxx" },
	{ "b_plus",			0x04, ".xxxxxxx" },
	{ "v_ramp",			0x05, "x......." },
	{ "v_size",			0x05, ".xxxxxxx" },
	{ "v_position",			0x06, ".xxxxxxx" },
	{ "s_correction_enable",	0x07, "x......." },
	{ "s_correction",		0x07, "..xxxxxx" },
	{ "c_correction_enable",	0x08, "x......." },
	{ "c_correction",		0x08, "..xxxxxx" },
	{ "keystone_enable",		0x09, "x......." },
	{ "keystone",			0x09, "..xxxxxx" },
	{ "pincushion_enable",		0x0a, "x......." },
	{ "pincushion",			0x0a, ".xxxxxxx" },
	{ "corner_enable",		0x0b, "x......." },
	{ "corner",			0x0b, ".xxxxxxx" },
	{ "v_moire_enable",		0x0c, ".x......" },
	{ "v_moire",			0x0c, "...xxxxx" },
	{ "pin_balance_enable",		0x0d, "x......." },
	{ "pin_balance",		0x0d, "..xxxxxx" },
	{ "parallelogram_enable",	0x0e, "x......." },
	{ "parallelogram",		0x0e, "..xxxxxx" },
	{ "v_focus",			0x0f, "..xxxxxx" },
};

static const __u8 kb2512_defaults[] = {
	0x40, 0x40, 0x00, 0x80, 0x40, 0xc0, 0x40, 0x20,
	0x20, 0xa0, 0xc0, 0xc0, 0x00, 0xa0, 0xa0, 0x20,
};

const struct sheet sheets[2] = {
	{ ka2504_map, ARRAY_SIZE(ka2504_map), ka2504_defaults, sizeof(ka2504_defaults) },
	{ kb2512_map, ARRAY_SIZE(kb2512_map), kb2512_defaults, sizeof(kb2512_defaults) },
};

/* Returns the highest value of the field's control. */
unsigned int sheet_max(const struct sheet_field *field)
{
	unsigned int count = 0;

	if (!field->menu[0])
		return (1 << (strrchr(field->bits, 'x') - strchr(field->bits, 'x') + 1)) - 1;

	while (count < ARRAY_SIZE(field->menu) && field->menu[count])
		count++;

	return count - 1;
}

/* Returns @byte with the field set to @val. */
__u8 sheet_put(const struct sheet_field *field, __u8 byte, unsigned int val)
{
	if (field->menu[0]) {
		const char *digit = field->menu[val];

		for (val = 0; *digit; digit++)
			val = val << 1 | (*digit == '1');
	}

	for (int bit = 0; bit < 8; bit++) {
		if (field->bits[7 - bit] != 'x')
			continue;

		byte = (byte & ~(1 << bit)) | (val & 1) << bit;
		val >>= 1;
	}

	return byte;
}
