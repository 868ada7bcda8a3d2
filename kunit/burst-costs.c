// SPDX-License-Identifier: GPL-2.0-only
/* A brute-force reference for the KB2512 driver's burst planner. */

#include <linux/minmax.h>
#include <linux/slab.h>

#include "sheets.h"

/*
 * Returns a table of the fewest bytes that write each set of KB2512 registers, indexed by the
 * set's bit mask; or NULL without memory. The caller frees it with kvfree().
 *
 * The first pass finds the cost of writing exactly each set, and the second gives each set the
 * cost of its cheapest superset. A burst costs two address bytes, and holds up to @max_count
 * registers.
 */
u8 *sheet_burst_costs(unsigned int max_count)
{
	u8 *cost = kvzalloc(1 << 16, GFP_KERNEL);

	if (!cost)
		return NULL;

	for (unsigned int set = 0; set < 1 << 16; set++) {
		unsigned int run = 0, bytes = 0;

		for (int reg = 0; reg < 16; reg++) {
			if (set >> reg & 1)
				bytes += run++ % max_count ? 1 : 3;
			else
				run = 0;
		}
		cost[set] = bytes;
	}

	for (int reg = 0; reg < 16; reg++) {
		for (unsigned int set = 0; set < 1 << 16; set++)
			cost[set] = min(cost[set], cost[set | 1 << reg]);
	}

	return cost;
}
