/* SPDX-License-Identifier: GPL-2.0-only */
/* White points and chromaticities, for a tube with SMPTE C phosphors and a gamma of 2.4. */

#ifndef RASTERCTL_COLOUR_H
#define RASTERCTL_COLOUR_H

#include <stdbool.h>

#define MIN_KELVIN		4000
#define MAX_KELVIN		25000
#define DEFAULT_KELVIN		6500
#define WHITE_POINT_TEXT_SIZE	20

struct xy {
	double x;
	double y;
};

/*
 * The red, green and blue gain codes that produce the white point @point.
 *
 * A white point is stored in one int. Up to MAX_KELVIN it is a colour temperature on the daylight
 * locus. Above that it is a chromaticity: x and y to four decimal places, packed together.
 */
struct white_gains {
	int gains[3];
	int point;
};

extern const struct xy phosphors[3];

static inline bool white_point_is_xy(int point)
{
	return point > MAX_KELVIN;
}

int white_point_parse(const char *text, int *point);
bool white_point_is_valid(int point);
const char *white_point_text(int point, char text[WHITE_POINT_TEXT_SIZE]);
const char *white_point_name(int point, char name[WHITE_POINT_TEXT_SIZE]);
struct xy white_point_xy(int point);
unsigned int weakest_gun(struct xy shown, struct xy wanted);
double xy_distance(struct xy a, struct xy b);
struct xy xy_to_uv(struct xy xy);
double white_gains_convert(const struct white_gains *from, struct white_gains *to);

#endif
