// SPDX-License-Identifier: GPL-2.0-only
/* The chassis's two sync pins. A timer raises an interrupt for each edge. */

#include <linux/irq.h>
#include <linux/irqdesc.h>
#include <linux/math64.h>
#include <linux/units.h>

#include "raster-compat.h"
#include "sim.h"

/* A floating pin has an edge within this time. */
#define SIM_FLOATING_NS		(2 * NSEC_PER_MSEC)
/* Edges that come closer together than this are lost, as they would be on a real processor. */
#define SIM_MIN_EDGE_GAP_NS	(20 * NSEC_PER_USEC)

/*
 * Starts the timer for the next edge. Edge number N comes N periods after boot, so a late edge
 * does not delay the next.
 */
static void sim_sync_pin_schedule_edge(struct sim_sync_pin *pin)
{
	u64 ns = ktime_get_ns() + SIM_MIN_EDGE_GAP_NS, phase;

	if (!pin->enabled_at || !pin->period_ps)
		return;

	div64_u64_rem(ns * PSEC_PER_NSEC, pin->period_ps, &phase);
	if (READ_ONCE(pin->floating))
		ns += prandom_u32_state(&pin->rng) % SIM_FLOATING_NS;
	else
		ns += div_u64(pin->period_ps - phase, PSEC_PER_NSEC);

	hrtimer_start(&pin->timer, ns_to_ktime(ns), HRTIMER_MODE_ABS_HARD);
}

static enum hrtimer_restart sim_sync_pin_raise_edge(struct hrtimer *timer)
{
	struct sim_sync_pin *pin = container_of(timer, struct sim_sync_pin, timer);
	unsigned long flags;
	bool arrives;

	raw_spin_lock_irqsave(&pin->lock, flags);
	arrives = pin->enabled_at && pin->period_ps &&
		  prandom_u32_state(&pin->rng) % 100 >= READ_ONCE(pin->lost_percent);
	sim_sync_pin_schedule_edge(pin);
	raw_spin_unlock_irqrestore(&pin->lock, flags);

	if (arrives)
		generic_handle_irq_safe(pin->irq);

	return HRTIMER_NORESTART;
}

static void sim_sync_pin_set_rate(struct sim_sync_pin *pin, u32 millihz)
{
	raw_spin_lock_irq(&pin->lock);
	if (millihz && !pin->cut)
		pin->period_ps = div_u64(PSEC_PER_SEC * MILLI * pin->divider, millihz);
	else
		pin->period_ps = 0;
	sim_sync_pin_schedule_edge(pin);
	raw_spin_unlock_irq(&pin->lock);
}

/* Sets the rates of both pins after a change of the signal or of a wire. */
void sim_sync_pins_update(struct sim_board *board)
{
	const struct sim_sync *sync = &board->kb2512.sync;

	if (!board->config.chassis)
		return;

	sim_sync_pin_set_rate(&board->chassis.h, sync->h_hz * MILLI);
	sim_sync_pin_set_rate(&board->chassis.v, sync->v_hz * MILLI + sync->v_thousandths);
}

static void sim_sync_pin_set_enabled(struct irq_data *data, bool enabled)
{
	struct sim_sync_pin *pin = irq_data_get_irq_chip_data(data);

	raw_spin_lock(&pin->lock);
	WRITE_ONCE(pin->enabled_at, enabled ? ktime_get() : 0);
	sim_sync_pin_schedule_edge(pin);
	raw_spin_unlock(&pin->lock);
}

static void sim_sync_pin_irq_enable(struct irq_data *data)
{
	sim_sync_pin_set_enabled(data, true);
}

static void sim_sync_pin_irq_disable(struct irq_data *data)
{
	sim_sync_pin_set_enabled(data, false);
}

static const struct irq_chip sim_sync_pin_irq_chip = {
	.name = "raster-sim",
	.irq_enable = sim_sync_pin_irq_enable,
	.irq_disable = sim_sync_pin_irq_disable,
};

static void sim_sync_pin_stop(void *data)
{
	struct sim_sync_pin *pin = data;

	sim_sync_pin_set_rate(pin, 0);
	hrtimer_cancel(&pin->timer);
}

static int devm_sim_sync_pin_add(struct sim_board *board, struct sim_sync_pin *pin, u32 divider)
{
	pin->irq = devm_irq_alloc_desc_from(board->dev, 1, NUMA_NO_NODE);
	if (pin->irq < 0)
		return pin->irq;

	pin->divider = divider;
	raw_spin_lock_init(&pin->lock);
	prandom_seed_state(&pin->rng, divider);
	hrtimer_setup(&pin->timer, sim_sync_pin_raise_edge, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);

	irq_set_chip_data(pin->irq, pin);
	irq_set_chip_and_handler(pin->irq, &sim_sync_pin_irq_chip, handle_simple_irq);
	irq_modify_status(pin->irq, IRQ_NOREQUEST, IRQ_NOPROBE);

	return devm_add_action_or_reset(board->dev, sim_sync_pin_stop, pin);
}

int devm_sim_sync_pins_add(struct sim_board *board)
{
	int ret;

	if (!board->config.chassis)
		return 0;

	ret = devm_sim_sync_pin_add(board, &board->chassis.h, board->config.divider ?: SIM_DIVIDER);
	if (ret)
		return ret;

	ret = devm_sim_sync_pin_add(board, &board->chassis.v, 1);
	if (ret)
		return ret;

	sim_sync_pins_update(board);

	return 0;
}
