// SPDX-License-Identifier: GPL-2.0-only
/* Compares a rate with the board's limits and S-capacitor bands. No I/O and no clock. */

#include <linux/units.h>

#include "chassis-limits.h"

/*
 * How far beyond a limit a rate may be. A source that is 1 % off is accepted. Once accepted, it
 * is refused only after it has drifted further by more than any error of measurement.
 */
#define CHASSIS_ACCEPT_PERMILLE		11
#define CHASSIS_REFUSE_PERMILLE		16

/* A band is kept up to the first of these beyond its ends, unless the rate jumps by the second. */
#define CHASSIS_BAND_PERMILLE	10
#define CHASSIS_JUMP_PERMILLE		30

/* Returns whether @rate is more than @permille thousandths above @other. */
bool chassis_rate_exceeds(u32 rate, u32 other, unsigned int permille)
{
	return (u64)rate * 1000 > (u64)other * (1000 + permille);
}

/* Returns whether either rate is more than @permille thousandths above the other. */
bool chassis_rates_differ(u32 rate, u32 other, unsigned int permille)
{
	return chassis_rate_exceeds(rate, other, permille) ||
	       chassis_rate_exceeds(other, rate, permille);
}

/*
 * Returns whether a rough estimate proves that the rate is above the upper limit. The estimate
 * may be too high by @error_permille, and too low by any amount.
 */
bool chassis_rate_too_high(const struct chassis_limits *limits, u32 millihz,
			   unsigned int error_permille)
{
	return limits->max &&
	       chassis_rate_exceeds(millihz, limits->max, CHASSIS_REFUSE_PERMILLE + error_permille);
}

/* Returns whether a rate is outside @limits, with hysteresis; @refused is the previous answer. */
bool chassis_refuses_rate(const struct chassis_limits *limits, u32 millihz, bool refused)
{
	unsigned int slack = refused ? CHASSIS_ACCEPT_PERMILLE : CHASSIS_REFUSE_PERMILLE;

	return limits->max && (chassis_rate_exceeds(millihz, limits->max, slack) ||
			       chassis_rate_exceeds(limits->min, millihz, slack));
}

/* Returns whether a rate is in @band, or within CHASSIS_BAND_PERMILLE of it. */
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
 * Returns the band for the line rate @millihz. @band is the present one, which was picked for
 * @last_millihz. Hysteresis applies only to a rate that drifts. A new signal gets none, or its
 * geometry would depend on which signal came before it.
 */
int chassis_pick_band(const struct chassis_bands *bands, u32 millihz, int band, u32 last_millihz)
{
	if (band != RASTER_NO_BAND &&
	    !chassis_rates_differ(millihz, last_millihz, CHASSIS_JUMP_PERMILLE) &&
	    chassis_near_band(bands, band, millihz))
		return band;

	/* Round to the hertz, so that the last digit cannot decide for a rate at a band's start. */
	for (band = bands->count - 1; band > 0; band--) {
		if (millihz + MILLI / 2 >= bands->at[band].from_hz * MILLI)
			break;
	}

	return band;
}
