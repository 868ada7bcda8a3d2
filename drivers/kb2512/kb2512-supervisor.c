// SPDX-License-Identifier: GPL-2.0-only
/* Supervises the KB2512: reads its status, steps the policy, and acts on the result. */

#include "kb2512.h"

#define KB2512_POLL_MS		100
#define KB2512_STANDBY_MS	10000
/*
 * After an edge of HLOCKOUT, more are ignored for this long, so that chatter cannot fill the
 * bus.
 */
#define KB2512_DEBOUNCE_MS	20
/*
 * The settling time after a chassis has accepted a signal. It is shorter than usual because the
 * chassis has already watched the signal for 200 ms. A program loads that signal's settings
 * during this time.
 */
#define KB2512_ACCEPTED_MS	300
/* The shortest time that H drive runs before the duty and B+ go up */
#define KB2512_RUN_UP_MS	100

static bool kb2512_frequency_forced(const struct kb2512 *kb)
{
	return raster_get_control(&kb->chip, KB2512_FORCED_FREQUENCY) != KB2512_FORCED_OFF;
}

/*
 * Returns whether the chips must be rewritten with every status read. That is so while any hold
 * is in force, and with a forced frequency, when no loss of lock would reveal a reset of the
 * chip.
 */
static bool kb2512_must_keep_rewriting(const struct kb2512 *kb)
{
	return kb->chip.powering_down || kb2512_frequency_forced(kb) ||
	       kb2512_chassis_holds(kb, kb->chip.val) ||
	       kb2512_state_holds(kb->state, kb->status, false);
}

/* Returns when settling ends; in any other state, when the delay before standby ends. */
static ktime_t kb2512_state_end(const struct kb2512 *kb)
{
	if (kb->state == KB2512_SETTLING)
		return kb->settled_at;

	return ktime_add_ms(kb->state_since, kb->standby_ms);
}

/*
 * Postpones the end of settling, while the state is "unlocked". Each reason to wait needs its
 * own settling time after it has ended. These times overlap, so the latest end counts.
 */
static void kb2512_defer_settling(struct kb2512 *kb, const struct kb2512_policy_input *in,
				  bool chassis_blanks)
{
	unsigned int ms = 0;

	if (in->status < 0 || kb2512_lacks_lock(in) || in->needs_rewrite || kb->vcc_missing ||
	    kb2512_deflection_off(kb->chip.val) || kb->trial_code != KB2512_NO_TRIAL)
		ms = KB2512_SETTLE_MS;
	else if (chassis_blanks)
		ms = KB2512_ACCEPTED_MS;
	else if (in->paused)
		ms = KB2512_RUN_UP_MS;

	kb->settled_at = max(kb->settled_at, ktime_add_ms(ktime_get(), max(ms, kb->settle_ms)));
	kb->settle_ms = ms;
}

/*
 * Gives the policy its inputs, and enters the state that it picks. @reset says that an X-ray
 * reset pulse has just been sent. Returns whether the state changed.
 */
static bool kb2512_step_policy(struct kb2512 *kb, bool reset)
{
	struct raster_chip *chip = &kb->chip;
	unsigned int chassis_holds = kb2512_chassis_holds(kb, chip->val);
	const struct kb2512_policy_input in = {
		.status = kb2512_trusted_status(kb),
		.action = raster_get_control(chip, KB2512_SYNC_LOSS_ACTION),
		/* Standby stops the beam, so it also waits until video is blanked. */
		.timed_out = !ktime_before(ktime_get(), kb2512_state_end(kb)) &&
			     (kb->state != KB2512_UNLOCKED || raster_video_blanked(chip)),
		.forced = kb2512_frequency_forced(kb),
		.paused = kb2512_deflection_off(chip->val) || kb->trial_code != KB2512_NO_TRIAL ||
			  chassis_holds & (KB2512_HOLD_H_DRIVE | KB2512_HOLD_SUPPLIES) ||
			  kb2512_h_drive_must_wait(kb) || kb->keep_drive_off,
		.picture_barred = kb->vcc_missing || chassis_holds & KB2512_HOLD_BLANK,
		.needs_rewrite = chip->needs_rewrite,
		.b_plus_up = kb->b_plus.sent == kb->b_plus.target,
		.reset = reset,
	};
	enum kb2512_state next = kb2512_next_state(kb->state, &in);

	if (kb->state == KB2512_UNLOCKED)
		kb2512_defer_settling(kb, &in, chassis_holds & KB2512_HOLD_BLANK);
	if (next == kb->state)
		return false;

	kb2512_enter_state(kb, next);

	return true;
}

/*
 * Handles an X-ray trip that the last status read has shown for the first time: stops the tube,
 * then reads the status again. A chip that loses its supply in the middle of a read returns
 * ones, so the trip is remembered only if the second read agrees. @last_state is the state
 * before the first read.
 */
