/* SPDX-License-Identifier: GPL-2.0-only */
/* From one white to another, on a tube with SMPTE C phosphors and a gamma of 2.4. */

#ifndef RASTERCTL_COLOUR_H
#define RASTERCTL_COLOUR_H

#include <stdbool.h>

#define MIN_KELVIN	4000
#define MAX_KELVIN	25000
#define DEFAULT_KELVIN	6500
#define POINT_SIZE	16

struct xy {
	double x;
	double y;
};

/*
 * Red, green and blue gain codes that give a white point. That is one number: a colour
 * temperature on the daylight locus, or, above MAX_KELVIN, an x and a y to four places.
 */
struct white {
	int gains[3];
	int point;
};

extern const struct xy phosphors[3];

static inline bool point_is_xy(int point)
{
	return point > MAX_KELVIN;
}

int parse_point(const char *text, int *point);
bool point_is_valid(int point);
const char *point_text(int point, char text[POINT_SIZE]);
const char *point_name(int point, char name[POINT_SIZE]);
struct xy point_xy(int point);
unsigned int weakest_gun(struct xy shown, struct xy wanted);
double xy_distance(struct xy a, struct xy b);
struct xy xy_to_uv(struct xy xy);
double white_move(const struct white *from, struct white *to);

#endif
