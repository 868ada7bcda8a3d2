// SPDX-License-Identifier: GPL-2.0-only
/* Helpers for reading firmware properties and for finding nodes and devices. */

#include <linux/export.h>
#include <linux/property.h>

#include "raster-core.h"

/**
 * raster_read_cells - read an optional u32 property, and check its range
 * @dev: the device that has the property
 * @name: the property
 * @val: receives @count cells; left unchanged if there is no such property
 * @count: 1, or 2 for a range
 * @min: the lowest value to accept
 * @max: the highest value to accept
 *
 * Return: 0, or an error that has been logged.
 */
int raster_read_cells(struct device *dev, const char *name, u32 *val, int count, u32 min, u32 max)
{
	if (!device_property_present(dev, name))
		return 0;

	if (device_property_count_u32(dev, name) != count ||
	    device_property_read_u32_array(dev, name, val, count))
		return dev_err_probe(dev, -EINVAL, "%s must hold %d cell(s)\n", name, count);

	for (int i = 0; i < count; i++) {
		if (val[i] < min || val[i] > max)
			return dev_err_probe(dev, -EINVAL, "%s: %u is outside %u to %u\n", name,
					     val[i], min, max);
		/* The second cell is the top of a range, so it must not be below the first. */
		min = val[i];
	}

	return 0;
}
EXPORT_SYMBOL_GPL(raster_read_cells);

/**
 * raster_read_limits - set a control's range and default from firmware properties
 * @dev: the device that has the properties
 * @start_name: the property that holds the control's start value
 * @range_name: the property that holds the control's limits
 * @cfg: the control. The limits become its V4L2 range, so that every way of writing it obeys
 *	them.
 *
 * Return: 0, or an error that has been logged.
 */
int raster_read_limits(struct device *dev, const char *start_name, const char *range_name,
		       struct v4l2_ctrl_config *cfg)
{
	u32 range[] = { cfg->min, cfg->max };
	u32 start = cfg->def;
	int ret;

	ret = raster_read_cells(dev, range_name, range, 2, cfg->min, cfg->max);
	if (ret)
		return ret;

	ret = raster_read_cells(dev, start_name, &start, 1, range[0], range[1]);
	if (ret)
		return ret;

	if (start < range[0] || start > range[1])
		return dev_err_probe(dev, -EINVAL, "%s excludes the default, %u: add %s\n",
				     range_name, start, start_name);

	cfg->min = range[0];
	cfg->max = range[1];
	cfg->def = start;

	return 0;
}
EXPORT_SYMBOL_GPL(raster_read_limits);

/* Returns whether @property of @node is a reference to @target. */
static bool raster_refers_to(const struct fwnode_handle *node, const char *property,
			     const struct fwnode_handle *target)
{
	struct fwnode_handle *named = fwnode_find_reference(node, property, 0);

	if (!IS_ERR(named))
		fwnode_handle_put(named);

	return named == target;
}

/* Does the search of raster_find_referrer() among the descendants of @top. */
static struct fwnode_handle *raster_find_referrer_below(struct fwnode_handle *top,
							const char *property,
							const struct fwnode_handle *target)
{
	struct fwnode_handle *node, *found;

	fwnode_for_each_available_child_node(top, node) {
		if (raster_refers_to(node, property, target))
			return node;

		found = raster_find_referrer_below(node, property, target);
		if (found) {
			fwnode_handle_put(node);
			return found;
		}
	}

	return NULL;
}

/*
 * Returns the first enabled node whose @property refers to @target, or NULL. The caller must
 * put the node.
 */
struct fwnode_handle *raster_find_referrer(struct fwnode_handle *target, const char *property)
{
	unsigned int depth = fwnode_count_parents(target);
	struct fwnode_handle *root, *found;

	if (!depth)
		return NULL;

	root = fwnode_get_nth_parent(target, depth);
	found = raster_find_referrer_below(root, property, target);
	fwnode_handle_put(root);

	return found;
}

/* Returns the I2C device of a node, or NULL. The caller must call put_device(). */
struct device *raster_find_i2c_device(struct fwnode_handle *node)
{
	if (!IS_ENABLED(CONFIG_REGMAP_I2C))
		return NULL;

	return bus_find_device_by_fwnode(&i2c_bus_type, node);
}
