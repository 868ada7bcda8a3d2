// SPDX-License-Identifier: GPL-2.0-only
/*
 * The order of things in a monitor. Whatever the reason for an update, the
 * deflection's apply() goes down by raster_add_holds() before it writes, and up by
 * raster_release_holds() after it has written. The amplifier's apply() obeys.
 */

#include <linux/export.h>
#include <linux/jiffies.h>

#include "raster-core.h"

/* How long an amplifier on another bus may take; its longest transfer is 2 ms. */
#define RASTER_AMPLIFIER_WAIT_MS	20

enum raster_amplifier_request {
	RASTER_REQUEST_UPDATE,
	RASTER_REQUEST_POLL,
};

/**
 * raster_amplifier_has_acted - whether the amplifier has had its chance to obey
 * @chip: a member of the monitor
 *
 * Return: false while it has yet to resume, or its own bus keeps it waiting.
 */
bool raster_amplifier_has_acted(struct raster_chip *chip)
{
	struct raster_monitor *monitor = chip->monitor;
	bool acted;

	spin_lock(&monitor->lock);
	acted = !monitor->members[RASTER_AMPLIFIER] ||
		!(monitor->holds & ~monitor->holds_attempted);
	spin_unlock(&monitor->lock);

	return acted;
}
EXPORT_SYMBOL_GPL(raster_amplifier_has_acted);

/*
 * Has the amplifier run its poll timer or its sync timer. In this chip's lane
 * that is a call, and the lane's lock keeps it from leaving meanwhile. In another
 * it is left to that lane's thread, and the result is false.
 */
static bool raster_call_amplifier(struct raster_chip *chip, enum raster_amplifier_request request)
{
	struct raster_monitor *monitor = chip->monitor;
	bool poll = request == RASTER_REQUEST_POLL;
	struct raster_chip *amplifier;
	bool same_worker;

	lockdep_assert_held(&chip->worker->lock);

	spin_lock(&monitor->lock);
	amplifier = monitor->members[RASTER_AMPLIFIER];
	same_worker = !amplifier || amplifier->worker == chip->worker;
	if (!same_worker)
		raster_timer_now(poll ? &amplifier->poll_timer : &amplifier->update_timer);
	spin_unlock(&monitor->lock);

	if (!same_worker || !amplifier || !amplifier->active)
		return same_worker;

	/* If this fails, the amplifier retries by itself. */
	if (poll)
		amplifier->info->poll(amplifier);
	else
		raster_update(amplifier);

	return true;
}

/* Only the deflection changes the holds, so it may read them without the spinlock. */
static bool raster_set_holds(struct raster_chip *chip, unsigned int holds)
{
	struct raster_monitor *monitor = chip->monitor;

	if (holds == monitor->holds)
		return true;

	spin_lock(&monitor->lock);
	WRITE_ONCE(monitor->holds, holds);
	monitor->holds_attempted &= holds;
	spin_unlock(&monitor->lock);

	return raster_call_amplifier(chip, RASTER_REQUEST_UPDATE);
}

/**
 * raster_add_holds - the way down: add holds, and have the amplifier act on them
 * @chip: the deflection, locked
 * @holds: RASTER_HOLD_ flags
 *
 * An amplifier on another bus is waited for briefly, and only if the beam may
 * be about to stop. raster_video_blanked() tells the result.
 */
void raster_add_holds(struct raster_chip *chip, unsigned int holds)
{
	struct raster_monitor *monitor = chip->monitor;

	if (!raster_set_holds(chip, monitor->holds | holds) && holds & RASTER_HOLD_POWER_UP)
		wait_event_timeout(monitor->amplifier_acted, raster_amplifier_has_acted(chip),
				   msecs_to_jiffies(RASTER_AMPLIFIER_WAIT_MS) + 1);
}
EXPORT_SYMBOL_GPL(raster_add_holds);

/**
 * raster_release_holds - the way up: end holds, once the deflection's own writes are in
 * @chip: the deflection, locked
 * @keep: the RASTER_HOLD_ flags that stay
 */
void raster_release_holds(struct raster_chip *chip, unsigned int keep)
{
	raster_set_holds(chip, chip->monitor->holds & keep);
}
EXPORT_SYMBOL_GPL(raster_release_holds);

/**
 * raster_poll_amplifier - poll the amplifier, while anything is amiss
 * @chip: the deflection, locked
 *
 * After a dip in its supply it lets video through, and nothing shows that.
 */
