// SPDX-License-Identifier: GPL-2.0-only
/* Records each register write of a capture in the history of the controls that it sets. */

#include "capture/history.h"

/*
 * Returns the value of @field in the register value @byte. A bit pattern that the field's table
 * does not list, such as a frequency factor without the bit that forces it, gives 0: "off".
 */
static int field_value(const struct raster_field *field, __u8 byte)
{
	int code = (byte & field->mask) >> field->shift, val = field->max;

	if (!field->codes)
		return code;

	/* Search downwards: sync_source's "auto", value 0, exists only in the driver. */
	while (val && field->codes[val] != code)
		val--;

	return val;
}

static void record_value(struct value_history *values, int val, bool video_on)
{
	if (!values->written)
		*values = (struct value_history){ true, val, val, val, val, .peak = val };

	values->fell |= val < values->last;
	if (val > values->last && !values->fell) {
		values->rises++;
		values->peak = val;
		values->rose_with_video_on |= video_on;
	}

	values->last = val;
	if (val < values->lowest)
		values->lowest = val;
	if (val > values->highest)
		values->highest = val;
}

/*
 * Records a write of @byte to @reg, which must exist. @video_on says that video is known to be on.
 */
void history_write(struct chip_history *history, enum chip_kind kind, unsigned int reg, __u8 byte,
		   bool video_on)
{
	history->writes++;
	history->ever_set[reg] |= byte;
	history->cleared[reg] |= history->regs[reg] & ~byte;
	history->regs[reg] = byte;

	for_each_field(kind, i) {
		const struct raster_field *field = &control_tables[kind].fields[i];

		if (field->mask && field->reg == reg)
			record_value(&history->fields[i], field_value(field, byte), video_on);
	}
}

/* Forgets the values of @field, and marks it as left out of the import. */
void history_leave_out(struct chip_history *history, unsigned int field)
{
	history->fields[field] = (struct value_history){ };
	history->left_out |= 1U << field;
}

/* Returns the factory test bits that were ever set in @reg. */
__u8 history_test_bits(const struct chip_history *history, enum chip_kind kind, unsigned int reg)
{
	if (kind != KB2512 || (reg != KB2512_REG_TEST_V && reg != KB2512_REG_TEST_H))
		return 0;

	return history->ever_set[reg] & KB2512_TEST;
}

/* Returns the bits that were ever set in @reg and that have no meaning in the data sheet. */
__u8 history_unused_bits(const struct chip_history *history, enum chip_kind kind, unsigned int reg)
{
	__u8 bits = history->ever_set[reg] & ~history_test_bits(history, kind, reg);

	if (kind == KB2512 && (reg == KB2512_REG_XRAY_RESET || reg == KB2512_REG_REFRESH))
		bits &= ~KB2512_PULSE;

	for_each_field(kind, i) {
		if (control_tables[kind].fields[i].reg == reg)
			bits &= ~control_tables[kind].fields[i].mask;
	}

	return bits;
}
