// SPDX-License-Identifier: GPL-2.0-only
/* Groups the KB2512's changed registers into auto-increment bursts. No I/O. */

#include <linux/bitmap.h>
#include <linux/limits.h>

#include "kb2512.h"

/* The bytes that each burst costs besides its data: the slave address and the sub-address */
#define KB2512_BURST_OVERHEAD	2

/**
 * kb2512_plan_bursts - cover a set of registers with the fewest bytes on the wire
 * @dirty: a mask of the registers to send
 * @max_count: the most registers that the adapter takes in one burst
 * @bursts: receives the bursts, in ascending order
 *
 * If @max_count does not interfere, this bridges every gap of one or two registers. Otherwise
 * the best places to split depend on each other, so they are found by dynamic programming, from
 * the last changed register backwards. No burst runs past register 0F.
 *
 * Return: the number of bursts.
 */
unsigned int kb2512_plan_bursts(unsigned long dirty, unsigned int max_count,
				struct kb2512_burst bursts[KB2512_NUM_REGS])
{
	/*
	 * regs[] lists the changed registers. cost[i] is the fewest bytes that send regs[i] and
	 * all after it, and the first burst of that plan ends at regs[last[i]].
	 */
	u8 regs[KB2512_NUM_REGS], last[KB2512_NUM_REGS], cost[KB2512_NUM_REGS + 1];
	unsigned int reg, changed = 0, count = 0;

	for_each_set_bit(reg, &dirty, KB2512_NUM_REGS)
		regs[changed++] = reg;

	cost[changed] = 0;
	for (int i = changed - 1; i >= 0; i--) {
		cost[i] = U8_MAX;
		for (int j = i; j < changed && regs[j] - regs[i] < max_count; j++) {
			u8 bytes = KB2512_BURST_OVERHEAD + regs[j] - regs[i] + 1 + cost[j + 1];

			/* At the same cost, the longer burst saves a transfer. */
			if (bytes <= cost[i]) {
				cost[i] = bytes;
				last[i] = j;
			}
		}
	}

	for (unsigned int i = 0; i < changed; i = last[i] + 1) {
		bursts[count].first = regs[i];
		bursts[count].count = regs[last[i]] - regs[i] + 1;
		count++;
	}

	return count;
}
