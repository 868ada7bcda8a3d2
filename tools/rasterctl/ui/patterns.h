/* SPDX-License-Identifier: GPL-2.0-only */
/* Test patterns, for the real display and for the preview alike. */

#ifndef RASTERCTL_PATTERNS_H
#define RASTERCTL_PATTERNS_H

#include "display/screen.h"
#include "model/image.h"

/* Without @pixel or @draw, the screen is all @colour. @draw paints with that on black. */
struct pattern {
	const char *name;
	uint32_t (*pixel)(int x, int y, int width, int height);
	void (*draw)(const struct image *image, uint32_t colour);
	uint32_t colour;
};

/* Ends with an entry without a name. */
extern const struct pattern patterns[];

const struct pattern *pattern_find(const char *name);
struct pattern pattern_window(int percent);
bool pattern_is_same(const struct pattern *a, const struct pattern *b);
int pattern_window_level(int percent, unsigned int bits);
void pattern_draw(const struct pattern *pattern, const struct image *image, unsigned int bits);
int pattern_show(const struct pattern *pattern, struct screen *screen, const char *connector);

#endif
