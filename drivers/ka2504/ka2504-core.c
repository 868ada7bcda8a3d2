// SPDX-License-Identifier: GPL-2.0-only
/* Driver for the Samsung KA2504 and S1D2504A01 RGB video amplifiers */

#include <linux/bitmap.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/regmap.h>

#include "ka2504-fields.h"
#include "raster-compat.h"
#include "raster-monitor.h"
#include "raster.h"

#define KA2504_MAX_SCL_HZ	200000

/**
 * struct ka2504 - one amplifier
 * @chip: the core's state, whose lock guards the other members
 * @map: sends (sub-address, data) pairs. The chip's auto-increment needs a
 *	sub-address that is not known, so a burst must never be sent.
 * @max_pairs: how many pairs the adapter and the chip take in one transfer
 * @regs: a copy of the chip's registers; valid unless the chip needs a rewrite
 * @held: the supervisor had the last write blank the video
 */
struct ka2504 {
	struct raster_chip chip;
	struct regmap *map;
	unsigned int max_pairs;
	u8 regs[KA2504_NUM_REGS];
	bool held;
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

/* Sends the registers that have changed. @outputs can blank video, whatever @val says. */
static int ka2504_write(struct raster_chip *chip, int *val, const struct raster_outputs *outputs)
{
	struct ka2504 *ka = container_of(chip, struct ka2504, chip);
	bool held = !outputs->amplifier.video;
	unsigned int blank_reg = ka2504_fields[KA2504_BLANK].reg;
	bool was_blank = ka->regs[blank_reg] & ka2504_fields[KA2504_BLANK].mask;
	struct reg_sequence pairs[KA2504_NUM_REGS];
	unsigned int reg, count = 0;
	const u8 *regs = ka->regs;
	unsigned long dirty;
	bool blank_dirty;

	if (held)
		val[KA2504_BLANK] = 1;

	/* If sending fails the copy is wrong, but the core then asks for a full rewrite. */
	dirty = raster_pack_registers(chip, val, ka->regs, KA2504_NUM_REGS);

	/*
	 * An undetected supply dip may have reset the chip. So send every register before
	 * unblanking, and send the blanking bit again when a hold begins.
	 */
	if (was_blank && !val[KA2504_BLANK])
		dirty = GENMASK(KA2504_NUM_REGS - 1, 0);
	blank_dirty = __test_and_clear_bit(blank_reg, &dirty) || (held && !ka->held);
	ka->held = held;

	/* Blank before any other change, and let video through after the last. */
	if (blank_dirty && val[KA2504_BLANK])
		pairs[count++] = (struct reg_sequence)REG_SEQ0(blank_reg, regs[blank_reg]);
	for_each_set_bit(reg, &dirty, KA2504_NUM_REGS)
		pairs[count++] = (struct reg_sequence)REG_SEQ0(reg, regs[reg]);
	if (blank_dirty && !val[KA2504_BLANK])
		pairs[count++] = (struct reg_sequence)REG_SEQ0(blank_reg, regs[blank_reg]);

	return ka2504_send_pairs(ka, pairs, count);
}

static const struct raster_member_ops ka2504_member_ops = {
	.role = RASTER_AMPLIFIER,
	.write = ka2504_write,
};

static ssize_t blank_hold_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", raster_monitor_blanks(dev_get_drvdata(dev)));
}
static DEVICE_ATTR_RO(blank_hold);

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct raster_chip *chip = dev_get_drvdata(dev);

	if (READ_ONCE(chip->absent))
		return sysfs_emit(buf, "absent\n");

	return sysfs_emit(buf, "%s\n", raster_monitor_blanks(chip) ? "held" : "running");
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
	.supplies = { [RASTER_AMPLIFIER_12V] = "vcc" },
	.shares_bus_worker = true,
	.realtime = true,
	.resync_ms = RASTER_RESYNC_MS,
};

/* Sets up everything that the driver needs, without writing to the chip. */
static struct raster_chip *devm_ka2504_init(struct i2c_client *client)
{
	bool single_writes = device_property_read_bool(&client->dev, "samsung,single-writes");
	unsigned int max_len = single_writes ? 2 : 2 * KA2504_NUM_REGS;
	struct ka2504 *ka;
	int ret;

	ka = devm_raster_alloc(&client->dev, &ka2504_info, sizeof(*ka));
	if (IS_ERR(ka))
		return ERR_CAST(ka);

	ka->map = devm_raster_regmap_i2c(&ka->chip, KA2504_NUM_REGS, true, &max_len);
	if (IS_ERR(ka->map))
		return ERR_CAST(ka->map);

	ka->max_pairs = max_len / 2;

	/* A wrong value is logged. It does not fail the probe, since the video needs a driver. */
	raster_read_cells(&ka->chip, RASTER_PROP_RESYNC, &ka->chip.resync_ms, 1, 0,
			  RASTER_RESYNC_MAX_MS);

	ret = devm_raster_join_monitor(&ka->chip, &ka2504_member_ops);
	if (!ret)
		ret = devm_raster_register(&ka->chip);

	return ret ? ERR_PTR(ret) : &ka->chip;
}

static int ka2504_probe(struct i2c_client *client)
{
	const struct raster_field *blank = &ka2504_fields[KA2504_BLANK];
	u32 hz = raster_i2c_clock_hz(client);
	struct raster_chip *chip;

	if (hz > KA2504_MAX_SCL_HZ)
		dev_warn(&client->dev,
			 "the bus's clock-frequency is %u Hz; the chip allows at most %u Hz\n",
			 hz, KA2504_MAX_SCL_HZ);

	chip = devm_ka2504_init(client);
	if (IS_ERR(chip)) {
		/* The chip powers up with video on, and nothing else could blank it now. */
		i2c_smbus_write_byte_data(client, blank->reg, blank->mask);
		return PTR_ERR(chip);
	}

	return raster_start(chip);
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
