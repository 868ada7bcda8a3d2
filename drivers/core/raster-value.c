// SPDX-License-Identifier: GPL-2.0-only
/* Converts text to values, and values to register bytes. No I/O. */

#include <linux/bits.h>
#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "raster-compat.h"
#include "raster.h"

/**
 * raster_pack_registers - pack control values into a driver's copy of the chip's registers
 * @chip: the chip, locked
 * @val: a value for each field, within the field's range
 * @regs: the copy. It must start out zeroed and nothing else may change it, so that a bit that
 *	no field covers is always 0.
 * @num_regs: the number of registers; fewer than 32
 *
 * Return: a mask of the registers to send: those that changed, or all if the chip needs a
 * rewrite.
 */
u32 raster_pack_registers(struct raster_chip *chip, const int *val, u8 *regs, unsigned int num_regs)
{
	unsigned int count = chip->info->num_fields;
	u32 changed = chip->needs_rewrite ? BIT(num_regs) - 1 : 0;
	bool all = chip->needs_rewrite;

	for (size_t i = 0; i < count; i++) {
		const struct raster_field *field;
		u8 code, byte;

		if (likely(val[i] == chip->packed[i] && !all))
			continue;

		field = &chip->info->fields[i];
		code = field->codes ? field->codes[val[i]] : val[i];
		byte = (regs[field->reg] & ~field->mask) | (code << field->shift & field->mask);
		if (byte != regs[field->reg])
			changed |= BIT(field->reg);

		regs[field->reg] = byte;
		chip->packed[i] = val[i];
	}

	return changed;
}
EXPORT_SYMBOL_GPL(raster_pack_registers);

/**
 * raster_parse_number - parse the number in a sysfs write
 * @buf: the text, with a NUL after it
 * @count: the length of the text
 * @min: the lowest value to accept; not negative
 * @max: the highest value to accept
 *
 * Takes decimal, and hexadecimal with 0x. A leading zero does not mean octal, because service
 * manuals pad their numbers. "+5" is refused, because it looks like a relative change.
 *
 * Return: the value, -ERANGE for a number outside the range, or -EINVAL for any other text.
 */
int raster_parse_number(const char *buf, size_t count, int min, int max)
{
	bool negative = buf[0] == '-';
	const char *digits = negative ? buf + 1 : buf;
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

	if (val < min || val > max || (negative && val))
		return -ERANGE;

	return val;
}
EXPORT_SYMBOL_GPL(raster_parse_number);
