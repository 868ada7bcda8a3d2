// SPDX-License-Identifier: GPL-2.0-only
/* Clips, fills and copies rectangles of pixels. */

#include <string.h>

#include "base/macros.h"
#include "model/image.h"

/* Returns the part of @rect that lies within @image. */
struct rect image_clip(const struct image *image, struct rect rect)
{
	int left = clamp(rect.x, 0, image->width), top = clamp(rect.y, 0, image->height);
	int right = clamp(rect.x + rect.width, left, image->width);
	int bottom = clamp(rect.y + rect.height, top, image->height);

	return (struct rect){ left, top, right - left, bottom - top };
}

/* Returns the part of @image inside @rect as an image that shares @image's pixels. */
struct image image_part(const struct image *image, struct rect rect)
{
	rect = image_clip(image, rect);

	return (struct image){
		image_row(image, rect.y) + rect.x, rect.width, rect.height, image->stride,
	};
}

void image_fill(const struct image *image, struct rect rect, uint32_t colour)
{
	struct image part = image_part(image, rect);

	for (int y = 0; y < part.height; y++) {
		for (int x = 0; x < part.width; x++)
			image_row(&part, y)[x] = colour;
	}
}

/* Copies the pixels in @rect between two images of the same size. */
void image_copy(const struct image *to, const struct image *from, struct rect rect)
{
	rect = image_clip(to, rect);
	for (int y = rect.y; y < rect.y + rect.height; y++)
		memcpy(image_row(to, y) + rect.x, image_row(from, y) + rect.x,
		       rect.width * sizeof(*to->pixels));
}
