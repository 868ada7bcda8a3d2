// SPDX-License-Identifier: GPL-2.0-only
/* Works out when each member of a monitor next has something to do, and sets its one timer. */

#include "monitor.h"

/*
 * Returns the time between two rewrites of the pass's chip in @role, or 0 for none. A supply dip
 * undoes every hold, so without a picture the two chips are also rewritten as often as the status
 * is read.
 */
static unsigned int monitor_rewrite_interval(const struct monitor_pass *pass, enum raster_role role)
{
	const struct raster_monitor *monitor = pass->monitor;
	unsigned int interval_ms = pass->chips[role]->resync_ms;

	if (role == RASTER_CHASSIS || READ_ONCE(monitor->decision.stage) == MONITOR_RUNNING)
		return interval_ms;

	return min_not_zero(interval_ms, pass->chips[RASTER_DEFLECTION] ?
			    monitor->situation.request.poll_ms : RASTER_POLL_MS);
}

/* Returns when the chip in @role is next rewritten. A rewrite makes way for a status read. */
static ktime_t monitor_rewrite_time(const struct monitor_pass *pass, enum raster_role role)
{
	struct raster_chip *chip = pass->chips[role];
	ktime_t when = raster_rewrite_time(chip, monitor_rewrite_interval(pass, role));
	ktime_t poll_at = pass->monitor->polling.poll_at;

	if (pass->chips[RASTER_DEFLECTION] && !chip->error &&
	    ktime_after(when, ktime_sub_us(poll_at, chip->rewrite_us)))
		return max(when, poll_at);

	return when;
}

/* Returns whether to rewrite the pass's chip in @role now, and if so sets its needs_rewrite. */
bool monitor_rewrite_is_due(const struct monitor_pass *pass, enum raster_role role, ktime_t now)
{
	return !ktime_before(now, monitor_rewrite_time(pass, role)) &&
	       raster_rewrite_is_due(pass->chips[role], monitor_rewrite_interval(pass, role), now);
}

/* Returns when the status is next read: at the next poll, or when a wait ends before that. */
static ktime_t monitor_next_read(struct raster_monitor *monitor)
{
	ktime_t next = monitor->polling.poll_at;

	spin_lock(&monitor->lock);
	for (unsigned int wait = 0; wait < MONITOR_NUM_WAITS; wait++) {
		ktime_t end = monitor_wait_end(monitor, wait);

		if (!monitor->decision.wait_ms[wait] && ktime_after(end, monitor->decided_at))
			next = min(next, end);
	}
	spin_unlock(&monitor->lock);

	return next;
}

void monitor_set_timers(const struct monitor_pass *pass)
{
	struct raster_monitor *monitor = pass->monitor;

	for (unsigned int role = 0; role < RASTER_NUM_ROLES; role++) {
		struct raster_chip *chip = pass->chips[role];
		ktime_t next;

		if (!chip)
			continue;

		next = monitor_rewrite_time(pass, role);
		if (role == RASTER_CHASSIS) {
			next = min(next, monitor->chassis.measurement.next_at);
		} else if (role == RASTER_DEFLECTION) {
			monitor->polling.read_at = monitor_next_read(monitor);
			next = min3(next, monitor->polling.read_at,
				    chip->next_step_at ?: KTIME_MAX);
			next = min(next, monitor_heartbeat_time(monitor));
		}

		raster_timer_at(chip, next);
	}
}
