// SPDX-License-Identifier: GPL-2.0-only
/* Supplies, and what happens to a chip at probe, suspend, shutdown and unbind. */

#include <linux/bits.h>
#include <linux/delay.h>
#include <linux/err.h>
#include <linux/export.h>
#include <linux/regulator/consumer.h>

#include "raster-core.h"

/* No data sheet gives a power-on reset time; a regulator adds its own ramp. */
#define RASTER_POWER_ON_US	1000

/**
 * raster_supply_on - switch a supply on, unless it is on or not described
 * @chip: the chip, locked
 * @index: the supply; the core switches it off again
 *
 * Return: 0, or an error.
 */
int raster_supply_on(struct raster_chip *chip, unsigned int index)
{
	int ret;

	if (!chip->supplies[index] || chip->supplies_on & BIT(index))
		return 0;

	ret = regulator_enable(chip->supplies[index]);
	if (ret) {
		dev_err_ratelimited(chip->dev, "cannot switch on the %s supply: %pe\n",
				    chip->info->supplies[index], ERR_PTR(ret));
		return ret;
	}

	chip->supplies_on |= BIT(index);
	fsleep(RASTER_POWER_ON_US);

	return 0;
}
EXPORT_SYMBOL_GPL(raster_supply_on);

static void raster_supplies_off(struct raster_chip *chip)
{
	for (int i = RASTER_MAX_SUPPLIES - 1; i >= 0; i--) {
		if (!(chip->supplies_on & BIT(i)))
			continue;
		if (regulator_disable(chip->supplies[i]))
			dev_err(chip->dev, "cannot switch off the %s supply\n",
				chip->info->supplies[i]);
		else
			chip->supplies_on &= ~BIT(i);
	}
}

static int raster_supplies_on(struct raster_chip *chip)
{
	for (unsigned int i = 0; i < RASTER_MAX_SUPPLIES; i++) {
		int ret;

		if (chip->info->late_supplies & BIT(i))
			continue;

		ret = raster_supply_on(chip, i);
		if (ret) {
			raster_supplies_off(chip);
			return ret;
		}
	}

	return 0;
}

static int raster_start(struct raster_chip *chip)
{
	chip->running = true;
	chip->parked = false;
	chip->stale = true;
	raster_schedule_resync(chip);

	return chip->info->start ? chip->info->start(chip) : raster_sync(chip);
}

/* Returns an error only if the driver objects to being stopped now. */
static int raster_stop(struct raster_chip *chip, bool park)
{
	if (!chip->running)
		return 0;

	chip->parked = park;
	if (chip->info->stop)
		return chip->info->stop(chip);

	if (raster_sync(chip))
		dev_warn(chip->dev, "the chip did not take its last update\n");

	return 0;
}

static void raster_power_off(struct raster_chip *chip)
{
	chip->running = false;
	raster_supplies_off(chip);
}

/* A display whose supplies are not ours keeps its picture without a driver. */
static void raster_unbind(void *data)
{
	struct raster_chip *chip = data;

	mutex_lock(&chip->lock);
	raster_stop(chip, chip->supplies_on);
	raster_power_off(chip);
	mutex_unlock(&chip->lock);
}

static int raster_get_supplies(struct raster_chip *chip)
{
	for (unsigned int i = 0; i < RASTER_MAX_SUPPLIES && chip->info->supplies[i]; i++) {
		const char *name = chip->info->supplies[i];
		struct regulator *supply = devm_regulator_get_optional(chip->dev, name);

		if (!IS_ERR(supply))
			chip->supplies[i] = supply;
		else if (PTR_ERR(supply) != -ENODEV)
			return dev_err_probe(chip->dev, PTR_ERR(supply),
					     "cannot get the %s supply\n", name);
	}

	return 0;
}

static int raster_first_start(struct raster_chip *chip)
{
	int ret;

	ret = raster_supplies_on(chip);
	if (ret)
		return ret;

	ret = raster_start(chip);
	if (ret) {
		raster_power_off(chip);
		return dev_err_probe(chip->dev, ret,
				     "the chip does not answer: check its address, wiring and supplies\n");
	}

	return 0;
}

int devm_raster_power_on(struct raster_chip *chip)
{
	int ret;

	ret = raster_get_supplies(chip);
	if (ret)
		return ret;

	ret = devm_add_action(chip->dev, raster_unbind, chip);
	if (ret)
		return ret;

	mutex_lock(&chip->lock);
	ret = raster_first_start(chip);
	mutex_unlock(&chip->lock);

	return ret;
}

/**
 * raster_shutdown - darken the display and switch off, at shutdown or reboot
 * @dev: the bus device
 */
void raster_shutdown(struct device *dev)
{
	struct raster_chip *chip = dev_get_drvdata(dev);

	mutex_lock(&chip->lock);
	raster_stop(chip, true);
	raster_power_off(chip);
	mutex_unlock(&chip->lock);
}
EXPORT_SYMBOL_GPL(raster_shutdown);

static int raster_suspend(struct device *dev)
{
	struct raster_chip *chip = dev_get_drvdata(dev);
	int ret;

	mutex_lock(&chip->lock);
	ret = raster_stop(chip, true);
	if (ret)
		raster_start(chip);
	else
		raster_power_off(chip);
	mutex_unlock(&chip->lock);

	return ret;
}

static int raster_resume(struct device *dev)
{
	struct raster_chip *chip = dev_get_drvdata(dev);
	int ret;

	mutex_lock(&chip->lock);
	ret = raster_supplies_on(chip);
	/* A bus error does not fail the resume: the update is retried. */
	if (!ret)
		raster_start(chip);
	mutex_unlock(&chip->lock);

	return ret;
}

const struct dev_pm_ops raster_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(raster_suspend, raster_resume)
};
EXPORT_SYMBOL_GPL(raster_pm_ops);
