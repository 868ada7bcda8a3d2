// SPDX-License-Identifier: GPL-2.0-only
/* Creates the regmap for a write-only I2C chip, within the limits of the board's adapter. */

#include <linux/err.h>
#include <linux/export.h>
#include <linux/i2c.h>
#include <linux/regmap.h>

#include "raster.h"

static bool raster_i2c_readable(struct device *dev, unsigned int reg)
{
	return false;
}

/**
 * devm_raster_regmap_i2c - create the map of a chip with 8-bit registers
 * @client: the chip
 * @num_regs: how many registers it has
 * @pairs: true if a transfer holds (sub-address, data) pairs, false if it is a burst
 * @max_len: receives the most bytes that a transfer may hold after the address
 *
 * The map has no cache, because a cache would keep a value whose write failed. It has no lock,
 * because the chip's lock covers it.
 *
 * Return: the map, or an error pointer that has been logged.
 */
struct regmap *devm_raster_regmap_i2c(struct i2c_client *client, unsigned int num_regs,
				      bool pairs, unsigned int *max_len)
{
	const struct i2c_adapter_quirks *quirks = client->adapter->quirks;
	bool blocks = i2c_check_functionality(client->adapter, I2C_FUNC_I2C) ||
		      i2c_check_functionality(client->adapter, I2C_FUNC_SMBUS_I2C_BLOCK);
	const struct regmap_config config = {
		.reg_bits = 8,
		.val_bits = 8,
		.max_register = num_regs - 1,
		.readable_reg = raster_i2c_readable,
		.can_multi_write = pairs && blocks,
		.use_single_write = pairs,
		.disable_locking = true,
	};
	struct regmap *map;

	*max_len = blocks ? I2C_SMBUS_BLOCK_MAX : 2;
	if (quirks && quirks->max_write_len)
		*max_len = min_t(unsigned int, *max_len, quirks->max_write_len);

	if (*max_len < 2)
		map = ERR_PTR(-EOPNOTSUPP);
	else
		map = devm_regmap_init_i2c(client, &config);
	if (IS_ERR(map))
		dev_err_probe(&client->dev, PTR_ERR(map),
			      "cannot write registers on this adapter\n");

	return map;
}
EXPORT_SYMBOL_GPL(devm_raster_regmap_i2c);
