// SPDX-License-Identifier: GPL-2.0-only
/* A plot of an ADD8502's two sets of levels, against the five outputs. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ui/font.h"
#include "ui/preview.h"

#define MARGIN_X	70
#define MARGIN_Y	36
#define LABEL_SIZE	12

#define BACKGROUND	GREY(24)
#define GRID		GREY(64)
#define LABEL		GREY(200)

static void fill(const struct image *image, int left, int top, int width, int height,
		 uint32_t colour)
{
	image_fill(image, (struct rect){ left, top, width, height }, colour);
}

/* Draws @text centred on a point. Does nothing if there is no font. */
static void draw_label(const struct image *image, struct font *font, int x, int y, const char *text,
		       uint32_t colour)
{
	if (font)
		font_draw(font, image, x - font_measure(font, text, strlen(text)) / 2,
			  y + LABEL_SIZE / 3, text, strlen(text), colour);
}

static int output_to_x(const struct image *image, int output)
{
	return MARGIN_X + 50 + output * (image->width - 2 * MARGIN_X - 70) / 4;
}

static int mv_to_y(const struct image *image, const struct add8502_config *config, double mv)
{
	return image->height - MARGIN_Y -
	       lround(mv * 1000 / config->vdd_uv * (image->height - 2 * MARGIN_Y));
}

/*
 * Plots the five levels @mv of one polarity. Each label goes on the side away from @other's level.
 */
static void draw_set(const struct image *image, struct font *font,
		     const struct add8502_config *config, const double *mv, const double *other,
		     char polarity, uint32_t colour)
{
	char text[24];

	for (int i = 0; i < ADD8502_TAPS_PER_SET; i++) {
		int x = output_to_x(image, i), y = mv_to_y(image, config, mv[i]);
		bool above = mv[i] > other[i] || (mv[i] == other[i] && polarity == 'P');
		int run = i ? x - output_to_x(image, i - 1) : 0;

		for (int back = 1; back < run; back++)
			fill(image, x - back,
			     mv_to_y(image, config, mv[i] + (mv[i - 1] - mv[i]) * back / run), 1, 2,
			     colour);

		fill(image, x - 4, y - 3, 8, 8, colour);
		snprintf(text, sizeof(text), "V%c%d %.3f", polarity, i, mv[i] / 1000);
		draw_label(image, font, x, y + (above ? -20 : 20), text, colour);
	}
}

void preview_draw_plot(const struct add8502_config *config, const int *val,
		       const struct image *image)
{
	double mv[ADD8502_NUM_TAPS], *negative = mv + ADD8502_TAPS_PER_SET;
	struct font *font = font_open();
	char text[24];

	if (font)
		font_resize(font, LABEL_SIZE, LABEL_SIZE);
	else
		report_note("the plot has no labels: %s", last_failure());

	fill(image, 0, 0, image->width, image->height, BACKGROUND);

	for (unsigned int volts = 0; volts <= config->vdd_uv / 1000000; volts++) {
		int y = mv_to_y(image, config, 1000.0 * volts);

		fill(image, MARGIN_X, y, image->width - MARGIN_X - 20, 1, GRID);
		snprintf(text, sizeof(text), "%u V", volts);
		draw_label(image, font, MARGIN_X / 2, y, text, LABEL);
	}

	for (int i = 0; i < ADD8502_NUM_TAPS; i++)
		mv[i] = add8502_tap_mv(config, val[ADD8502_UPPER_DAC], val[ADD8502_LOWER_DAC],
				       config->taps[i]);

	draw_set(image, font, config, mv, negative, 'P', RGB(255, 170, 60));
	draw_set(image, font, config, negative, mv, 'N', RGB(90, 180, 255));
	font_close(font);
}
