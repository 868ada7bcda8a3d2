/* SPDX-License-Identifier: GPL-2.0-only */
/* Pixels, on the display or for a file. */

#ifndef RASTERCTL_IMAGE_H
#define RASTERCTL_IMAGE_H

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

#endif
