// SPDX-License-Identifier: GPL-2.0-only
/*
 * Works out from firmware which devices make up one monitor. Every member starts from its own
 * device and finds the deflection processor, so all arrive at the same answer.
 *
 * This is the only file of the supervisor that names particular chips. It has to recognize a member
 * whose driver is not loaded, and only the compatible string can tell it that.
 */

#include <linux/err.h>
#include <linux/of.h>
#include <linux/property.h>

#include "monitor.h"

#define MONITOR_PROP_AMPLIFIER	"samsung,amplifier"

static bool monitor_is_deflection(const struct fwnode_handle *node)
{
	return fwnode_property_match_string(node, "compatible", "samsung,kb2512") >= 0;
}

static bool monitor_is_amplifier(const struct fwnode_handle *node)
{
	return fwnode_property_match_string(node, "compatible", "samsung,ka2504") >= 0 ||
	       fwnode_property_match_string(node, "compatible", "samsung,s1d2504a01") >= 0;
}

/* Returns the first enabled child of @bus that passes @test, or NULL. The caller must put it. */
static struct fwnode_handle *monitor_find_child(struct fwnode_handle *bus,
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
static struct fwnode_handle *monitor_bus_node(struct device *dev)
{
	if (dev_fwnode(dev))
		return fwnode_get_parent(dev_fwnode(dev));

	return fwnode_handle_get(dev_fwnode(dev->parent));
}

/*
 * Returns whether @amplifier may belong to @deflection: either no deflection processor names
 * it, or @deflection is the first that does.
 */
static bool monitor_may_own_amplifier(struct fwnode_handle *deflection,
				      struct fwnode_handle *amplifier)
{
	struct fwnode_handle *owner = monitor_find_referrer(amplifier, MONITOR_PROP_AMPLIFIER);

	fwnode_handle_put(owner);

	return !owner || owner == deflection;
}

/*
 * Returns the amplifier that @deflection names, which the caller must put. Returns NULL if it
 * names nothing, or anything but an enabled amplifier that it may own.
 */
static struct fwnode_handle *monitor_named_amplifier(struct fwnode_handle *deflection)
{
	struct fwnode_handle *node = fwnode_find_reference(deflection, MONITOR_PROP_AMPLIFIER, 0);

	if (IS_ERR(node))
		return NULL;
	if (monitor_is_amplifier(node) && fwnode_device_is_available(node) &&
	    monitor_may_own_amplifier(deflection, node))
		return node;

	fwnode_handle_put(node);

	return NULL;
}

/*
 * Fills in the @name of the monitor whose deflection processor is on @adapter. It is the adapter's
 * device tree path if it has one, because that stays the same when the adapter gets another number.
 */
void monitor_name_of_adapter(struct device *adapter, char name[MONITOR_NAME_SIZE])
{
	if (dev_of_node(adapter))
		snprintf(name, MONITOR_NAME_SIZE, "%pOF", dev_of_node(adapter));
	else
		strscpy(name, dev_name(adapter), MONITOR_NAME_SIZE);
}

/* Records in @description what firmware says about the monitor. Either node may be NULL. */
static void monitor_describe_nodes(struct monitor_description *description,
				   struct fwnode_handle *deflection,
				    struct fwnode_handle *amplifier)
{
	struct fwnode_handle *chassis = monitor_find_referrer(deflection, MONITOR_PROP_DEFLECTION);

	description->deflection = deflection;
	description->amplifier_always_on = amplifier &&
				       !fwnode_property_present(amplifier, "vcc-supply");
	description->chassis = chassis;
	fwnode_handle_put(chassis);
}

/* A deflection processor that names no usable amplifier is misconfigured, but has its monitor. */
static void monitor_describe_for_deflection(struct raster_chip *chip,
					    struct monitor_description *description)
{
	struct device *dev = chip->dev;
	struct fwnode_handle *self = dev_fwnode(dev), *amplifier, *bus;

	amplifier = monitor_named_amplifier(self);
	if (!amplifier) {
		if (fwnode_property_present(self, MONITOR_PROP_AMPLIFIER))
			raster_config_error(chip,
					    "%s must name an enabled KA2504 that no other KB2512 names",
					    MONITOR_PROP_AMPLIFIER);
		bus = monitor_bus_node(dev);
		amplifier = monitor_find_child(bus, monitor_is_amplifier);
		fwnode_handle_put(bus);
	}

	monitor_describe_nodes(description, self,
			       monitor_may_own_amplifier(self, amplifier) ? amplifier : NULL);
	fwnode_handle_put(amplifier);
	strscpy(description->deflection_device, dev_name(dev), I2C_NAME_SIZE);
	monitor_name_of_adapter(dev->parent, description->name);
}

/*
 * Fills in @description for a chip that a firmware reference, in either direction, ties to the
 * deflection processor. Defers the probe until the deflection processor has a device.
 */
static int monitor_describe_by_reference(struct device *dev, struct fwnode_handle *deflection,
					 struct monitor_description *description)
{
	struct device *client = monitor_find_i2c_device(deflection);

	if (!client)
		return dev_err_probe(dev, -EPROBE_DEFER, "waiting for the KB2512's I2C device\n");

	monitor_describe_nodes(description, deflection, NULL);
	strscpy(description->deflection_device, dev_name(client), I2C_NAME_SIZE);
	monitor_name_of_adapter(client->parent, description->name);
	put_device(client);

	return 0;
}

static int monitor_describe_for_amplifier(struct device *dev,
					  struct monitor_description *description)
{
	struct fwnode_handle *bus = monitor_bus_node(dev), *neighbour, *referrer, *named;
	int ret = 0;

	neighbour = monitor_find_child(bus, monitor_is_deflection);
	referrer = monitor_find_referrer(dev_fwnode(dev), MONITOR_PROP_AMPLIFIER);
	named = monitor_named_amplifier(neighbour);

	if (referrer && referrer != neighbour) {
		ret = monitor_describe_by_reference(dev, referrer, description);
	} else if (named && !referrer) {
		/* The deflection processor on this bus has another amplifier. */
		strscpy(description->name, dev_name(dev), sizeof(description->name));
	} else {
		monitor_describe_nodes(description, neighbour, NULL);
		monitor_name_of_adapter(dev->parent, description->name);
	}

	fwnode_handle_put(named);
	fwnode_handle_put(referrer);
	fwnode_handle_put(neighbour);
	fwnode_handle_put(bus);

	return ret;
}

static int monitor_describe_for_chassis(struct device *dev,
					struct monitor_description *description)
{
	struct fwnode_handle *deflection;
	int ret;

	deflection = fwnode_find_reference(dev_fwnode(dev), MONITOR_PROP_DEFLECTION, 0);
	if (IS_ERR(deflection))
		deflection = NULL;

	if (monitor_is_deflection(deflection)) {
		monitor_find_pwms(dev_fwnode(dev), deflection, description);
		ret = monitor_describe_by_reference(dev, deflection, description);
	} else {
		ret = dev_err_probe(dev, -EINVAL, "%s must name a KB2512\n",
				    MONITOR_PROP_DEFLECTION);
	}
	fwnode_handle_put(deflection);

	return ret;
}

/* Fills in @description for @chip, which has @role. Returns 0, or an error that has been logged. */
int monitor_describe(struct raster_chip *chip, enum raster_role role,
		     struct monitor_description *description)
{
	*description = (struct monitor_description){ };

	if (role == RASTER_AMPLIFIER)
		return monitor_describe_for_amplifier(chip->dev, description);
	if (role == RASTER_CHASSIS)
		return monitor_describe_for_chassis(chip->dev, description);

	monitor_describe_for_deflection(chip, description);

	return 0;
}
