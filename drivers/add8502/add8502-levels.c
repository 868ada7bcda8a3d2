// SPDX-License-Identifier: GPL-2.0-only
/* Calculates the ADD8502's output voltages. User-space programs compile this too. */

#include "add8502-levels.h"

/* The tap points of the -000 mask option, from data sheet Table V */
const __u32 add8502_default_taps[ADD8502_NUM_TAPS] = {
	450, 271, 203, 137, 3,
	31, 215, 290, 367, 509,
};

/*
 * Returns the voltage at @tap in microvolts, for the DAC codes @upper and @lower. Tap 512 is
 * DAC A's own output and tap 0 is DAC B's. This combines the data sheet's equations 1 to 3 into
 * one fraction of VDD, so that it rounds only once.
 */
__u32 add8502_level_uv(__u32 vdd_uv, unsigned int upper, unsigned int lower, unsigned int tap)
{
	const __u32 whole = 2 * ADD8502_DAC_STEPS * ADD8502_STRING_STEPS;
	__u64 part = (ADD8502_DAC_STEPS + upper) * tap + lower * (ADD8502_STRING_STEPS - tap);

	/* The divisor is a power of two, so 32-bit kernels need no 64-bit division helper. */
	return (part * vdd_uv + whole / 2) / whole;
}
