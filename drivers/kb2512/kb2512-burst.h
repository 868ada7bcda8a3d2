/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef KB2512_BURST_H
#define KB2512_BURST_H

#include <linux/types.h>

#include "kb2512-fields.h"

struct kb2512_burst {
	u8 first;
	u8 count;
};

unsigned int kb2512_plan_bursts(unsigned long dirty, unsigned int max_count,
				struct kb2512_burst bursts[KB2512_NUM_REGS]);

#endif
