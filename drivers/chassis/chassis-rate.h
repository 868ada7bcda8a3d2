/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef CHASSIS_RATE_H
#define CHASSIS_RATE_H

#include <linux/types.h>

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

struct chassis_rate chassis_estimate_rate(const u32 *ages, unsigned int count, u32 divider);

#endif
