// SPDX-License-Identifier: GPL-2.0-only
/* The test patterns. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "ui/patterns.h"

#define COLUMNS		16
#define ROWS		12
#define WHITE		GREY(255)

/* Lines are two pixels high, so that an interlaced mode shows them in both fields. */
#define LINE		2
/*
 * The window's width and height. It covers a tenth of the area, so the high voltage does not sag.
 */
#define WINDOW_PERCENT	32

/* Returns the width in pixels that makes a vertical line as thick as a horizontal one. */
static int line_width(const struct image *image)
{
	return clamp(LINE * image->width * ROWS / (COLUMNS * image->height), LINE, image->width);
}

/* Returns the rectangle in which the grid lines @column and @row cross. */
static struct rect crossing(const struct image *image, int column, int row)
{
	int width = line_width(image);

	return (struct rect){
		column * (image->width - width) / COLUMNS, row * (image->height - LINE) / ROWS,
		width, LINE,
	};
}

static void crosshatch(const struct image *image, uint32_t colour)
{
	for (int i = 0; i <= COLUMNS; i++) {
		struct rect at = crossing(image, i, i);

		image_fill(image, (struct rect){ at.x, 0, at.width, image->height }, colour);
		if (i <= ROWS)
			image_fill(image, (struct rect){ 0, at.y, image->width, LINE }, colour);
	}
}

static void dots(const struct image *image, uint32_t colour)
{
	for (int column = 0; column <= COLUMNS; column++) {
		for (int row = 0; row <= ROWS; row++)
			image_fill(image, crossing(image, column, row), colour);
	}
}

/* Returns the image's rectangle, with each edge moved in by @fraction of the image's size. */
static struct rect inset(const struct image *image, double fraction)
{
	int x = lround(fraction * image->width), y = lround(fraction * image->height);

	return (struct rect){ x, y, image->width - 2 * x, image->height - 2 * y };
}

static void window(const struct image *image, uint32_t colour)
{
	image_fill(image, inset(image, (100 - WINDOW_PERCENT) / 200.0), colour);
}

/* Draws frames at the edge and 2.5, 5 and 10 % in from it, and a cross in the middle. */
static void overscan(const struct image *image, uint32_t colour)
{
	const struct {
		double fraction;
		uint32_t colour;
	} frames[] = {
		{ 0, colour }, { 0.025, RGB(255, 0, 0) }, { 0.05, RGB(255, 255, 0) },
		{ 0.1, RGB(0, 255, 0) },
	};
	struct rect middle = crossing(image, COLUMNS / 2, ROWS / 2), arms = inset(image, 0.45);

	for (size_t i = 0; i < ARRAY_SIZE(frames); i++) {
		struct rect frame = inset(image, frames[i].fraction);
		struct rect hole = {
			frame.x + middle.width, frame.y + LINE, frame.width - 2 * middle.width,
			frame.height - 2 * LINE,
		};

		image_fill(image, frame, frames[i].colour);
		image_fill(image, hole, 0);
	}

	image_fill(image, (struct rect){ arms.x, middle.y, arms.width, LINE }, colour);
	image_fill(image, (struct rect){ middle.x, arms.y, middle.width, arms.height }, colour);
}

/*
 * Returns whether a pixel is on the test card's circle. Its radius is five grid cells, so in any
 * mode it looks round when the cells look square.
 */
static bool on_circle(int x, int y, int width, int height)
{
	int64_t across = (int64_t)(2 * x + 1 - width) * COLUMNS * height / (ROWS * width);
	int64_t down = 2 * y + 1 - height, radius = height * 10 / ROWS;

	return llabs(across * across + down * down - radius * radius) < 4 * radius;
}

static void card(const struct image *image, uint32_t colour)
{
	static const uint32_t bars[] = {
		WHITE, 0xffff00, 0x00ffff, 0x00ff00, 0xff00ff, 0xff0000, 0x0000ff, 0,
	};

	crosshatch(image, colour);
	for (int y = 0; y < image->height; y++) {
		for (int x = 0; x < image->width; x++) {
			int bar = x * COLUMNS / image->width - 4, row = y * ROWS / image->height;

			if (bar >= 0 && bar < 8 && row >= 4 && row < 8)
				image_row(image, y)[x] = row < 6 ? bars[bar] : GREY(255 * bar / 7);
			else if (on_circle(x, y, image->width, image->height))
				image_row(image, y)[x] = colour;
		}
	}
}

