// SPDX-License-Identifier: GPL-2.0-only

#include "capture/history.h"

/* Bits that the table has no value for, such as a factor without forcing, mean "off". */
static int field_value(const struct raster_field *field, __u8 byte)
{
	int code = (byte & field->mask) >> field->shift, val = field->max;

	if (!field->codes)
		return code;

	/* From the top, since sync_source's "auto" is the driver's and not the chip's. */
	while (val && field->codes[val] != code)
		val--;

	return val;
}

static void follow(struct value_history *values, int val, bool video_on)
{
	if (!values->written)
		*values = (struct value_history){ true, val, val, val, val, .top = val };

	values->fell |= val < values->last;
	if (val > values->last && !values->fell) {
		values->rises++;
		values->top = val;
		values->rose_with_video_on |= video_on;
	}

	values->last = val;
	if (val < values->lowest)
		values->lowest = val;
	if (val > values->highest)
		values->highest = val;
}

/* @reg is one that the chip has. @video_on: the picture is known to be on. */
void history_write(struct chip_history *history, enum chip_kind kind, unsigned int reg, __u8 byte,
		   bool video_on)
{
	history->writes++;
	history->ever_set[reg] |= byte;
	history->cleared[reg] |= history->regs[reg] & ~byte;
	history->regs[reg] = byte;

	for_each_field(kind, i) {
		const struct raster_field *field = &tables[kind].fields[i];

		if (field->mask && field->reg == reg)
			follow(&history->fields[i], field_value(field, byte), video_on);
	}
}

void history_leave_out(struct chip_history *history, unsigned int field)
{
	history->fields[field] = (struct value_history){ };
	history->left_out |= 1U << field;
}

/* Those of the factory's test bits that were ever set */
__u8 history_test_bits(const struct chip_history *history, enum chip_kind kind, unsigned int reg)
{
	bool has = kind == KB2512 && (reg == KB2512_REG_TEST_V || reg == KB2512_REG_TEST_H);

	return has ? history->ever_set[reg] & KB2512_TEST : 0;
}

/* Likewise for the bits that the data sheet gives no meaning */
__u8 history_unused_bits(const struct chip_history *history, enum chip_kind kind, unsigned int reg)
{
	__u8 bits = history->ever_set[reg] & ~history_test_bits(history, kind, reg);

	if (kind == KB2512 && (reg == KB2512_REG_XRAY_RESET || reg == KB2512_REG_REFRESH))
		bits &= ~KB2512_PULSE;

	for_each_field(kind, i) {
		if (tables[kind].fields[i].reg == reg)
			bits &= ~tables[kind].fields[i].mask;
	}

	return bits;
}
