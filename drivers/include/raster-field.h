/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The types and macros with which a driver describes its controls. The tables hold only data
 * and use only UAPI types, so that user-space programs can compile them too.
 */

#ifndef RASTER_FIELD_H
#define RASTER_FIELD_H

#include <linux/types.h>

#include "raster-controls.h"

/**
 * enum raster_field_kind - who may change a control
 * @RASTER_ORDINARY: anyone with access to the device may change it
 * @RASTER_SERVICE: a wrong value can damage the display, so it is read-only outside service
 *	mode
 */
enum raster_field_kind {
	RASTER_ORDINARY,
	RASTER_SERVICE,
};

/**
 * struct raster_field - one control, and the register bits behind it
 * @name: the name of the sysfs file, which is also the name that v4l2-ctl derives from @title
 * @title: the V4L2 control's name
 * @id: the V4L2 control ID
 * @max: the highest value; a control with a @max of 1 and no @menu is a boolean
 * @def: the default value
 * @reg: the register's sub-address
 * @shift: the position of the field's lowest bit in the register
 * @mask: the field's bits in the register, or 0 for a control that no register holds
 * @kind: see &enum raster_field_kind
 * @menu: the names of the values 0 to @max, or NULL
 * @codes: the register bits for each value, or NULL if the value is written as it is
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

/* Places a field in a register, without setting its range. */
#define RASTER_PLACE(_reg, _shift, width) \
	.reg = _reg, .shift = _shift, .mask = ((1 << (width)) - 1) << (_shift)

/* Describes a number that fills bits @hi to @lo of a register. */
#define RASTER_BITS(_reg, hi, lo) \
	RASTER_PLACE(_reg, lo, (hi) - (lo) + 1), .max = (2 << ((hi) - (lo))) - 1

#define RASTER_BIT(_reg, bit) RASTER_PLACE(_reg, bit, 1), .max = 1

#define RASTER_MENU(items, last) .menu = items, .max = last

#endif
