// SPDX-License-Identifier: GPL-2.0-only
/*
 * A model of how the KB2512's PLL locks. The data sheet gives no lock time, and says that the
 * lock detector follows the PLL's momentary state. So the model takes some time to pull in, and
 * its detector chatters meanwhile.
 */

#include <linux/math64.h>

#include "raster-compat.h"
#include "sim.h"

/* Half a period of the chatter, which is at 1 kHz */
#define SIM_CHATTER_US	500
/* The PLL follows a step of up to this many percent in the line rate without losing lock. */
#define SIM_PLL_STEP_PERCENT	2

/**
 * sim_pll_update - bring the PLL up to date
 * @pll: the PLL, whose board is locked
 * @hz: the line rate, or 0 if the PLL cannot lock to it
 */
void sim_pll_update(struct sim_pll *pll, unsigned int hz)
{
	ktime_t now = ktime_get();
	s64 left_us;

	if (abs((int)(hz - pll->hz)) * 100 > pll->hz * SIM_PLL_STEP_PERCENT)
		pll->since = now;
	pll->hz = hz;

	left_us = ktime_us_delta(ktime_add_ms(pll->since, READ_ONCE(pll->lock_ms)), now);
	pll->locked = hz && (!pll->since || left_us <= 0);
	if (pll->locked)
		pll->since = 0;

	pll->detector = pll->locked ||
			(hz && div_u64(ktime_us_delta(now, pll->since), SIM_CHATTER_US) % 2);
	if (hz && !pll->locked && pll->changed)
		hrtimer_start(&pll->timer, SIM_CHATTER_US * NSEC_PER_USEC, HRTIMER_MODE_REL);
}

static enum hrtimer_restart sim_pll_expired(struct hrtimer *timer)
{
	queue_work(system_highpri_wq, &container_of(timer, struct sim_pll, timer)->work);

	return HRTIMER_NORESTART;
}

static void sim_pll_work(struct work_struct *work)
{
	struct sim_board *board = container_of(work, struct sim_board, pll.work);

	rt_mutex_lock(&board->lock);
	if (board->pll.changed)
		board->pll.changed(board);
	rt_mutex_unlock(&board->lock);
}

static void sim_pll_stop(void *data)
{
	struct sim_board *board = data;

	rt_mutex_lock(&board->lock);
	board->pll.changed = NULL;
	rt_mutex_unlock(&board->lock);

	hrtimer_cancel(&board->pll.timer);
	cancel_work_sync(&board->pll.work);
}

/*
 * Gives the PLL its lock time and its timer. Before this call the PLL locks at once, so a
 * monitor that has power from the start is locked from the start.
 */
int devm_sim_pll_add(struct sim_board *board, void (*changed)(struct sim_board *board))
{
	struct sim_pll *pll = &board->pll;

	INIT_WORK(&pll->work, sim_pll_work);
	hrtimer_setup(&pll->timer, sim_pll_expired, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	pll->changed = changed;
	pll->lock_ms = SIM_LOCK_MS;

	return devm_add_action_or_reset(board->dev, sim_pll_stop, board);
}
