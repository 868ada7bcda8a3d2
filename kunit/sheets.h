/* SPDX-License-Identifier: GPL-2.0-only */
/* The data sheets' register maps, written out independently of the drivers for the tests. */

#ifndef RASTER_SHEETS_H
#define RASTER_SHEETS_H

#include <linux/types.h>

/**
 * struct sheet_field - the register field behind one control
 * @name: the control's sysfs name
 * @reg: the register's sub-address
 * @bits: the register's bits from the highest down, with an x for each bit of this field
 * @menu: the field's bits for each menu item; empty if the control is a number
 */
struct sheet_field {
	const char *name;
	__u8 reg;
	const char *bits;
	const char *menu[4];
};

/* One chip's register map. @defaults are the registers when every control has its default. */
struct sheet {
	const struct sheet_field *fields;
	unsigned int num_fields;
	const __u8 *defaults;
	unsigned int num_regs;
};

/* Indexed by SIM_KA2504 and SIM_KB2512 */
extern const struct sheet sheets[2];

/*
 * The log entries for a write of every register with its default. The KA2504 gets register 01
 * last when that unblanks video, and first when it blanks. KB2512_ALL_WITH() takes the values of
 * registers 00 (H drive and duty) and 04 (B+).
 */
#define KA2504_ALL		"ka2504 00 80 02 80 03 80 04 80 05 80 06 80 07 80 08 80 01 00"
#define KA2504_ALL_BLANKED	"ka2504 01 80 00 80 02 80 03 80 04 80 05 80 06 80 07 80 08 80"
#define KB2512_ALL_WITH(drive, b_plus) \
	"kb2512 00 " drive " 40 00 80 " b_plus " c0 40 20 20 a0 c0 c0 00 a0 a0 20"
#define KB2512_ALL	KB2512_ALL_WITH("40", "40")

unsigned int sheet_max(const struct sheet_field *field);
__u8 sheet_put(const struct sheet_field *field, __u8 byte, unsigned int val);

/* burst-costs.c */
__u8 *sheet_burst_costs(unsigned int max_count);

#endif
