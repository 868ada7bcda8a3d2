// SPDX-License-Identifier: GPL-2.0-only
/*
 * Works out from firmware which devices make up one monitor. Every member starts from its own
 * device and finds the deflection processor, so all arrive at the same answer.
 *
 * This is the only file in the core that names particular chips. It has to recognize a member
 * whose driver is not loaded, and only the compatible string can tell it that.
 */

#include <linux/err.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "raster-core.h"

#define RASTER_PROP_AMPLIFIER	"samsung,amplifier"

static bool raster_is_deflection(const struct fwnode_handle *node)
{
	return fwnode_property_match_string(node, "compatible", "samsung,kb2512") >= 0;
}

static bool raster_is_amplifier(const struct fwnode_handle *node)
{
	return fwnode_property_match_string(node, "compatible", "samsung,ka2504") >= 0 ||
	       fwnode_property_match_string(node, "compatible", "samsung,s1d2504a01") >= 0;
}

/* Returns the first enabled child of @bus that passes @test, or NULL. The caller must put it. */
static struct fwnode_handle *raster_find_child(struct fwnode_handle *bus,
					       bool (*test)(const struct fwnode_handle *node))
{
	struct fwnode_handle *node;

	fwnode_for_each_available_child_node(bus, node) {
		if (test(node))
			return node;
	}

	return NULL;
}

/* Returns the node of an I2C device's bus, or NULL. The caller must put it. */
static struct fwnode_handle *raster_bus_node(struct device *dev)
{
	if (dev_fwnode(dev))
		return fwnode_get_parent(dev_fwnode(dev));

	return fwnode_handle_get(dev_fwnode(dev->parent));
}

/*
 * Returns whether @amplifier may belong to @deflection: either no deflection processor names
 * it, or @deflection is the first that does.
 */
static bool raster_may_own_amplifier(struct fwnode_handle *deflection,
				     struct fwnode_handle *amplifier)
{
	struct fwnode_handle *owner = raster_find_referrer(amplifier, RASTER_PROP_AMPLIFIER);

	fwnode_handle_put(owner);

	return !owner || owner == deflection;
}

/*
 * Returns the amplifier that @deflection names, which the caller must put. Returns NULL if it
 * names nothing, or anything but an enabled amplifier that it may own.
 */
static struct fwnode_handle *raster_named_amplifier(struct fwnode_handle *deflection)
{
	struct fwnode_handle *node = fwnode_find_reference(deflection, RASTER_PROP_AMPLIFIER, 0);

	if (IS_ERR(node))
		return NULL;
	if (raster_is_amplifier(node) && fwnode_device_is_available(node) &&
	    raster_may_own_amplifier(deflection, node))
		return node;

	fwnode_handle_put(node);

	return NULL;
}

/*
 * Returns the name of the monitor whose deflection processor is on @adapter, or NULL if out of
 * memory. The caller must free it. The name is the adapter's device tree path if it has one,
 * because that stays the same when the adapter gets another number.
 */
char *raster_monitor_name(struct device *adapter)
{
	if (dev_of_node(adapter))
		return kasprintf(GFP_KERNEL, "%pOF", dev_of_node(adapter));

	return kstrdup(dev_name(adapter), GFP_KERNEL);
}

/* Records in @members what firmware says about the monitor. Either node may be NULL. */
static void raster_describe_monitor(struct raster_members *members,
				    struct fwnode_handle *deflection,
				    struct fwnode_handle *amplifier)
{
	struct fwnode_handle *chassis = raster_find_referrer(deflection, RASTER_PROP_DEFLECTION);

	members->deflection = deflection;
	members->deflection_switched = fwnode_property_present(deflection, "vdd-supply") ||
				       fwnode_property_present(deflection, "vcc-supply");
	members->amplifier_always_on = amplifier &&
				       !fwnode_property_present(amplifier, "vcc-supply");
	members->chassis = chassis;
	fwnode_handle_put(chassis);
}

