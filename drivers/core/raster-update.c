// SPDX-License-Identifier: GPL-2.0-only
/* Brings a chip to the values of its controls, with retries and periodic rewrites. */

#include <linux/err.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "raster-core.h"

#define RASTER_RETRY_MIN_MS	10U
#define RASTER_RETRY_MAX_MS	1000U
/* A chip that is silent for this long is taken to be switched off. */
#define RASTER_SWITCHED_OFF_MS		1000

/**
 * raster_detect_bus_hang - tell a hung bus from a chip that does not answer
 * @result: the result of one or more transfers
 * @began: when the transfers began
 *
 * A bit-banging adapter whose clock is held low spins for most of a second, and then reports a
 * missing chip. Retrying soon after that would starve the other users of the bus worker.
 *
 * Return: -ETIMEDOUT if @result is -ENXIO and took that long; otherwise @result.
 */
int raster_detect_bus_hang(int result, ktime_t began)
{
	bool slow = result == -ENXIO && ktime_ms_delta(ktime_get(), began) >= RASTER_HUNG_MS;

	return slow ? -ETIMEDOUT : result;
}
EXPORT_SYMBOL_GPL(raster_detect_bus_hang);

/**
 * raster_transfer_failed - record a failed transfer, and schedule a full rewrite
 * @chip: the chip, locked
 * @error: the transfer's error
 *
 * Any part of the transfer may have arrived, or the chip may have lost its supply, so all of
 * its registers are unknown afterwards. The rewrite is retried until it works.
 */
void raster_transfer_failed(struct raster_chip *chip, int error)
{
	unsigned int ms = chip->absent ? RASTER_RECHECK_MS : chip->retry_ms;
	ktime_t now = ktime_get();

	lockdep_assert_held(&chip->worker->lock);

	/* Retry a hung bus rarely: each try blocks every other user of the bus worker. */
	if (error == -ETIMEDOUT)
		ms = RASTER_RETRY_MAX_MS;
	if (!chip->error)
		chip->error_since = now;

	chip->needs_rewrite = true;
	chip->failures = min(chip->failures + 1, RASTER_TRIES);
	WRITE_ONCE(chip->error, error);
	raster_timer_at(&chip->update_timer, ktime_add_ms(now, ms));
}
EXPORT_SYMBOL_GPL(raster_transfer_failed);

/**
 * raster_mark_present - record that a chip has answered
 * @chip: the chip, locked
 */
void raster_mark_present(struct raster_chip *chip)
{
	WRITE_ONCE(chip->absent, false);
}
EXPORT_SYMBOL_GPL(raster_mark_present);

/* Returns whether a chip has never answered, or has been failing for RASTER_SWITCHED_OFF_MS. */
bool raster_seems_switched_off(const struct raster_chip *chip)
{
	if (chip->absent)
		return true;

	return chip->error &&
	       ktime_ms_delta(ktime_get(), chip->error_since) >= RASTER_SWITCHED_OFF_MS;
}

/*
 * Calls the driver's apply() with @val, records the result, and schedules a retry if the update
 * failed or was refused. Returns 0, -EBUSY for a refusal, -ENODEV if the chip is not active, or
 * the driver's error.
 */
int raster_apply(struct raster_chip *chip, int *val)
{
	ktime_t began = ktime_get();
	int ret;

	lockdep_assert_held(&chip->worker->lock);

	if (!chip->active)
		return -ENODEV;

	ret = chip->info->apply(chip, val);
	if (ret < 0) {
		ret = raster_detect_bus_hang(ret, began);
		raster_transfer_failed(chip, ret);
		return ret;
	}

	/* A refusal is not a bus error, but the update still has to be tried again. */
	if (unlikely(ret == RASTER_REFUSED)) {
		unsigned int ms = chip->update_refused ? RASTER_RECHECK_MS : RASTER_RETRY_MIN_MS;

		raster_timer_at(&chip->update_timer, ktime_add_ms(ktime_get(), ms));
	}

	chip->update_refused = ret == RASTER_REFUSED;
	chip->needs_rewrite = ret != 0;
	if (ret != RASTER_UNPOWERED)
		raster_mark_present(chip);
	chip->retry_ms = RASTER_RETRY_MIN_MS;
	chip->failures = 0;
	WRITE_ONCE(chip->error, 0);

	return chip->update_refused ? -EBUSY : 0;
}

/**
 * raster_update - bring the chip to the current values of its controls
 * @chip: the chip, locked
 *
 * Return: 0, or an error, after which the core tries again by itself.
 */
int raster_update(struct raster_chip *chip)
{
	int val[RASTER_MAX_FIELDS];

	memcpy(val, chip->val, sizeof(val));

	return raster_apply(chip, val);
}
EXPORT_SYMBOL_GPL(raster_update);

/**
 * raster_resync - like raster_update(), but send every register even if it has not changed
 * @chip: the chip, locked
 *
 * Return: 0, or an error.
 */
int raster_resync(struct raster_chip *chip)
{
	chip->needs_rewrite = true;

	return raster_update(chip);
}
EXPORT_SYMBOL_GPL(raster_resync);

/* Updates the chip when its update timer expires. The retry delay doubles after each failure. */
static void raster_update_timer_run(struct raster_chip *chip)
{
	int error = chip->absent ? 0 : chip->error;
	bool first = chip->retry_ms == RASTER_RETRY_MIN_MS;

	if (error)
		chip->retry_ms = min(2 * chip->retry_ms, RASTER_RETRY_MAX_MS);
	raster_update(chip);

	/* Log once for each outage, however long it lasts. */
	if (error && first)
		dev_warn_ratelimited(chip->dev, "update failed (%pe); retrying\n", ERR_PTR(error));
}

void raster_schedule_resync(struct raster_chip *chip)
{
	if (chip->active && chip->resync_ms)
		raster_timer_at(&chip->resync_timer, ktime_add_ms(ktime_get(), chip->resync_ms));
}

static void raster_resync_timer_run(struct raster_chip *chip)
{
	if (chip->resync_ms && !chip->error)
		raster_resync(chip);
	raster_schedule_resync(chip);
}

void raster_update_init(struct raster_chip *chip)
{
	chip->retry_ms = RASTER_RETRY_MIN_MS;
	raster_timer_init(&chip->update_timer, chip, raster_update_timer_run);
	raster_timer_init(&chip->resync_timer, chip, raster_resync_timer_run);
	raster_timer_init(&chip->poll_timer, chip, chip->info->poll);
}
