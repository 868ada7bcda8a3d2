// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <stdlib.h>

#include "tube.h"

double tube_between(struct made_tube *tube, double low, double high)
{
	return low + (high - low) * erand48(tube->seed);
}

/* The KA2504's sheet: 1.33 to 4.2 Vpp */
static double swing(const struct made_tube *tube, int gain)
{
	double part = gain / 255.0;

	return tube->contrast * (1.33 + 2.87 * (part - tube->bow * part * (1 - part)));
}

/* Around EBU phosphors, and 80 cd/m2 of D65 at the middle codes before the guns have aged */
void tube_make(struct made_tube *tube, unsigned int seed)
{
	static const double colours[3][2] = { { 0.64, 0.33 }, { 0.29, 0.60 }, { 0.15, 0.06 } };
	static const double candelas[3] = { 17.8, 56.5, 5.7 };
	double gamma, volts_per_code;

	*tube = (struct made_tube){ .seed = { 0x330e, seed * 40503, seed } };
	tube->contrast = tube_between(tube, 0.5, 0.9);
	tube->bow = tube_between(tube, 0, 0.25);
	tube->sag = tube_between(tube, 0, 0.05);
	tube->room = tube_between(tube, 0, 0.05);
	tube->noise = tube_between(tube, 0.001, 0.005);
	tube->floor = tube_between(tube, 0.001, 0.005);
	gamma = tube_between(tube, 2.0, 2.8);
	/* On one monitor in four, more current makes the picture darker. */
	volts_per_code = tube_between(tube, 0.002, 0.005) * (seed % 4 ? 1 : -1);

	for (int i = 0; i < 3; i++) {
		struct made_gun *gun = &tube->guns[i];

		gun->colour[0] = colours[i][0] + tube_between(tube, -0.015, 0.015);
		gun->colour[1] = colours[i][1] + tube_between(tube, -0.01, 0.01);
		gun->gamma = gamma + tube_between(tube, -0.05, 0.05);
		gun->yield = candelas[i] * tube_between(tube, 0.7, 1.3) /
			     pow(swing(tube, 128), gun->gamma);
		gun->volts_per_code = volts_per_code * tube_between(tube, 0.9, 1.1);
		gun->threshold = gun->volts_per_code * tube_between(tube, 128 - 40, 128 + 40);
	}
}

void tube_light(const struct made_tube *tube, const int codes[6], int percent, double xyz[3])
{
	double dimming;

	xyz[0] = 1.05 * tube->room;
	xyz[1] = tube->room;
	xyz[2] = 0.5 * tube->room;

	for (int i = 0; i < 3; i++) {
		const struct made_gun *gun = &tube->guns[i];
		double volts = swing(tube, codes[i]) * percent / 100 +
			       gun->volts_per_code * codes[3 + i] - gun->threshold;
		double luminance = volts > 0 ? gun->yield * pow(volts, gun->gamma) : 0;

		xyz[0] += luminance * gun->colour[0] / gun->colour[1];
		xyz[1] += luminance;
		xyz[2] += luminance * (1 - gun->colour[0] - gun->colour[1]) / gun->colour[1];
	}

	dimming = 1 + tube->sag * xyz[1] / 80;
	for (int i = 0; i < 3; i++)
		xyz[i] /= dimming;
}

static double gaussian(struct made_tube *tube)
{
	double radius = sqrt(-2 * log(1 - erand48(tube->seed)));

	return radius * cos(2 * M_PI * erand48(tube->seed));
}

/* X, Y and Z each have noise of their own, which is the hardest kind for a colour. */
void tube_read(struct made_tube *tube, const int codes[6], int percent, double xyz[3])
{
	tube_light(tube, codes, percent, xyz);
	for (int i = 0; i < 3; i++) {
		xyz[i] *= 1 + tube->noise * gaussian(tube);
		xyz[i] = fmax(xyz[i] + tube->floor * gaussian(tube), 0);
	}
}

/* The true distance in u'v' from the colour x, y */
double tube_error(const struct made_tube *tube, const int codes[6], int percent, double x, double y)
{
	double xyz[3], divisor;

	tube_light(tube, codes, percent, xyz);
	divisor = xyz[0] + 15 * xyz[1] + 3 * xyz[2];

	return hypot(4 * xyz[0] / divisor - 4 * x / (x + 15 * y + 3 * (1 - x - y)),
		     9 * xyz[1] / divisor - 9 * y / (x + 15 * y + 3 * (1 - x - y)));
}
