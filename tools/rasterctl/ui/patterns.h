/* SPDX-License-Identifier: GPL-2.0-only */
/* Draws test patterns, both on the display and for the preview. */

#ifndef RASTERCTL_PATTERNS_H
#define RASTERCTL_PATTERNS_H

#include "display/screen.h"
#include "model/image.h"

/**
 * struct pattern - a test pattern; with neither @pixel nor @draw, it is a field of @colour
 * @name: the name by which the user selects it
 * @pixel: returns the colour of one pixel; may be NULL
 * @draw: draws the pattern in @colour on a black image; may be NULL
 * @colour: the colour to draw or fill with
 */
struct pattern {
	const char *name;
	uint32_t (*pixel)(int x, int y, int width, int height);
	void (*draw)(const struct image *image, uint32_t colour);
	uint32_t colour;
};

/* All patterns. An entry whose name is NULL ends the array. */
extern const struct pattern patterns[];

const struct pattern *pattern_find(const char *name);
struct pattern pattern_window(int percent);
bool pattern_is_same(const struct pattern *a, const struct pattern *b);
int pattern_window_level(int percent, unsigned int bits);
void pattern_draw(const struct pattern *pattern, const struct image *image, unsigned int bits);
int pattern_show(const struct pattern *pattern, struct screen *screen, const char *connector);

#endif
