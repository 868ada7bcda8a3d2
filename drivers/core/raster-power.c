// SPDX-License-Identifier: GPL-2.0-only
/* Starts a chip at probe and resume, and stops it at suspend, shutdown and unbind. */

#include <linux/delay.h>
#include <linux/err.h>
#include <linux/export.h>

#include "raster-core.h"

/* How long a stop goes on trying a chip that was answering */
#define RASTER_STOP_MS		1000
#define RASTER_STOP_PAUSE_MS	20

static void raster_up(struct raster_chip *chip)
{
	chip->running = true;
	chip->parked = false;
	chip->stale = true;
	chip->blanked = false;
	raster_schedule_resync(chip);

	/* What fails here is retried. */
	if (chip->info->start)
		chip->info->start(chip);
	else
		raster_sync(chip);
}

static int raster_try_stop(struct raster_chip *chip)
{
	return chip->info->stop ? chip->info->stop(chip) : raster_sync(chip);
}

/* Drops the lock between tries, so that supervision goes on. */
static int raster_down(struct raster_chip *chip, bool park)
{
	ktime_t end = ktime_add_ms(ktime_get(), raster_lost(chip) ? 0 : RASTER_STOP_MS);

	chip->parked = park;

	for (unsigned int tries = 1; ; tries++) {
		int ret = raster_try_stop(chip);

		if (!ret || (tries >= RASTER_TRIES && ktime_after(ktime_get(), end)))
			return ret;

		raster_unlock(chip);
		msleep(RASTER_STOP_PAUSE_MS);
		raster_lock(chip);
	}
}

static void raster_power_off(struct raster_chip *chip)
{
	chip->running = false;
	if (chip->info->role == RASTER_DEFLECTION)
		raster_set_deflection(chip, raster_signal(chip), (struct raster_deflection){ });
	raster_supplies_off(chip);
}

/* For what cannot be refused */
static void raster_force_down(struct raster_chip *chip, bool park)
{
	if (chip->running && raster_down(chip, park) && !chip->absent) {
		chip->forced = true;
		if (raster_try_stop(chip))
			dev_warn(chip->dev, "the chip did not take its last update\n");
	}

	raster_power_off(chip);
}

/**
 * raster_start - bring a chip up, or begin to wait for it
 * @chip: the chip, registered
 *
 * Call it last in probe: a probe that can still fail must not touch the tube.
 *
 * Return: 0, or an error that has been logged, if the chip is silent and nothing
 * says that it exists.
 */
int raster_start(struct raster_chip *chip)
{
	unsigned int tries = RASTER_TRIES;
	int ret;

	raster_lock(chip);
	do {
		raster_up(chip);
		ret = chip->absent ? chip->error : 0;
	} while (ret && --tries);

	if (ret && !chip->waits)
		raster_power_off(chip);
	raster_unlock(chip);

	if (ret && !chip->waits)
		return dev_err_probe(chip->dev, ret,
				     "the chip does not answer: check its address, wiring and supplies\n");
	if (ret)
		dev_info(chip->dev, "the chip does not answer (%pe): waiting for it to be switched on\n",
			 ERR_PTR(ret));

	return 0;
}
EXPORT_SYMBOL_GPL(raster_start);

/*
 * A display whose supplies are not ours keeps its picture without a driver; but not
 * behind a chassis. Its limits need the deflection's driver, and a beam that is blanked.
 */
static void raster_unbind(void *data)
{
	struct raster_chip *chip = data;
	bool guarded = chip->monitor && raster_signal(chip) != RASTER_SIGNAL_NO_CHASSIS;

	raster_lock(chip);
	raster_force_down(chip, chip->supplies_on || guarded);
	/* A node that is still open gets an error from now on. */
	chip->absent = false;
	raster_unlock(chip);
}

int devm_raster_stop_on_unbind(struct raster_chip *chip)
{
	return devm_add_action(chip->dev, raster_unbind, chip);
}

/**
 * raster_shutdown - darken the display and switch off, at shutdown or reboot
 * @dev: the bus device
 */
void raster_shutdown(struct device *dev)
{
	struct raster_chip *chip = dev_get_drvdata(dev);

	raster_lock(chip);
	raster_force_down(chip, true);
	raster_unlock(chip);
}
EXPORT_SYMBOL_GPL(raster_shutdown);

/* Returns an error if a tube would be left running, or lit, with nobody watching. */
static int raster_sleep(struct raster_chip *chip)
{
	bool answering = chip->monitor && !raster_lost(chip);
	int ret = raster_down(chip, true);

	if (ret == -EBUSY || (ret && answering && !raster_dark(chip)))
		return ret;

	raster_power_off(chip);

	return answering && raster_powered(chip) ? ret : 0;
}

static int raster_suspend(struct device *dev)
{
	struct raster_chip *chip = dev_get_drvdata(dev);
	int ret;

	raster_lock(chip);
	ret = raster_sleep(chip);
	if (ret)
		raster_up(chip);
	raster_unlock(chip);

	if (ret)
		dev_err(dev, "the tube cannot be stopped safely, so the system stays awake\n");

	return ret;
}

static int raster_resume(struct device *dev)
{
	struct raster_chip *chip = dev_get_drvdata(dev);

	raster_lock(chip);
	if (chip->info->role == RASTER_DEFLECTION)
		raster_doubt_amplifier(chip);
	raster_up(chip);
	raster_unlock(chip);

	return 0;
}

const struct dev_pm_ops raster_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(raster_suspend, raster_resume)
};
EXPORT_SYMBOL_GPL(raster_pm_ops);
