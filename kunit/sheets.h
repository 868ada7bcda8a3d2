/* SPDX-License-Identifier: GPL-2.0-only */
/* The register maps, written out from the data sheets for KUnit and the soak. */

#ifndef RASTER_SHEETS_H
#define RASTER_SHEETS_H

#include <linux/types.h>

/**
 * struct sheet_field - one control
 * @name: its sysfs file
 * @reg: its sub-address
 * @bits: the register from the highest bit down, with an x for each of its own
 * @menu: the bits for each menu item, or nothing for a number
 */
struct sheet_field {
	const char *name;
	__u8 reg;
	const char *bits;
	const char *menu[4];
};

/* @defaults: the registers when every control has its default */
struct sheet {
	const struct sheet_field *fields;
	unsigned int num_fields;
	const __u8 *defaults;
	unsigned int num_regs;
};

/* Indexed by SIM_KA2504 and SIM_KB2512 */
extern const struct sheet sheets[2];

#define KA2504_ALL	"ka2504 00 80 02 80 03 80 04 80 05 80 06 80 07 80 08 80 01 00"
#define KA2504_ALL_DARK	"ka2504 01 80 00 80 02 80 03 80 04 80 05 80 06 80 07 80 08 80"
#define KB2512_ALL_WITH(drive, b_plus) \
	"kb2512 00 " drive " 40 00 80 " b_plus " c0 40 20 20 a0 c0 c0 00 a0 a0 20"
#define KB2512_ALL	KB2512_ALL_WITH("40", "40")

unsigned int sheet_max(const struct sheet_field *field);
__u8 sheet_put(const struct sheet_field *field, __u8 byte, unsigned int val);

/* burst-costs.c */
__u8 *sheet_burst_costs(unsigned int max_count);

#endif
