// SPDX-License-Identifier: GPL-2.0-only
/*
 * Supervises the chassis: turns the measured rates into a verdict, and sets the outputs for
 * them.
 */

#include "chassis.h"

/* The poll interval of a chassis that has no sync inputs */
#define CHASSIS_IDLE_TICK_MS	100
/* How often the output pins are read back */
#define CHASSIS_CHECK_MS	1000
/* This is more than a frame, so a signal must have shown on an input within this time. */
#define CHASSIS_ARRIVAL_MS	50
/* A PLL that has a signal and stays unlocked for this long is running free, not pulling in. */
#define CHASSIS_PULL_IN_MS	150

/*
 * Marks an input as disconnected if it stays silent while the deflection processor is @locked.
 * That takes two status reads, because the first may date from before the signal went, or from
 * just after it came.
 */
static void chassis_check_wire(struct chassis *ch, struct chassis_input *input, bool locked)
{
	bool silent = input->irq && input->meter.state == CHASSIS_SILENT;

	if (!silent || !locked) {
		input->locked_at = 0;
		/*
		 * Keep the mark on a silent input while the deflection processor does not
		 * answer.
		 */
		if (!silent || ch->deflection.answers)
			input->disconnected = false;
	} else if (!input->locked_at) {
		input->locked_at = ch->deflection.read_at;
	} else if (ktime_ms_delta(ch->deflection.read_at, input->locked_at) >= CHASSIS_ARRIVAL_MS) {
		input->disconnected = true;
	}
}

/* Updates the meter of each sync input, and checks that the signal reaches it. */
static void chassis_update_inputs(struct chassis *ch)
{
	struct chassis_input *h = &ch->inputs[CHASSIS_LINE], *v = &ch->inputs[CHASSIS_FRAME];
	bool h_was_steady = h->meter.state == CHASSIS_STEADY;

	if (h->irq)
		chassis_input_update(h, ch->ages);

	if (v->irq) {
		/* A new signal shows first in the line rate. Drop the old frame rate then too. */
		if (h_was_steady && h->meter.state == CHASSIS_MEASURING)
			chassis_meter_discard_edges(&v->meter, ktime_get());
		chassis_input_update(v, ch->ages);
	}

	chassis_check_wire(ch, h, ch->deflection.h_locked);
	chassis_check_wire(ch, v, ch->deflection.v_locked);
}

/*
 * Picks the band for the rate at which the line oscillator runs. Without lock that is its
 * free-running rate, which is below every signal that it can lock to, and so in the first band.
 */
static void chassis_update_band(struct chassis *ch)
{
	const struct chassis_meter *meter = &ch->inputs[CHASSIS_LINE].meter;
	ktime_t since = ch->free_running_since;
	bool free_running = since && ktime_ms_delta(ktime_get(), since) >= CHASSIS_PULL_IN_MS;
	int band;
	u32 millihz;

	if (meter->state == CHASSIS_STEADY)
		millihz = free_running ? 0 : meter->millihz;
	else if (meter->state == CHASSIS_SILENT && !ch->deflection.h_locked)
		millihz = 0;
	else
		return;

	band = chassis_pick_band(&ch->bands, millihz, ch->band, ch->band_millihz);
	if (band != ch->band)
		ch->switched = false;
	ch->band = band;
	ch->band_millihz = millihz;
}

/* Returns whether the band is that of the free-running rate while the signal needs another. */
static bool chassis_band_ignores_signal(const struct chassis *ch)
{
	u32 millihz = ch->inputs[CHASSIS_LINE].meter.millihz;

	return ch->switches && !ch->band_millihz &&
	       chassis_pick_band(&ch->bands, millihz, CHASSIS_NO_BAND, 0) != ch->band;
}

/* Returns the verdict for the present state of the inputs and outputs. May pick a new band. */
static enum raster_verdict chassis_decide_verdict(struct chassis *ch)
{
	/* These verdicts stop H drive, which restarts only when everything is measured and set. */
	bool stopped = ch->verdict == RASTER_VERDICT_NO_DRIVER ||
		       ch->verdict == RASTER_VERDICT_NOT_READY ||
		       ch->verdict == RASTER_VERDICT_REFUSED;
	bool measuring = chassis_any_input_is(ch, CHASSIS_MEASURING), wire_suspect = false;

	if (ch->stopping)
		return RASTER_VERDICT_NO_DRIVER;

	for (unsigned int axis = 0; axis < CHASSIS_NUM_AXES; axis++) {
		const struct chassis_input *input = &ch->inputs[axis];

		if (input->meter.refused || input->disconnected)
			return RASTER_VERDICT_REFUSED;
		if (input->locked_at)
			wire_suspect = true;
	}

	if (stopped && (measuring || wire_suspect)) {
		if (ch->verdict == RASTER_VERDICT_REFUSED)
			return RASTER_VERDICT_REFUSED;
		return RASTER_VERDICT_NOT_READY;
	}

	if (ch->switches)
		chassis_update_band(ch);

