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
/* A faster signal loses edges, as it would on a processor. */
#define SIM_LEAST_GAP_NS	(20 * NSEC_PER_USEC)

/* Edge number N comes at N periods since boot, so a late one does not move the next. */
static void sim_pulses_schedule(struct sim_pulses *pulses)
{
	u64 ns = ktime_get_ns() + SIM_LEAST_GAP_NS, phase;

	if (!pulses->enabled || !pulses->period_ps)
		return;

	div64_u64_rem(ns * PSEC_PER_NSEC, pulses->period_ps, &phase);
	if (READ_ONCE(pulses->floating))
		ns += prandom_u32_state(&pulses->dice) % SIM_FLOATING_NS;
	else
		ns += div_u64(pulses->period_ps - phase, PSEC_PER_NSEC);

	hrtimer_start(&pulses->timer, ns_to_ktime(ns), HRTIMER_MODE_ABS_HARD);
}

static enum hrtimer_restart sim_pulses_edge(struct hrtimer *timer)
{
	struct sim_pulses *pulses = container_of(timer, struct sim_pulses, timer);
	unsigned long flags;
	bool arrives;

	raw_spin_lock_irqsave(&pulses->lock, flags);
	arrives = pulses->enabled && pulses->period_ps &&
		  prandom_u32_state(&pulses->dice) % 100 >= READ_ONCE(pulses->lost_percent);
	sim_pulses_schedule(pulses);
	raw_spin_unlock_irqrestore(&pulses->lock, flags);

	if (arrives)
		generic_handle_irq_safe(pulses->irq);

	return HRTIMER_NORESTART;
}

static void sim_pulses_set(struct sim_pulses *pulses, u32 mhz)
{
	raw_spin_lock_irq(&pulses->lock);
	if (mhz && !pulses->cut)
		pulses->period_ps = div_u64(PSEC_PER_SEC * MILLI * pulses->divider, mhz);
	else
		pulses->period_ps = 0;
	sim_pulses_schedule(pulses);
	raw_spin_unlock_irq(&pulses->lock);
}

/* Follows a change of the signal. */
void sim_pulses_follow(struct sim_board *board)
{
	const struct sim_sync *sync = &board->kb2512.sync;

	if (!board->config.chassis)
		return;

	sim_pulses_set(&board->chassis.h, sync->h_hz * MILLI);
	sim_pulses_set(&board->chassis.v, sync->v_hz * MILLI + sync->v_thousandths);
}

static void sim_pulses_listen(struct irq_data *data, bool enabled)
{
	struct sim_pulses *pulses = irq_data_get_irq_chip_data(data);

	raw_spin_lock(&pulses->lock);
	pulses->enabled = enabled;
	sim_pulses_schedule(pulses);
	raw_spin_unlock(&pulses->lock);
}

static void sim_pulses_enable(struct irq_data *data)
{
	sim_pulses_listen(data, true);
}

static void sim_pulses_disable(struct irq_data *data)
{
	sim_pulses_listen(data, false);
}

static const struct irq_chip sim_pulses_chip = {
	.name = "raster-sim",
	.irq_enable = sim_pulses_enable,
	.irq_disable = sim_pulses_disable,
};

static void sim_pulses_end(void *data)
{
	struct sim_pulses *pulses = data;

	sim_pulses_set(pulses, 0);
	hrtimer_cancel(&pulses->timer);
}

static int devm_sim_pin_add(struct sim_board *board, struct sim_pulses *pulses, u32 divider)
{
	pulses->irq = devm_irq_alloc_desc_from(board->dev, 1, NUMA_NO_NODE);
	if (pulses->irq < 0)
		return pulses->irq;

	pulses->divider = divider;
	raw_spin_lock_init(&pulses->lock);
	prandom_seed_state(&pulses->dice, divider);
	hrtimer_setup(&pulses->timer, sim_pulses_edge, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);

	irq_set_chip_data(pulses->irq, pulses);
	irq_set_chip_and_handler(pulses->irq, &sim_pulses_chip, handle_simple_irq);
	irq_modify_status(pulses->irq, IRQ_NOREQUEST, IRQ_NOPROBE);

	return devm_add_action_or_reset(board->dev, sim_pulses_end, pulses);
}

int devm_sim_pulses_add(struct sim_board *board)
{
	int ret;

	if (!board->config.chassis)
		return 0;

	ret = devm_sim_pin_add(board, &board->chassis.h, board->config.divider ?: SIM_DIVIDER);
	if (ret)
		return ret;

	ret = devm_sim_pin_add(board, &board->chassis.v, 1);
	if (ret)
		return ret;

	sim_pulses_follow(board);

	return 0;
}
