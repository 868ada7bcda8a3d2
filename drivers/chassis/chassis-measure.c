// SPDX-License-Identifier: GPL-2.0-only
/* Measures the sync inputs at each tick, and tells the supervisor the state of the chassis. */

#include "chassis.h"

/* The tick of a chassis that has no sync inputs */
#define CHASSIS_IDLE_TICK_MS	100

/*
 * Makes both meters start again for a signal that has changed. That waits for a further edge,
 * since a signal that has just gone must be found silent, and not taken for a new one.
 */
static void chassis_measure_again(struct chassis *ch, ktime_t now)
{
	struct chassis_input *h = &ch->inputs[RASTER_LINE], *v = &ch->inputs[RASTER_FRAME];

	if (!ch->changed_at) {
		ch->changed_at = now;
	} else if (chassis_input_has_edge_since(h->irq ? h : v, ch->changed_at)) {
		chassis_meter_discard_edges(&h->meter, now);
		chassis_meter_discard_edges(&v->meter, now);
	}
}

/* Updates the meter of each sync input, and finds the band that the line rate lies in. */
static void chassis_update_meters(struct chassis *ch)
{
	struct chassis_input *h = &ch->inputs[RASTER_LINE], *v = &ch->inputs[RASTER_FRAME];
	bool h_was_steady = h->meter.state == CHASSIS_STEADY;
	bool v_was_steady = v->meter.state == CHASSIS_STEADY;

	if (h->irq)
		chassis_input_update(h, ch->ages);

	if (v->irq) {
		/* A new signal shows first in the line rate. Drop the old frame rate then too. */
		if (h_was_steady && h->meter.state == CHASSIS_MEASURING)
			chassis_meter_discard_edges(&v->meter, ktime_get());
		chassis_input_update(v, ch->ages);

		/* Measure even a small change afresh: the picture's height settles meanwhile. */
		if (v_was_steady && v->meter.state == CHASSIS_MEASURING)
			chassis_meter_discard_edges(&v->meter, ktime_get());
	}

	if (!ch->switches || h->meter.state == CHASSIS_MEASURING)
		return;

	ch->signal_band = chassis_pick_band(&ch->bands, h->meter.millihz, ch->signal_band,
					    ch->band_millihz);
	ch->band_millihz = h->meter.millihz;
}

static enum raster_input_state chassis_input_state(const struct chassis_input *input)
{
	if (!input->irq)
		return RASTER_INPUT_UNWIRED;
	if (input->meter.state == CHASSIS_SILENT)
		return RASTER_INPUT_SILENT;

	return input->meter.state == CHASSIS_STEADY ? RASTER_INPUT_STEADY : RASTER_INPUT_MEASURING;
}

void chassis_measure(struct raster_chip *chip, bool again, struct raster_measurement *measurement)
{
	struct chassis *ch = to_chassis(chip);
	const struct chassis_degauss *coil = &ch->degauss;
	ktime_t now = ktime_get();

	if (again)
		chassis_measure_again(ch, now);
	else
		ch->changed_at = 0;

	if (!ktime_before(now, ch->next_tick)) {
		chassis_update_meters(ch);
		ch->next_tick = ktime_add_ms(now, chassis_has_inputs(ch) ? CHASSIS_TICK_MS :
									 CHASSIS_IDLE_TICK_MS);
	}

	*measurement = (struct raster_measurement){
		.has_switches = ch->switches,
		.signal_band = ch->signal_band,
		.band = ch->band,
		.switching_failed = ch->switching_failed,
		.coil = chassis_degauss_state(ch, now),
		.coil_on = coil->on,
		.coil_unused = coil->gpio && !coil->history->cool_at,
		.next_at = ch->next_tick,
	};

	if (coil->on && ktime_before(now, coil->off_at))
		measurement->next_at = min(ch->next_tick, coil->off_at);

	for (unsigned int axis = 0; axis < RASTER_NUM_AXES; axis++) {
		measurement->inputs[axis] = chassis_input_state(&ch->inputs[axis]);
		measurement->millihz[axis] = ch->inputs[axis].meter.millihz;
		measurement->out_of_limits |= ch->inputs[axis].meter.refused;
	}
}