static int raster_members_of_deflection(struct device *dev, struct raster_members *members)
{
	struct fwnode_handle *self = dev_fwnode(dev), *amplifier, *bus;

	if (fwnode_property_present(self, RASTER_PROP_AMPLIFIER)) {
		amplifier = raster_named_amplifier(self);
		if (!amplifier)
			return dev_err_probe(dev, -EINVAL,
					     "%s must name an enabled KA2504 that no other KB2512 names\n",
					     RASTER_PROP_AMPLIFIER);
	} else {
		bus = raster_bus_node(dev);
		amplifier = raster_find_child(bus, raster_is_amplifier);
		fwnode_handle_put(bus);
	}

	raster_describe_monitor(members, self,
				raster_may_own_amplifier(self, amplifier) ? amplifier : NULL);
	fwnode_handle_put(amplifier);
	strscpy(members->deflection_device, dev_name(dev), sizeof(members->deflection_device));
	members->name = raster_monitor_name(dev->parent);

	return 0;
}

/*
 * Fills in @members for a chip that a firmware reference, in either direction, ties to the
 * deflection processor. Defers the probe until the deflection processor has a device.
 */
static int raster_members_by_reference(struct device *dev, struct fwnode_handle *deflection,
				       struct raster_members *members)
{
	struct device *client = raster_find_i2c_device(deflection);

	if (!client)
		return dev_err_probe(dev, -EPROBE_DEFER, "waiting for the KB2512's I2C device\n");

	raster_describe_monitor(members, deflection, NULL);
	strscpy(members->deflection_device, dev_name(client), sizeof(members->deflection_device));
	members->name = raster_monitor_name(client->parent);
	put_device(client);

	return 0;
}

static int raster_members_of_amplifier(struct device *dev, struct raster_members *members)
{
	struct fwnode_handle *bus = raster_bus_node(dev), *neighbour, *referrer, *named;
	int ret = 0;

	neighbour = raster_find_child(bus, raster_is_deflection);
	referrer = raster_find_referrer(dev_fwnode(dev), RASTER_PROP_AMPLIFIER);
	named = raster_named_amplifier(neighbour);

	if (referrer && referrer != neighbour) {
		ret = raster_members_by_reference(dev, referrer, members);
	} else if (named && !referrer) {
		/* The deflection processor on this bus has another amplifier. */
		members->name = kstrdup(dev_name(dev), GFP_KERNEL);
	} else {
		raster_describe_monitor(members, neighbour, NULL);
		members->name = raster_monitor_name(dev->parent);
	}

	fwnode_handle_put(named);
	fwnode_handle_put(referrer);
	fwnode_handle_put(neighbour);
	fwnode_handle_put(bus);

	return ret;
}

static int raster_members_of_chassis(struct device *dev, struct raster_members *members)
{
	struct fwnode_handle *deflection;
	int ret;

	deflection = fwnode_find_reference(dev_fwnode(dev), RASTER_PROP_DEFLECTION, 0);
	if (IS_ERR(deflection))
		deflection = NULL;

	if (raster_is_deflection(deflection)) {
		raster_find_pwms(dev_fwnode(dev), deflection, members);
		ret = raster_members_by_reference(dev, deflection, members);
	} else {
		ret = dev_err_probe(dev, -EINVAL, "%s must name a KB2512\n",
				    RASTER_PROP_DEFLECTION);
	}
	fwnode_handle_put(deflection);

	return ret;
}

/*
 * Fills in @members for @chip. Returns 0, or an error that has been logged. The caller must
 * free the name in @members.
 */
int raster_find_members(struct raster_chip *chip, struct raster_members *members)
{
	int ret;

	*members = (struct raster_members){ };

	if (chip->info->role == RASTER_DEFLECTION)
		ret = raster_members_of_deflection(chip->dev, members);
	else if (chip->info->role == RASTER_AMPLIFIER)
		ret = raster_members_of_amplifier(chip->dev, members);
	else
		ret = raster_members_of_chassis(chip->dev, members);

	if (!ret && !members->name)
		return -ENOMEM;

	return ret;
}