	/*
	 * Any failure keeps H drive from starting. One failure of a switch also stops it, but a
	 * PWM has to fail repeatedly.
	 */
	if (ch->switching_failed || ch->chip.failures >= (stopped ? 1 : RASTER_TRIES))
		return RASTER_VERDICT_NOT_READY;
	if (chassis_must_switch(ch))
		return stopped ? RASTER_VERDICT_NOT_READY : RASTER_VERDICT_SWITCHING;
	if (measuring)
		return RASTER_VERDICT_PENDING;
	if (chassis_any_input_is(ch, CHASSIS_SILENT) || chassis_band_ignores_signal(ch))
		return ch->was_accepted ? RASTER_VERDICT_SIGNAL_LOST : RASTER_VERDICT_PENDING;

	return chassis_has_inputs(ch) ? RASTER_VERDICT_ACCEPTED : RASTER_VERDICT_NO_INPUTS;
}

static void chassis_publish_verdict(struct chassis *ch)
{
	ch->verdict = chassis_decide_verdict(ch);
	if (ch->verdict != RASTER_VERDICT_SIGNAL_LOST && ch->verdict != RASTER_VERDICT_SWITCHING)
		ch->was_accepted = ch->verdict == RASTER_VERDICT_ACCEPTED;
	raster_set_verdict(&ch->chip, ch->verdict);
}

/* Fetches the deflection processor's state. Returns whether that chip has just begun to answer. */
static bool chassis_fetch_deflection(struct chassis *ch, ktime_t now)
{
	bool answered = ch->deflection.answers;

	ch->deflection = raster_get_deflection_state(&ch->chip);
	if (!ch->deflection.free_running)
		ch->free_running_since = 0;
	else if (!ch->free_running_since)
		ch->free_running_since = now;

	return ch->deflection.answers && !answered;
}

/*
 * Reads the output pins back at intervals. If the monitor has just been @switched_on, it does
 * so at once and also rewrites the PWMs: a bus that was stuck while the monitor was off has
 * lost writes without reporting any error.
 */
static void chassis_check_outputs(struct chassis *ch, bool switched_on, ktime_t now)
{
	if (!ch->deflection.answers || (!switched_on && ktime_before(now, ch->next_check)))
		return;

	ch->next_check = ktime_add_ms(now, CHASSIS_CHECK_MS);
	chassis_degauss_check(ch);
	chassis_check_switches(ch);
	if (switched_on)
		raster_resync(&ch->chip);
}

/*
 * Runs one pass of supervision. It is called at each tick, at the end of a degauss pulse, and
 * when the deflection processor begins or ceases to answer.
 */
void chassis_poll(struct raster_chip *chip)
{
	struct chassis *ch = to_chassis(chip);
	const struct chassis_degauss *coil = &ch->degauss;
	ktime_t now = ktime_get();
	bool switched_on = chassis_fetch_deflection(ch, now);

	if (!ch->stopping && !ktime_before(now, ch->next_tick))
		chassis_update_inputs(ch);
	if (!ktime_before(now, ch->next_tick))
		ch->next_tick = ktime_add_ms(now, chassis_has_inputs(ch) ? CHASSIS_TICK_MS :
									 CHASSIS_IDLE_TICK_MS);

	/* Publish the verdict before any write, which may have to wait for a bus. */
	chassis_publish_verdict(ch);
	if (!ch->stopping)
		chassis_check_outputs(ch, switched_on, now);
	chassis_degauss_step(ch);

	/* After an error the core tries again by itself. */
	if (!chip->error && chassis_may_switch(ch)) {
		raster_update(chip);
		chassis_publish_verdict(ch);
	}

	if (coil->on && !coil->stuck)
		raster_timer_at(&chip->poll_timer, min(ch->next_tick, coil->off_at));
	else
		raster_timer_at(&chip->poll_timer, ch->next_tick);

	chassis_report_changes(ch);
}

/* Starts supervision at probe and resume, assuming nothing about the signal or the switches. */
void chassis_start(struct raster_chip *chip)
{
	struct chassis *ch = to_chassis(chip);

	ch->stopping = false;
	ch->band = CHASSIS_NO_BAND;
	ch->switched = false;
	for (unsigned int axis = 0; axis < CHASSIS_NUM_AXES; axis++) {
		ch->inputs[axis].locked_at = 0;
		ch->inputs[axis].disconnected = false;
		chassis_input_start(&ch->inputs[axis]);
	}

	raster_update(chip);
	chassis_poll(chip);
}

/*
 * Stops the chassis before suspend, shutdown or unbind. Returns 0, -EBUSY if the degauss coil
 * cannot be switched off, or -EAGAIN until the line stage has stopped.
 */
int chassis_stop(struct raster_chip *chip)
{
	struct chassis *ch = to_chassis(chip);

	ch->stopping = true;
	chassis_publish_verdict(ch);
	for (unsigned int axis = 0; axis < CHASSIS_NUM_AXES; axis++)
		chassis_input_stop(&ch->inputs[axis]);

	if (chassis_degauss_end(ch))
		return -EBUSY;

	/* Keep the width, and keep control of the switches, until the line stage has stopped. */
	if (raster_get_deflection_state(chip).switched_on && !raster_safe_to_switch(chip))
		return -EAGAIN;

	chassis_pwms_off(ch);

	return 0;
}
