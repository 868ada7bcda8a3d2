// SPDX-License-Identifier: GPL-2.0-only
/* Samsung KA2504 and S1D2504A01 RGB video amplifiers */

#include <linux/bitmap.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/regmap.h>

#include "ka2504-fields.h"
#include "raster-compat.h"
#include "raster.h"

#define KA2504_MAX_SCL_HZ	200000

/**
 * struct ka2504 - one amplifier
 * @chip: the core's part, whose lock guards the rest
 * @map: sends (sub-address, data) pairs. The chip's auto-increment needs a
 *	sub-address that is not known, so a burst must never be sent.
 * @max_pairs: how many pairs the adapter takes in one transfer
 * @regs: what the chip holds, unless it is stale
 */
struct ka2504 {
	struct raster_chip chip;
	struct regmap *map;
	unsigned int max_pairs;
	u8 regs[KA2504_NUM_REGS];
};

static int ka2504_send(struct ka2504 *ka, const struct reg_sequence *pairs, unsigned int count)
{
	while (count) {
		unsigned int n = min(count, ka->max_pairs);
		int ret;

		/* A single write allocates nothing, so blanking cannot lack memory. */
		if (n == 1)
			ret = regmap_write(ka->map, pairs->reg, pairs->def);
		else
			ret = regmap_multi_reg_write(ka->map, pairs, n);
		if (ret)
			return ret;

		pairs += n;
		count -= n;
	}

	return 0;
}

static int ka2504_apply(struct raster_chip *chip, int *val)
{
	struct ka2504 *ka = container_of(chip, struct ka2504, chip);
	unsigned int blank_reg = ka2504_fields[KA2504_BLANK].reg;
	struct reg_sequence pairs[KA2504_NUM_REGS];
	unsigned int reg, count = 0;
	const u8 *regs = ka->regs;
	unsigned long dirty;
	bool blank_dirty;

	val[KA2504_BLANK] |= chip->parked || READ_ONCE(chip->gated);

	/* If sending fails, the core marks the copy stale. */
	dirty = raster_pack(chip, val, ka->regs, KA2504_NUM_REGS);
	blank_dirty = __test_and_clear_bit(blank_reg, &dirty);

	/* Blank before any other change, and let video through after the last. */
	if (blank_dirty && val[KA2504_BLANK])
		pairs[count++] = (struct reg_sequence)REG_SEQ0(blank_reg, regs[blank_reg]);
	for_each_set_bit(reg, &dirty, KA2504_NUM_REGS)
		pairs[count++] = (struct reg_sequence)REG_SEQ0(reg, regs[reg]);
	if (blank_dirty && !val[KA2504_BLANK])
		pairs[count++] = (struct reg_sequence)REG_SEQ0(blank_reg, regs[blank_reg]);

	return ka2504_send(ka, pairs, count);
}

static const struct raster_info ka2504_info = {
	.fields = ka2504_fields,
	.num_fields = KA2504_NUM_FIELDS,
	.supplies = { "vcc" },
	.gated = true,
	.apply = ka2504_apply,
};

static ssize_t blank_hold_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct raster_chip *chip = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", READ_ONCE(chip->gated));
}
static DEVICE_ATTR_RO(blank_hold);

static struct attribute *ka2504_attrs[] = {
	&dev_attr_blank_hold.attr,
	NULL
};
ATTRIBUTE_GROUPS(ka2504);

/* The clock is described on the adapter above any mux, or on its controller. */
static void ka2504_check_clock(struct i2c_client *client)
{
	struct i2c_adapter *adapter = client->adapter;
	struct device *root;
	u32 hz;

	while (i2c_parent_is_i2c_adapter(adapter))
		adapter = i2c_parent_is_i2c_adapter(adapter);
	root = &adapter->dev;

	if (device_property_read_u32(root, "clock-frequency", &hz) &&
	    (!root->parent || device_property_read_u32(root->parent, "clock-frequency", &hz)))
		return;

	if (hz > KA2504_MAX_SCL_HZ)
		dev_warn(&client->dev, "the bus's clock-frequency is %u Hz; the chip takes %u Hz\n",
			 hz, KA2504_MAX_SCL_HZ);
}

static int ka2504_probe(struct i2c_client *client)
{
	unsigned int max_len;
	struct ka2504 *ka;

	ka = devm_raster_alloc(&client->dev, &ka2504_info, sizeof(*ka));
	if (IS_ERR(ka))
		return PTR_ERR(ka);

	ka->map = devm_raster_regmap_i2c(client, KA2504_NUM_REGS, true, &max_len);
	if (IS_ERR(ka->map))
		return PTR_ERR(ka->map);

	ka->max_pairs = max_len / 2;
	ka2504_check_clock(client);

	return devm_raster_register(&ka->chip);
}

static void ka2504_shutdown(struct i2c_client *client)
{
	raster_shutdown(&client->dev);
}

static const struct of_device_id ka2504_of_match[] = {
	{ .compatible = "samsung,ka2504" },
	{ }
};
MODULE_DEVICE_TABLE(of, ka2504_of_match);

static const struct i2c_device_id ka2504_ids[] = {
	{ .name = "ka2504" },
	{ .name = "s1d2504a01" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ka2504_ids);

static struct i2c_driver ka2504_driver = {
	.driver = {
		.name = "ka2504",
		.of_match_table = ka2504_of_match,
		.dev_groups = ka2504_groups,
		.pm = pm_sleep_ptr(&raster_pm_ops),
	},
	.RASTER_I2C_PROBE = ka2504_probe,
	.shutdown = ka2504_shutdown,
	.id_table = ka2504_ids,
};
module_i2c_driver(ka2504_driver);

MODULE_AUTHOR("The Raster project");
MODULE_DESCRIPTION("Samsung KA2504 and S1D2504A01 RGB video amplifier driver");
MODULE_LICENSE("GPL");
