// SPDX-License-Identifier: GPL-2.0-only
/*
 * How the KB2512's PLL finds lock. The data sheet gives no time for that, and says that the
 * lock detector follows the PLL as it is. So the model takes some time to pull in, and its
 * detector chatters meanwhile.
 */

#include <linux/math64.h>

#include "raster-compat.h"
#include "sim.h"

/* Half a period of the chatter, which is at 1 kHz */
#define SIM_CHATTER_US	500
/* The PLL follows a step of up to this many percent in the line rate without losing lock. */
#define SIM_PLL_STEP	2

/**
 * sim_pll_follow - bring the PLL up to date
 * @pll: the PLL, whose board is locked
 * @hz: the line rate, or 0 if the PLL cannot lock to it
 */
void sim_pll_follow(struct sim_pll *pll, unsigned int hz)
{
	ktime_t now = ktime_get();
	s64 left_us;

	if (abs((int)(hz - pll->hz)) * 100 > pll->hz * SIM_PLL_STEP)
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

static void sim_pll_end(void *data)
{
	struct sim_board *board = data;

	rt_mutex_lock(&board->lock);
	board->pll.changed = NULL;
	rt_mutex_unlock(&board->lock);

	hrtimer_cancel(&board->pll.timer);
	cancel_work_sync(&board->pll.work);
}

/* Until this call the PLL locks at once, so a monitor that starts with power starts locked. */
int devm_sim_pll_add(struct sim_board *board, void (*changed)(struct sim_board *board))
{
	struct sim_pll *pll = &board->pll;

	INIT_WORK(&pll->work, sim_pll_work);
	hrtimer_setup(&pll->timer, sim_pll_expired, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	pll->changed = changed;
	pll->lock_ms = SIM_LOCK_MS;

	return devm_add_action_or_reset(board->dev, sim_pll_end, board);
}
