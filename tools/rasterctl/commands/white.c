// SPDX-License-Identifier: GPL-2.0-only
/* white */

#include "base/report.h"
#include "commands/commands.h"
#include "settings/catalog.h"
#include "settings/white-point.h"

static json_t *describe(const char *label, const struct white *white)
{
	struct xy xy = daylight_xy(white->kelvin);

	say("%-10s %5d K (x %.4f, y %.4f): red_gain %d, green_gain %d, blue_gain %d\n", label,
	    white->kelvin, xy.x, xy.y, white->gains[0], white->gains[1], white->gains[2]);

	return json_pack("{si sf sf si si si}", "kelvin", white->kelvin, "x", xy.x, "y", xy.y,
			 "red_gain", white->gains[0], "green_gain", white->gains[1], "blue_gain",
			 white->gains[2]);
}

int cmd_white(const struct options *options, struct chips *chips)
{
	struct white_change change = { options->profile, .dry_run = options->dry_run };
	struct chip *chip = NULL;
	struct own own = { };
	int ret;

	ret = parse_kelvin(options->args[0], &change.to.kelvin);
	if (!ret && options->from)
		ret = parse_kelvin(options->from, &change.from_kelvin);

	if (!ret && !(options->dry_run && options->profile)) {
		ret = chips_select(chips, options->devices) ?: chips_one(chips, KA2504, &chip);
		ret = ret ?: chip ? chip_open(chip) : fail("there is no KA2504 here");
	}
	if (ret)
		return ret;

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
