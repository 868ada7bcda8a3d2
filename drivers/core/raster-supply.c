// SPDX-License-Identifier: GPL-2.0-only
/* Switches a chip's optional supplies, when its driver or its monitor's supervisor says so. */

#include <linux/bits.h>
#include <linux/delay.h>
#include <linux/err.h>
#include <linux/export.h>
#include <linux/regulator/consumer.h>

#include "raster-core.h"

/*
 * The wait for a chip's power-on reset, for which no data sheet gives a time. The regulator
 * core adds the supply's ramp time.
 */
#define RASTER_POWER_ON_US	1000

/**
 * raster_supply_on - switch a supply on, unless it is on already or is not described
 * @chip: the chip, locked
 * @index: the supply; the core switches it off when the chip stops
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
		if (ret != chip->error)
			dev_err_ratelimited(chip->dev, "cannot switch on the %s supply: %pe\n",
					    chip->info->supplies[index], ERR_PTR(ret));
		return ret;
	}

	chip->supplies_on |= BIT(index);
	fsleep(RASTER_POWER_ON_US);

	return 0;
}
EXPORT_SYMBOL_GPL(raster_supply_on);

/**
 * raster_supply_off - undo raster_supply_on(), if that has switched the supply on
 * @chip: the chip, locked
 * @index: the supply
 */
void raster_supply_off(struct raster_chip *chip, unsigned int index)
{
	if (!(chip->supplies_on & BIT(index)))
		return;

	if (regulator_disable(chip->supplies[index]))
		dev_err_ratelimited(chip->dev, "cannot switch off the %s supply\n",
				    chip->info->supplies[index]);
	else
		chip->supplies_on &= ~BIT(index);
}
EXPORT_SYMBOL_GPL(raster_supply_off);

/**
 * raster_supply_may_be_on - check whether a supply may be on, whoever switched it on
 * @chip: the chip, locked
 * @index: the supply
 *
 * Return: false only if the supply's regulator is known to be off.
 */
bool raster_supply_may_be_on(struct raster_chip *chip, unsigned int index)
{
	return !chip->supplies[index] || chip->supplies_on & BIT(index) ||
	       regulator_is_enabled(chip->supplies[index]);
}
EXPORT_SYMBOL_GPL(raster_supply_may_be_on);

/* Gets those of the chip's regulators that the board describes. Returns 0 or a logged error. */
int devm_raster_supplies_get(struct raster_chip *chip)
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
