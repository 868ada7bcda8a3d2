// SPDX-License-Identifier: GPL-2.0-only
/* Which rates a chassis takes, and with which capacitors. No I/O and no clock. */

#include <linux/units.h>

#include "chassis-policy.h"

/*
 * In thousandths beyond a limit. A source that is 1 % off is let in, and one that
 * is in must drift further than any measurement errs to be put out again.
 */
#define CHASSIS_LET_IN		11
#define CHASSIS_PUT_OUT		16

/* A band is kept this far beyond its ends, unless the rate jumps by CHASSIS_JUMP. */
#define CHASSIS_BAND_SLACK	10
#define CHASSIS_JUMP		30

/* Whether @rate is more than so many @thousandths above @other */
bool chassis_above(u32 rate, u32 other, unsigned int thousandths)
{
	return (u64)rate * 1000 > (u64)other * (1000 + thousandths);
}

bool chassis_apart(u32 rate, u32 other, unsigned int thousandths)
{
	return chassis_above(rate, other, thousandths) || chassis_above(other, rate, thousandths);
}

/* For a rate that may be too high by @doubt thousandths, and too low by any amount */
bool chassis_too_high(const struct chassis_limits *limits, u32 mhz, unsigned int doubt)
{
	return limits->max && chassis_above(mhz, limits->max, CHASSIS_PUT_OUT + doubt);
}

/* @refused is the last answer. */
bool chassis_refuses(const struct chassis_limits *limits, u32 mhz, bool refused)
{
	unsigned int slack = refused ? CHASSIS_LET_IN : CHASSIS_PUT_OUT;

	return limits->max &&
	       (chassis_above(mhz, limits->max, slack) || chassis_above(limits->min, mhz, slack));
}

static bool chassis_near_band(const struct chassis_bands *bands, int band, u32 mhz)
{
	if (band && chassis_above(bands->at[band].from_hz * MILLI, mhz, CHASSIS_BAND_SLACK))
		return false;

	return band == bands->count - 1 ||
	       !chassis_above(mhz, bands->at[band + 1].from_hz * MILLI, CHASSIS_BAND_SLACK);
}

/*
 * @band was picked for @last_mhz. Hysteresis is for a rate that wavers. A new signal
 * gets none, or its geometry would depend on which signal came before it.
 */
int chassis_pick_band(const struct chassis_bands *bands, u32 mhz, int band, u32 last_mhz)
{
	if (band != CHASSIS_NO_BAND && !chassis_apart(mhz, last_mhz, CHASSIS_JUMP) &&
	    chassis_near_band(bands, band, mhz))
		return band;

	/* To the hertz, so that a source at a band's very start does not hang on the last digit */
	for (band = bands->count - 1; band > 0; band--) {
		if (mhz + MILLI / 2 >= bands->at[band].from_hz * MILLI)
			break;
	}

	return band;
}
