// SPDX-License-Identifier: GPL-2.0-only
/* A plot of an ADD8502's two sets of levels, against the five outputs. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ui/plot.h"

#define MARGIN_X	70
#define MARGIN_Y	36
#define DOT		2

#define BACKGROUND	GREY(24)
#define GRID		GREY(64)
#define LABEL		GREY(200)

static void fill(const struct image *image, int left, int top, int width, int height,
		 uint32_t colour)
{
	for (int y = top; y < top + height; y++) {
		for (int x = left; x < left + width; x++) {
			if (x >= 0 && x < image->width && y >= 0 && y < image->height)
				image->pixels[y * image->stride + x] = colour;
		}
	}
}

/* Centred on a point. A glyph is five rows of three dots, one octal digit each. */
static void label(const struct image *image, int x, int y, const char *text, uint32_t colour)
{
	static const char letters[] = "0123456789.VPN";
	static const uint16_t glyphs[] = {
		075557, 026227, 071747, 071317, 055711, 074717, 074757, 071122, 075757, 075717,
		000002, 055552, 075744, 075555,
	};

	x -= 2 * DOT * strlen(text);
	for (; *text; text++, x += 4 * DOT) {
		const char *letter = strchr(letters, *text);

		for (int dot = 0; letter && dot < 15; dot++) {
			if (glyphs[letter - letters] >> (14 - dot) & 1)
				fill(image, x + dot % 3 * DOT, y + (dot / 3 - 2) * DOT - 1,
				     DOT, DOT, colour);
		}
	}
}

static int x_of(const struct image *image, int output)
{
	return MARGIN_X + 40 + output * (image->width - 2 * MARGIN_X - 60) / 4;
}

static int y_of(const struct image *image, const struct ladder *ladder, double mv)
{
	return image->height - MARGIN_Y -
	       lround(mv * 1000 / ladder->vdd_uv * (image->height - 2 * MARGIN_Y));
}

static void draw_set(const struct image *image, const struct ladder *ladder, const double *mv,
		     const double *other, char polarity, uint32_t colour)
{
	char text[24];

	for (int i = 0; i < ADD8502_TAPS_PER_SET; i++) {
		int x = x_of(image, i), y = y_of(image, ladder, mv[i]);
		int run = i ? x - x_of(image, i - 1) : 0;

		for (int back = 1; back < run; back++)
			fill(image, x - back,
			     y_of(image, ladder, mv[i] + (mv[i - 1] - mv[i]) * back / run), 1, 2,
			     colour);

		fill(image, x - 4, y - 3, 8, 8, colour);
		snprintf(text, sizeof(text), "V%c%d %.3f", polarity, i, mv[i] / 1000);
		label(image, x, y + (mv[i] > other[i] || (mv[i] == other[i] && polarity == 'P') ?
				     -20 : 20), text, colour);
	}
}

void plot_draw(const struct ladder *ladder, const int *val, const struct image *image)
{
	double mv[ADD8502_NUM_TAPS], *negative = mv + ADD8502_TAPS_PER_SET;
	char text[24];

	fill(image, 0, 0, image->width, image->height, BACKGROUND);

	for (unsigned int volts = 0; volts <= ladder->vdd_uv / 1000000; volts++) {
		int y = y_of(image, ladder, 1000.0 * volts);

		fill(image, MARGIN_X, y, image->width - MARGIN_X - 20, 1, GRID);
		snprintf(text, sizeof(text), "%u V", volts);
		label(image, MARGIN_X / 2, y, text, LABEL);
	}

	for (int i = 0; i < ADD8502_NUM_TAPS; i++)
		mv[i] = ladder_mv(ladder, val[ADD8502_UPPER_DAC], val[ADD8502_LOWER_DAC],
				  ladder->taps[i]);

	draw_set(image, ladder, mv, negative, 'P', RGB(255, 170, 60));
	draw_set(image, ladder, negative, mv, 'N', RGB(90, 180, 255));
}
