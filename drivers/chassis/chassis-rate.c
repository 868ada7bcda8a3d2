// SPDX-License-Identifier: GPL-2.0-only
/*
 * Estimates a rate from the times of edges, some of which are late and some lost. No I/O.
 *
 * Counting edges would be wrong by the share that is lost. The median interval does not have
 * that error, but has the jitter of one interrupt. It is good enough to tell how many whole
 * periods lie in a span of 2 edges, which halves the error; and so on for spans of 4, 8 and
 * more.
 */

#include <linux/limits.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/sort.h>
#include <linux/time64.h>

#include "chassis-meter.h"

/* The most spans that go into one median */
#define CHASSIS_SAMPLES		31U
/* With at least this many edges, a rate is accepted even if a third of them are far out of step. */
#define CHASSIS_MANY_EDGES	16

/* How much too high an estimate may be, from edges that are exact, late, or both late and few */
#define CHASSIS_EXACT_ERROR_PERMILLE	3
#define CHASSIS_LATE_ERROR_PERMILLE	40
#define CHASSIS_FEW_ERROR_PERMILLE	150

static int chassis_compare_u32(const void *left, const void *right)
{
	u32 a = *(const u32 *)left, b = *(const u32 *)right;

	return (a > b) - (a < b);
}

/*
 * Returns the median period over spans of @span edges. @period is the best estimate so far, or
 * 0. If @spread is not NULL, it receives the distance from the median to the lower quartile.
 */
static u32 chassis_median_period(const u32 *ages, unsigned int count, unsigned int span, u32 period,
				 u32 *spread)
{
	unsigned int spans = count - span, n = min(spans, CHASSIS_SAMPLES);
	u32 samples[CHASSIS_SAMPLES];

	for (unsigned int i = 0; i < n; i++) {
		unsigned int first = i * spans / n;
		u32 ns = ages[first + span] - ages[first];

		samples[i] = period ? ns / max(DIV_ROUND_CLOSEST(ns, period), 1U) : ns;
	}
	sort(samples, n, sizeof(*samples), chassis_compare_u32, NULL);

	if (spread)
		*spread = samples[(n - 1) / 2] - samples[(n - 1) / 4];

	return samples[(n - 1) / 2];
}

/* Returns the period of the edges in nanoseconds, refined over longer and longer spans. */
static u32 chassis_find_period(const u32 *ages, unsigned int count)
{
	u32 jitter, period = chassis_median_period(ages, count, 1, 0, &jitter), last;
	unsigned int span;

	for (span = 2; span <= count / 4; span *= 2)
		period = chassis_median_period(ages, count, span, period, NULL);

	/*
	 * Most of the longest spans may cross one jump in phase. So ignore their result if it
	 * differs by more than jitter can explain.
	 */
	last = chassis_median_period(ages, count, span, period, NULL);

	return abs((s64)last - period) * span > 8LL * jitter ? period : last;
}

/* Returns the mean period of the edges. @period must be close enough to count the lost ones. */
static u32 chassis_mean_period(const u32 *ages, unsigned int count, u32 period)
{
	u32 periods = 0;

	for (unsigned int i = 1; i < count; i++)
		periods += DIV_ROUND_CLOSEST(ages[i] - ages[i - 1], period);

	return periods ? (ages[count - 1] - ages[0]) / periods : period;
}

/*
 * Returns @period, corrected for equalizing pulses, which add up to 9 pulses to each field.
 *
 * Whether a median includes them depends on the length of its spans, so it would give two rates
 * for one signal. A mean always includes them, so the period is clamped between the means of
 * the two halves of the edges. A late edge or a jump in phase does not move both means the same
 * way.
 */
static u32 chassis_count_extra_pulses(const u32 *ages, unsigned int count, u32 period)
{
	unsigned int middle = count / 2;
	u32 newer = chassis_mean_period(ages, middle + 1, period);
	u32 older = chassis_mean_period(ages + middle, count - middle, period);

	return clamp(period, min(newer, older), max(newer, older));
}

/* Returns how many intervals are within @slack of a whole number of periods. */
static unsigned int chassis_count_in_step(const u32 *ages, unsigned int count, u32 period,
					  u32 slack)
{
	unsigned int found = 0;

	for (unsigned int i = 1; i < count; i++) {
		u32 ns = ages[i] - ages[i - 1] + slack;

		if (ns >= period && ns % period <= 2 * slack)
			found++;
	}

	return found;
}

/**
 * chassis_estimate_rate - estimate the rate of a sync signal
 * @ages: how many nanoseconds ago each edge came, the newest first; all under a second
 * @count: the number of edges
 * @divider: how many sync pulses make one edge
 *
 * Return: the rate, and how far to trust it.
 */
struct chassis_rate chassis_estimate_rate(const u32 *ages, unsigned int count, u32 divider)
{
	unsigned int intervals = count - 1, nearly_all = intervals - intervals / 8;
	bool many = count >= CHASSIS_MANY_EDGES;
	unsigned int enough = many ? intervals - intervals / 3 : nearly_all;
	struct chassis_rate rate = { };
	u32 period;

	if (count < CHASSIS_MIN_EDGES)
		return rate;

	period = chassis_find_period(ages, count);
	if (period)
		period = chassis_count_extra_pulses(ages, count, period);
	if (!period)
		return rate;

	rate.exact = chassis_count_in_step(ages, count, period, period / 32) >= nearly_all;
	if (!rate.exact && chassis_count_in_step(ages, count, period, period / 4) < enough)
		return rate;

	rate.millihz = min_t(u64, DIV_U64_ROUND_CLOSEST(PSEC_PER_SEC * divider, period), U32_MAX);
	rate.reliable = rate.exact && many;
	if (rate.exact)
		rate.error_permille = CHASSIS_EXACT_ERROR_PERMILLE;
	else if (many)
		rate.error_permille = CHASSIS_LATE_ERROR_PERMILLE;
	else
		rate.error_permille = CHASSIS_FEW_ERROR_PERMILLE;

	return rate;
}
