// SPDX-License-Identifier: GPL-2.0-only
/* The white command: sets the gains for a white point. */

#include <string.h>

#include "base/report.h"
#include "commands/commands.h"
#include "settings/loader.h"
#include "settings/white-point-change.h"

/* Prints a white point and its gains after @label, and returns them as a new JSON object. */
static json_t *report_white_gains(const char *label, const struct white_gains *white)
{
	struct xy xy = white_point_xy(white->point);
	bool has_kelvin = !white_point_is_xy(white->point);
	char name[WHITE_POINT_TEXT_SIZE];

	report_text("%-10s %7s (x %.4f, y %.4f): red_gain %d, green_gain %d, blue_gain %d\n", label,
		    has_kelvin ? white_point_name(white->point, name) : "", xy.x, xy.y,
		    white->gains[0], white->gains[1], white->gains[2]);

	return json_pack("{so sf sf si si si}", "kelvin",
			 has_kelvin ? json_integer(white->point) : json_null(),
			 "x", xy.x, "y", xy.y,
			 "red_gain", white->gains[0], "green_gain", white->gains[1],
			 "blue_gain", white->gains[2]);
}

static int check_options(const struct options *options)
{
	if (options->meter && options->from)
		return fail_usage("with --meter the current white point is measured, so there is no --from");
	if (options->meter && options->profile && !strcmp(options->profile, "-"))
		return fail_usage("--meter needs a file to save to");
	if (!options->meter && (options->timeout || options->connector))
		return fail_usage("--timeout and --connector go with --meter");

	return 0;
}

/* Computes the gains from the profile at @path alone, so that a dry run needs no chip. */
static int compute_from_profile(const char *path, int from_point, struct white_choice *choice)
{
	struct profile *profile = loader_read(path, &(struct chip_list){ });
	int ret = profile ? white_point_compute(profile, from_point, choice) : FAILED;

	profile_free(profile);

	return ret;
}

static int change_white_point(const struct options *options, struct chip_list *chips,
			      int from_point, struct white_choice *choice)
{
	struct engine engine;
	struct chip_list monitor;
	struct chip *chip;
	int ret;

	ret = chips_select(chips, options->devices);
	if (ret)
		return ret;
	ret = chips_find_only(chips, KA2504, &chip);
	if (ret)
		return ret;
	if (!chip)
		return fail("there is no KA2504 here");
	ret = chip_open(chip);
	if (ret)
		return ret;

	monitor = chips_of_monitor(chips, chip);
	/* The other chips are opened only for their limits. */
	chips_open(&monitor);
	engine_init(&engine, &monitor, options->profile, options->connector);
	if (options->meter)
		ret = white_balance_with_colorimeter(options, &engine, choice->to.point);
	else
		ret = white_point_change(&engine, from_point, options->dry_run, choice);
	engine_free(&engine);

	return ret;
}

int cmd_white(const struct options *options, struct chip_list *chips)
{
	struct white_choice choice = { };
	int from_point = 0, ret;

	ret = check_options(options);
	if (ret)
		return ret;

	ret = white_point_parse(options->args[0], &choice.to.point);
	if (!ret && options->from)
		ret = white_point_parse(options->from, &from_point);
	if (ret)
		return ret;

	if (options->dry_run && options->profile && !options->meter)
		ret = compute_from_profile(options->profile, from_point, &choice);
	else
		ret = change_white_point(options, chips, from_point, &choice);
	if (ret || options->meter)
		return ret;

	report_set("calibrated", report_white_gains("Calibrated", &choice.calibrated));
	report_set("white", report_white_gains(options->dry_run ? "Would be" : "Now", &choice.to));
	report_set("scale", json_real(choice.scale));
	if (choice.is_trim)
		report_note("these gains are a trim that is not saved; run the same command again to discard it");
	if (choice.scale != 1)
		report_note("a gain would clip, so all three are scaled to %.0f %%",
			    100 * choice.scale);

	return 0;
}
