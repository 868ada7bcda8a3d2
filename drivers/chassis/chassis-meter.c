// SPDX-License-Identifier: GPL-2.0-only
/*
 * Follows one sync signal. No I/O and no clock.
 *
 * Lost edges make a rate seem lower, never higher. So a glance at the newest edges
 * can show that it is too high; the rate itself takes the whole window.
 */

#include "chassis-meter.h"
#include "chassis-rate.h"

#define CHASSIS_GLANCE_MS	50
/* The least of a window that gives a rate */
#define CHASSIS_ENOUGH_MS	160
/* No edge for this long is no sync. */
#define CHASSIS_SILENCE_MS	150
/* Edges that keep to no rate put it in doubt, and later count as noise. */
#define CHASSIS_DOUBT_MS	400
#define CHASSIS_NOISE_MS	1000

/* In thousandths: two estimates agree; the signal is another, by exact edges or late ones */
#define CHASSIS_AGREED		3
#define CHASSIS_CHANGED		12
#define CHASSIS_CHANGED_LATE	30

/* Drops the edges so far, since the signal has changed. */
void chassis_meter_again(struct chassis_meter *meter, ktime_t now)
{
	if (meter->phase == CHASSIS_STEADY)
		meter->phase = CHASSIS_MEASURING;
	meter->base = 0;
	meter->previous = 0;
	meter->doubt = 0;
	meter->since = now;
}

void chassis_meter_start(struct chassis_meter *meter, ktime_t now)
{
	*meter = (struct chassis_meter){
		.divider = meter->divider,
		.limits = meter->limits,
		.phase = CHASSIS_MEASURING,
		.since = now,
		.confirmed = now,
	};
}

/* A finding that comes with no rate */
static void chassis_meter_find(struct chassis_meter *meter, enum chassis_phase phase, ktime_t now)
{
	meter->phase = phase;
	meter->mhz = 0;
	meter->refused = phase != CHASSIS_SILENT;
	meter->looked = true;
	meter->confirmed = now;
}

/* In place of an update, while the input is masked */
void chassis_meter_overrun(struct chassis_meter *meter, ktime_t now)
{
	chassis_meter_find(meter, CHASSIS_TOO_FAST, now);
	chassis_meter_again(meter, now);
}

/* How many of the edges are no older than @ns */
static unsigned int chassis_within(const u32 *ages, unsigned int count, s64 ns)
{
	unsigned int n = 0;

	while (n < count && ages[n] <= ns)
		n++;

	return n;
}

static void chassis_meter_glance(struct chassis_meter *meter, const u32 *ages, unsigned int count,
				 ktime_t now)
{
	unsigned int n = chassis_within(ages, count, CHASSIS_GLANCE_MS * NSEC_PER_MSEC);
	struct chassis_rate rate;
	unsigned int change;
	bool high, moved;

	rate = chassis_estimate(ages, min_t(u32, max_t(u32, n, CHASSIS_MIN_EDGES), count),
				meter->divider);
	if (!meter->base && rate.sure)
		meter->base = rate.mhz;

	/* A few edges of an uneven signal may be evenly spaced by chance. */
	change = CHASSIS_CHANGED + max(rate.doubt, meter->doubt);

	high = !meter->refused && chassis_too_high(&meter->limits, rate.mhz, rate.doubt);
	moved = meter->base && (chassis_above(rate.mhz, meter->base, change) ||
				(rate.sure && chassis_above(meter->base, rate.mhz, change)));

	/* One glance may have seen half of each signal, and made anything of that. */
	meter->refused |= high && meter->was_high;
	if ((high && meter->was_high) || (moved && meter->had_moved))
		chassis_meter_again(meter, now);

	meter->was_high = high;
	meter->had_moved = moved;
}

static void chassis_meter_measure(struct chassis_meter *meter, const u32 *ages, unsigned int count,
				  ktime_t now)
{
	struct chassis_rate rate = chassis_estimate(ages, count, meter->divider);
	unsigned int change = rate.exact ? CHASSIS_CHANGED : CHASSIS_CHANGED_LATE;
	bool agreed = rate.mhz && !chassis_apart(rate.mhz, meter->previous, CHASSIS_AGREED);
	bool steady = meter->phase == CHASSIS_STEADY;
	bool same = steady && !chassis_apart(rate.mhz, meter->base, change);

	meter->previous = rate.mhz;
	if (agreed || same)
		meter->confirmed = now;
	if (!agreed)
		return;

	meter->mhz = rate.mhz;
	meter->doubt = rate.doubt;
	meter->refused = chassis_refuses(&meter->limits, rate.mhz,
					 meter->refused || !meter->looked);
	meter->looked = true;
	if (same)
		return;

	/* A change too small for a glance also passes through a spell of measuring. */
	meter->phase = steady ? CHASSIS_MEASURING : CHASSIS_STEADY;
	meter->base = rate.mhz;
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
	s64 doubted;

	if (!count || ages[0] > CHASSIS_SILENCE_MS * NSEC_PER_MSEC) {
		if (meter->phase == CHASSIS_SILENT ||
		    ktime_ms_delta(now, meter->since) > CHASSIS_SILENCE_MS) {
			chassis_meter_find(meter, CHASSIS_SILENT, now);
			chassis_meter_again(meter, now);
		}
		return;
	}

	if (meter->phase == CHASSIS_SILENT)
		meter->phase = CHASSIS_MEASURING;

	chassis_meter_glance(meter, ages, count, now);

	count = chassis_within(ages, count, ktime_sub(now, meter->since));
	if (meter->ticks++ % 2 && ktime_ms_delta(now, meter->since) >= CHASSIS_ENOUGH_MS)
		chassis_meter_measure(meter, ages, count, now);

	doubted = ktime_ms_delta(now, meter->confirmed);
	if (doubted > CHASSIS_NOISE_MS)
		chassis_meter_find(meter, CHASSIS_NOISY, now);
	else if (doubted > CHASSIS_DOUBT_MS && meter->phase == CHASSIS_STEADY)
		meter->phase = CHASSIS_MEASURING;
}