static void kb2512_confirm_trip(struct kb2512 *kb, enum kb2512_state last_state)
{
	if (kb->state != KB2512_TRIPPED || kb2512_tripped(kb))
		return;

	raster_update(&kb->chip);
	kb2512_read_status(kb);

	if (kb->status >= 0 && kb->status & KB2512_ST_XRAY) {
		kb->chip.line_stage->tripped = true;
		return;
	}

	kb2512_enter_state(kb, last_state == KB2512_STANDBY ? KB2512_STANDBY : KB2512_UNLOCKED);
	dev_warn_ratelimited(kb->chip.dev, "one status read showed an X-ray trip, the next did not\n");
}

/*
 * Rewrites the amplifier and then the KB2512. A supply dip too short for any read to fail
 * undoes every hold, because the chips power up with video and H drive on. So this is repeated
 * for as long as anything is held.
 */
static void kb2512_rewrite_both_chips(struct kb2512 *kb)
{
	raster_poll_amplifier(&kb->chip);
	if (kb->status != -ETIMEDOUT)
		raster_resync(&kb->chip);
}

/*
 * Sets the timer for the next status read. The interval counts from @began, the start of this
 * poll, so that the time that a poll takes does not add to it.
 */
static void kb2512_schedule_poll(struct kb2512 *kb, ktime_t began)
{
	bool failed = kb->status < 0 || kb->chip.error;
	/* After a failure count from now, so that a timeout is not followed by another at once. */
	ktime_t next = ktime_add_ms(failed ? ktime_get() : began, READ_ONCE(kb->poll_ms));
	/*
	 * Settling outlasts its time while an update is refused. A timer set to that past time
	 * would make the polls follow each other without a pause, and keep the lock from others.
	 */
	bool settling_ends = kb->state == KB2512_SETTLING && ktime_after(kb->settled_at, began);

	if (kb->detection == KB2512_DETECTION_WAITING)
		next = min(next, kb2512_detection_end(kb));
	else if (settling_ends && !failed)
		next = min(next, kb->settled_at);

	if (kb2512_h_drive_must_wait(kb) && !failed)
		next = min(next, ktime_add_us(ktime_get(),
					      raster_h_drive_wait_us(kb->chip.line_stage) + 1));

	/* One more read ends the debounce time, and picks up what the ignored edges signalled. */
	if (atomic_read(&kb->hlock_ignored)) {
		if (!kb->hlock_ignored_until)
			kb->hlock_ignored_until = ktime_add_ms(ktime_get(), KB2512_DEBOUNCE_MS);
		next = min(next, kb->hlock_ignored_until);
	}

	raster_timer_at(&kb->chip.poll_timer, next);
}

/*
 * Starts a status read for an edge of HLOCKOUT, unless edges are being ignored after a recent
 * one. May be called from any context.
 */
void kb2512_hlock_edge(struct kb2512 *kb)
{
	if (!atomic_xchg(&kb->hlock_ignored, 1))
		raster_timer_now(&kb->chip.poll_timer);
}

/*
 * Lets edges of HLOCKOUT count again once the debounce time is over. Call it before the status
 * read, so that no edge is missed between the two.
 */
static void kb2512_end_debounce(struct kb2512 *kb, ktime_t now)
{
	if (kb->hlock_ignored_until && !ktime_before(now, kb->hlock_ignored_until)) {
		kb->hlock_ignored_until = 0;
		atomic_set(&kb->hlock_ignored, 0);
	}
}

/*
 * Fetches the chassis's verdict. Also restarts the policy if an accepted signal has changed its
 * polarity without losing lock. That counts as a new signal, and a program needs time to load
 * its settings while video is blanked.
 */
static void kb2512_fetch_verdict(struct kb2512 *kb, int last_status)
{
	kb->verdict = raster_get_verdict(&kb->chip);

	if (kb->verdict == RASTER_VERDICT_ACCEPTED &&
	    (kb->status ^ last_status) & KB2512_ST_POLARITY && !(kb->status & KB2512_ST_UNLOCKED))
		kb2512_return_to_unlocked(kb);
}

/*
 * Runs one pass of supervision: reads the status, steps the policy, writes the chips and
 * reports. @reset says that an X-ray reset pulse has just been sent.
 */
static void kb2512_supervise(struct kb2512 *kb, bool reset)
{
	enum kb2512_state last_state = kb->state;
	struct raster_chip *chip = &kb->chip;
	bool was_rewriting = kb2512_must_keep_rewriting(kb);
	int last_status = kb->status;
	ktime_t began = ktime_get();
	bool detected, unblanking;

	kb2512_end_debounce(kb, began);
	detected = kb2512_read_status(kb);
	if (last_status < 0 && kb->status >= 0 && raster_amplifier_held(chip))
		raster_retry_amplifier(chip);
	kb2512_fetch_verdict(kb, last_status);
	kb2512_step_policy(kb, reset);
	kb2512_confirm_trip(kb, last_state);

	/*
	 * Send a change before the full rewrite, so that it is not delayed. Unblanking is the
	 * exception: it has to wait until both chips have been rewritten.
	 */
	unblanking = kb->state == KB2512_RUNNING && last_state != KB2512_RUNNING;
	if (!was_rewriting || (!chip->needs_rewrite && !unblanking))
		raster_update(chip);
	if (was_rewriting)
		kb2512_rewrite_both_chips(kb);

	while (kb2512_step_policy(kb, false))
		raster_update(chip);

	if (!detected)
		kb2512_begin_detection(kb);

	kb2512_schedule_poll(kb, began);
	kb2512_report_changes(kb, last_state, last_status);
}

