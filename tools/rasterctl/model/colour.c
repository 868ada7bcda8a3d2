// SPDX-License-Identifier: GPL-2.0-only
/* Parses and prints white points, and computes the gains that change one into another. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "model/colour.h"
#include "model/curves.h"

#define GAMMA		2.4
#define MAX_GAIN	255

/* A white point given as x and y holds both in ten-thousandths, with x in the upper 16 bits. */
#define XY_UNIT		10000
#define MIN_XY		2000
#define MAX_XY		4500

const struct xy phosphors[3] = { { 0.630, 0.340 }, { 0.310, 0.595 }, { 0.155, 0.070 } };

/*
 * Returns the point on the CIE daylight locus for a colour temperature. The names D50, D65 and D93
 * predate a revision of Planck's second constant, so 6500 stands for 6504 K.
 */
static struct xy daylight_xy(int kelvin)
{
	double t = 1000 / (kelvin * 1.4388 / 1.438), x;

	if (t >= 1 / 7.0)
		x = 0.244063 + t * (0.09911 + t * (2.9678 - t * 4.6070));
	else
		x = 0.237040 + t * (0.24748 + t * (1.9018 - t * 2.0064));

	return (struct xy){ x, -3 * x * x + 2.87 * x - 0.275 };
}

/*
 * Returns how much light @phosphor contributes to the colour @white at unit luminance. The result
 * has a constant factor for each phosphor, so only compare results for the same one.
 */
static double phosphor_weight(unsigned int phosphor, struct xy white)
{
	struct xy a = phosphors[(phosphor + 1) % 3], b = phosphors[(phosphor + 2) % 3];

	/* The barycentric weight is the area of the triangle of @white and the other two. */
	return ((a.x - white.x) * (b.y - white.y) - (b.x - white.x) * (a.y - white.y)) / white.y;
}

/* Returns the gun whose light in the @shown colour falls furthest short of that in @wanted. */
unsigned int weakest_gun(struct xy shown, struct xy wanted)
{
	unsigned int weakest = 0;

	for (unsigned int i = 1; i < 3; i++) {
		if (phosphor_weight(i, shown) / phosphor_weight(i, wanted) <
		    phosphor_weight(weakest, shown) / phosphor_weight(weakest, wanted))
			weakest = i;
	}

	return weakest;
}

struct xy white_point_xy(int point)
{
	if (!white_point_is_xy(point))
		return daylight_xy(point);

	return (struct xy){ (double)(point >> 16) / XY_UNIT, (double)(point & 0xffff) / XY_UNIT };
}

/* Returns whether @point is close enough to white that all three guns contribute to it. */
bool white_point_is_valid(int point)
{
	int x = point >> 16, y = point & 0xffff;

	if (!white_point_is_xy(point))
		return point >= MIN_KELVIN;

	for (unsigned int i = 0; i < 3; i++) {
		if (!y || phosphor_weight(i, white_point_xy(point)) <= 0)
			return false;
	}

	return x >= MIN_XY && x <= MAX_XY && y >= MIN_XY && y <= MAX_XY;
}

/* Returns the colour temperature in "9300", "9300 K" or "D93", or 0 for any other text. */
static int parse_temperature(const char *text)
{
	static const char * const names[] = { "D50", "D55", "D65", "D75", "D93" };
	char *end;
	long val = strtol(text, &end, 10);

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		if (!strcasecmp(text, names[i]))
			return 100 * atoi(names[i] + 1);
	}

	if (*end && strcasecmp(end, "K") && strcasecmp(end, " K"))
		return 0;

	return val < 0 || val > MAX_KELVIN ? 0 : val;
}

/* Returns the white point for a chromaticity such as "0.283,0.297", or 0 for any other text. */
static int parse_xy(const char *text)
{
	double x, y;
	int len = 0;

	if (text[strspn(text, "0123456789., ")] || sscanf(text, "%lf ,%lf%n", &x, &y, &len) != 2 ||
	    text[len] || x >= 1 || y >= 1 || lround(x * XY_UNIT) < MIN_XY)
		return 0;

	return lround(x * XY_UNIT) << 16 | lround(y * XY_UNIT);
}

/* Parses a white point, written as 9300, 9300 K, D93 or 0.283,0.297. */
int white_point_parse(const char *text, int *point)
{
	int found = parse_temperature(text);

	if (!found)
		found = parse_xy(text);
	if (!white_point_is_valid(found))
		return fail_usage("'%s' is not a colour temperature from %d to %d, nor D50, D65, D93 or a chromaticity such as 0.283,0.297",
				  text, MIN_KELVIN, MAX_KELVIN);

	*point = found;

	return 0;
}

/* Formats @point for a profile, in a form that white_point_parse() accepts. Returns @text. */
const char *white_point_text(int point, char text[WHITE_POINT_TEXT_SIZE])
{
	if (white_point_is_xy(point))
		snprintf(text, WHITE_POINT_TEXT_SIZE, "0.%04d,0.%04d", point >> 16, point & 0xffff);
	else
		snprintf(text, WHITE_POINT_TEXT_SIZE, "%d", point);

	return text;
}

/* Formats @point for a message, with the unit: "9300 K". Returns @name. */
const char *white_point_name(int point, char name[WHITE_POINT_TEXT_SIZE])
{
	if (white_point_is_xy(point))
		return white_point_text(point, name);

	snprintf(name, WHITE_POINT_TEXT_SIZE, "%d K", point);

	return name;
}

/* Converts x and y to CIE 1976 u' and v', in which equal distances look about equally large. */
struct xy xy_to_uv(struct xy xy)
{
	double divisor = 12 * xy.y - 2 * xy.x + 3;

	return (struct xy){ 4 * xy.x / divisor, 9 * xy.y / divisor };
}

/* Returns the distance in u'v' between two colours that are given as x and y. */
double xy_distance(struct xy a, struct xy b)
{
	return hypot(xy_to_uv(a).x - xy_to_uv(b).x, xy_to_uv(a).y - xy_to_uv(b).y);
}

/* Returns the gain code whose output swing is closest to @vpp. */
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
 * Computes @to->gains, which give @to->point at the same luminance as @from. If those would be
 * outside the amplifier's range, all three swings are scaled by one factor. Returns that factor (1
 * if none was needed), or 0 if no factor brings all three into range.
 */
double white_gains_convert(const struct white_gains *from, struct white_gains *to)
{
	struct xy old = white_point_xy(from->point), new = white_point_xy(to->point);
	double vpp[3], min_scale = 0, max_scale = INFINITY, scale;

	for (unsigned int i = 0; i < 3; i++) {
		double light_ratio = phosphor_weight(i, new) / phosphor_weight(i, old);

		vpp[i] = gain_vpp(from->gains[i]) * pow(light_ratio, 1 / GAMMA);
		min_scale = fmax(min_scale, gain_vpp(0) / vpp[i]);
		max_scale = fmin(max_scale, gain_vpp(MAX_GAIN) / vpp[i]);
	}

	scale = clamp(1, min_scale, max_scale);
	for (unsigned int i = 0; i < 3; i++)
		to->gains[i] = nearest_gain(scale * vpp[i]);

	return min_scale <= max_scale ? scale : 0;
}
