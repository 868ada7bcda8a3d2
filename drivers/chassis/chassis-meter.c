// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tracks the rate and the state of one sync signal. No I/O and no clock.
 *
 * Lost edges make a rate seem lower, never higher. So a quick check of the newest edges is
 * enough to show that a rate is too high, but measuring the rate takes the whole window.
 */

#include "chassis-meter.h"

/* The quick check uses the edges of this last stretch of time. */
#define CHASSIS_QUICK_CHECK_MS	50
/* A signal must have lasted this long before its rate is measured. */
#define CHASSIS_MIN_WINDOW_MS	160
/* An input with no edge for this long is silent. */
#define CHASSIS_SILENCE_MS	150
/* Edges with no regular rate end the steady state after this long, and later count as noise. */
#define CHASSIS_UNSTEADY_MS	400
#define CHASSIS_NOISE_MS	1000

/*
 * Two estimates agree if they differ by no more than the first of these. The signal has changed
 * if its rate moves by more than the second, or by more than the third if edges are timed late.
 */
#define CHASSIS_AGREE_PERMILLE		3
#define CHASSIS_CHANGE_PERMILLE		12
#define CHASSIS_LATE_CHANGE_PERMILLE	30

/* Makes the meter ignore all edges up to @now, because the signal has changed. */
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

/* Records a result that has no rate: the input is silent, noisy or too fast. */
static void chassis_meter_set_no_rate(struct chassis_meter *meter, enum chassis_meter_state state,
				      ktime_t now)
{
	meter->state = state;
	meter->millihz = 0;
	meter->refused = state != CHASSIS_SILENT;
	meter->has_result = true;
	meter->confirmed_at = now;
}

/*
 * Records that edges come too fast. It replaces chassis_meter_update() while the input is
 * masked.
 */
void chassis_meter_overrun(struct chassis_meter *meter, ktime_t now)
{
	chassis_meter_set_no_rate(meter, CHASSIS_TOO_FAST, now);
	chassis_meter_discard_edges(meter, now);
}

/* Returns how many of the edges are no older than @ns. */
static unsigned int chassis_count_recent(const u32 *ages, unsigned int count, s64 ns)
{
	unsigned int n = 0;

	while (n < count && ages[n] <= ns)
		n++;

	return n;
}

/*
 * Checks the newest edges for a rate that is too high or has changed, and acts if the previous
 * quick check found the same.
 */
static void chassis_meter_quick_check(struct chassis_meter *meter, const u32 *ages,
				      unsigned int count, ktime_t now)
{
	unsigned int n = chassis_count_recent(ages, count, CHASSIS_QUICK_CHECK_MS * NSEC_PER_MSEC);
	struct chassis_rate rate;
	unsigned int threshold;
	bool high, changed;

	rate = chassis_estimate_rate(ages, min_t(u32, max_t(u32, n, CHASSIS_MIN_EDGES), count),
				     meter->divider);
	if (!meter->base_millihz && rate.reliable)
		meter->base_millihz = rate.millihz;

	/*
	 * Allow for the error of either rate: a few edges of an uneven signal may be evenly
	 * spaced by chance.
	 */
	threshold = CHASSIS_CHANGE_PERMILLE + max(rate.error_permille, meter->error_permille);

	high = !meter->refused &&
	       chassis_rate_too_high(&meter->limits, rate.millihz, rate.error_permille);
	changed = meter->base_millihz &&
		  (chassis_rate_exceeds(rate.millihz, meter->base_millihz, threshold) ||
		   (rate.reliable &&
		    chassis_rate_exceeds(meter->base_millihz, rate.millihz, threshold)));

	/*
	 * Act only on two checks in a row: one may have seen half of each signal, and got any
	 * rate.
	 */
	if (high && meter->was_high)
		meter->refused = true;
	if ((high && meter->was_high) || (changed && meter->was_changed))
		chassis_meter_discard_edges(meter, now);

	meter->was_high = high;
	meter->was_changed = changed;
}

/* Estimates the rate from the whole window, and adopts it once two estimates in a row agree. */
static void chassis_meter_measure(struct chassis_meter *meter, const u32 *ages, unsigned int count,
				  ktime_t now)
{
	struct chassis_rate rate = chassis_estimate_rate(ages, count, meter->divider);
	u32 threshold = rate.exact ? CHASSIS_CHANGE_PERMILLE : CHASSIS_LATE_CHANGE_PERMILLE;
	bool agreed = rate.millihz && !chassis_rates_differ(rate.millihz, meter->previous_millihz,
							    CHASSIS_AGREE_PERMILLE);
	bool steady = meter->state == CHASSIS_STEADY;
	bool same = steady && !chassis_rates_differ(rate.millihz, meter->base_millihz, threshold);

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

	/* A change too small for the quick check also goes through the measuring state. */
	meter->state = steady ? CHASSIS_MEASURING : CHASSIS_STEADY;
	meter->base_millihz = rate.millihz;
}

/**
 * chassis_meter_update - update the meter with the edges of the last CHASSIS_WINDOW_MS
 * @meter: the meter
 * @ages: how many nanoseconds before @now each edge came, the newest first
 * @count: the number of edges
 * @now: the present time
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
