// SPDX-License-Identifier: GPL-2.0-only
/* From text to values, and from values to register bytes. No I/O. */

#include <linux/bits.h>
#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "raster-compat.h"
#include "raster.h"

/**
 * raster_pack - compute a chip's registers, and which of them must be sent
 * @info: the kind of chip
 * @val: a value for each field, within the field's range
 * @old: what the chip holds, or NULL if that is unknown
 * @regs: receives the registers; a bit that no field covers is 0
 * @num_regs: how many; fewer than 32
 *
 * Return: a mask of the registers that differ from @old.
 */
u32 raster_pack(const struct raster_info *info, const int *val, const u8 *old, u8 *regs,
		unsigned int num_regs)
{
	u32 changed = 0;

	memset(regs, 0, num_regs);

	for (unsigned int i = 0; i < info->num_fields; i++) {
		const struct raster_field *field = &info->fields[i];
		unsigned int code = field->codes ? field->codes[val[i]] : val[i];

		regs[field->reg] |= (code & (BIT(field->width) - 1)) << field->shift;
	}

	for (unsigned int reg = 0; reg < num_regs; reg++) {
		if (!old || regs[reg] != old[reg])
			changed |= BIT(reg);
	}

	return changed;
}
EXPORT_SYMBOL_GPL(raster_pack);

/**
 * raster_parse - read the number in a sysfs write
 * @buf: the text, with a NUL after it
 * @count: its length
 * @min: the lowest value to accept; not negative
 * @max: the highest
 *
 * Takes decimal and 0x hex. A leading zero is not octal, since service manuals
 * pad their numbers, and "+5" is refused, since it reads as a step.
 *
 * Return: the value, -ERANGE for any other number, or -EINVAL.
 */
int raster_parse(const char *buf, size_t count, int min, int max)
{
	bool negative = buf[0] == '-';
	const char *digits = buf + negative;
	bool hex = !strncasecmp(digits, "0x", 2);
	const char *end;
	u64 val = 0;

	if (hex)
		digits += 2;

	end = digits + strspn(digits, hex ? "0123456789abcdefABCDEF" : "0123456789");
	if (end == digits || strlen(buf) != count)
		return -EINVAL;
	if (*end && strcmp(end, "\n") && strcmp(end, "\r\n"))
		return -EINVAL;

	for (; digits < end && val <= max; digits++)
		val = val * (hex ? 16 : 10) + hex_to_bin(*digits);

	return val < min || val > max || (negative && val) ? -ERANGE : val;
}
EXPORT_SYMBOL_GPL(raster_parse);
