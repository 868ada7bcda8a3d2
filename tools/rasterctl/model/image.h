/* SPDX-License-Identifier: GPL-2.0-only */
/* An image in memory, to be shown on the display or written to a file. */

#ifndef RASTERCTL_IMAGE_H
#define RASTERCTL_IMAGE_H

#include <stddef.h>
#include <stdint.h>

#define RGB(r, g, b)	((uint32_t)(r) << 16 | (uint32_t)(g) << 8 | (uint32_t)(b))
#define GREY(level)	((uint32_t)(level) * 0x010101)

/* The pixels are XRGB8888. @stride is the distance between rows, in pixels. */
struct image {
	uint32_t *pixels;
	int width;
	int height;
	int stride;
};

struct rect {
	int x;
	int y;
	int width;
	int height;
};

static inline uint32_t *image_row(const struct image *image, int y)
{
	return image->pixels + (size_t)y * image->stride;
}

struct rect image_clip(const struct image *image, struct rect rect);
struct image image_part(const struct image *image, struct rect rect);
void image_fill(const struct image *image, struct rect rect, uint32_t colour);
void image_copy(const struct image *to, const struct image *from, struct rect rect);

#endif
