// SPDX-License-Identifier: GPL-2.0-only
/*
 * The preview command: draws a model of the tube for the CRT chips, and below it a plot of the
 * levels for an ADD8502.
 */

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/report.h"
#include "commands/commands.h"
#include "monitor/chip.h"
#include "profile/syntax.h"
#include "settings/layers.h"
#include "ui/preview.h"

/* Reads the profile's base values into @settings, and sets @shown for each chip that it has. */
static int settings_from_profile(const char *path, struct control_values *settings, bool *shown)
{
	struct profile *profile = profile_read(path);
	const struct layers layers = { profile };

	if (!profile)
		return FAILED;

	for_each_chip_kind(kind) {
		shown[kind] = profile_find_section(profile, chip_section_key(kind, &base_selector));
		for_each_field(kind, i)
			settings->val[kind][i] = layers_value(&layers, kind, i);
	}
	profile_note_remarks(profile);
	profile_free(profile);

	return 0;
}

int cmd_preview(const struct options *options, struct chip_list *chips)
{
	struct image image = { NULL, PREVIEW_CRT_WIDTH, 0, PREVIEW_CRT_WIDTH }, part = image;
	const struct chip *add8502 = NULL;
	bool shown[NUM_CHIP_KINDS] = { };
	struct control_values settings;
	bool piped;
	int ret;

	if (!options->output)
		return fail_usage("usage: rasterctl preview [--profile FILE] -o OUT.png");

	piped = !strcmp(options->output, "-");
	if (piped && (options->json || isatty(STDOUT_FILENO)))
		return fail_usage("-o - writes the PNG to standard output, so it cannot go to a terminal or be used with --json");

	values_clear(&settings);
	if (options->profile)
		ret = settings_from_profile(options->profile, &settings, shown);
	else
		ret = chips_open_selected(chips, options->devices);
	if (ret)
		return ret;

	for_each_chip(chips, chip) {
		struct chip_snapshot snapshot;

		chip_snapshot(chip, &snapshot);
		memcpy(settings.val[chip->kind], snapshot.val, sizeof(snapshot.val));
		shown[chip->kind] = true;
		if (chip->kind == ADD8502)
			add8502 = chip;
	}
	values_fill_defaults(&settings);

	image.pixels = check_alloc(calloc(PREVIEW_CRT_WIDTH *
					  (PREVIEW_CRT_HEIGHT + PREVIEW_PLOT_HEIGHT),
					  sizeof(*image.pixels)));

	if (shown[KA2504] || shown[KB2512] || shown[CHASSIS] || !shown[ADD8502]) {
		image.height = PREVIEW_CRT_HEIGHT;
		preview_draw_crt(&settings, &image);
	}

	if (shown[ADD8502]) {
		struct add8502_config config = chip_read_add8502_config(add8502);

		part.pixels = image.pixels + image.height * image.stride;
		part.height = PREVIEW_PLOT_HEIGHT;
		preview_draw_plot(&config, settings.val[ADD8502], &part);
		image.height += PREVIEW_PLOT_HEIGHT;
	}

	ret = write_png(options->output, &image);
	free(image.pixels);
	if (ret || piped)
		return ret;

	report_text("Wrote %s\n", options->output);
	report_set("file", json_text(options->output));
	report_set("width", json_integer(image.width));
	report_set("height", json_integer(image.height));

	return 0;
}
