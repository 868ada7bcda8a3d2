/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef CHASSIS_METER_H
#define CHASSIS_METER_H

#include <linux/ktime.h>

#include "chassis-policy.h"

/* How often chassis_meter_update() is to be called */
#define CHASSIS_TICK_MS		20
/* It looks at no edge that is older. */
#define CHASSIS_WINDOW_MS	300
/* No rate can be told from fewer edges. */
#define CHASSIS_MIN_EDGES	5

/**
 * struct chassis_rate - what a run of edges says
 * @millihz: the rate in millihertz, or 0 if the edges keep to none
 * @error_permille: by how many thousandths it may be too high
 * @exact: hardly any edge was late
 * @reliable: there are too many for lost edges to have made it a fraction of the truth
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
 * struct chassis_meter - what is known of one sync signal
 * @divider: how many pulses make one edge
 * @limits: the rates that the chassis takes
 * @state: a fault lasts until the signal is steady or silent
 * @millihz: the last rate that was measured; 0 without sync or after a fault
 * @error_permille: that rate's, in thousandths; 0 once the signal has changed
 * @refused: the last finding was that the chassis cannot take the signal
 * @has_result: there has been a finding since the start
 * @base_millihz: the rate from which a change counts, or 0
 * @previous_millihz: the last estimate from the whole window
 * @was_high: the last glance showed a rate that is too high
 * @was_changed: it showed a change
 * @ticks: counts the updates
 * @signal_since: older edges are of another signal
 * @confirmed_at: when the edges began, or last kept to a rate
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
