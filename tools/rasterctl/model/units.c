// SPDX-License-Identifier: GPL-2.0-only
/* Formats a KA2504 or KB2512 code as a physical value with its unit. */

#include <math.h>
#include <stdio.h>

#include "model/curves.h"
#include "model/units.h"

/*
 * Formats a KA2504 code. Contrast and the gains are in decibels, each with the other at its
 * maximum, as the data sheet gives them.
 */
void amplifier_units(enum ka2504_field field, int val, char text[UNITS_SIZE])
{
	double vpp = field == KA2504_CONTRAST ? FULL_SWING_VPP * contrast_ratio(val) :
						gain_vpp(val);

	switch (field) {
	case KA2504_BRIGHTNESS:
		snprintf(text, UNITS_SIZE, "%.2f V", black_volts(val));
		break;
	case KA2504_CUTOFF_BRIGHTNESS:
		snprintf(text, UNITS_SIZE, "%.0f uA", cutoff_brightness_ua(val));
		break;
	case KA2504_RED_CUTOFF ... KA2504_BLUE_CUTOFF:
		snprintf(text, UNITS_SIZE, "%.0f uA", cutoff_ua(val));
		break;
	default:
		snprintf(text, UNITS_SIZE, "%.1f dB", vpp ? 20 * log10(vpp / INPUT_VPP) : -30);
	}
}

void deflection_units(enum kb2512_field field, int val, char text[UNITS_SIZE])
{
	static const struct {
		int decimals;
		bool sign;
		const char *unit;
	} units[KB2512_NUM_FIELDS] = {
		[KB2512_H_DUTY] = { 1, false, "% duty" },
		[KB2512_H_POSITION] = { 1, true, "% of a line" },
		[KB2512_FREE_RUN_FREQUENCY] = { 3, false, "x F0" },
		[KB2512_H_MOIRE] = { 0, false, "% of full" },
		[KB2512_B_PLUS] = { 2, false, "V reference" },
		[KB2512_V_SIZE] = { 2, false, "Vpp" },
		[KB2512_V_POSITION] = { 3, false, "V" },
		[KB2512_S_CORRECTION] = { 2, false, "%" },
		[KB2512_C_CORRECTION] = { 2, true, "%" },
		[KB2512_KEYSTONE] = { 2, true, "Vpp" },
		[KB2512_PINCUSHION] = { 2, false, "Vpp" },
		[KB2512_CORNER] = { 2, true, "Vpp" },
		[KB2512_V_MOIRE] = { 1, false, "mV" },
		[KB2512_PIN_BALANCE] = { 2, true, "% of a line" },
		[KB2512_PARALLELOGRAM] = { 2, true, "% of a line" },
		[KB2512_V_FOCUS] = { 2, false, "Vpp" },
	};

	snprintf(text, UNITS_SIZE, units[field].sign ? "%+.*f %s" : "%.*f %s",
		 units[field].decimals, deflection_value(field, val), units[field].unit);
}
