// SPDX-License-Identifier: GPL-2.0-only
/* Turns the measured rates into a verdict for the deflection, and sets the chassis for them. */

#include "chassis.h"

/* With no input to look at */
#define CHASSIS_IDLE_TICK_MS	100
/* How often the output pins are read back */
#define CHASSIS_CHECK_MS	1000
/* A signal has had more than a frame in this time to show on an input. */
#define CHASSIS_ARRIVAL_MS	50
/* A PLL that has a signal and is unlocked for this long is not just pulling in. */
#define CHASSIS_PULL_IN_MS	150

/*
 * Finds an input that stays silent while the deflection is @locked. That takes two status
 * reads: the first may be from before the signal went, or from just after it came.
 */
static void chassis_check_wire(struct chassis *ch, struct chassis_input *input, bool locked)
{
	bool silent = input->irq && input->meter.state == CHASSIS_SILENT;

	if (!silent || !locked) {
		input->locked_at = 0;
		/* A deflection that does not answer tells nothing new. */
		if (!silent || ch->deflection.answers)
			input->disconnected = false;
	} else if (!input->locked_at) {
		input->locked_at = ch->deflection.read_at;
	} else if (ktime_ms_delta(ch->deflection.read_at, input->locked_at) >= CHASSIS_ARRIVAL_MS) {
		input->disconnected = true;
	}
}

static void chassis_update_inputs(struct chassis *ch)
{
	struct chassis_input *h = &ch->inputs[CHASSIS_LINE], *v = &ch->inputs[CHASSIS_FRAME];
	bool h_was_steady = h->meter.state == CHASSIS_STEADY;

	if (h->irq)
		chassis_input_update(h, ch->ages);

	if (v->irq) {
		/* A change shows sooner in the line rate. The old frame rate must not stay. */
		if (h_was_steady && h->meter.state == CHASSIS_MEASURING)
			chassis_meter_discard_edges(&v->meter, ktime_get());
		chassis_input_update(v, ch->ages);
	}

	chassis_check_wire(ch, h, ch->deflection.h_locked);
	chassis_check_wire(ch, v, ch->deflection.v_locked);
}

/*
 * Picks the band for the rate at which the line oscillator runs. Without lock that is its
 * free-running rate, which is below every signal that it takes, and so in the first band.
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

/* Whether the switches are set for the free-running rate, and the signal would need others */
static bool chassis_band_ignores_signal(const struct chassis *ch)
{
	u32 millihz = ch->inputs[CHASSIS_LINE].meter.millihz;

	return ch->switches && !ch->band_millihz &&
	       chassis_pick_band(&ch->bands, millihz, CHASSIS_NO_BAND, 0) != ch->band;
}

static enum raster_verdict chassis_decide_verdict(struct chassis *ch)
{
	/* Once H drive is off, it does not start again until all is known and set. */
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

	/* A running picture outlasts a write that fails and then works. */
	if (ch->chip.failures >= (stopped ? 1 : RASTER_TRIES))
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

/* Takes the deflection's state. Returns whether its chip has just begun to answer. */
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

/* A bus that was stuck while the monitor was off has lost writes without any error. */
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

/* Runs at each tick, at the end of a degauss pulse, and when the deflection has news. */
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

	/* The verdict goes out before any write, which may have to wait for a bus. */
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

int chassis_stop(struct raster_chip *chip)
{
	struct chassis *ch = to_chassis(chip);

	ch->stopping = true;
	chassis_publish_verdict(ch);
	for (unsigned int axis = 0; axis < CHASSIS_NUM_AXES; axis++)
		chassis_input_stop(&ch->inputs[axis]);

	if (chassis_degauss_end(ch))
		return -EBUSY;

	/* The width stays as it is, and the switches ours, until the line stage has stopped. */
	if (raster_get_deflection_state(chip).switched_on && !raster_safe_to_switch(chip))
		return -EAGAIN;

	chassis_pwms_off(ch);

	return 0;
}
