// SPDX-License-Identifier: GPL-2.0-only
/*
 * Work that runs at an exact time. Delayed work is up to two ticks or an eighth
 * of its delay late, and the tube would be unguarded for that much longer.
 */

#include "kb2512-timer.h"
#include "raster-compat.h"

static enum hrtimer_restart kb2512_timer_expired(struct hrtimer *hrtimer)
{
	queue_work(system_highpri_wq, &container_of(hrtimer, struct kb2512_timer, hrtimer)->work);

	return HRTIMER_NORESTART;
}

/* Replaces any earlier time. */
void kb2512_timer_set(struct kb2512_timer *timer, ktime_t when)
{
	hrtimer_start(&timer->hrtimer, when, HRTIMER_MODE_ABS);
}

/* The chip has stopped running by now, so the work sets no new time. */
static void kb2512_timer_cancel(void *data)
{
	struct kb2512_timer *timer = data;

	hrtimer_cancel(&timer->hrtimer);
	cancel_work_sync(&timer->work);
}

int devm_kb2512_timer_init(struct device *dev, struct kb2512_timer *timer, work_func_t run)
{
	INIT_WORK(&timer->work, run);
	hrtimer_setup(&timer->hrtimer, kb2512_timer_expired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);

	return devm_add_action(dev, kb2512_timer_cancel, timer);
}
