// SPDX-License-Identifier: GPL-2.0-only
/* What the board says about its KA2504's bus. */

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
