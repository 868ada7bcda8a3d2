// SPDX-License-Identifier: GPL-2.0-only
/*
 * white: the saved gains are the calibrated white, unless this command made
 * them. So that saving its result does not lose the calibration, it keeps a copy
 * in the profile's [white] section.
 */

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "colour.h"
#include "commands.h"
#include "meaning.h"
#include "report.h"
#include "store.h"

#define DEFAULT_KELVIN	6500

static int parse_kelvin(const char *text, int *kelvin)
{
	char *end;
	long val = strtol(text, &end, 10);

	if ((*end && strcasecmp(end, "K")) || val < MIN_KELVIN || val > MAX_KELVIN)
		return misuse("'%s' is not a colour temperature from %d to %d, such as 9300, 6500 or 5000",
			      text, MIN_KELVIN, MAX_KELVIN);

	*kelvin = val;

	return 0;
}

static bool derives(const struct white *calibrated, const int *gains)
{
	for (struct white to = { .kelvin = MIN_KELVIN }; to.kelvin <= MAX_KELVIN; to.kelvin++) {
		if (white_move(calibrated, &to) && !memcmp(to.gains, gains, sizeof(to.gains)))
			return true;
	}

	return false;
}

/* Returns whether the profile's [white] holds a whole one. */
static bool read_copy(const struct profile *profile, struct white *copy)
{
	const struct section *section = profile_find(profile, WHITE, &base_mode);
	bool whole = section && section->entries[WHITE_KELVIN].val != UNSET;

	copy->kelvin = whole ? section->entries[WHITE_KELVIN].val : DEFAULT_KELVIN;
	for (unsigned int i = 0; i < 3; i++) {
		copy->gains[i] = section ? section->entries[WHITE_RED + i].val : UNSET;
		whole &= copy->gains[i] != UNSET;
	}

	return whole;
}

/* @kelvin is what the user says of it, or 0. Sets @copied if [white] has it already. */
static int find_calibrated(const char *path, int kelvin, struct white *white, bool *copied)
{
	struct profile *profile = profile_read(path);
	struct white copy;
	bool whole;

	if (!profile)
		return fail("%s; adjust the gains to a known white and 'rasterctl save' first",
			    last_failure());

	whole = read_copy(profile, &copy);
	*white = copy;
	for (unsigned int i = 0; i < 3; i++)
		white->gains[i] =
			profile_lookup(profile, KA2504, KA2504_RED_GAIN + i, &base_mode).val;
	profile_free(profile);

	if (white->gains[0] == UNSET || white->gains[1] == UNSET || white->gains[2] == UNSET)
		return fail("%s does not hold the three gains; 'rasterctl save' stores them", path);

	if (whole && derives(&copy, white->gains))
		*white = copy;
	white->kelvin = kelvin ?: white->kelvin;
	*copied = whole && !memcmp(white, &copy, sizeof(copy));

	return 0;
}

static int write_copy(struct profile *profile, void *data)
{
	struct section *section = profile_add(profile, WHITE, &base_mode);
	const struct white *white = data;

	for (unsigned int i = 0; i < 3; i++)
		section->entries[WHITE_RED + i].val = white->gains[i];
	section->entries[WHITE_KELVIN].val = white->kelvin;

	return 0;
}

static json_t *describe(const char *label, const struct white *white)
{
	struct xy xy = daylight_xy(white->kelvin);

	say("%-10s %5d K (x %.4f, y %.4f): red_gain %d, green_gain %d, blue_gain %d\n", label,
	    white->kelvin, xy.x, xy.y, white->gains[0], white->gains[1], white->gains[2]);

	return json_pack("{si sf sf si si si}", "kelvin", white->kelvin, "x", xy.x, "y", xy.y,
			 "red_gain", white->gains[0], "green_gain", white->gains[1], "blue_gain",
			 white->gains[2]);
}

/* @chip is NULL for a dry run. */
static int move(struct chips *chips, struct chip *chip, const char *path, int from_kelvin,
		struct white *to)
{
	bool copied = false;
	struct white from;
	double scale;

	if (find_calibrated(path, from_kelvin, &from, &copied))
		return FAILED;

	scale = white_move(&from, to);
	if (!scale)
		return fail("%d K needs gains further apart than the amplifier can set",
			    to->kelvin);

	if (chip) {
		if (!copied && store_edit(path, write_copy, &from))
			return FAILED;

		for (unsigned int i = 0; i < 3; i++)
			chip_control(chip, ka2504_fields[KA2504_RED_GAIN + i].name)->staged =
				to->gains[i];
		if (chips_commit(chips))
			return FAILED;
	}

	report_set("calibrated", describe("Calibrated", &from));
	report_set("white", describe(chip ? "Now" : "Would be", to));
	report_set("scale", json_real(scale));
	if (scale != 1)
		note("a gain would clip, so all three are scaled to %.0f %%", 100 * scale);

	return 0;
}

int cmd_white(const struct options *options, struct chips *chips)
{
	struct chip *chip = NULL;
	int ret, from = 0;
	struct white to;
	char *path;

	ret = parse_kelvin(options->args[0], &to.kelvin);
	if (!ret && options->from)
		ret = parse_kelvin(options->from, &from);

	if (!ret && !(options->dry_run && options->profile)) {
		ret = chips_select(chips, options->devices) ?: chips_one(chips, KA2504, &chip);
		ret = ret ?: chip ? chip_open(chip) : fail("there is no KA2504 here");
	}
	if (ret)
		return ret;

	path = options->profile ? format("%s", options->profile) : chip_profile_path(chip);
	ret = move(chips, options->dry_run ? NULL : chip, path, from, &to);
	free(path);

	return ret;
}
