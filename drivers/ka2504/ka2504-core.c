// SPDX-License-Identifier: GPL-2.0-only
/* Driver for the Samsung KA2504 and S1D2504A01 RGB video amplifiers */

#include <linux/bitmap.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/regmap.h>
#include <linux/time64.h>

#include "ka2504-fields.h"
#include "raster-compat.h"
#include "raster.h"

#define KA2504_VCC		0
#define KA2504_MAX_SCL_HZ	200000

/**
 * struct ka2504 - one amplifier
 * @chip: the core's state, whose lock guards the other members
 * @map: sends (sub-address, data) pairs. The chip's auto-increment needs a
 *	sub-address that is not known, so a burst must never be sent.
 * @max_pairs: how many pairs the adapter and the chip take in one transfer
 * @regs: a copy of the chip's registers; valid unless the chip needs a rewrite
 * @holds: the holds that applied to the last write
 */
struct ka2504 {
	struct raster_chip chip;
	struct regmap *map;
	unsigned int max_pairs;
	u8 regs[KA2504_NUM_REGS];
	unsigned int holds;
};

static int ka2504_send_pairs(struct ka2504 *ka, const struct reg_sequence *pairs,
			     unsigned int count)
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

/* Sends the registers that have changed. Any hold blanks video, whatever @val says. */
static int ka2504_write_changes(struct ka2504 *ka, int *val, unsigned int holds)
{
	unsigned int blank_reg = ka2504_fields[KA2504_BLANK].reg;
	bool was_blank = ka->regs[blank_reg] & ka2504_fields[KA2504_BLANK].mask;
	struct reg_sequence pairs[KA2504_NUM_REGS];
	unsigned int reg, count = 0;
	const u8 *regs = ka->regs;
	unsigned long dirty;
	bool blank_dirty;

	if (holds)
		val[KA2504_BLANK] = 1;

	/* If sending fails the copy is wrong, but the core then asks for a full rewrite. */
	dirty = raster_pack_registers(&ka->chip, val, ka->regs, KA2504_NUM_REGS);

	/*
	 * An undetected supply dip may have reset the chip. So send every register before
	 * unblanking, and send the blanking bit again for each new hold.
	 */
	if (was_blank && !val[KA2504_BLANK])
		dirty = GENMASK(KA2504_NUM_REGS - 1, 0);
	blank_dirty = __test_and_clear_bit(blank_reg, &dirty) || holds & ~ka->holds;
	ka->holds = holds;

	/* Blank before any other change, and let video through after the last. */
	if (blank_dirty && val[KA2504_BLANK])
		pairs[count++] = (struct reg_sequence)REG_SEQ0(blank_reg, regs[blank_reg]);
	for_each_set_bit(reg, &dirty, KA2504_NUM_REGS)
		pairs[count++] = (struct reg_sequence)REG_SEQ0(reg, regs[reg]);
	if (blank_dirty && !val[KA2504_BLANK])
		pairs[count++] = (struct reg_sequence)REG_SEQ0(blank_reg, regs[blank_reg]);

	return ka2504_send_pairs(ka, pairs, count);
}

/* Updates the chip, and switches its supply as the holds allow. */
static int ka2504_apply(struct raster_chip *chip, int *val)
{
	struct ka2504 *ka = container_of(chip, struct ka2504, chip);
	unsigned int holds = raster_amplifier_update_begin(chip);
	int ret;

	/* The chip powers up with video on, so a hold can forbid switching its supply on. */
	if (holds & RASTER_HOLD_POWER_UP)
		ret = raster_supply_may_be_on(chip, KA2504_VCC) ? 0 : RASTER_UNPOWERED;
	else
		ret = raster_supply_on(chip, KA2504_VCC);

	if (!ret)
		ret = ka2504_write_changes(ka, val, holds);

	if (holds & RASTER_HOLD_POWER) {
		raster_supplies_off(chip);
		if (!raster_supply_may_be_on(chip, KA2504_VCC))
			ret = RASTER_UNPOWERED;
	}

	raster_amplifier_update_end(chip, holds, ret);

	return ret;
}

