// SPDX-License-Identifier: GPL-2.0-only
/* Starts a chip at probe and resume, and stops it at suspend, shutdown and unbind. */

#include <linux/delay.h>
#include <linux/err.h>
#include <linux/export.h>

#include "raster-core.h"

/* How long to keep trying to stop a chip that was answering, and the pause between tries */
#define RASTER_STOP_MS		1000
#define RASTER_STOP_PAUSE_MS	20

/* Marks a chip as active and writes all of its registers. A write that fails is retried. */
static void raster_activate(struct raster_chip *chip)
{
	chip->phase = RASTER_ACTIVE;
	chip->needs_rewrite = true;
	chip->reason = "start";
	chip->updater->start(chip);
	chip->reason = NULL;
}

/*
 * Tries to stop a chip until that works or time runs out, and returns the last result. The lock
 * is dropped between tries, so that supervision goes on.
 */
static int raster_stop_with_retries(struct raster_chip *chip, enum raster_phase phase)
{
	unsigned int ms = raster_seems_switched_off(chip) ? 0 : RASTER_STOP_MS;
	ktime_t end = ktime_add_ms(ktime_get(), ms);

	chip->phase = phase;

	for (unsigned int tries = 1; ; tries++) {
		int ret = chip->updater->stop(chip);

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
	bool picture_stays = chip->phase == RASTER_UNBINDING && !chip->error;

	chip->phase = RASTER_INACTIVE;
	for (int i = RASTER_MAX_SUPPLIES - 1; i >= 0; i--)
		raster_supply_off(chip, i);
	if (chip->updater->stopped)
		chip->updater->stopped(chip, picture_stays);
}

/* Stops and deactivates a chip for a shutdown or an unbind, neither of which can be refused. */
static void raster_force_stop(struct raster_chip *chip, enum raster_phase phase)
{
	if (!raster_is_active(chip))
		return;

	if (raster_stop_with_retries(chip, phase) && !chip->absent) {
		chip->phase = RASTER_LAST_TRY;
		if (chip->updater->stop(chip))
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
 * Stops a chip when its driver is unbound. The display keeps its picture, unless the driver has
 * switched a supply on or the chip's updater objects.
 */
static void raster_unbind(void *data)
{
	struct raster_chip *chip = data;
	const struct raster_updater *updater = chip->updater;
	bool power_down;

	raster_lock(chip);
	power_down = chip->supplies_on ||
		     (updater->must_power_down && updater->must_power_down(chip));
	raster_force_stop(chip, power_down ? RASTER_POWERING_DOWN : RASTER_UNBINDING);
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
	raster_force_stop(chip, RASTER_POWERING_DOWN);
	raster_unlock(chip);
}
EXPORT_SYMBOL_GPL(raster_shutdown);

static int raster_suspend(struct device *dev)
{
	struct raster_chip *chip = dev_get_drvdata(dev);
	bool must_stop;
	int ret;

	raster_lock(chip);
	must_stop = chip->updater->must_stop && !raster_seems_switched_off(chip);
	ret = raster_stop_with_retries(chip, RASTER_POWERING_DOWN);
	if (ret != -EBUSY && !must_stop)
		ret = 0;

	if (ret)
		raster_activate(chip);
	else
		raster_deactivate(chip);
	raster_unlock(chip);

	if (ret)
		dev_err(dev, "the chip cannot be stopped safely, so the system stays awake\n");

	return ret;
}

static int raster_resume(struct device *dev)
{
	struct raster_chip *chip = dev_get_drvdata(dev);

	raster_lock(chip);
	raster_activate(chip);
	raster_unlock(chip);

	return 0;
}

const struct dev_pm_ops raster_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(raster_suspend, raster_resume)
};
EXPORT_SYMBOL_GPL(raster_pm_ops);
