// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bus workers and their timers.
 *
 * The timers are hrtimers that queue work for the bus worker's own thread. Delayed work would
 * be up to two ticks late, and would not run at all beside a real-time program, which would
 * leave the tube unsupervised.
 */

#include <linux/delay.h>
#include <linux/err.h>
#include <linux/export.h>
#include <linux/mutex.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "raster-compat.h"
#include "raster-core.h"

/* How long the thread sleeps after a timer has run into a hung bus */
#define RASTER_YIELD_MS	20

/* Guards the list of bus workers, and each one's count of users. */
static DEFINE_MUTEX(raster_bus_workers_lock);
static LIST_HEAD(raster_bus_workers);

static struct raster_bus_worker *raster_bus_worker_new(struct device *key, bool realtime)
{
	struct raster_bus_worker *worker = kzalloc(sizeof(*worker), GFP_KERNEL);
	struct kthread_worker *thread;

	if (!worker)
		return ERR_PTR(-ENOMEM);

	thread = kthread_run_worker(0, "raster/%s", dev_name(key));
	if (IS_ERR(thread)) {
		kfree(worker);
		return ERR_CAST(thread);
	}

	if (realtime)
		sched_set_fifo(thread->task);

	worker->key = key;
	worker->thread = thread;
	kref_init(&worker->users);
	rt_mutex_init(&worker->lock);
	list_add(&worker->node, &raster_bus_workers);

	return worker;
}

/*
 * Returns the bus worker for @key, or an error pointer. If there is none yet it creates one,
 * whose thread has real-time priority if @realtime is set. The caller must call
 * raster_bus_worker_put().
 */
struct raster_bus_worker *raster_bus_worker_get(struct device *key, bool realtime)
{
	struct raster_bus_worker *worker;

	mutex_lock(&raster_bus_workers_lock);
	list_for_each_entry(worker, &raster_bus_workers, node) {
		if (worker->key == key) {
			kref_get(&worker->users);
			goto unlock;
		}
	}
	worker = raster_bus_worker_new(key, realtime);
unlock:
	mutex_unlock(&raster_bus_workers_lock);

	return worker;
}

static void raster_bus_worker_free(struct kref *users)
{
	struct raster_bus_worker *worker = container_of(users, struct raster_bus_worker, users);

	list_del(&worker->node);
	kthread_destroy_worker(worker->thread);
	kfree(worker);
}

void raster_bus_worker_put(struct raster_bus_worker *worker)
{
	mutex_lock(&raster_bus_workers_lock);
	kref_put(&worker->users, raster_bus_worker_free);
	mutex_unlock(&raster_bus_workers_lock);
}

/**
 * raster_timer_now - run a timer as soon as its bus worker is free
 * @timer: the timer; this run replaces any that was set for later
 *
 * May be called from any context.
 */
void raster_timer_now(struct raster_timer *timer)
{
	kthread_queue_work(timer->chip->worker->thread, &timer->work);
}
EXPORT_SYMBOL_GPL(raster_timer_now);

/**
 * raster_timer_at - set a timer, replacing the time that it was set to before
 * @timer: the timer, whose chip is locked and active
 * @when: the expiry time, on the monotonic clock
 */
void raster_timer_at(struct raster_timer *timer, ktime_t when)
{
	hrtimer_start(&timer->hrtimer, when, HRTIMER_MODE_ABS_HARD);
}
EXPORT_SYMBOL_GPL(raster_timer_at);

static enum hrtimer_restart raster_timer_expired(struct hrtimer *hrtimer)
{
	raster_timer_now(container_of(hrtimer, struct raster_timer, hrtimer));

	return HRTIMER_NORESTART;
}

static void raster_timer_work(struct kthread_work *work)
{
	struct raster_timer *timer = container_of(work, struct raster_timer, work);
	ktime_t began;

	raster_lock(timer->chip);
	/*
	 * Cancel any pending expiry. If it came during a slow run, it would start the next run
	 * at once, and that could go on for ever.
	 */
	hrtimer_try_to_cancel(&timer->hrtimer);
	began = ktime_get();
	if (timer->chip->active)
		timer->run(timer->chip);
	raster_unlock(timer->chip);

	/*
	 * On a hung bus, each chip's timer expires during the other's run. Without this pause
	 * the thread would always take the lock again before any waiter, even one that unbinds.
	 */
	if (ktime_ms_delta(ktime_get(), began) >= RASTER_HUNG_MS)
		msleep(RASTER_YIELD_MS);
}

void raster_timer_init(struct raster_timer *timer, struct raster_chip *chip,
		       void (*run)(struct raster_chip *chip))
{
	timer->chip = chip;
	timer->run = run;
	kthread_init_work(&timer->work, raster_timer_work);
	hrtimer_setup(&timer->hrtimer, raster_timer_expired, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_HARD);
}

/*
 * Cancels a timer and waits for its run to end. The chip must be inactive and must have left
 * its monitor, so that nothing sets the timer again.
 */
void raster_timer_cancel(struct raster_timer *timer)
{
	hrtimer_cancel(&timer->hrtimer);
	kthread_cancel_work_sync(&timer->work);
}
