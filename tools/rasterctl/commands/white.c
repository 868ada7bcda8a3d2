// SPDX-License-Identifier: GPL-2.0-only
/* white */

#include <string.h>

#include "base/report.h"
#include "commands/white-meter.h"
#include "settings/catalog.h"
#include "settings/white-point.h"

static json_t *describe(const char *label, const struct white *white)
{
	struct xy xy = point_xy(white->point);
	bool on_locus = !point_is_xy(white->point);
	char name[POINT_SIZE];

	say("%-10s %7s (x %.4f, y %.4f): red_gain %d, green_gain %d, blue_gain %d\n", label,
	    on_locus ? point_name(white->point, name) : "", xy.x, xy.y, white->gains[0],
	    white->gains[1], white->gains[2]);

	return json_pack("{so sf sf si si si}", "kelvin",
			 on_locus ? json_integer(white->point) : json_null(), "x", xy.x, "y", xy.y,
			 "red_gain", white->gains[0], "green_gain", white->gains[1], "blue_gain",
			 white->gains[2]);
}

static int check_options(const struct options *options)
{
	if (options->meter && options->from)
		return misuse("with --meter the present white is measured, so there is no --from");
	if (options->meter && options->profile && !strcmp(options->profile, "-"))
		return misuse("--meter needs a file to save to");
	if (!options->meter && (options->timeout || options->connector))
		return misuse("--timeout and --connector go with --meter");

	return 0;
}

int cmd_white(const struct options *options, struct chips *chips)
{
	struct white_change change = { options->profile, .dry_run = options->dry_run };
	struct chip *chip = NULL;
	struct own own = { };
	int ret;

	ret = check_options(options) ?: parse_point(options->args[0], &change.to.point);
	if (!ret && options->from)
		ret = parse_point(options->from, &change.from_point);

	if (!ret && (options->meter || !(options->dry_run && options->profile))) {
		ret = chips_select(chips, options->devices) ?: chips_one(chips, KA2504, &chip);
		ret = ret ?: chip ? chip_open(chip) : fail("there is no KA2504 here");
	}
	if (ret)
		return ret;
	if (options->meter)
		return white_by_meter(options, chips, change.to.point);

	if (!change.path) {
		catalog_find(chip->monitor, &own);
		change.path = own.profile;
	}
	ret = white_point_change(chip, &change);
	own_free(&own);
	if (ret)
		return ret;

	report_set("calibrated", describe("Calibrated", &change.calibrated));
	report_set("white", describe(change.dry_run ? "Would be" : "Now", &change.to));
	report_set("scale", json_real(change.scale));
	if (change.scale != 1)
		note("a gain would clip, so all three are scaled to %.0f %%", 100 * change.scale);

	return 0;
}
