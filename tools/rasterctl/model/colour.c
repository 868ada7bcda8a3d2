// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "model/colour.h"
#include "model/curves.h"

#define GAMMA		2.4
#define MAX_GAIN	255

/* In ten-thousandths; a white point has x in its upper half. */
#define XY_UNIT		10000
#define MIN_XY		2000
#define MAX_XY		4500

const struct xy phosphors[3] = { { 0.630, 0.340 }, { 0.310, 0.595 }, { 0.155, 0.070 } };

/*
 * The CIE daylight locus. The names D50, D65 and D93 predate a revision of
 * Planck's second constant, so 6500 stands for 6504 K.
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

/* One phosphor's light in a white of unit luminance, up to a factor of its own */
static double share(unsigned int phosphor, struct xy white)
{
	struct xy a = phosphors[(phosphor + 1) % 3], b = phosphors[(phosphor + 2) % 3];

	/* Its barycentric weight is the area that the white makes with the other two. */
	return ((a.x - white.x) * (b.y - white.y) - (b.x - white.x) * (a.y - white.y)) / white.y;
}

/* The one that has least of its part in the @wanted colour */
unsigned int weakest_gun(struct xy shown, struct xy wanted)
{
	unsigned int weakest = 0;

	for (unsigned int i = 1; i < 3; i++) {
		if (share(i, shown) / share(i, wanted) <
		    share(weakest, shown) / share(weakest, wanted))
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

/* Near enough to white that each gun has a part in it */
bool white_point_is_valid(int point)
{
	int x = point >> 16, y = point & 0xffff;

	if (!white_point_is_xy(point))
		return point >= MIN_KELVIN;

	for (unsigned int i = 0; i < 3; i++) {
		if (!y || share(i, white_point_xy(point)) <= 0)
			return false;
	}

	return x >= MIN_XY && x <= MAX_XY && y >= MIN_XY && y <= MAX_XY;
}

/* These return 0 for anything else. */
static int parse_temperature(const char *text)
{
	static const char * const names[] = { "D50", "D55", "D65", "D75", "D93" };
	char *end;
	long val = strtol(text, &end, 10);

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		if (!strcasecmp(text, names[i]))
			return 100 * atoi(names[i] + 1);
	}

	if (*end && strcasecmp(end + (*end == ' '), "K"))
		return 0;

	return val < 0 || val > MAX_KELVIN ? 0 : val;
}

static int parse_xy(const char *text)
{
	double x, y;
	int len = 0;

	if (text[strspn(text, "0123456789., ")] || sscanf(text, "%lf ,%lf%n", &x, &y, &len) != 2 ||
	    text[len] || x >= 1 || y >= 1 || lround(x * XY_UNIT) < MIN_XY)
		return 0;

	return lround(x * XY_UNIT) << 16 | lround(y * XY_UNIT);
}

/* 9300, 9300 K, D93 or 0.283,0.297 */
int white_point_parse(const char *text, int *point)
{
	int found = parse_temperature(text) ?: parse_xy(text);

	if (!white_point_is_valid(found))
		return fail_usage("'%s' is not a colour temperature from %d to %d, nor D50, D65, D93 or a chromaticity such as 0.283,0.297",
				  text, MIN_KELVIN, MAX_KELVIN);

	*point = found;

	return 0;
}

/* As white_point_parse() reads it */
const char *white_point_text(int point, char text[WHITE_POINT_TEXT_SIZE])
{
	if (white_point_is_xy(point))
		snprintf(text, WHITE_POINT_TEXT_SIZE, "0.%04d,0.%04d", point >> 16, point & 0xffff);
	else
		snprintf(text, WHITE_POINT_TEXT_SIZE, "%d", point);

	return text;
}

/* For people */
const char *white_point_name(int point, char name[WHITE_POINT_TEXT_SIZE])
{
	if (white_point_is_xy(point))
		return white_point_text(point, name);

	snprintf(name, WHITE_POINT_TEXT_SIZE, "%d K", point);

	return name;
}

/* CIE 1976 u' and v', in which equal distances look about alike */
struct xy xy_to_uv(struct xy xy)
{
	double divisor = 12 * xy.y - 2 * xy.x + 3;

	return (struct xy){ 4 * xy.x / divisor, 9 * xy.y / divisor };
}

/* In u'v' */
double xy_distance(struct xy a, struct xy b)
{
	return hypot(xy_to_uv(a).x - xy_to_uv(b).x, xy_to_uv(a).y - xy_to_uv(b).y);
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
 * Finds the gains for @to->point at the same luminance. Returns the factor by
 * which all three were scaled to fit the amplifier, or 0 if none would do.
 */
double white_gains_convert(const struct white_gains *from, struct white_gains *to)
{
	struct xy old = white_point_xy(from->point), new = white_point_xy(to->point);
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
