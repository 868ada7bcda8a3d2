/* SPDX-License-Identifier: GPL-2.0-only */
/* The types and pure functions that measure a sync signal from the times of its edges. */

#ifndef CHASSIS_METER_H
#define CHASSIS_METER_H

#include <linux/ktime.h>

#include "chassis-limits.h"

/* How often chassis_meter_update() is to be called */
#define CHASSIS_TICK_MS		20
/* The measuring window: chassis_meter_update() uses no edge that is older than this. */
#define CHASSIS_WINDOW_MS	300
/* A rate cannot be estimated from fewer edges than this. */
#define CHASSIS_MIN_EDGES	5

/**
 * struct chassis_rate - a rate that was estimated from a series of edges
 * @millihz: the rate, or 0 if the edges have no regular rate
 * @error_permille: by how many thousandths the rate may be too high
 * @exact: hardly any edge was timed late
 * @reliable: the edges are exact, and so many that lost ones cannot have made the estimate a
 *	fraction of the true rate
 */
struct chassis_rate {
	u32 millihz;
	u32 error_permille;
	bool exact;
	bool reliable;
};

enum chassis_meter_state {
	CHASSIS_SILENT,
	CHASSIS_MEASURING,
	CHASSIS_STEADY,
	CHASSIS_NOISY,
	CHASSIS_TOO_FAST,
};

/**
 * struct chassis_meter - what is known about one sync signal
 * @divider: how many sync pulses make one edge at the input
 * @limits: the rates that the chassis accepts
 * @state: what the edges show. CHASSIS_NOISY and CHASSIS_TOO_FAST are faults, which last until
 *	the signal is steady or silent.
 * @millihz: the last rate that was measured; 0 without sync or after a fault
 * @error_permille: by how many thousandths @millihz may be too high; 0 once the signal has
 *	changed
 * @refused: the last result was that the chassis cannot accept the signal
 * @has_result: there has been a result since chassis_meter_start()
 * @base_millihz: the rate against which a change of signal is detected, or 0
 * @previous_millihz: the last estimate from the whole window
 * @was_high: the last quick check showed a rate that is too high
 * @was_changed: the last quick check showed a change of rate
 * @ticks: counts the updates
 * @signal_since: when the present signal began; older edges belong to another signal
 * @confirmed_at: when the edges began, or last showed a regular rate
 */
struct chassis_meter {
	u32 divider;
	struct chassis_limits limits;

	enum chassis_meter_state state;
	u32 millihz;
	u32 error_permille;
	bool refused;
	bool has_result;
	u32 base_millihz;
	u32 previous_millihz;
	bool was_high;
	bool was_changed;
	unsigned int ticks;
	ktime_t signal_since;
	ktime_t confirmed_at;
};

/* chassis-rate.c */
struct chassis_rate chassis_estimate_rate(const u32 *ages, unsigned int count, u32 divider);

/* chassis-meter.c */
void chassis_meter_start(struct chassis_meter *meter, ktime_t now);
void chassis_meter_discard_edges(struct chassis_meter *meter, ktime_t now);
void chassis_meter_overrun(struct chassis_meter *meter, ktime_t now);
void chassis_meter_update(struct chassis_meter *meter, const u32 *ages, unsigned int count,
			  ktime_t now);

#endif
