// SPDX-License-Identifier: GPL-2.0-only
/*
 * The base section always holds the gains that load. They belong to the white whose own section
 * has no gains: [white] for the calibrated one, or else a [white POINT].
 */

#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "settings/layers.h"
#include "settings/white-points.h"

/* In an older file, base gains this near to the calibration's are an edit of it. */
#define SMALL_EDIT	3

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

/* The point of a [white POINT] that has no gains, or 0 */
static int point_without_gains(const struct profile *profile)
{
	for_each_section(profile, section) {
		if (section->key.point && !section_gains(section, &(struct white){ }))
			return section->key.point;
	}

	return 0;
}

/* Gains of a white that is not the saved one. Returns the factor of white_move(). */
static double other_gains(const struct profile *profile, const struct white *calibrated,
			  struct white *to)
{
	double scale;

	if (to->point == calibrated->point) {
		*to = *calibrated;
		return 1;
	}

	scale = white_move(calibrated, to);

	return section_gains(profile_find(profile, white_key(to->point)), to) == 3 ? 1 : scale;
}

/*
 * Finds the gains for @to->point: those that are saved for it, or those that follow from the
 * calibration. Returns the factor by which they had to be scaled, or 0.
 */
double whites_gains(const struct profile *profile, const struct whites *whites, struct white *to)
{
	if (to->point != whites->saved.point)
		return other_gains(profile, &whites->calibrated, to);

	*to = whites->saved;

	return 1;
}

static bool gives_saved_gains(const struct profile *profile, const struct whites *whites, int point)
{
	struct white white = { .point = point };

	return other_gains(profile, &whites->calibrated, &white) &&
	       same_gains(&white, &whites->saved);
}

/*
 * Releases before 0.3.0 did not name the saved white, so it is told from its gains until the
 * next save names it. Returns 0 if they are no other white's, and so a new calibration.
 */
static int infer_saved_point(const struct profile *profile, const struct whites *whites)
{
	/* Neighbouring temperatures give the same gains, so the likeliest are tried first. */
	static const int steps[] = { 500, 100, 1 };
	bool near = true;

	for_each_section(profile, section) {
		if (section->key.point && gives_saved_gains(profile, whites, section->key.point))
			return section->key.point;
	}

	for (unsigned int i = 0; i < 3; i++)
		near &= abs(whites->saved.gains[i] - whites->calibrated.gains[i]) <= SMALL_EDIT;
	if (near)
		return 0;
	if (gives_saved_gains(profile, whites, 9300))
		return 9300;

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		for (int point = MIN_KELVIN; point <= MAX_KELVIN; point += steps[i]) {
			if (gives_saved_gains(profile, whites, point))
				return point;
		}
	}

	return 0;
}

/* Returns false if the profile does not hold the three gains. */
bool whites_read(const struct profile *profile, struct whites *whites)
{
	const struct section *calibration = profile_find(profile, white_key(0));
	int point = calibration ? calibration->entries[WHITE_POINT].val : UNSET;

	if (!base_gains(profile, &whites->saved))
		return false;

	whites->calibrated.point = point == UNSET ? DEFAULT_KELVIN : point;
	whites->saved.point = 0;
	if (point != UNSET && section_gains(calibration, &whites->calibrated) == 3 &&
	    !same_gains(&whites->calibrated, &whites->saved))
		whites->saved.point = point_without_gains(profile) ?:
				      infer_saved_point(profile, whites);

	if (!whites->saved.point || whites->saved.point == whites->calibrated.point) {
		whites->saved.point = whites->calibrated.point;
		whites->calibrated = whites->saved;
	}

	return true;
}

/* The same with a message. @profile may be NULL. */
int whites_require(const struct profile *profile, struct whites *whites)
{
	if (!profile)
		return fail("nothing is saved yet; adjust the gains to a known white and 'rasterctl save' first");
	if (!whites_read(profile, whites))
		return fail("%s does not hold the three gains; 'rasterctl save' stores them",
			    profile->path);

	return 0;
}

/* With NULL for @white, takes them out. */
static void write_gains(struct section *section, unsigned int first, const struct white *white)
{
	for (unsigned int i = 0; i < 3; i++)
		entry_set(&section->entries[first + i], white ? white->gains[i] : UNSET);
}

/* Puts @whites into the profile, in which no [white POINT] is without gains. */
static void write_whites(struct profile *profile, const struct whites *whites)
{
	bool moved = whites->saved.point != whites->calibrated.point;
	struct section *section;

	write_gains(profile_add(profile, chip_key(KA2504, &base_scene)), KA2504_RED_GAIN,
		    &whites->saved);
	if (moved)
		write_gains(profile_add(profile, white_key(whites->saved.point)), WHITE_RED, NULL);

	if (moved || whites->calibrated.point != DEFAULT_KELVIN ||
	    profile_find(profile, white_key(0))) {
		section = profile_add(profile, white_key(0));
		write_gains(section, WHITE_RED, moved ? &whites->calibrated : NULL);
		entry_set(&section->entries[WHITE_POINT], whites->calibrated.point);
	}
}

/* Moves the saved white out of the base. Without a trim it needs no section. */
static void set_aside(struct profile *profile, const struct whites *whites)
{
	struct white untrimmed = whites->saved;

	if (whites->saved.point == whites->calibrated.point)
		return;

	white_move(&whites->calibrated, &untrimmed);
	if (same_gains(&untrimmed, &whites->saved))
		profile_remove(profile, white_key(whites->saved.point));
	else
		write_gains(profile_add(profile, white_key(whites->saved.point)), WHITE_RED,
			    &whites->saved);
}

/* Makes @white the saved one, and keeps every other white as it is. */
void whites_save(struct profile *profile, const struct white *white)
{
	struct whites whites;
	int stray;

	if (!whites_read(profile, &whites))
		whites = (struct whites){ *white, *white };
	if (white->point != whites.saved.point)
		set_aside(profile, &whites);
	while ((stray = point_without_gains(profile)) && stray != white->point)
		profile_remove(profile, white_key(stray));

	whites.saved = *white;
	if (white->point == whites.calibrated.point)
		whites.calibrated = *white;
	write_whites(profile, &whites);
}

/*
 * Makes @white the calibration, and the saved one. Returns the number of other whites'
 * sections that this drops: they were made for the old calibration.
 */
unsigned int whites_calibrate(struct profile *profile, const struct white *white)
{
	unsigned int dropped = 0;

	for (unsigned int i = profile->count; i--;) {
		if (profile->sections[i]->key.point)
			dropped += profile_remove(profile, profile->sections[i]->key);
	}
	write_whites(profile, &(struct whites){ *white, *white });

	return dropped;
}

/* Takes the calibrated white to be one of @point. */
int whites_relabel(struct profile *profile, int point)
{
	char saved[POINT_SIZE], calibrated[POINT_SIZE], text[POINT_SIZE];
	struct whites whites;

	if (whites_require(profile, &whites))
		return FAILED;
	if (whites.saved.point != whites.calibrated.point)
		return fail("the saved gains are for %s, and follow from a white calibrated at %s; to rename that, first 'rasterctl white %s' and 'rasterctl save'",
			    point_name(whites.saved.point, saved),
			    point_name(whites.calibrated.point, calibrated),
			    point_text(whites.calibrated.point, text));

	whites.calibrated.point = point;
	whites.saved.point = point;
	write_whites(profile, &whites);

	return 0;
}
