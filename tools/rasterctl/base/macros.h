/* SPDX-License-Identifier: GPL-2.0-only */
/* What the kernel has in its own headers, and the C library lacks. */

#ifndef RASTERCTL_MACROS_H
#define RASTERCTL_MACROS_H

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define __printf(a, b)		__attribute__((__format__(printf, a, b)))

static inline double clamp(double val, double low, double high)
{
	return val < low ? low : val > high ? high : val;
}

#endif
