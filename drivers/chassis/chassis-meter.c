// SPDX-License-Identifier: GPL-2.0-only
/*
 * Follows one sync signal. No I/O and no clock.
 *
 * Lost edges make a rate seem lower, never higher. So a glance at the newest edges
 * can show that it is too high; the rate itself takes the whole window.
 */

#include "chassis-meter.h"

#define CHASSIS_QUICK_CHECK_MS	50
/* The least of a window that gives a rate */
#define CHASSIS_MIN_WINDOW_MS	160
/* No edge for this long is no sync. */
#define CHASSIS_SILENCE_MS	150
/* Edges that keep to no rate put it in doubt, and later count as noise. */
#define CHASSIS_UNSTEADY_MS	400
#define CHASSIS_NOISE_MS	1000

/* In thousandths: two estimates agree; the signal is another, by exact edges or late ones */
#define CHASSIS_AGREE_PERMILLE		3
#define CHASSIS_CHANGE_PERMILLE		12
#define CHASSIS_LATE_CHANGE_PERMILLE	30

/* Drops the edges so far, since the signal has changed. */
void chassis_meter_discard_edges(struct chassis_meter *meter, ktime_t now)
{
	if (meter->state == CHASSIS_STEADY)
		meter->state = CHASSIS_MEASURING;
	meter->base_millihz = 0;
	meter->previous_millihz = 0;
	meter->error_permille = 0;
	meter->signal_since = now;
}

void chassis_meter_start(struct chassis_meter *meter, ktime_t now)
{
	*meter = (struct chassis_meter){
		.divider = meter->divider,
		.limits = meter->limits,
		.state = CHASSIS_MEASURING,
		.signal_since = now,
		.confirmed_at = now,
	};
}

/* A finding that comes with no rate */
static void chassis_meter_set_no_rate(struct chassis_meter *meter, enum chassis_meter_state state,
				      ktime_t now)
{
	meter->state = state;
	meter->millihz = 0;
	meter->refused = state != CHASSIS_SILENT;
	meter->has_result = true;
	meter->confirmed_at = now;
}

/* In place of an update, while the input is masked */
void chassis_meter_overrun(struct chassis_meter *meter, ktime_t now)
{
	chassis_meter_set_no_rate(meter, CHASSIS_TOO_FAST, now);
	chassis_meter_discard_edges(meter, now);
}

/* How many of the edges are no older than @ns */
static unsigned int chassis_count_recent(const u32 *ages, unsigned int count, s64 ns)
{
	unsigned int n = 0;

	while (n < count && ages[n] <= ns)
		n++;

	return n;
}

static void chassis_meter_quick_check(struct chassis_meter *meter, const u32 *ages,
				      unsigned int count, ktime_t now)
{
	unsigned int n = chassis_count_recent(ages, count, CHASSIS_QUICK_CHECK_MS * NSEC_PER_MSEC);
	struct chassis_rate rate;
	unsigned int change;
	bool high, changed;

	rate = chassis_estimate_rate(ages, min_t(u32, max_t(u32, n, CHASSIS_MIN_EDGES), count),
				     meter->divider);
	if (!meter->base_millihz && rate.reliable)
		meter->base_millihz = rate.millihz;

	/* A few edges of an uneven signal may be evenly spaced by chance. */
	change = CHASSIS_CHANGE_PERMILLE + max(rate.error_permille, meter->error_permille);

	high = !meter->refused &&
	       chassis_rate_too_high(&meter->limits, rate.millihz, rate.error_permille);
	changed = meter->base_millihz &&
		  (chassis_rate_exceeds(rate.millihz, meter->base_millihz, change) ||
		   (rate.reliable &&
		    chassis_rate_exceeds(meter->base_millihz, rate.millihz, change)));

	/* One glance may have seen half of each signal, and made anything of that. */
	if (high && meter->was_high)
		meter->refused = true;
	if ((high && meter->was_high) || (changed && meter->was_changed))
		chassis_meter_discard_edges(meter, now);

	meter->was_high = high;
	meter->was_changed = changed;
}

static void chassis_meter_measure(struct chassis_meter *meter, const u32 *ages, unsigned int count,
				  ktime_t now)
{
	struct chassis_rate rate = chassis_estimate_rate(ages, count, meter->divider);
	unsigned int change = rate.exact ? CHASSIS_CHANGE_PERMILLE : CHASSIS_LATE_CHANGE_PERMILLE;
	bool agreed = rate.millihz && !chassis_rates_differ(rate.millihz, meter->previous_millihz,
							    CHASSIS_AGREE_PERMILLE);
	bool steady = meter->state == CHASSIS_STEADY;
	bool same = steady && !chassis_rates_differ(rate.millihz, meter->base_millihz, change);

	meter->previous_millihz = rate.millihz;
	if (agreed || same)
		meter->confirmed_at = now;
	if (!agreed)
		return;

	meter->millihz = rate.millihz;
	meter->error_permille = rate.error_permille;
	meter->refused = chassis_refuses_rate(&meter->limits, rate.millihz,
					      meter->refused || !meter->has_result);
	meter->has_result = true;
	if (same)
		return;

	/* A change too small for a glance also passes through a spell of measuring. */
	meter->state = steady ? CHASSIS_MEASURING : CHASSIS_STEADY;
	meter->base_millihz = rate.millihz;
}

/**
 * chassis_meter_update - take in the edges of the last CHASSIS_WINDOW_MS
 * @meter: the meter
 * @ages: how many nanoseconds before @now each came, the newest first
 * @count: how many there are
 * @now: the time
 */
void chassis_meter_update(struct chassis_meter *meter, const u32 *ages, unsigned int count,
			  ktime_t now)
{
	s64 unconfirmed_ms;

	if (!count || ages[0] > CHASSIS_SILENCE_MS * NSEC_PER_MSEC) {
		if (meter->state == CHASSIS_SILENT ||
		    ktime_ms_delta(now, meter->signal_since) > CHASSIS_SILENCE_MS) {
			chassis_meter_set_no_rate(meter, CHASSIS_SILENT, now);
			chassis_meter_discard_edges(meter, now);
		}
		return;
	}

	if (meter->state == CHASSIS_SILENT)
		meter->state = CHASSIS_MEASURING;

	chassis_meter_quick_check(meter, ages, count, now);

	count = chassis_count_recent(ages, count, ktime_sub(now, meter->signal_since));
	if (meter->ticks++ % 2 && ktime_ms_delta(now, meter->signal_since) >= CHASSIS_MIN_WINDOW_MS)
		chassis_meter_measure(meter, ages, count, now);

	unconfirmed_ms = ktime_ms_delta(now, meter->confirmed_at);
	if (unconfirmed_ms > CHASSIS_NOISE_MS)
		chassis_meter_set_no_rate(meter, CHASSIS_NOISY, now);
	else if (unconfirmed_ms > CHASSIS_UNSTEADY_MS && meter->state == CHASSIS_STEADY)
		meter->state = CHASSIS_MEASURING;
}
