// SPDX-License-Identifier: GPL-2.0-only
/* Which rates a chassis takes, and with which capacitors. No I/O and no clock. */

#include <linux/units.h>

#include "chassis-policy.h"

/*
 * In thousandths beyond a limit. A source that is 1 % off is let in, and one that
 * is in must drift further than any measurement errs to be put out again.
 */
#define CHASSIS_ACCEPT_PERMILLE		11
#define CHASSIS_REFUSE_PERMILLE		16

/* A band is kept this far beyond its ends, unless the rate jumps by CHASSIS_JUMP_PERMILLE. */
#define CHASSIS_BAND_PERMILLE	10
#define CHASSIS_JUMP_PERMILLE		30

/* Whether @rate is more than so many @permille above @other */
bool chassis_rate_exceeds(u32 rate, u32 other, unsigned int permille)
{
	return (u64)rate * 1000 > (u64)other * (1000 + permille);
}

bool chassis_rates_differ(u32 rate, u32 other, unsigned int permille)
{
	return chassis_rate_exceeds(rate, other, permille) ||
	       chassis_rate_exceeds(other, rate, permille);
}

/* For a rate that may be too high by @error_permille thousandths, and too low by any amount */
bool chassis_rate_too_high(const struct chassis_limits *limits, u32 millihz,
			   unsigned int error_permille)
{
	return limits->max &&
	       chassis_rate_exceeds(millihz, limits->max, CHASSIS_REFUSE_PERMILLE + error_permille);
}

/* @refused is the last answer. */
bool chassis_refuses_rate(const struct chassis_limits *limits, u32 millihz, bool refused)
{
	unsigned int slack = refused ? CHASSIS_ACCEPT_PERMILLE : CHASSIS_REFUSE_PERMILLE;

	return limits->max && (chassis_rate_exceeds(millihz, limits->max, slack) ||
			       chassis_rate_exceeds(limits->min, millihz, slack));
}

static bool chassis_near_band(const struct chassis_bands *bands, int band, u32 millihz)
{
	if (band &&
	    chassis_rate_exceeds(bands->at[band].from_hz * MILLI, millihz, CHASSIS_BAND_PERMILLE))
		return false;

	return band == bands->count - 1 ||
	       !chassis_rate_exceeds(millihz, bands->at[band + 1].from_hz * MILLI,
				     CHASSIS_BAND_PERMILLE);
}

/*
 * @band was picked for @last_millihz. Hysteresis is for a rate that wavers. A new signal
 * gets none, or its geometry would depend on which signal came before it.
 */
int chassis_pick_band(const struct chassis_bands *bands, u32 millihz, int band, u32 last_millihz)
{
	if (band != CHASSIS_NO_BAND &&
	    !chassis_rates_differ(millihz, last_millihz, CHASSIS_JUMP_PERMILLE) &&
	    chassis_near_band(bands, band, millihz))
		return band;

	/* To the hertz, so that a source at a band's very start does not hang on the last digit */
	for (band = bands->count - 1; band > 0; band--) {
		if (millihz + MILLI / 2 >= bands->at[band].from_hz * MILLI)
			break;
	}

	return band;
}
