// SPDX-License-Identifier: GPL-2.0-only
/*
 * Up to the Pi 4, the DPI clock is one of two fixed rates, divided by a number from 1 to below 16.
 * The kernel takes whichever comes nearest, and reports no error however far off that is.
 */

#include <math.h>

#include "base/device-tree.h"
#include "base/macros.h"
#include "display/pixel-clock.h"

/* The divisor has 4 whole bits and 8 bits of fraction. */
#define DIVISOR_ONE	256
#define DIVISOR_MAX	4095
/* More than one step of the divisor */
#define MAX_ROUNDING	0.005

static const struct {
	const char *compatible;
	double parents_hz[2];
} processors[] = {
	{ "brcm,bcm283[567]", { 19.2e6, 500e6 } },
	{ "brcm,bcm2711", { 54e6, 750e6 } },
};

static struct pixel_clock divide(double parent_hz, double wanted_hz)
{
	long divisor = clamp(floor(parent_hz * DIVISOR_ONE / wanted_hz), DIVISOR_ONE, DIVISOR_MAX);
	double hz = parent_hz * DIVISOR_ONE / divisor;

	return (struct pixel_clock){ hz, fabs(hz / wanted_hz - 1) > MAX_ROUNDING,
				     divisor % DIVISOR_ONE };
}

/* Any other board, such as a Pi 5, is taken to make every rate. */
struct pixel_clock dpi_pixel_clock(double wanted_hz)
{
	for (size_t i = 0; i < ARRAY_SIZE(processors); i++) {
		struct pixel_clock low = divide(processors[i].parents_hz[0], wanted_hz);
		struct pixel_clock high = divide(processors[i].parents_hz[1], wanted_hz);

		if (dt_is_compatible(DEVICE_TREE, processors[i].compatible))
			return fabs(high.hz - wanted_hz) < fabs(low.hz - wanted_hz) ? high : low;
	}

	return (struct pixel_clock){ wanted_hz };
}
