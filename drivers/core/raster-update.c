// SPDX-License-Identifier: GPL-2.0-only
/*
 * Records how a chip's updates have ended, and works out when it is next rewritten. A retry
 * after a failure is just a rewrite that comes sooner.
 */

#include <linux/err.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "raster-core.h"

/* The delay before a retry doubles with each failure, between these two. */
#define RASTER_RETRY_MIN_MS	10U
#define RASTER_RETRY_MAX_MS	1000U
#define RASTER_MAX_FAILURES	8U
/* The interval for retrying a chip that may power up at any moment, with its default values */
#define RASTER_ABSENT_RETRY_MS	100U
/* A chip that is silent for this long is taken to be switched off. */
#define RASTER_SWITCHED_OFF_MS	1000

/*
 * Returns -ETIMEDOUT if transfers that began at @began have run into a hung bus, and otherwise
 * their @result. A bit-banging adapter whose clock is held low spins for most of a second, and
 * then reports a missing chip.
 */
int raster_detect_bus_hang(int result, ktime_t began)
{
	bool slow = result == -ENXIO && ktime_ms_delta(ktime_get(), began) >= RASTER_HUNG_MS;

	return slow ? -ETIMEDOUT : result;
}

/* Sets the error that bus_error shows, and has user space told if failures begin or end. */
static void raster_set_error(struct raster_chip *chip, int error)
{
	bool edge = !error != !chip->error;

	WRITE_ONCE(chip->error, error);
	if (edge)
		raster_notify(chip, RASTER_NOTIFY_BUS);
}

/**
 * raster_record_failure - record a failed transfer, so that the chip is rewritten
 * @chip: the chip, locked
 * @error: the transfer's error
 *
 * Any part of the transfer may have arrived, or the chip may have lost its supply, so all of
 * its registers are unknown afterwards.
 */
void raster_record_failure(struct raster_chip *chip, int error)
{
	lockdep_assert_held(&chip->worker->lock);

	chip->failed_at = ktime_get();
	if (!chip->error) {
		chip->error_since = chip->failed_at;
		chip->outages++;
	}

	chip->needs_rewrite = true;
	chip->failures = min(chip->failures + 1, RASTER_MAX_FAILURES);
	raster_set_error(chip, error);
}
EXPORT_SYMBOL_GPL(raster_record_failure);

/* Records that an update which began at @began has ended with @error. */
void raster_record_update(struct raster_chip *chip, int error, ktime_t began)
{
	if (error) {
		raster_record_failure(chip, error);
		return;
	}

	if (chip->needs_rewrite) {
		chip->rewritten_at = began;
		chip->rewrite_turn = 0;
	}

	chip->needs_rewrite = false;
	chip->failures = 0;
	chip->error_logged = false;
	raster_set_error(chip, 0);
}

/* Returns whether a chip has failed too often, or for too long, for a glitch to explain it. */
bool raster_is_unreachable(const struct raster_chip *chip)
{
	return chip->failures >= RASTER_TRIES || chip->error == -ETIMEDOUT;
}

/* Returns whether a chip has never answered, or has been failing for RASTER_SWITCHED_OFF_MS. */
bool raster_seems_switched_off(const struct raster_chip *chip)
{
	if (chip->absent)
		return true;

	return chip->error &&
	       ktime_ms_delta(ktime_get(), chip->error_since) >= RASTER_SWITCHED_OFF_MS;
}

/* Returns the delay before a retry. It is no longer than the time between two rewrites. */
static unsigned int raster_retry_ms(const struct raster_chip *chip, unsigned int interval_ms)
{
	unsigned int longest = min_not_zero(interval_ms, RASTER_RETRY_MAX_MS);

	/* Each try on a hung bus blocks every other user of the bus worker. */
	if (chip->error == -ETIMEDOUT)
		return max(longest, RASTER_ABSENT_RETRY_MS);
	if (chip->absent)
		return RASTER_ABSENT_RETRY_MS;

	return max(min(RASTER_RETRY_MIN_MS << (chip->failures - 1), longest), RASTER_RETRY_MIN_MS);
}

/*
 * Returns when a chip that is rewritten every @interval_ms has its next rewrite, or KTIME_MAX.
 * With an interval of 0 it is rewritten only after a failure.
 */
ktime_t raster_rewrite_time(const struct raster_chip *chip, unsigned int interval_ms)
{
	if (chip->error)
		return ktime_add_ms(chip->failed_at, raster_retry_ms(chip, interval_ms));
	if (!interval_ms)
		return KTIME_MAX;

	return chip->rewrite_turn ?: ktime_add_ms(chip->rewritten_at, interval_ms);
}

/*
 * Returns whether to rewrite a chip now, and if so sets its needs_rewrite. If its time has come
 * but the bus has had its share of rewrites, it gets a later turn instead.
 */
bool raster_rewrite_is_due(struct raster_chip *chip, unsigned int interval_ms, ktime_t now)
{
	if (ktime_before(now, raster_rewrite_time(chip, interval_ms)))
		return false;

	if (!chip->error && chip->shared_bus && !chip->rewrite_turn) {
		chip->rewrite_turn = raster_take_turn(chip, now);
		if (ktime_after(chip->rewrite_turn, now))
			return false;
	}

	/* Log once for each outage, however long it lasts. */
	if (chip->error && !chip->absent && !chip->error_logged) {
		dev_warn_ratelimited(chip->dev, "update failed (%pe); retrying\n",
				     ERR_PTR(chip->error));
		chip->error_logged = true;
	}

	chip->needs_rewrite = true;

	return true;
}

/**
 * raster_update - bring a chip to the values of its controls
 * @chip: the chip, locked
 * @reason: a word for the trace that says what asks for this, or NULL for the supervisor
 *
 * Return: 0, -ENODEV if the chip is not active, -EBUSY if the values would harm the display
 * now, or the bus's error. After a bus error the chip is rewritten until that works.
 */
int raster_update(struct raster_chip *chip, const char *reason)
{
	int ret;

	lockdep_assert_held(&chip->worker->lock);

	if (!raster_is_active(chip))
		return -ENODEV;

	chip->reason = reason;
	ret = chip->updater->update(chip);
	chip->reason = NULL;

	return ret;
}
EXPORT_SYMBOL_GPL(raster_update);

static int raster_own_update(struct raster_chip *chip)
{
	ktime_t began = ktime_get();
	int val[RASTER_MAX_FIELDS];
	int ret;

	memcpy(val, chip->val, sizeof(val));
	ret = raster_detect_bus_hang(chip->info->write(chip, val), began);
	raster_trace_write(chip, val, ret);
	if (!ret)
		WRITE_ONCE(chip->absent, false);

	raster_record_update(chip, ret, began);
	raster_timer_at(chip, raster_rewrite_time(chip, chip->resync_ms));

	return ret;
}

static void raster_own_start(struct raster_chip *chip)
{
	raster_own_update(chip);
}

static void raster_own_run(struct raster_chip *chip)
{
	if (raster_rewrite_is_due(chip, chip->resync_ms, ktime_get()))
		raster_own_update(chip);
	else
		raster_timer_at(chip, raster_rewrite_time(chip, chip->resync_ms));
}

/* The updater of a chip that has joined no monitor: it always gets just what its controls say. */
const struct raster_updater raster_own_updater = {
	.start = raster_own_start,
	.update = raster_own_update,
	.run = raster_own_run,
	.stop = raster_own_update,
};
