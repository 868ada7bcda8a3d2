// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bus workers, and each chip's one timer.
 *
 * The timers are hrtimers that queue work for the bus worker's own thread. Delayed work would
 * be up to two ticks late, and would not run at all beside a real-time program, which would
 * leave the tube unsupervised.
 */

#include <linux/delay.h>
#include <linux/err.h>
#include <linux/mutex.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <uapi/linux/sched/types.h>

#include "raster-compat.h"
#include "raster-core.h"

/* How long the thread sleeps after a timer has run into a hung bus */
#define RASTER_YIELD_MS	20

/* Guards the list of bus workers, and each one's count of users. */
static DEFINE_MUTEX(raster_bus_workers_lock);
static LIST_HEAD(raster_bus_workers);

/*
 * sched_set_fifo() would give priority 50, which emulators and audio servers use too. A program
 * at the same priority that never sleeps would keep the thread from running.
 */
static const struct sched_attr raster_realtime = {
	.sched_policy = SCHED_FIFO,
	.sched_priority = MAX_RT_PRIO - 1,
};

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
		WARN_ON_ONCE(sched_setattr_nocheck(thread->task, &raster_realtime));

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

/* Runs a chip's timer as soon as its bus worker is free. May be called from any context. */
void raster_timer_now(struct raster_chip *chip)
{
	kthread_queue_work(chip->worker->thread, &chip->timer_work);
}

/*
 * Sets the timer of a chip that is locked and active to @when on the monotonic clock, or stops
 * it if that is KTIME_MAX.
 */
void raster_timer_at(struct raster_chip *chip, ktime_t when)
{
	if (when == chip->timer_at)
		return;

	chip->timer_at = when;
	if (when == KTIME_MAX)
		hrtimer_try_to_cancel(&chip->timer);
	else
		hrtimer_start(&chip->timer, when, HRTIMER_MODE_ABS_HARD);
}

static enum hrtimer_restart raster_timer_expired(struct hrtimer *timer)
{
	raster_timer_now(container_of(timer, struct raster_chip, timer));

	return HRTIMER_NORESTART;
}

static void raster_timer_work(struct kthread_work *work)
{
	struct raster_chip *chip = container_of(work, struct raster_chip, timer_work);
	ktime_t began;

	raster_lock(chip);
	/*
	 * Cancel any pending expiry. If it came during a slow run, it would start the next run
	 * at once, and that could go on for ever.
	 */
	raster_timer_at(chip, KTIME_MAX);
	began = ktime_get();
	if (raster_is_active(chip))
		chip->updater->run(chip);
	raster_unlock(chip);

	/*
	 * On a hung bus, each chip's timer expires during the other's run. Without this pause
	 * the thread would always take the lock again before any waiter, even one that unbinds.
	 */
	if (ktime_ms_delta(ktime_get(), began) >= RASTER_HUNG_MS)
		msleep(RASTER_YIELD_MS);
}

void raster_timer_init(struct raster_chip *chip)
{
	chip->timer_at = KTIME_MAX;
	kthread_init_work(&chip->timer_work, raster_timer_work);
	hrtimer_setup(&chip->timer, raster_timer_expired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
}

/*
 * Cancels a chip's timer and waits for its run to end. The chip must be inactive and must have
 * left its monitor, so that nothing sets the timer again.
 */
void raster_timer_cancel(struct raster_chip *chip)
{
	hrtimer_cancel(&chip->timer);
	kthread_cancel_work_sync(&chip->timer_work);
}
