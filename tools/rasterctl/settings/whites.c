// SPDX-License-Identifier: GPL-2.0-only
/*
 * The base section always holds the gains that load. They are the calibrated white,
 * unless they are another white that [white] or a [white POINT] accounts for.
 */

#include <string.h>

#include "base/report.h"
#include "settings/layers.h"
#include "settings/whites.h"

bool same_gains(const struct white *a, const struct white *b)
{
	return !memcmp(a->gains, b->gains, sizeof(a->gains));
}

/* Returns whether the base has all three. */
static bool base_gains(const struct profile *profile, struct white *white)
{
	struct layers layers = { profile };
	bool whole = true;

	for (unsigned int i = 0; i < 3; i++) {
		white->gains[i] = layers_value(&layers, KA2504, KA2504_RED_GAIN + i);
		whole &= white->gains[i] != UNSET;
	}

	return whole;
}

/* Lays the gains that a section has over @white, and returns how many those are. */
static unsigned int section_gains(const struct section *section, struct white *white)
{
	unsigned int count = 0;

	for (unsigned int i = 0; section && i < 3; i++) {
		if (section->entries[WHITE_RED + i].val != UNSET) {
			white->gains[i] = section->entries[WHITE_RED + i].val;
			count++;
		}
	}

	return count;
}

static void write_gains(struct profile *profile, int point, const struct white *white)
{
	struct section *section = profile_add(profile, white_key(point));

	for (unsigned int i = 0; i < 3; i++)
		entry_set(&section->entries[WHITE_RED + i], white->gains[i]);
	if (!point)
		entry_set(&section->entries[WHITE_POINT], white->point);
}

/*
 * Finds the gains for @to->point: the calibrated ones, those saved for it, or those that
 * follow from the calibration. Returns the factor by which they had to be scaled, or 0.
 */
double whites_gains(const struct profile *profile, const struct whites *whites, struct white *to)
{
	double scale;

	if (to->point == whites->calibrated.point) {
		*to = whites->calibrated;
		return 1;
	}

	scale = white_move(&whites->calibrated, to);

	return section_gains(profile_find(profile, white_key(to->point)), to) == 3 ? 1 : scale;
}

static bool accounts_for(const struct profile *profile, struct whites *whites, int point)
{
	struct white white = { .point = point };

	if (!whites_gains(profile, whites, &white) || !same_gains(&white, &whites->saved))
		return false;

	whites->saved.point = point;

	return true;
}

/* Neighbouring temperatures give the same gains, so the likeliest are tried first. */
static bool find_saved(const struct profile *profile, struct whites *whites)
{
	static const int steps[] = { 500, 100, 1 };

	if (accounts_for(profile, whites, whites->calibrated.point))
		return true;

	for (unsigned int i = 0; i < profile->count; i++) {
		int point = profile->sections[i]->key.point;

		if (point && accounts_for(profile, whites, point))
			return true;
	}

	if (accounts_for(profile, whites, 9300))
		return true;

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		for (int point = MIN_KELVIN; point <= MAX_KELVIN; point += steps[i]) {
			if (accounts_for(profile, whites, point))
				return true;
		}
	}

	return false;
}

/* Returns false if the profile does not hold the three gains. */
bool whites_read(const struct profile *profile, struct whites *whites)
{
	const struct section *copy = profile_find(profile, white_key(0));
	int point = copy ? copy->entries[WHITE_POINT].val : UNSET;

	if (!base_gains(profile, &whites->saved))
		return false;

	whites->calibrated.point = point == UNSET ? DEFAULT_KELVIN : point;
	if (point != UNSET && section_gains(copy, &whites->calibrated) == 3 &&
	    find_saved(profile, whites))
		return true;

	whites->saved.point = whites->calibrated.point;
	whites->calibrated = whites->saved;

	return true;
}

/*
 * After a save has recorded gains that were the white of @point: keeps every other
 * white as it was. @before is from before that, or NULL if there were no gains then.
 */
void whites_record(struct profile *profile, const struct whites *before, int point)
{
	struct white now = { .point = point };
	struct whites after;

	if (!base_gains(profile, &now) || (before && same_gains(&now, &before->saved)))
		return;

	if (!before || point == before->calibrated.point) {
		if (point != DEFAULT_KELVIN || profile_find(profile, white_key(0)))
			write_gains(profile, 0, &now);
		return;
	}

	/* A white that follows from the calibration needs no section, nor version 2. */
	write_gains(profile, 0, &before->calibrated);
	if (!whites_read(profile, &after) || after.saved.point != point)
		write_gains(profile, point, &now);
}

/*
 * Makes @white the calibration, whose gains the base has. Returns the number of other
 * whites' trims that this drops: they were made for the old one.
 */
unsigned int whites_calibrate(struct profile *profile, const struct white *white)
{
	unsigned int dropped = 0;

	for (unsigned int i = profile->count; i--;) {
		if (profile->sections[i]->key.point)
			dropped += profile_remove(profile, profile->sections[i]->key);
	}
	write_gains(profile, 0, white);

	return dropped;
}

/* Takes the calibrated white to be one of @point. */
int whites_relabel(struct profile *profile, struct whites *whites, int point)
{
	char saved[POINT_SIZE], calibrated[POINT_SIZE], text[POINT_SIZE];

	if (whites->saved.point != whites->calibrated.point)
		return fail("the saved gains are for %s, and follow from a white calibrated at %s; to rename that, first 'rasterctl white %s' and 'rasterctl save'",
			    point_name(whites->saved.point, saved),
			    point_name(whites->calibrated.point, calibrated),
			    point_text(whites->calibrated.point, text));

	whites->calibrated.point = point;
	whites->saved.point = point;
	write_gains(profile, 0, &whites->calibrated);

	return 0;
}
