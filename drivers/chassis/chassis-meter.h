/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef CHASSIS_METER_H
#define CHASSIS_METER_H

#include <linux/ktime.h>

#include "chassis-policy.h"

/* How often chassis_meter_update() is to be called */
#define CHASSIS_TICK_MS		20
/* It looks at no edge that is older. */
#define CHASSIS_WINDOW_MS	300

enum chassis_phase {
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
 * @phase: a fault lasts until the signal is steady or silent
 * @mhz: the last rate that was measured; 0 without sync or after a fault
 * @doubt: that rate's, in thousandths; 0 once the signal has changed
 * @refused: the last finding was that the chassis cannot take the signal
 * @looked: there has been a finding since the start
 * @base: the rate from which a change counts, or 0
 * @previous: the last estimate from the whole window
 * @was_high: the last glance showed a rate that is too high
 * @had_moved: it showed a change
 * @ticks: counts the updates
 * @since: older edges are of another signal
 * @confirmed: when the edges began, or last kept to a rate
 */
struct chassis_meter {
	u32 divider;
	struct chassis_limits limits;

	enum chassis_phase phase;
	u32 mhz;
	u32 doubt;
	bool refused;
	bool looked;
	u32 base;
	u32 previous;
	bool was_high;
	bool had_moved;
	unsigned int ticks;
	ktime_t since;
	ktime_t confirmed;
};

void chassis_meter_start(struct chassis_meter *meter, ktime_t now);
void chassis_meter_again(struct chassis_meter *meter, ktime_t now);
void chassis_meter_overrun(struct chassis_meter *meter, ktime_t now);
void chassis_meter_update(struct chassis_meter *meter, const u32 *ages, unsigned int count,
			  ktime_t now);

#endif
