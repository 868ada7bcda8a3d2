// SPDX-License-Identifier: GPL-2.0-only
/* The ADD8502's transfer function. Like the fields, a program can compile it. */

#include "add8502-levels.h"

/* Table V: the -000 mask */
const __u32 add8502_default_taps[ADD8502_NUM_TAPS] = {
	450, 271, 203, 137, 3,
	31, 215, 290, 367, 509,
};

/*
 * Equations 1 to 3 as one fraction of VDD, rounded once. Tap 512 is DAC A's
 * own output and tap 0 is DAC B's.
 */
__u32 add8502_level_uv(__u32 vdd_uv, unsigned int upper, unsigned int lower, unsigned int tap)
{
	const __u32 whole = 2 * ADD8502_DAC_STEPS * ADD8502_STRING_STEPS;
	__u64 part = (ADD8502_DAC_STEPS + upper) * tap + lower * (ADD8502_STRING_STEPS - tap);

	/* The divisor is a power of two, so 32-bit kernels need no helper. */
	return (part * vdd_uv + whole / 2) / whole;
}
