// SPDX-License-Identifier: GPL-2.0-only
/*
 * The holds that a monitor's deflection processor puts on its amplifier.
 *
 * They keep the two chips in a safe order, whatever the reason for an update. The deflection
 * processor's apply() calls raster_add_holds() before it writes, and raster_release_holds()
 * after it has written. The amplifier's apply() carries the holds out, between
 * raster_amplifier_update_begin() and raster_amplifier_update_end().
 */

#include <linux/export.h>
#include <linux/jiffies.h>

#include "raster-core.h"

/* How long to wait for an amplifier on another bus; its longest transfer takes 2 ms. */
#define RASTER_AMPLIFIER_WAIT_MS	20

enum raster_amplifier_request {
	RASTER_REQUEST_UPDATE,
	RASTER_REQUEST_POLL,
};

/**
 * raster_amplifier_has_acted - check whether the amplifier has tried to carry out every hold
 * @chip: a member of the monitor
 *
 * Return: true if it has, successfully or not, or if the monitor has no amplifier. False while
 * it has yet to resume, or is waiting for its own bus.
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
 * Has the amplifier update or poll itself. If it shares @chip's bus worker this is a direct
 * call, and the shared lock keeps it from being unbound meanwhile. Otherwise the request is
 * queued for the amplifier's own thread.
 *
 * Returns false if the request was only queued.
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

/*
 * Replaces the holds, and has the amplifier act on any change. Returns false if the amplifier's
 * update was only queued.
 *
 * Only the deflection processor changes the holds, so it may read them without the spinlock.
 */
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
 * raster_add_holds - add holds, and have the amplifier carry them out
 * @chip: the deflection processor, locked, before it writes its own registers
 * @holds: RASTER_HOLD_ flags
 *
 * If the amplifier is on another bus, this waits for it briefly, but only if the beam may be
 * about to stop. Call raster_video_blanked() to learn whether blanking worked.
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
 * raster_release_holds - release holds, and have the amplifier act on that
 * @chip: the deflection processor, locked, after its own writes have succeeded
 * @keep: the RASTER_HOLD_ flags that are not to be released
 */
void raster_release_holds(struct raster_chip *chip, unsigned int keep)
{
	raster_set_holds(chip, chip->monitor->holds & keep);
}
EXPORT_SYMBOL_GPL(raster_release_holds);

/**
 * raster_poll_amplifier - run the amplifier's poll(), which rewrites its registers
 * @chip: the deflection processor, locked
 *
 * Call it with every status read while anything is held. A supply dip resets the amplifier,
 * which then lets video through, and there is no way to detect that.
 */
void raster_poll_amplifier(struct raster_chip *chip)
{
	raster_call_amplifier(chip, RASTER_REQUEST_POLL);
}
EXPORT_SYMBOL_GPL(raster_poll_amplifier);

/**
 * raster_retry_amplifier - update the amplifier now, without waiting for its next retry
 * @chip: the deflection processor, locked, which has just begun to answer
 *
 * The monitor has been switched on, so an amplifier that was silent is letting video through.
 */
void raster_retry_amplifier(struct raster_chip *chip)
{
	raster_call_amplifier(chip, RASTER_REQUEST_UPDATE);
}
EXPORT_SYMBOL_GPL(raster_retry_amplifier);

/**
 * raster_video_blanked - check that video is off, so that the beam may stop moving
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
 * raster_amplifier_held - check whether the amplifier has to keep video blanked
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
 * Return: the holds to carry out; all of them if the amplifier is powering down.
 */
unsigned int raster_amplifier_update_begin(struct raster_chip *chip)
{
	struct raster_monitor *monitor = chip->monitor;
	unsigned int holds;

	spin_lock(&monitor->lock);
	holds = chip->powering_down ? RASTER_HOLD_ALL : monitor->holds;
	/*
	 * Mark video as on before the write and under the lock. A hold that is added before the
	 * unblanking byte goes out then cannot take the tube for blanked.
	 */
	if (!holds)
		WRITE_ONCE(monitor->video_may_be_on, true);
	spin_unlock(&monitor->lock);

	if (!holds)
		chip->blanked = false;

	return holds;
}
EXPORT_SYMBOL_GPL(raster_amplifier_update_begin);

/**
 * raster_amplifier_update_end - record the result of an update of the amplifier
 * @chip: the amplifier, locked
 * @holds: what raster_amplifier_update_begin() returned
 * @result: what apply() is about to return
 */
void raster_amplifier_update_end(struct raster_chip *chip, unsigned int holds, int result)
{
	struct raster_monitor *monitor = chip->monitor;
	bool no_deflection_driver, off = result == RASTER_UNPOWERED;

	/* On a bus that is stuck low every byte seems acknowledged, so success proves nothing. */
	if (result >= 0)
		chip->blanked = holds && !off && (chip->blanked || !chip->worker->bus_stuck);
	/* A chip that has never answered in RASTER_TRIES tries is taken to have no supply. */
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
	/* With no deflection driver to call raster_poll_amplifier(), the amplifier polls itself. */
	if (no_deflection_driver && result != RASTER_UNPOWERED)
		raster_timer_at(&chip->poll_timer, ktime_add_ms(ktime_get(), RASTER_RECHECK_MS));
}
EXPORT_SYMBOL_GPL(raster_amplifier_update_end);
