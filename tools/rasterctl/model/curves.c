// SPDX-License-Identifier: GPL-2.0-only
/* Converts the chips' codes to volts, currents and percentages, by the data sheets' curves. */

#include <string.h>

#include "model/curves.h"

/* Maps code 0 to -1, the middle code to 0 and @max to 1, as the data sheets tabulate DACs. */
static double code_to_bipolar(int code, int max)
{
	int middle = (max + 1) / 2;

	return (double)(code - middle) / (code < middle ? middle : max - middle);
}

/*
 * Returns the fraction of the full swing that a contrast code gives. The data sheet's step size and
 * decibel figures both imply a straight line. Its 1.12 Vpp at 80h contradicts them.
 */
double contrast_ratio(int code)
{
	return code / 255.0;
}

/* Returns the output swing at full contrast: 1.33, 2.65 and 4.2 Vpp at codes 00h, 80h and FFh. */
double gain_vpp(int code)
{
	double x = code_to_bipolar(code, 255);

	return 2.65 + x * (x < 0 ? 2.65 - 1.33 : FULL_SWING_VPP - 2.65);
}

double black_volts(int code)
{
	return 1 + 0.0625 * code;
}

double cutoff_ua(int code)
{
	return 2.11 * code;
}

double cutoff_brightness_ua(int code)
{
	return 0.703 * code;
}

double deflection_value(enum kb2512_field field, int code)
{
	/*
	 * From the data sheet's Tables 9, 11 and 13: the values at code 0 and at the highest code.
	 * With has_middle, the middle code gives the value halfway between them.
	 */
	static const struct {
		double first, last;
		bool has_middle;
	} ends[KB2512_NUM_FIELDS] = {
		[KB2512_H_DUTY] = { 60, 30 },
		[KB2512_H_POSITION] = { 10, -10, true },
		[KB2512_FREE_RUN_FREQUENCY] = { 1.3, 0.8 },
		[KB2512_H_MOIRE] = { 0, 100 },
		[KB2512_B_PLUS] = { 4.8 * 0.8, 4.8 * 1.2, true },
		[KB2512_V_SIZE] = { 2.25, 3.75, true },
		[KB2512_V_POSITION] = { 3.2, 3.8, true },
		[KB2512_S_CORRECTION] = { 0, 4 },
		[KB2512_C_CORRECTION] = { -3, 3, true },
		[KB2512_KEYSTONE] = { -0.65, 0.65, true },
		[KB2512_PINCUSHION] = { 0, 1.7, true },
		[KB2512_CORNER] = { -1.7, 1.7, true },
		[KB2512_V_MOIRE] = { 0, 6 },
		[KB2512_PIN_BALANCE] = { -1.4, 1.4, true },
		[KB2512_PARALLELOGRAM] = { -1.4, 1.4, true },
		[KB2512_V_FOCUS] = { 0, 1, true },
	};
	int max = kb2512_fields[field].max;
	double part = ends[field].has_middle ? (1 + code_to_bipolar(code, max)) / 2 :
					       (double)code / max;

	return ends[field].first + part * (ends[field].last - ends[field].first);
}

double add8502_tap_mv(const struct add8502_config *config, int upper, int lower, unsigned int tap)
{
	return add8502_level_uv(config->vdd_uv, upper, lower, tap) / 1000.0;
}

/* Returns the configuration of a standard ADD8502: a 5 V supply and the taps of the -000 mask. */
struct add8502_config add8502_nominal_config(void)
{
	struct add8502_config config = { .vdd_uv = ADD8502_NOMINAL_VDD_UV };

	memcpy(config.taps, add8502_default_taps, sizeof(config.taps));

	return config;
}

struct dac_span add8502_dac_span(const struct add8502_config *config, int upper, int lower)
{
	double top = add8502_tap_mv(config, upper, lower, ADD8502_STRING_STEPS);
	double bottom = add8502_tap_mv(config, upper, lower, 0);

	return (struct dac_span){ (top + bottom) / 2, top - bottom };
}
