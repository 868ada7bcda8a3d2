// SPDX-License-Identifier: GPL-2.0-only
/* Writes an image as a PNG file. */

#include <errno.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "ui/preview.h"

/* Writes @size bytes to the file @path, or to standard output for "-". */
static int write_bytes(const char *path, const uint8_t *bytes, size_t size)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "we") : stdout;

	if (file) {
		bool complete = fwrite(bytes, 1, size, file) == size;
		int error = file == stdout ? fflush(file) : fclose(file);

		if (complete && !error)
			return 0;
	}

	return fail("cannot write %s: %s", path, strerror(errno));
}

/*
 * Writes @image to @path, or to standard output for "-". The image is encoded in memory first,
 * because libpng's own file writer deletes a file that it fails to write.
 */
int write_png(const char *path, const struct image *image)
{
	png_image png = {
		.version = PNG_IMAGE_VERSION, .width = image->width, .height = image->height,
		.format = PNG_FORMAT_RGB, .flags = PNG_IMAGE_FLAG_FAST,
	};
	png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
	uint8_t *rgb = check_alloc(malloc(PNG_IMAGE_SIZE(png))), *bytes = check_alloc(malloc(size));
	int ret;

	for (size_t i = 0; i < PNG_IMAGE_SIZE(png); i++)
		rgb[i] = image->pixels[i / 3] >> (16 - i % 3 * 8);

	if (png_image_write_to_memory(&png, bytes, &size, 0, rgb, 0, NULL))
		ret = write_bytes(path, bytes, size);
	else
		ret = fail("cannot encode %s: %s", path, png.message);

	free(bytes);
	free(rgb);

	return ret;
}
