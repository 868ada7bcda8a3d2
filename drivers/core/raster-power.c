// SPDX-License-Identifier: GPL-2.0-only
/* Starts a chip at probe and resume, and stops it at suspend, shutdown and unbind. */

#include <linux/delay.h>
#include <linux/err.h>
#include <linux/export.h>

#include "raster-core.h"

/* How long to keep trying to stop a chip that was answering, and the pause between tries */
#define RASTER_STOP_MS		1000
#define RASTER_STOP_PAUSE_MS	20

/* Marks a chip as active and writes all of its registers. */
static void raster_activate(struct raster_chip *chip)
{
	chip->active = true;
	chip->powering_down = false;
	chip->needs_rewrite = true;
	chip->blanked = false;
	raster_schedule_resync(chip);

	/* An update that fails here is retried by the update timer. */
	if (chip->info->start)
		chip->info->start(chip);
	else
		raster_update(chip);
}

static int raster_try_stop(struct raster_chip *chip)
{
	return chip->info->stop ? chip->info->stop(chip) : raster_update(chip);
}

/*
 * Tries to stop a chip until that works or time runs out, and returns the last result. With
 * @power_down the display is blanked too. The lock is dropped between tries, so that
 * supervision goes on.
 */
static int raster_stop_with_retries(struct raster_chip *chip, bool power_down)
{
	unsigned int ms = raster_seems_switched_off(chip) ? 0 : RASTER_STOP_MS;
	ktime_t end = ktime_add_ms(ktime_get(), ms);

	chip->powering_down = power_down;

	for (unsigned int tries = 1; ; tries++) {
		int ret = raster_try_stop(chip);

		if (!ret || (tries >= RASTER_TRIES && ktime_after(ktime_get(), end)))
			return ret;

		raster_unlock(chip);
		msleep(RASTER_STOP_PAUSE_MS);
		raster_lock(chip);
	}
}

/* Marks a chip as inactive, which ends all use of the bus, and switches its supplies off. */
static void raster_deactivate(struct raster_chip *chip)
{
	chip->active = false;
	if (chip->info->deactivated)
		chip->info->deactivated(chip);
	raster_supplies_off(chip);
}

/* Stops and deactivates a chip for a shutdown or an unbind, neither of which can be refused. */
static void raster_force_stop(struct raster_chip *chip, bool power_down)
{
	if (chip->active && raster_stop_with_retries(chip, power_down) && !chip->absent) {
		chip->stop_forced = true;
		if (raster_try_stop(chip))
			dev_warn(chip->dev, "the last update before stopping the chip failed\n");
	}

	raster_deactivate(chip);
}

/**
 * raster_start - write a chip for the first time, or begin to wait for it
 * @chip: the chip, registered
 *
 * Call it last in probe: a probe that can still fail must not touch the tube.
 *
 * Return: 0, or an error that has been logged. A chip that does not answer is an error only if
 * firmware does not describe it and the module parameter wait_for_power is off.
 */
int raster_start(struct raster_chip *chip)
{
	unsigned int tries = RASTER_TRIES;
	int ret;

	raster_lock(chip);
	do {
		raster_activate(chip);
		ret = chip->absent ? chip->error : 0;
	} while (ret && --tries);

	if (ret && !chip->may_be_absent)
		raster_deactivate(chip);
	raster_unlock(chip);

	if (ret && !chip->may_be_absent)
		return dev_err_probe(chip->dev, ret,
				     "the chip does not answer: check its address, wiring and supplies\n");
	if (ret)
		dev_info(chip->dev, "the chip does not answer (%pe): waiting for it to be switched on\n",
			 ERR_PTR(ret));

	return 0;
}
EXPORT_SYMBOL_GPL(raster_start);

/*
 * Stops a chip when its driver is unbound.
 *
 * If the driver switches none of the chip's supplies, the display keeps its picture. The
 * exception is a monitor with a chassis, which is powered down: enforcing the chassis's limits
 * takes the deflection processor's driver, and an amplifier that can be blanked.
 */
static void raster_unbind(void *data)
{
	struct raster_chip *chip = data;
	bool has_chassis = chip->monitor && raster_get_verdict(chip) != RASTER_VERDICT_NO_CHASSIS;

	raster_lock(chip);
	raster_force_stop(chip, chip->supplies_on || has_chassis);
	/* A node that is still open gets an error from now on. */
	chip->absent = false;
	raster_unlock(chip);
}

int devm_raster_stop_on_unbind(struct raster_chip *chip)
{
	return devm_add_action(chip->dev, raster_unbind, chip);
}

/**
 * raster_shutdown - blank the display and switch its supplies off, at shutdown or reboot
 * @dev: the bus device
 */
void raster_shutdown(struct device *dev)
{
	struct raster_chip *chip = dev_get_drvdata(dev);

	raster_lock(chip);
	raster_force_stop(chip, true);
	raster_unlock(chip);
}
EXPORT_SYMBOL_GPL(raster_shutdown);

/*
 * Stops a chip for suspend. Returns an error if that would leave the tube unsupervised with its
 * deflection running or its video possibly on.
 */
static int raster_stop_for_suspend(struct raster_chip *chip)
{
	bool answering = chip->monitor && !raster_seems_switched_off(chip);
	int ret = raster_stop_with_retries(chip, true);

	if (ret == -EBUSY || (ret && answering && !raster_video_blanked(chip)))
		return ret;

	raster_deactivate(chip);

	/*
	 * A failed stop matters only for a monitor's chip that was answering and may still be
	 * on.
	 */
	if (!answering || !raster_may_be_powered(chip))
		return 0;

	return ret;
}

static int raster_suspend(struct device *dev)
{
	struct raster_chip *chip = dev_get_drvdata(dev);
	int ret;

	raster_lock(chip);
	ret = raster_stop_for_suspend(chip);
	if (ret)
		raster_activate(chip);
	raster_unlock(chip);

	if (ret)
		dev_err(dev, "the tube cannot be stopped safely, so the system stays awake\n");

	return ret;
}

static int raster_resume(struct device *dev)
{
	struct raster_chip *chip = dev_get_drvdata(dev);

	raster_lock(chip);
	if (chip->info->resume)
		chip->info->resume(chip);
	raster_activate(chip);
	raster_unlock(chip);

	return 0;
}

const struct dev_pm_ops raster_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(raster_suspend, raster_resume)
};
EXPORT_SYMBOL_GPL(raster_pm_ops);
