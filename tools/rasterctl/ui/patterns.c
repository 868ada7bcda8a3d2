// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "ui/patterns.h"

#define COLUMNS		16
#define ROWS		12
#define WHITE		GREY(255)

/* Lines are two pixels wide, so that an interlaced mode shows them in both fields. */
static bool on_grid(int at, int size, int cells)
{
	int line = (at * cells + size / 2) / size * (size - 2) / cells;

	return at == line || at == line + 1;
}

static uint32_t crosshatch(int x, int y, int width, int height)
{
	return on_grid(x, width, COLUMNS) || on_grid(y, height, ROWS) ? WHITE : 0;
}

/* Five cells in radius, so it is round wherever the cells are square, whatever the mode. */
static bool on_circle(int x, int y, int width, int height)
{
	int64_t across = (int64_t)(2 * x + 1 - width) * COLUMNS * height / (ROWS * width);
	int64_t down = 2 * y + 1 - height, radius = height * 10 / ROWS;

	return llabs(across * across + down * down - radius * radius) < 4 * radius;
}

static uint32_t card(int x, int y, int width, int height)
{
	static const uint32_t bars[] = {
		WHITE, 0xffff00, 0x00ffff, 0x00ff00, 0xff00ff, 0xff0000, 0x0000ff, 0,
	};
	int bar = x * COLUMNS / width - 4, row = y * ROWS / height;

	if (bar >= 0 && bar < 8 && (row == 4 || row == 5))
		return bars[bar];
	if (bar >= 0 && bar < 8 && (row == 6 || row == 7))
		return GREY(255 * bar / 7);

	return on_circle(x, y, width, height) ? WHITE : crosshatch(x, y, width, height);
}

/* Smooth above, and in 16 steps below */
static uint32_t ramp(int x, int y, int width, int height)
{
	return GREY(y < height / 2 ? x * 256 / width : x * 16 / width * 17);
}

/* Eight steps of 2 % from black, in grey and then for each gun */
static uint32_t cutoff(int x, int y, int width, int height)
{
	static const uint32_t guns[] = { 0x010101, 0x010000, 0x000100, 0x000001 };

	return guns[y * 4 / height] * (x * 8 / width * 5);
}

/* On a panel that inverts every line, this lights one polarity at a time. */
static uint32_t flicker(int x, int y, int width, int height)
{
	return y % 2 ? 0 : GREY(128);
}

const struct pattern patterns[] = {
	{ "crosshatch", crosshatch },
	{ "card", card },
	{ "ramp", ramp },
	{ "cutoff", cutoff },
	{ "white", .colour = WHITE },
	{ "red", .colour = RGB(255, 0, 0) },
	{ "green", .colour = RGB(0, 255, 0) },
	{ "blue", .colour = RGB(0, 0, 255) },
	{ "black" },
	{ "flicker", flicker },
	{ }
};

/* NULL after misuse() */
const struct pattern *pattern_find(const char *name)
{
	char names[160] = "";

	for (const struct pattern *pattern = patterns; pattern->name; pattern++) {
		size_t len = strlen(names);

		if (!strcasecmp(pattern->name, name))
			return pattern;
		snprintf(names + len, sizeof(names) - len, "%s%s", len ? ", " : "", pattern->name);
	}

	misuse("no pattern '%s'; there are %s", name, names);

	return NULL;
}

void pattern_draw(const struct pattern *pattern, const struct image *image)
{
	for (int y = 0; y < image->height; y++) {
		uint32_t *row = image->pixels + (size_t)y * image->stride;

		for (int x = 0; x < image->width; x++)
			row[x] = pattern->pixel ?
				 pattern->pixel(x, y, image->width, image->height) :
				 pattern->colour;
	}
}

/* On the display, until screen_release() */
int pattern_show(const struct pattern *pattern, struct screen *screen, const char *connector)
{
	if (screen_borrow(screen, connector))
		return FAILED;

	pattern_draw(pattern, &screen->image);

	return screen_show(screen);
}
