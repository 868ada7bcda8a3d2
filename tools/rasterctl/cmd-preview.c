// SPDX-License-Identifier: GPL-2.0-only
/* preview: the tube above, for the CRT chips, and the plot below, for an ADD8502. */

#include <errno.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "control.h"
#include "preview.h"
#include "profile.h"
#include "report.h"

/* Encodes first: libpng's own file writer deletes whatever it fails to write to. */
static int write_png(const char *path, const struct image *image)
{
	png_image png = {
		.version = PNG_IMAGE_VERSION, .width = image->width, .height = image->height,
		.format = PNG_FORMAT_RGB, .flags = PNG_IMAGE_FLAG_FAST,
	};
	png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
	uint8_t *rgb = checked(malloc(PNG_IMAGE_SIZE(png))), *bytes = checked(malloc(size));
	FILE *file;
	int ret = 0;

	for (size_t i = 0; i < PNG_IMAGE_SIZE(png); i++)
		rgb[i] = image->pixels[i / 3] >> (16 - i % 3 * 8);

	if (png_image_write_to_memory(&png, bytes, &size, 0, rgb, 0, NULL)) {
		file = fopen(path, "we");
		if (!file || (fwrite(bytes, 1, size, file) != size) + fclose(file))
			ret = fail("cannot write %s: %s", path, strerror(errno));
	} else {
		ret = fail("cannot encode %s: %s", path, png.message);
	}

	free(bytes);
	free(rgb);

	return ret;
}

static int settings_from_profile(const char *path, struct settings *settings, bool *shown)
{
	struct profile *profile = profile_read(path);

	if (!profile)
		return FAILED;

	for_each_kind(kind) {
		shown[kind] = profile_find(profile, kind, &base_mode);
		for_each_field(kind, i)
			settings->val[kind][i] = profile_lookup(profile, kind, i, &base_mode).val;
	}
	profile_free(profile);

	return 0;
}

int cmd_preview(const struct options *options, struct chips *chips)
{
	struct image image = { NULL, PREVIEW_WIDTH, 0, PREVIEW_WIDTH }, part = image;
	const struct chip *panel = NULL;
	bool shown[NUM_KINDS] = { };
	struct settings settings;
	int ret;

	if (!options->output)
		return misuse("usage: rasterctl preview [--profile FILE] -o OUT.png");

	settings_clear(&settings);
	ret = options->profile ? settings_from_profile(options->profile, &settings, shown) :
				 chips_open_selected(chips, options->devices);
	if (ret)
		return ret;

	for_each_chip(chips, chip) {
		shown[chip->kind] = true;
		chip_values(chip, settings.val[chip->kind]);
		if (chip->kind == ADD8502)
			panel = chip;
	}
	settings_fill_defaults(&settings);

	image.pixels = checked(calloc(PREVIEW_WIDTH * (TUBE_HEIGHT + PLOT_HEIGHT),
				      sizeof(*image.pixels)));

	if (shown[KA2504] || shown[KB2512] || !shown[ADD8502]) {
		image.height = TUBE_HEIGHT;
		tube_draw(&settings, &image);
	}

	if (shown[ADD8502]) {
		struct ladder ladder = ladder_of(panel);

		part.pixels = image.pixels + image.height * image.stride;
		part.height = PLOT_HEIGHT;
		plot_draw(&ladder, settings.val[ADD8502], &part);
		image.height += PLOT_HEIGHT;
	}

	ret = write_png(options->output, &image);
	free(image.pixels);
	if (ret)
		return ret;

	say("Wrote %s\n", options->output);
	report_set("file", json_text(options->output));
	report_set("width", json_integer(image.width));
	report_set("height", json_integer(image.height));

	return 0;
}
