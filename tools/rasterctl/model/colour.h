/* SPDX-License-Identifier: GPL-2.0-only */
/* From one white to another, on a tube with SMPTE C phosphors and a gamma of 2.4. */

#ifndef RASTERCTL_COLOUR_H
#define RASTERCTL_COLOUR_H

#include <stdbool.h>

#define MIN_KELVIN	4000
#define MAX_KELVIN	25000
#define DEFAULT_KELVIN	6500

struct xy {
	double x;
	double y;
};

/* Red, green and blue gain codes that give a colour temperature */
struct white {
	int gains[3];
	int kelvin;
};

int parse_kelvin(const char *text, int *kelvin);
struct xy daylight_xy(int kelvin);
double white_move(const struct white *from, struct white *to);

#endif
