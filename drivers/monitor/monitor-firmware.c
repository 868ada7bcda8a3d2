// SPDX-License-Identifier: GPL-2.0-only
/* Follows references between firmware nodes, and finds the devices of nodes. */

#include <linux/property.h>

#include "monitor.h"

/* Returns whether @property of @node is a reference to @target. */
static bool monitor_refers_to(const struct fwnode_handle *node, const char *property,
			      const struct fwnode_handle *target)
{
	struct fwnode_handle *named = fwnode_find_reference(node, property, 0);

	if (!IS_ERR(named))
		fwnode_handle_put(named);

	return named == target;
}

/* Does the search of monitor_find_referrer() among the descendants of @top. */
static struct fwnode_handle *monitor_find_referrer_below(struct fwnode_handle *top,
							 const char *property,
							 const struct fwnode_handle *target)
{
	struct fwnode_handle *node, *found;

	fwnode_for_each_available_child_node(top, node) {
		if (monitor_refers_to(node, property, target))
			return node;

		found = monitor_find_referrer_below(node, property, target);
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
struct fwnode_handle *monitor_find_referrer(struct fwnode_handle *target, const char *property)
{
	unsigned int depth = fwnode_count_parents(target);
	struct fwnode_handle *root, *found;

	if (!depth)
		return NULL;

	root = fwnode_get_nth_parent(target, depth);
	found = monitor_find_referrer_below(root, property, target);
	fwnode_handle_put(root);

	return found;
}

/* Returns the I2C device of a node, or NULL. The caller must call put_device(). */
struct device *monitor_find_i2c_device(struct fwnode_handle *node)
{
	return bus_find_device_by_fwnode(&i2c_bus_type, node);
}