void raster_poll_amplifier(struct raster_chip *chip)
{
	raster_call_amplifier(chip, RASTER_REQUEST_POLL);
}
EXPORT_SYMBOL_GPL(raster_poll_amplifier);

/**
 * raster_retry_amplifier - have the amplifier tried now, without waiting for its next retry
 * @chip: the deflection, locked, which has just begun to answer
 *
 * The monitor has been switched on, so an amplifier that was silent is letting video through.
 */
void raster_retry_amplifier(struct raster_chip *chip)
{
	raster_call_amplifier(chip, RASTER_REQUEST_UPDATE);
}
EXPORT_SYMBOL_GPL(raster_retry_amplifier);

/**
 * raster_video_blanked - whether the beam may stop
 * @chip: a member of the monitor
 *
 * Return: false if the amplifier may be letting video through.
 */
bool raster_video_blanked(struct raster_chip *chip)
{
	return !READ_ONCE(chip->monitor->video_may_be_on);
}
EXPORT_SYMBOL_GPL(raster_video_blanked);

/**
 * raster_assume_video_on - assume that video is on, until the amplifier's next update
 * @chip: the deflection processor, locked, which is about to resume
 *
 * The deflection processor resumes before the amplifier. A supply dip during suspend may have
 * reset the amplifier, which then lets video through.
 */
void raster_assume_video_on(struct raster_chip *chip)
{
	struct raster_monitor *monitor = chip->monitor;

	spin_lock(&monitor->lock);
	if (monitor->members[RASTER_AMPLIFIER]) {
		WRITE_ONCE(monitor->video_may_be_on, true);
		monitor->holds_attempted = 0;
	}
	spin_unlock(&monitor->lock);
}
EXPORT_SYMBOL_GPL(raster_assume_video_on);

/**
 * raster_amplifier_held - whether the amplifier is to stay blank
 * @chip: a member of the monitor
 *
 * Return: true while there is any hold.
 */
bool raster_amplifier_held(struct raster_chip *chip)
{
	return READ_ONCE(chip->monitor->holds);
}
EXPORT_SYMBOL_GPL(raster_amplifier_held);

/**
 * raster_amplifier_update_begin - begin an update of the amplifier
 * @chip: the amplifier, locked
 *
 * Return: the holds to obey; all of them if the chip is parked.
 */
unsigned int raster_amplifier_update_begin(struct raster_chip *chip)
{
	struct raster_monitor *monitor = chip->monitor;
	unsigned int holds;

	spin_lock(&monitor->lock);
	holds = chip->powering_down ? RASTER_HOLD_ALL : monitor->holds;
	/* Now, so that no hold can come between this look and the unblanking byte. */
	if (!holds)
		WRITE_ONCE(monitor->video_may_be_on, true);
	spin_unlock(&monitor->lock);

	if (!holds)
		chip->blanked = false;

	return holds;
}
EXPORT_SYMBOL_GPL(raster_amplifier_update_begin);

/**
 * raster_amplifier_update_end - end an update of the amplifier
 * @chip: the amplifier, locked
 * @holds: what raster_amplifier_update_begin() returned
 * @result: what apply() is about to return
 */
void raster_amplifier_update_end(struct raster_chip *chip, unsigned int holds, int result)
{
	struct raster_monitor *monitor = chip->monitor;
	bool no_deflection_driver, off = result == RASTER_UNPOWERED;

	/* On a bus that is stuck low, every byte seems acknowledged. */
	if (result >= 0)
		chip->blanked = holds && !off && (chip->blanked || !chip->worker->bus_stuck);
	/* A chip that has never answered, for all its tries, is taken to have no supply. */
	else if (chip->absent)
		off = chip->failures + 1 >= RASTER_TRIES;

	spin_lock(&monitor->lock);
	WRITE_ONCE(monitor->video_may_be_on, !off && !chip->blanked);
	monitor->video_state_known = true;
	monitor->holds_attempted = holds & monitor->holds;
	no_deflection_driver = !monitor->members[RASTER_DEFLECTION];
	spin_unlock(&monitor->lock);

	if (!holds)
		return;

	wake_up(&monitor->amplifier_acted);
	/* There are no status reads to call raster_poll_amplifier() for it. */
	if (no_deflection_driver && result != RASTER_UNPOWERED)
		raster_timer_at(&chip->poll_timer, ktime_add_ms(ktime_get(), RASTER_RECHECK_MS));
}
EXPORT_SYMBOL_GPL(raster_amplifier_update_end);
