// SPDX-License-Identifier: GPL-2.0-only
/* Reads firmware properties, and records what is wrong with them. */

#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/stdarg.h>
#include <linux/string.h>

#include "raster-core.h"

/**
 * raster_config_error - log a mistake in a chip's firmware properties
 * @chip: the chip, during its probe. It keeps the first such message.
 * @fmt: the format of a message that names the property, without a newline
 * @...: its arguments
 *
 * Return: -EINVAL.
 */
int raster_config_error(struct raster_chip *chip, const char *fmt, ...)
{
	char message[RASTER_MESSAGE_SIZE];
	va_list args;

	va_start(args, fmt);
	vsnprintf(message, sizeof(message), fmt, args);
	va_end(args);

	if (!chip->config_error[0])
		strscpy(chip->config_error, message, sizeof(chip->config_error));

	return dev_err_probe(chip->dev, -EINVAL, "%s\n", message);
}
EXPORT_SYMBOL_GPL(raster_config_error);

/**
 * raster_read_cells - read an optional u32 property, and check its range
 * @chip: the chip that has the property
 * @name: the property
 * @val: receives @count cells; left unchanged if there is no such property, or it is wrong
 * @count: 1, or 2 for a range
 * @min: the lowest value to accept
 * @max: the highest value to accept
 *
 * Return: 0, or the result of raster_config_error().
 */
int raster_read_cells(struct raster_chip *chip, const char *name, u32 *val, int count, u32 min,
		      u32 max)
{
	u32 cells[2];

	if (!device_property_present(chip->dev, name))
		return 0;

	if (device_property_count_u32(chip->dev, name) != count ||
	    device_property_read_u32_array(chip->dev, name, cells, count))
		return raster_config_error(chip, "%s must hold %d cell(s)", name, count);

	for (int i = 0; i < count; i++) {
		if (cells[i] < min || cells[i] > max)
			return raster_config_error(chip, "%s: %u is outside %u to %u", name,
						   cells[i], min, max);
		/* The second cell is the top of a range, so it must not be below the first. */
		min = cells[i];
	}

	memcpy(val, cells, count * sizeof(*val));

	return 0;
}
EXPORT_SYMBOL_GPL(raster_read_cells);

/**
 * raster_read_limits - set a control's range and default from firmware properties
 * @chip: the chip that has the properties
 * @start_name: the property that holds the control's start value
 * @range_name: the property that holds the control's limits
 * @cfg: the control. The limits become its V4L2 range, so that every way of writing it obeys
 *	them.
 *
 * Without a start value, the control starts as close to its usual default as the limits allow.
 *
 * Return: 0, or the result of raster_config_error(). @cfg is usable either way.
 */
int raster_read_limits(struct raster_chip *chip, const char *start_name, const char *range_name,
		       struct v4l2_ctrl_config *cfg)
{
	u32 range[] = { cfg->min, cfg->max };
	int ret = raster_read_cells(chip, range_name, range, 2, cfg->min, cfg->max);
	u32 start = clamp_t(u32, cfg->def, range[0], range[1]);

	if (!ret)
		ret = raster_read_cells(chip, start_name, &start, 1, range[0], range[1]);

	cfg->min = range[0];
	cfg->max = range[1];
	cfg->def = start;

	return ret;
}
EXPORT_SYMBOL_GPL(raster_read_limits);
