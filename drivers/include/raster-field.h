/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * How a chip describes its controls. The tables hold data alone and use only
 * UAPI types, so that a program can compile them too.
 */

#ifndef RASTER_FIELD_H
#define RASTER_FIELD_H

#include <linux/types.h>

#include "raster-controls.h"

/**
 * enum raster_field_kind - what sort of setting a field is
 * @RASTER_ORDINARY: anyone with access may change it
 * @RASTER_SERVICE: can damage the display; read-only outside service mode
 */
enum raster_field_kind {
	RASTER_ORDINARY,
	RASTER_SERVICE,
};

/**
 * struct raster_field - one control, and the register bits behind it
 * @name: the sysfs file; also what v4l2-ctl makes of @title
 * @title: the V4L2 name
 * @id: the V4L2 control ID
 * @max: the highest value; 1 without a @menu makes a boolean
 * @def: the default value
 * @reg: the sub-address
 * @shift: the position of the lowest bit
 * @mask: its bits in the register, or 0 for a control that no register holds
 * @kind: see &enum raster_field_kind
 * @menu: the names of the values 0 to @max, or NULL
 * @codes: the bits for each value, or NULL where they are the value itself
 */
struct raster_field {
	const char *name;
	const char *title;
	__u32 id;
	__u16 max;
	__u16 def;
	__u8 reg;
	__u8 shift;
	__u8 mask;
	enum raster_field_kind kind;
	const char * const *menu;
	const __u8 *codes;
};

#define RASTER_NAME(_name, _title, _id) .name = _name, .title = _title, .id = _id

#define RASTER_PLACE(_reg, _shift, width) \
	.reg = _reg, .shift = _shift, .mask = ((1 << (width)) - 1) << (_shift)

/* A number that fills bits @hi to @lo of a register. */
#define RASTER_BITS(_reg, hi, lo) \
	RASTER_PLACE(_reg, lo, (hi) - (lo) + 1), .max = (2 << ((hi) - (lo))) - 1

#define RASTER_BIT(_reg, bit) RASTER_PLACE(_reg, bit, 1), .max = 1

#define RASTER_MENU(items, last) .menu = items, .max = last

#endif
