/* SPDX-License-Identifier: GPL-2.0-only */
/* The chassis's rate limits and S-capacitor bands, and the pure functions that apply them. */

#ifndef CHASSIS_LIMITS_H
#define CHASSIS_LIMITS_H

#include <linux/types.h>

#include "raster-monitor.h"

#define CHASSIS_MAX_BANDS	16

/* The rates that the chassis accepts, in millihertz; both are 0 if the board gives no limits. */
struct chassis_limits {
	u32 min;
	u32 max;
};

/*
 * One S-capacitor band: from the line rate @from_hz up, the switches in the mask @closed
 * conduct.
 */
struct chassis_band {
	u32 from_hz;
	u32 closed;
};

/* The bands, in order of rising rate. The first also covers every rate below it. */
struct chassis_bands {
	struct chassis_band at[CHASSIS_MAX_BANDS];
	int count;
};

bool chassis_rate_exceeds(u32 rate, u32 other, unsigned int permille);
bool chassis_rates_differ(u32 rate, u32 other, unsigned int permille);
bool chassis_rate_too_high(const struct chassis_limits *limits, u32 millihz,
			   unsigned int error_permille);
bool chassis_refuses_rate(const struct chassis_limits *limits, u32 millihz, bool refused);
int chassis_pick_band(const struct chassis_bands *bands, u32 millihz, int band, u32 last_millihz);

#endif