/* Rewrites every register while the amplifier is held, in case a supply dip has reset it. */
static void ka2504_poll(struct raster_chip *chip)
{
	/*
	 * Leave these two cases to the core's retries, which come just as often for an absent
	 * chip, and less often for a hung bus.
	 */
	if (chip->error && (chip->absent || chip->error == -ETIMEDOUT))
		return;

	raster_resync(chip);
}

/*
 * Makes the last update before suspend, shutdown or unbind. Returns -EIO if video has to be
 * blanked and that is not certain, because on a bus that is stuck low every write seems to work.
 */
static int ka2504_stop(struct raster_chip *chip)
{
	struct ka2504 *ka = container_of(chip, struct ka2504, chip);
	int ret = raster_update(chip);

	if (ret || !ka->holds || raster_video_blanked(chip))
		return ret;

	chip->needs_rewrite = true;

	return -EIO;
}

static ssize_t blank_hold_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", raster_amplifier_held(dev_get_drvdata(dev)));
}
static DEVICE_ATTR_RO(blank_hold);

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct raster_chip *chip = dev_get_drvdata(dev);

	if (READ_ONCE(chip->absent))
		return sysfs_emit(buf, "absent\n");

	return sysfs_emit(buf, "%s\n", raster_amplifier_held(chip) ? "held" : "running");
}
static DEVICE_ATTR_RO(state);

static struct attribute *ka2504_attrs[] = {
	&dev_attr_blank_hold.attr,
	NULL
};

static const struct attribute_group ka2504_group = {
	.attrs = ka2504_attrs,
};

static struct attribute *ka2504_status_attrs[] = {
	&dev_attr_state.attr,
	NULL
};

static const struct attribute_group ka2504_status_group = {
	.name = "status",
	.attrs = ka2504_status_attrs,
};

static const struct attribute_group * const ka2504_groups[] = {
	&ka2504_group,
	&ka2504_status_group,
	NULL
};

static const struct raster_info ka2504_info = {
	.fields = ka2504_fields,
	.num_fields = KA2504_NUM_FIELDS,
	.groups = ka2504_groups,
	.supplies = { [KA2504_VCC] = "vcc" },
	.role = RASTER_AMPLIFIER,
	.shares_bus_worker = true,
	.realtime = true,
	.apply = ka2504_apply,
	.stop = ka2504_stop,
	.poll = ka2504_poll,
};

/*
 * Reads the I2C clock rate that firmware gives @dev, and returns whether there is one. i2c-gpio
 * uses its delay property, which is half a period, whatever clock-frequency says.
 */
static bool ka2504_read_clock(struct device *dev, u32 *hz)
{
	u32 half_us;

	if (device_property_read_u32(dev, "i2c-gpio,delay-us", &half_us) || !half_us)
		return !device_property_read_u32(dev, "clock-frequency", hz);

	*hz = USEC_PER_SEC / 2 / half_us;

	return true;
}

/*
 * Warns if the bus is too fast for the chip. Firmware gives the clock rate on the root adapter,
 * above any mux, or on that adapter's controller.
 */
static void ka2504_check_clock(struct i2c_client *client)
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
		dev_warn(&client->dev,
			 "the bus's clock-frequency is %u Hz; the chip allows at most %u Hz\n",
			 hz, KA2504_MAX_SCL_HZ);
}

static int ka2504_probe(struct i2c_client *client)
{
	unsigned int max_len;
	struct ka2504 *ka;
	int ret;

	ka = devm_raster_alloc(&client->dev, &ka2504_info, sizeof(*ka));
	if (IS_ERR(ka))
		return PTR_ERR(ka);

	ka->map = devm_raster_regmap_i2c(client, KA2504_NUM_REGS, true, &max_len);
	if (IS_ERR(ka->map))
		return PTR_ERR(ka->map);

	ka->max_pairs = max_len / 2;
	if (device_property_read_bool(&client->dev, "samsung,single-writes"))
		ka->max_pairs = 1;
	ka2504_check_clock(client);

	ret = devm_raster_join_monitor(&ka->chip);
	if (ret)
		return ret;

	ret = devm_raster_register(&ka->chip);
	if (ret)
		return ret;

	return raster_start(&ka->chip);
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
