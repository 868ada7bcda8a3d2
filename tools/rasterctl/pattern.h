/* SPDX-License-Identifier: GPL-2.0-only */
/* Test patterns, for the real display and for the preview alike. */

#ifndef RASTERCTL_PATTERN_H
#define RASTERCTL_PATTERN_H

#include <stdint.h>

#define RGB(r, g, b)	((uint32_t)(r) << 16 | (uint32_t)(g) << 8 | (uint32_t)(b))
#define GREY(level)	((uint32_t)(level) * 0x010101)

/* XRGB8888; @stride counts pixels. */
struct image {
	uint32_t *pixels;
	int width;
	int height;
	int stride;
};

/* Without @pixel, the screen is all @colour. */
struct pattern {
	const char *name;
	uint32_t (*pixel)(int x, int y, int width, int height);
	uint32_t colour;
};

/* Ends with an entry without a name. */
extern const struct pattern patterns[];

const struct pattern *pattern_find(const char *name);
void pattern_draw(const struct pattern *pattern, const struct image *image);

#endif
