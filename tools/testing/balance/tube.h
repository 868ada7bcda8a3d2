/* SPDX-License-Identifier: GPL-2.0-only */
/* A made-up tube and meter. It shares no code with the solver, nor the form of its model. */

#ifndef TUBE_H
#define TUBE_H

/* In volts at the amplifier's output, and candelas a square metre at one volt of drive */
struct made_gun {
	double colour[2];
	double yield;
	double gamma;
	double threshold;
	double volts_per_code;
};

/**
 * struct made_tube - one of them
 * @guns: red, green and blue
 * @contrast: the share of the amplifier's swing that is used
 * @bow: how far the gain's curve is from a straight line
 * @sag: how much the light drops at full load
 * @room: the light that the glass reflects, in candelas
 * @noise: the meter's, as a share of each value
 * @floor: and in candelas
 * @seed: of that noise
 */
struct made_tube {
	struct made_gun guns[3];
	double contrast;
	double bow;
	double sag;
	double room;
	double noise;
	double floor;
	unsigned short seed[3];
};

void tube_make(struct made_tube *tube, unsigned int seed);
double tube_between(struct made_tube *tube, double low, double high);
void tube_light(const struct made_tube *tube, const int codes[6], int percent, double xyz[3]);
void tube_read(struct made_tube *tube, const int codes[6], int percent, double xyz[3]);
double tube_error(const struct made_tube *tube, const int codes[6], int percent, double x,
		  double y);

#endif
