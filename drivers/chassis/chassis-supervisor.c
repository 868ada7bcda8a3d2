// SPDX-License-Identifier: GPL-2.0-only
/* Turns the measured rates into a verdict for the deflection, and sets the chassis for them. */

#include "chassis.h"

/* With no input to look at */
#define CHASSIS_IDLE_TICK_MS	100

static void chassis_look(struct chassis *ch)
{
	struct chassis_input *h = &ch->inputs[CHASSIS_LINE], *v = &ch->inputs[CHASSIS_FRAME];
	bool h_was_steady = h->meter.phase == CHASSIS_STEADY;

	if (h->irq)
		chassis_input_update(h, ch->ages);
	if (!v->irq)
		return;

	/* A change shows sooner in the line rate. The old frame rate must not go with it. */
	if (h_was_steady && h->meter.phase == CHASSIS_MEASURING)
		chassis_meter_again(&v->meter, ktime_get());
	chassis_input_update(v, ch->ages);
}

static void chassis_pick(struct chassis *ch)
{
	u32 mhz = ch->inputs[CHASSIS_LINE].meter.mhz;
	int band = chassis_pick_band(&ch->bands, mhz, ch->band, ch->band_mhz);

	ch->switched &= band == ch->band;
	ch->band = band;
	ch->band_mhz = mhz;
}

static enum raster_signal chassis_decide(struct chassis *ch)
{
	bool was_fit = ch->signal == RASTER_SIGNAL_FIT || ch->signal == RASTER_SIGNAL_LOST;
	bool looked = true;

	if (ch->stopping)
		return RASTER_SIGNAL_UNGUARDED;

	for (unsigned int axis = 0; axis < CHASSIS_NUM_AXES; axis++) {
		if (ch->inputs[axis].meter.refused)
			return RASTER_SIGNAL_REFUSED;
		looked &= !ch->inputs[axis].irq || ch->inputs[axis].meter.looked;
	}

	if (!looked)
		return RASTER_SIGNAL_UNSEEN;

	/* H drive does not start again until all is known of the next signal. */
	if (chassis_any(ch, CHASSIS_MEASURING))
		return ch->signal == RASTER_SIGNAL_REFUSED ? ch->signal : RASTER_SIGNAL_UNSURE;
	if (chassis_any(ch, CHASSIS_SILENT))
		return was_fit ? RASTER_SIGNAL_LOST : RASTER_SIGNAL_UNSURE;

	if (ch->switches)
		chassis_pick(ch);
	if (ch->chip.error || (ch->switches && !ch->switched))
		return RASTER_SIGNAL_SWITCHING;

	return chassis_measures(ch) ? RASTER_SIGNAL_FIT : RASTER_SIGNAL_UNMEASURED;
}

static void chassis_judge(struct chassis *ch)
{
	ch->signal = chassis_decide(ch);
	raster_set_signal(&ch->chip, ch->signal);
}

/* Runs at each tick, at the end of a degauss pulse, and when the deflection has news. */
void chassis_poll(struct raster_chip *chip)
{
	struct chassis *ch = to_chassis(chip);
	const struct chassis_degauss *coil = &ch->degauss;
	ktime_t now = ktime_get();

	if (!ch->stopping && !ktime_before(now, ch->next_tick))
		chassis_look(ch);
	if (!ktime_before(now, ch->next_tick))
		ch->next_tick = ktime_add_ms(now, chassis_measures(ch) ? CHASSIS_TICK_MS :
									 CHASSIS_IDLE_TICK_MS);

	/* The verdict goes out before any write, which may have to wait for a bus. */
	chassis_judge(ch);
	chassis_degauss_step(ch);

	/* After an error the core tries again by itself. */
	if (ch->signal == RASTER_SIGNAL_SWITCHING && !chip->error && raster_calm(chip)) {
		raster_resync(chip);
		chassis_judge(ch);
	}

	raster_timer_at(&chip->poll, coil->on && !coil->stuck ? min(ch->next_tick, coil->off_at) :
								ch->next_tick);
	chassis_report(ch);
}

void chassis_start(struct raster_chip *chip)
{
	struct chassis *ch = to_chassis(chip);

	ch->stopping = false;
	ch->switched = false;
	for (unsigned int axis = 0; axis < CHASSIS_NUM_AXES; axis++)
		chassis_input_start(&ch->inputs[axis]);

	raster_sync(chip);
	chassis_poll(chip);
}

int chassis_stop(struct raster_chip *chip)
{
	struct chassis *ch = to_chassis(chip);

	ch->stopping = true;
	chassis_judge(ch);
	for (unsigned int axis = 0; axis < CHASSIS_NUM_AXES; axis++)
		chassis_input_stop(&ch->inputs[axis]);

	if (chassis_degauss_end(ch))
		return -EBUSY;

	/* The width stays as it is, and the switches ours, until the line stage has stopped. */
	if (raster_live(chip) && !raster_calm(chip))
		return -EAGAIN;

	chassis_pwms_off(ch);

	return 0;
}
