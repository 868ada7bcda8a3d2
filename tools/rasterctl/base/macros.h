/* SPDX-License-Identifier: GPL-2.0-only */
/* Helpers that the kernel's headers have and the C library lacks. */

#ifndef RASTERCTL_MACROS_H
#define RASTERCTL_MACROS_H

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define __printf(a, b)		__attribute__((__format__(printf, a, b)))

static inline double clamp(double val, double low, double high)
{
	if (val < low)
		return low;

	return val > high ? high : val;
}

#endif
