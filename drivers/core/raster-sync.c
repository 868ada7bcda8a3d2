// SPDX-License-Identifier: GPL-2.0-only
/* Keeps a chip in step with its controls, through bus faults and corruption. */

#include <linux/err.h>
#include <linux/export.h>
#include <linux/jiffies.h>
#include <linux/minmax.h>

#include "raster-core.h"

#define RASTER_RETRY_MIN_MS	10U
#define RASTER_RETRY_MAX_MS	1000U

/**
 * raster_fault - note a failed transfer, and rewrite the chip until it works
 * @chip: the chip, locked
 * @error: the transfer's error
 *
 * Any part of the transfer may have arrived, or the chip may have lost its
 * supply, so nothing that it held is trusted afterwards.
 */
void raster_fault(struct raster_chip *chip, int error)
{
	lockdep_assert_held(&chip->lock);

	chip->stale = true;
	chip->error = error;
	schedule_delayed_work(&chip->retry, msecs_to_jiffies(chip->retry_ms));
}
EXPORT_SYMBOL_GPL(raster_fault);

int raster_apply(struct raster_chip *chip, int *val)
{
	int ret;

	lockdep_assert_held(&chip->lock);

	if (!chip->running)
		return -ENODEV;

	ret = chip->info->apply(chip, val);
	if (ret) {
		raster_fault(chip, ret);
		return ret;
	}

	if (chip->error) {
		/* The next fault must not wait out this one's back-off. */
		cancel_delayed_work(&chip->retry);
		chip->retry_ms = RASTER_RETRY_MIN_MS;
		chip->error = 0;
	}
	chip->stale = false;

	return 0;
}

/**
 * raster_sync - bring the chip to what its controls say
 * @chip: the chip, locked
 *
 * Return: 0, or an error, after which the core tries again by itself.
 */
int raster_sync(struct raster_chip *chip)
{
	int val[RASTER_MAX_FIELDS];

	for (unsigned int i = 0; i < chip->info->num_fields; i++)
		val[i] = raster_get(chip, i);

	return raster_apply(chip, val);
}
EXPORT_SYMBOL_GPL(raster_sync);

/**
 * raster_resync - like raster_sync(), but send every register
 * @chip: the chip, locked
 *
 * Return: 0, or an error.
 */
int raster_resync(struct raster_chip *chip)
{
	chip->stale = true;

	return raster_sync(chip);
}
EXPORT_SYMBOL_GPL(raster_resync);

static void raster_retry_work(struct work_struct *work)
{
	struct raster_chip *chip = container_of(work, struct raster_chip, retry.work);

	mutex_lock(&chip->lock);
	if (chip->running && chip->error) {
		/* One line for each outage, however long it lasts. */
		if (chip->retry_ms == RASTER_RETRY_MIN_MS)
			dev_warn_ratelimited(chip->dev, "update failed (%pe); retrying\n",
					     ERR_PTR(chip->error));
		chip->retry_ms = min(2 * chip->retry_ms, RASTER_RETRY_MAX_MS);
		raster_sync(chip);
	}
	mutex_unlock(&chip->lock);
}

void raster_schedule_resync(struct raster_chip *chip)
{
	lockdep_assert_held(&chip->lock);

	cancel_delayed_work(&chip->resync);
	if (chip->running && chip->resync_ms)
		schedule_delayed_work(&chip->resync, msecs_to_jiffies(chip->resync_ms));
}

static void raster_resync_work(struct work_struct *work)
{
	struct raster_chip *chip = container_of(work, struct raster_chip, resync.work);

	mutex_lock(&chip->lock);
	if (chip->resync_ms && !chip->error)
		raster_resync(chip);
	raster_schedule_resync(chip);
	mutex_unlock(&chip->lock);
}

void raster_sync_init(struct raster_chip *chip)
{
	chip->retry_ms = RASTER_RETRY_MIN_MS;
	INIT_DELAYED_WORK(&chip->retry, raster_retry_work);
	INIT_DELAYED_WORK(&chip->resync, raster_resync_work);
}