void kb2512_poll(struct raster_chip *chip)
{
	kb2512_supervise(to_kb2512(chip), false);
}

/* Resets an X-ray trip, with the chip locked. Nothing else sends the reset pulse. */
static int kb2512_reset_trip(struct kb2512 *kb)
{
	struct raster_chip *chip = &kb->chip;
	int ret;

	if (!chip->active)
		return -ENODEV;

	/* Poll first: after a new trip, B+ must be lowered before the latch is released. */
	kb2512_supervise(kb, false);
	ret = kb2512_trusted_status(kb);
	if (ret < 0)
		return ret;

	/* The protection is out of action while the bit is set, so set it only after a trip. */
	if (!kb2512_tripped(kb))
		return 0;

	if (chip->error)
		return chip->error;

	ret = kb2512_pulse_bit(kb, KB2512_REG_XRAY_RESET);
	if (ret)
		return ret;

	kb2512_supervise(kb, true);
	ret = kb2512_trusted_status(kb);
	if (ret < 0)
		return ret;

	if (kb2512_tripped(kb))
		dev_warn_ratelimited(chip->dev, "the X-ray input is still high after the reset\n");

	return 0;
}

int kb2512_xray_reset(struct kb2512 *kb)
{
	int ret;

	raster_lock(&kb->chip);
	ret = kb2512_reset_trip(kb);
	raster_unlock(&kb->chip);

	return ret;
}

/* Starts supervision at probe and resume, assuming nothing about the chip's state. */
void kb2512_start(struct raster_chip *chip)
{
	struct kb2512 *kb = to_kb2512(chip);

	kb2512_enter_state(kb, kb2512_tripped(kb) ? KB2512_TRIPPED : KB2512_UNLOCKED);
	kb->detection = KB2512_DETECTION_DUE;
	kb->vcc_missing = true;
	kb->drive_may_be_on = true;
	kb->keep_drive_off = false;
	kb->ramp_may_be_off = true;

	kb2512_supervise(kb, false);
}

/*
 * Makes the last update before suspend, shutdown or unbind. Returns 0, the error of the status
 * read, or -EBUSY if the update did not go through or the X-ray reset bit may still be set.
 */
int kb2512_stop(struct raster_chip *chip)
{
	struct kb2512 *kb = to_kb2512(chip);
	enum kb2512_state last_state = kb->state;
	int last_status = kb->status;
	bool read_too_early;
	int ret;

	/*
	 * Do not start H drive now, since nothing would supervise the start. But while video may
	 * be on, a beam that moves is safer than one that may be stopped.
	 */
	kb->keep_drive_off = !kb->drive_on && raster_video_blanked(chip);

	if (kb2512_must_keep_rewriting(kb))
		chip->needs_rewrite = true;
	raster_update(chip);

	/*
	 * This is the last chance to see a trip before the loss of a supply clears the latch. If
	 * the update has not arrived, H drive may still be on and trip after this read, so the
	 * stop has to be repeated.
	 */
	kb2512_read_status(kb);
	read_too_early = chip->needs_rewrite;

	/* Leave standby only for a trip: nothing would supervise the return to a picture. */
	if (kb->state != KB2512_STANDBY || (kb->status >= 0 && kb->status & KB2512_ST_XRAY))
		kb2512_step_policy(kb, false);
	kb2512_confirm_trip(kb, last_state);
	ret = raster_update(chip);
	kb2512_report_changes(kb, last_state, last_status);

	if (kb->xray_reset_stuck) {
		if (chip->stop_forced)
			dev_crit(chip->dev, "the X-ray reset bit may still be set: switch the monitor off\n");
		return -EBUSY;
	}

	if (kb2512_trusted_status(kb) < 0)
		return kb2512_trusted_status(kb);
	if (ret || read_too_early)
		return -EBUSY;

	/* Release the amplifier, unless the beam is left without deflection. */
	if (!kb->no_deflection)
		raster_release_holds(chip, 0);

	return 0;
}

/* Tells the chassis that this driver no longer supervises the deflection processor. */
void kb2512_deactivated(struct raster_chip *chip)
{
	const struct raster_deflection_state inactive = { };

	raster_set_deflection_state(chip, raster_get_verdict(chip), inactive);
}

void kb2512_supervisor_init(struct kb2512 *kb)
{
	kb->state = kb2512_tripped(kb) ? KB2512_TRIPPED : KB2512_UNLOCKED;
	kb->status = -ENXIO;
	kb->auto_source = KB2512_SOURCE_SEPARATE;
	kb->poll_ms = KB2512_POLL_MS;
	kb->standby_ms = KB2512_STANDBY_MS;

	if (kb2512_tripped(kb))
		dev_warn(kb->chip.dev, "an earlier X-ray trip has not been cleared with xray_reset\n");
}
