// SPDX-License-Identifier: GPL-2.0-only
/* Computes the light of a simulated CRT, and a noisy colorimeter's readings of it. */

#include <math.h>
#include <stdlib.h>

#include "tube.h"

/* Returns a random number from @low to @high. */
static double random_between(struct simulated_tube *tube, double low, double high)
{
	return low + (high - low) * erand48(tube->seed);
}

/* Returns the amplifier's output swing, which the KA2504's data sheet gives as 1.33 to 4.2 Vpp. */
static double output_swing(const struct simulated_tube *tube, int gain)
{
	double part = gain / 255.0;

	return tube->contrast * (1.33 + 2.87 * (part - tube->gain_curvature * part * (1 - part)));
}

/*
 * Creates a random tube from @seed. Its phosphors are close to the EBU ones. At the middle codes it
 * would give 80 cd/m2 of D65, but each gun's yield and cut-off are off by a random amount.
 */
void tube_make(struct simulated_tube *tube, unsigned int seed)
{
	static const double colours[3][2] = { { 0.64, 0.33 }, { 0.29, 0.60 }, { 0.15, 0.06 } };
	static const double candelas[3] = { 17.8, 56.5, 5.7 };
	double gamma, volts_per_code;

	*tube = (struct simulated_tube){ .seed = { 0x330e, seed * 40503, seed } };
	tube->contrast = random_between(tube, 0.5, 0.9);
	tube->gain_curvature = random_between(tube, 0, 0.25);
	tube->sag = random_between(tube, 0, 0.05);
	tube->room_light = random_between(tube, 0, 0.05);
	tube->noise = random_between(tube, 0.001, 0.005);
	tube->noise_floor = random_between(tube, 0.001, 0.005);
	gamma = random_between(tube, 2.0, 2.8);
	/* On one monitor in four, a higher cut-off code makes the picture darker. */
	volts_per_code = random_between(tube, 0.002, 0.005) * (seed % 4 ? 1 : -1);

	for (int i = 0; i < 3; i++) {
		struct simulated_gun *gun = &tube->guns[i];

		gun->colour[0] = colours[i][0] + random_between(tube, -0.015, 0.015);
		gun->colour[1] = colours[i][1] + random_between(tube, -0.01, 0.01);
		gun->gamma = gamma + random_between(tube, -0.05, 0.05);
		gun->yield = candelas[i] * random_between(tube, 0.7, 1.3) /
			     pow(output_swing(tube, 128), gun->gamma);
		gun->volts_per_code = volts_per_code * random_between(tube, 0.9, 1.1);
		gun->threshold = gun->volts_per_code * random_between(tube, 128 - 40, 128 + 40);
	}
}

/*
 * Computes the true light, without noise, of a grey of @percent at the gains and cut-offs @codes.
 */
void tube_light(const struct simulated_tube *tube, const int codes[6], int percent, double xyz[3])
{
	double dimming;

	xyz[0] = 1.05 * tube->room_light;
	xyz[1] = tube->room_light;
	xyz[2] = 0.5 * tube->room_light;

	for (int i = 0; i < 3; i++) {
		const struct simulated_gun *gun = &tube->guns[i];
		double volts = output_swing(tube, codes[i]) * percent / 100 +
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

static double gaussian(struct simulated_tube *tube)
{
	double radius = sqrt(-2 * log(1 - erand48(tube->seed)));

	return radius * cos(2 * M_PI * erand48(tube->seed));
}

/* Simulates a reading. X, Y and Z get independent noise, which disturbs the colour most. */
void tube_read(struct simulated_tube *tube, const int codes[6], int percent, double xyz[3])
{
	tube_light(tube, codes, percent, xyz);
	for (int i = 0; i < 3; i++) {
		xyz[i] *= 1 + tube->noise * gaussian(tube);
		xyz[i] = fmax(xyz[i] + tube->noise_floor * gaussian(tube), 0);
	}
}

/* Returns the distance in u'v' between the tube's true colour and the colour @x, @y. */
double tube_error(const struct simulated_tube *tube, const int codes[6], int percent, double x,
		  double y)
{
	double xyz[3], divisor;

	tube_light(tube, codes, percent, xyz);
	divisor = xyz[0] + 15 * xyz[1] + 3 * xyz[2];

	return hypot(4 * xyz[0] / divisor - 4 * x / (x + 15 * y + 3 * (1 - x - y)),
		     9 * xyz[1] / divisor - 9 * y / (x + 15 * y + 3 * (1 - x - y)));
}
