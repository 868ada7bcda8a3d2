/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A simulated CRT and colorimeter. They share neither code nor the form of the model with the
 * solver, so the tests do not just confirm the solver's own assumptions.
 */

#ifndef TUBE_H
#define TUBE_H

/**
 * struct simulated_gun - one electron gun and its phosphor
 * @colour: the phosphor's x and y
 * @yield: the luminance at one volt of drive, in cd/m2
 * @gamma: the exponent from drive to luminance
 * @threshold: the voltage at the amplifier's output above which the gun gives light
 * @volts_per_code: the change in drive for one cut-off code
 */
struct simulated_gun {
	double colour[2];
	double yield;
	double gamma;
	double threshold;
	double volts_per_code;
};

/**
 * struct simulated_tube - a simulated CRT with its amplifier and colorimeter
 * @guns: the red, green and blue guns
 * @contrast: the fraction of the amplifier's swing that is used
 * @gain_curvature: how far the curve of swing against gain is from a straight line
 * @sag: the fraction by which the light drops at full load
 * @room_light: the room light that the glass reflects, in cd/m2
 * @noise: the colorimeter's noise, as a fraction of each value
 * @noise_floor: the colorimeter's additional constant noise, in cd/m2
 * @seed: the state of the random number generator
 */
struct simulated_tube {
	struct simulated_gun guns[3];
	double contrast;
	double gain_curvature;
	double sag;
	double room_light;
	double noise;
	double noise_floor;
	unsigned short seed[3];
};

void tube_make(struct simulated_tube *tube, unsigned int seed);
void tube_light(const struct simulated_tube *tube, const int codes[6], int percent, double xyz[3]);
void tube_read(struct simulated_tube *tube, const int codes[6], int percent, double xyz[3]);
double tube_error(const struct simulated_tube *tube, const int codes[6], int percent, double x,
		  double y);

#endif
