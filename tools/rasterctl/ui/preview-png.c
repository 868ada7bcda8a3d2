// SPDX-License-Identifier: GPL-2.0-only
/* Writes an image as a PNG file. */

#include <errno.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "ui/preview.h"

/* "-" is standard output. Encodes first: libpng's file writer deletes what it fails to write. */
int write_png(const char *path, const struct image *image)
{
	png_image png = {
		.version = PNG_IMAGE_VERSION, .width = image->width, .height = image->height,
		.format = PNG_FORMAT_RGB, .flags = PNG_IMAGE_FLAG_FAST,
	};
	png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
	uint8_t *rgb = check_alloc(malloc(PNG_IMAGE_SIZE(png))), *bytes = check_alloc(malloc(size));
	FILE *file;
	int ret = 0;

	for (size_t i = 0; i < PNG_IMAGE_SIZE(png); i++)
		rgb[i] = image->pixels[i / 3] >> (16 - i % 3 * 8);

	if (png_image_write_to_memory(&png, bytes, &size, 0, rgb, 0, NULL)) {
		file = strcmp(path, "-") ? fopen(path, "we") : stdout;
		if (!file || (fwrite(bytes, 1, size, file) != size) +
			     (file == stdout ? fflush(file) : fclose(file)))
			ret = fail("cannot write %s: %s", path, strerror(errno));
	} else {
		ret = fail("cannot encode %s: %s", path, png.message);
	}

	free(bytes);
	free(rgb);

	return ret;
}
