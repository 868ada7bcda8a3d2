// SPDX-License-Identifier: GPL-2.0-only
/* What the board says about its KA2504's bus and deflection processor. */

#include <linux/i2c.h>
#include <linux/property.h>
#include <linux/time64.h>

#include "ka2504-board.h"

#define KA2504_MAX_SCL_HZ	200000

/* i2c-gpio goes by the length of half a period, whatever clock-frequency says. */
static bool ka2504_read_clock(struct device *dev, u32 *hz)
{
	u32 half_us;

	if (device_property_read_u32(dev, "i2c-gpio,delay-us", &half_us) || !half_us)
		return !device_property_read_u32(dev, "clock-frequency", hz);

	*hz = USEC_PER_SEC / 2 / half_us;

	return true;
}

/* The clock is described on the adapter above any mux, or on its controller. */
void ka2504_check_clock(struct i2c_client *client)
{
	struct i2c_adapter *adapter = client->adapter;
	struct device *root;
	u32 hz;

	while (i2c_parent_is_i2c_adapter(adapter))
		adapter = i2c_parent_is_i2c_adapter(adapter);
	root = &adapter->dev;

	if (!ka2504_read_clock(root, &hz) &&
	    (!root->parent || !ka2504_read_clock(root->parent, &hz)))
		return;

	if (hz > KA2504_MAX_SCL_HZ)
		dev_warn(&client->dev, "the bus's clock-frequency is %u Hz; the chip takes %u Hz\n",
			 hz, KA2504_MAX_SCL_HZ);
}

static bool ka2504_is_deflection(const struct fwnode_handle *node)
{
	return fwnode_property_match_string(node, "compatible", "samsung,kb2512") >= 0;
}

/* The deflection processor on @bus that names no amplifier, with a reference; or NULL */
static struct fwnode_handle *ka2504_find_neighbour(struct fwnode_handle *bus)
{
	struct fwnode_handle *node;

	fwnode_for_each_available_child_node(bus, node) {
		if (ka2504_is_deflection(node) &&
		    !fwnode_property_present(node, "samsung,amplifier"))
			return node;
	}

	return NULL;
}

/*
 * This driver may bind first. A deflection processor whose supplies Linux
 * switches is off until its own driver comes, so the amplifier waits for that.
 */
int devm_ka2504_join(struct raster_chip *chip)
{
	struct fwnode_handle *self = dev_fwnode(chip->dev), *bus = fwnode_get_parent(self);
	struct fwnode_handle *deflection;
	bool named, switched;

	if (!bus)
		return devm_raster_join(chip, NULL, 0);

	deflection = raster_find_namer(chip->dev, "samsung,amplifier");
	named = deflection;
	if (!named)
		deflection = ka2504_find_neighbour(bus);

	switched = fwnode_property_present(deflection, "vdd-supply") ||
		   fwnode_property_present(deflection, "vcc-supply");

	fwnode_handle_put(deflection);
	fwnode_handle_put(bus);

	return devm_raster_join(chip, named ? self : NULL, switched ? RASTER_HOLD_ALL : 0);
}
