/* SPDX-License-Identifier: GPL-2.0-only */
/* The ADD8502's resistor string and output voltages. User-space programs compile this too. */

#ifndef ADD8502_LEVELS_H
#define ADD8502_LEVELS_H

#include "add8502-fields.h"

#define ADD8502_NOMINAL_VDD_UV	5000000
#define ADD8502_STRING_STEPS	512
#define ADD8502_TAPS_PER_SET	5
/* Arrays of taps hold VP0 to VP4, then VN0 to VN4. */
#define ADD8502_NUM_TAPS	(2 * ADD8502_TAPS_PER_SET)

extern const __u32 add8502_default_taps[ADD8502_NUM_TAPS];

__u32 add8502_level_uv(__u32 vdd_uv, unsigned int upper, unsigned int lower, unsigned int tap);

#endif
