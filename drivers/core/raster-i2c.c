// SPDX-License-Identifier: GPL-2.0-only
/* Creates the regmap for a write-only I2C chip, within the limits of the board's adapter. */

#include <linux/err.h>
#include <linux/export.h>
#include <linux/i2c.h>
#include <linux/math.h>
#include <linux/property.h>
#include <linux/regmap.h>
#include <linux/time64.h>

#include "raster-core.h"

/* Each byte has an acknowledge bit, and each transfer a start and a stop. */
#define RASTER_BYTE_BITS	9
#define RASTER_TRANSFER_BITS	2

/* Returns the adapter above all multiplexers, and the number of those in @muxes. */
static struct i2c_adapter *raster_root_adapter(struct i2c_client *client, unsigned int *muxes)
{
	struct i2c_adapter *adapter = client->adapter;

	for (*muxes = 0; i2c_parent_is_i2c_adapter(adapter); ++*muxes)
		adapter = i2c_parent_is_i2c_adapter(adapter);

	return adapter;
}

/*
 * Returns the I2C clock rate that firmware gives @dev, or 0. i2c-gpio uses its delay property,
 * which is half a period, whatever clock-frequency says.
 */
static u32 raster_read_clock(struct device *dev)
{
	u32 half_us = 0, hz = 0;

	device_property_read_u32(dev, "i2c-gpio,delay-us", &half_us);
	device_property_read_u32(dev, "clock-frequency", &hz);

	return half_us ? USEC_PER_SEC / 2 / half_us : hz;
}

/**
 * raster_i2c_clock_hz - get the clock rate of a chip's bus
 * @client: the chip
 *
 * Return: the rate that firmware gives the root adapter or its controller, or else 100 kHz.
 */
u32 raster_i2c_clock_hz(struct i2c_client *client)
{
	unsigned int muxes;
	struct device *root = &raster_root_adapter(client, &muxes)->dev;
	u32 hz = raster_read_clock(root);

	if (!hz && root->parent)
		hz = raster_read_clock(root->parent);

	return hz ?: I2C_MAX_STANDARD_MODE_FREQ;
}
EXPORT_SYMBOL_GPL(raster_i2c_clock_hz);

/* Works out how long a rewrite of the chip takes on the wires, and shares those with others. */
static int devm_raster_share_i2c(struct raster_chip *chip, unsigned int num_regs, bool pairs,
				 unsigned int max_len)
{
	struct i2c_client *client = to_i2c_client(chip->dev);
	unsigned int muxes, transfers, bytes, bits;
	struct i2c_adapter *root = raster_root_adapter(client, &muxes);

	if (pairs) {
		transfers = DIV_ROUND_UP(num_regs, max_len / 2);
		bytes = transfers + 2 * num_regs;
	} else {
		/* The driver may send one register ahead of the bursts. */
		transfers = 1 + DIV_ROUND_UP(num_regs, max_len - 1);
		bytes = 2 * transfers + num_regs;
	}

	/* Before each transfer, each multiplexer may need two bytes to select its channel. */
	bytes += 2 * muxes * transfers;
	bits = RASTER_BYTE_BITS * bytes + RASTER_TRANSFER_BITS * (1 + muxes) * transfers;
	chip->rewrite_us = DIV_ROUND_UP(bits * USEC_PER_SEC, raster_i2c_clock_hz(client));

	return devm_raster_share_bus(chip, root);
}

static bool raster_i2c_readable(struct device *dev, unsigned int reg)
{
	return false;
}

/**
 * devm_raster_regmap_i2c - create the map of a chip with 8-bit registers
 * @chip: the chip, whose device is an I2C client
 * @num_regs: how many registers it has
 * @pairs: true if a transfer holds (sub-address, data) pairs, false if it is a burst
 * @max_len: the most bytes that the chip takes in a transfer, after the address. It is lowered
 *	to what the adapter can send.
 *
 * The map has no cache, because a cache would keep a value whose write failed. It has no lock,
 * because the chip's lock covers it.
 *
 * Return: the map, or an error pointer that has been logged.
 */
struct regmap *devm_raster_regmap_i2c(struct raster_chip *chip, unsigned int num_regs, bool pairs,
				      unsigned int *max_len)
{
	struct i2c_client *client = to_i2c_client(chip->dev);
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
	int ret;

	*max_len = min_t(unsigned int, *max_len, blocks ? I2C_SMBUS_BLOCK_MAX : 2);
	if (quirks && quirks->max_write_len)
		*max_len = min_t(unsigned int, *max_len, quirks->max_write_len);

	if (*max_len < 2)
		map = ERR_PTR(-EOPNOTSUPP);
	else
		map = devm_regmap_init_i2c(client, &config);
	if (IS_ERR(map)) {
		dev_err_probe(&client->dev, PTR_ERR(map),
			      "cannot write registers on this adapter\n");
		return map;
	}

	ret = devm_raster_share_i2c(chip, num_regs, pairs, *max_len);

	return ret ? ERR_PTR(ret) : map;
}
EXPORT_SYMBOL_GPL(devm_raster_regmap_i2c);