/* Returns a pixel of the grey ramp, which is smooth in the upper half and has 16 steps below. */
static uint32_t ramp(int x, int y, int width, int height)
{
	return GREY(y < height / 2 ? x * 256 / width : x * 16 / width * 17);
}

/* Draws eight steps from black, each @step above the last: in grey, and then for each gun. */
static void cutoff(const struct image *image, uint32_t step)
{
	static const uint32_t guns[] = { WHITE, RGB(255, 0, 0), RGB(0, 255, 0), RGB(0, 0, 255) };

	for (int y = 0; y < image->height; y++) {
		uint32_t unit = step & guns[y * 4 / image->height];

		for (int x = 0; x < image->width; x++)
			image_row(image, y)[x] = unit * (x * 8 / image->width);
	}
}

/*
 * Returns grey on every other line. On a TFT panel with line inversion, that drives only one
 * polarity in each frame, so a wrong offset shows as flicker.
 */
static uint32_t flicker(int x, int y, int width, int height)
{
	return y % 2 ? 0 : GREY(128);
}

const struct pattern patterns[] = {
	{ "crosshatch", .draw = crosshatch, WHITE },
	{ "card", .draw = card, WHITE },
	{ "ramp", ramp },
	{ "cutoff", .draw = cutoff, GREY(5) },
	{ "white", .colour = WHITE },
	{ "red", .colour = RGB(255, 0, 0) },
	{ "green", .colour = RGB(0, 255, 0) },
	{ "blue", .colour = RGB(0, 0, 255) },
	{ "black" },
	{ "flicker", flicker },
	{ "dots", .draw = dots, WHITE },
	{ "window", .draw = window, WHITE },
	{ "overscan", .draw = overscan, WHITE },
	{ }
};

/* Returns the pattern called @name. If there is none, calls fail_usage() and returns NULL. */
const struct pattern *pattern_find(const char *name)
{
	char names[160] = "";

	for (const struct pattern *pattern = patterns; pattern->name; pattern++) {
		size_t len = strlen(names);

		if (!strcasecmp(pattern->name, name))
			return pattern;
		snprintf(names + len, sizeof(names) - len, "%s%s", len ? ", " : "", pattern->name);
	}

	fail_usage("no pattern '%s'; there are %s", name, names);

	return NULL;
}

/* Returns the window pattern at @percent of full white. */
struct pattern pattern_window(int percent)
{
	return (struct pattern){ "window", .draw = window, GREY(lround(255 * percent / 100.0)) };
}

bool pattern_is_same(const struct pattern *a, const struct pattern *b)
{
	return a->pixel == b->pixel && a->draw == b->draw && a->colour == b->colour;
}

/*
 * Returns the level nearest to @level that an output with @bits bits per colour can show. Such an
 * output drops the lower bits, which would turn a dark level black; this function never does.
 */
static uint8_t nearest_level(uint8_t level, unsigned int bits)
{
	double step = 255.0 / ((1 << bits) - 1);

	return level ? lround(step * fmax(1, round(level / step))) : 0;
}

/* Returns the percentage that pattern_window(@percent) really has with @bits bits per colour. */
int pattern_window_level(int percent, unsigned int bits)
{
	return lround(nearest_level(pattern_window(percent).colour, bits) * 100 / 255.0);
}

/* Draws @pattern on @image, for an output with @bits bits per colour. */
void pattern_draw(const struct pattern *pattern, const struct image *image, unsigned int bits)
{
	uint32_t colour = RGB(nearest_level(pattern->colour >> 16, bits),
			      nearest_level(pattern->colour >> 8, bits),
			      nearest_level(pattern->colour, bits));

	if (!pattern->pixel)
		image_fill(image, inset(image, 0), pattern->draw ? 0 : colour);
	if (pattern->draw)
		pattern->draw(image, colour);

	for (int y = 0; pattern->pixel && y < image->height; y++) {
		for (int x = 0; x < image->width; x++)
			image_row(image, y)[x] = pattern->pixel(x, y, image->width, image->height);
	}
}

/* Takes over the display, and shows @pattern on it until screen_release(). */
int pattern_show(const struct pattern *pattern, struct screen *screen, const char *connector)
{
	if (screen_acquire(screen, connector))
		return FAILED;

	pattern_draw(pattern, &screen->canvas.image, screen->colour_bits);

	return screen_show(screen);
}
