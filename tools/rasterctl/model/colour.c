// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "base/report.h"
#include "model/colour.h"
#include "model/curves.h"

#define GAMMA		2.4
#define MAX_GAIN	255

static const struct xy phosphors[3] = { { 0.630, 0.340 }, { 0.310, 0.595 }, { 0.155, 0.070 } };

int parse_kelvin(const char *text, int *kelvin)
{
	char *end;
	long val = strtol(text, &end, 10);

	if ((*end && strcasecmp(end + (*end == ' '), "K")) ||
	    val < MIN_KELVIN || val > MAX_KELVIN)
		return misuse("'%s' is not a colour temperature from %d to %d, such as 9300, 6500 or 5000",
			      text, MIN_KELVIN, MAX_KELVIN);

	*kelvin = val;

	return 0;
}

/*
 * The CIE daylight locus. The names D50, D65 and D93 predate a revision of
 * Planck's second constant, so 6500 stands for 6504 K.
 */
struct xy daylight_xy(int kelvin)
{
	double t = 1000 / (kelvin * 1.4388 / 1.438), x;

	if (t >= 1 / 7.0)
		x = 0.244063 + t * (0.09911 + t * (2.9678 - t * 4.6070));
	else
		x = 0.237040 + t * (0.24748 + t * (1.9018 - t * 2.0064));

	return (struct xy){ x, -3 * x * x + 2.87 * x - 0.275 };
}

/* One phosphor's light in a white of unit luminance, up to a factor of its own */
static double share(unsigned int phosphor, struct xy white)
{
	struct xy a = phosphors[(phosphor + 1) % 3], b = phosphors[(phosphor + 2) % 3];

	/* Its barycentric weight is the area that the white makes with the other two. */
	return ((a.x - white.x) * (b.y - white.y) - (b.x - white.x) * (a.y - white.y)) / white.y;
}

static int nearest_gain(double vpp)
{
	int low = 0, high = MAX_GAIN;

	while (low < high) {
		int middle = (low + high) / 2;

		if (vpp > (gain_vpp(middle) + gain_vpp(middle + 1)) / 2)
			low = middle + 1;
		else
			high = middle;
	}

	return low;
}

/*
 * Finds the gains for @to->kelvin at the same luminance. Returns the factor by
 * which all three were scaled to fit the amplifier, or 0 if none would do.
 */
double white_move(const struct white *from, struct white *to)
{
	struct xy old = daylight_xy(from->kelvin), new = daylight_xy(to->kelvin);
	double vpp[3], least = 0, most = INFINITY, scale;

	for (unsigned int i = 0; i < 3; i++) {
		vpp[i] = gain_vpp(from->gains[i]) * pow(share(i, new) / share(i, old), 1 / GAMMA);
		least = fmax(least, gain_vpp(0) / vpp[i]);
		most = fmin(most, gain_vpp(MAX_GAIN) / vpp[i]);
	}

	scale = clamp(1, least, most);
	for (unsigned int i = 0; i < 3; i++)
		to->gains[i] = nearest_gain(scale * vpp[i]);

	return least <= most ? scale : 0;
}
