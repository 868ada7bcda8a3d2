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

bool same_gains(const struct white_gains *a, const struct white_gains *b)
{
	return !memcmp(a->gains, b->gains, sizeof(a->gains));
}

/* Returns whether the base has all three. */
static bool base_gains(const struct profile *profile, struct white_gains *white)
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
static unsigned int section_gains(const struct section *section, struct white_gains *white)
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
		if (section->key.point && !section_gains(section, &(struct white_gains){ }))
			return section->key.point;
	}

	return 0;
}

/* Gains of a white that is not the saved one. Returns the factor of white_gains_convert(). */
static double other_gains(const struct profile *profile, const struct white_gains *calibrated,
			  struct white_gains *to)
{
	double scale;

	if (to->point == calibrated->point) {
		*to = *calibrated;
		return 1;
	}

	scale = white_gains_convert(calibrated, to);

	return section_gains(profile_find_section(profile, white_section_key(to->point)), to) == 3 ?
	       1 : scale;
}

/*
 * Finds the gains for @to->point: those that are saved for it, or those that follow from the
 * calibration. Returns the factor by which they had to be scaled, or 0.
 */
double white_points_find_gains(const struct profile *profile,
			       const struct white_points *white_points, struct white_gains *to)
{
	if (to->point != white_points->saved.point)
		return other_gains(profile, &white_points->calibrated, to);

	*to = white_points->saved;

	return 1;
}

static bool gives_saved_gains(const struct profile *profile,
			      const struct white_points *white_points, int point)
{
	struct white_gains white = { .point = point };

	return other_gains(profile, &white_points->calibrated, &white) &&
	       same_gains(&white, &white_points->saved);
}

/*
 * Releases before 0.3.0 did not name the saved white, so it is told from its gains until the
 * next save names it. Returns 0 if they are no other white's, and so a new calibration.
 */
static int infer_saved_point(const struct profile *profile, const struct white_points *white_points)
{
	/* Neighbouring temperatures give the same gains, so the likeliest are tried first. */
	static const int steps[] = { 500, 100, 1 };
	bool near = true;

	for_each_section(profile, section) {
		if (section->key.point &&
		    gives_saved_gains(profile, white_points, section->key.point))
			return section->key.point;
	}

	for (unsigned int i = 0; i < 3; i++)
		near &= abs(white_points->saved.gains[i] - white_points->calibrated.gains[i]) <=
			SMALL_EDIT;
	if (near)
		return 0;
	if (gives_saved_gains(profile, white_points, 9300))
		return 9300;

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		for (int point = MIN_KELVIN; point <= MAX_KELVIN; point += steps[i]) {
			if (gives_saved_gains(profile, white_points, point))
				return point;
		}
	}

	return 0;
}

/* Returns false if the profile does not hold the three gains. */
bool white_points_read(const struct profile *profile, struct white_points *white_points)
{
	const struct section *calibration = profile_find_section(profile, white_section_key(0));
	int point = calibration ? calibration->entries[WHITE_POINT].val : UNSET;

	if (!base_gains(profile, &white_points->saved))
		return false;

	white_points->calibrated.point = point == UNSET ? DEFAULT_KELVIN : point;
	white_points->saved.point = 0;
	if (point != UNSET && section_gains(calibration, &white_points->calibrated) == 3 &&
	    !same_gains(&white_points->calibrated, &white_points->saved))
		white_points->saved.point = point_without_gains(profile) ?:
					    infer_saved_point(profile, white_points);

	if (!white_points->saved.point ||
	    white_points->saved.point == white_points->calibrated.point) {
		white_points->saved.point = white_points->calibrated.point;
		white_points->calibrated = white_points->saved;
	}

	return true;
}

/* The same with a message. @profile may be NULL. */
int white_points_require(const struct profile *profile, struct white_points *white_points)
{
	if (!profile)
		return fail("nothing is saved yet; adjust the gains to a known white and 'rasterctl save' first");
	if (!white_points_read(profile, white_points))
		return fail("%s does not hold the three gains; 'rasterctl save' stores them",
			    profile->path);

	return 0;
}

/* With NULL for @white, takes them out. */
static void write_gains(struct section *section, unsigned int first,
			const struct white_gains *white)
{
	for (unsigned int i = 0; i < 3; i++)
		entry_set(&section->entries[first + i], white ? white->gains[i] : UNSET);
}

/* Puts @white_points into the profile, in which no [white POINT] is without gains. */
static void write_whites(struct profile *profile, const struct white_points *white_points)
{
	bool moved = white_points->saved.point != white_points->calibrated.point;
	struct section *section;

	write_gains(profile_add_section(profile, chip_section_key(KA2504, &base_selector)),
		    KA2504_RED_GAIN, &white_points->saved);
	if (moved)
		write_gains(profile_add_section(profile,
						white_section_key(white_points->saved.point)),
			    WHITE_RED, NULL);

	if (moved || white_points->calibrated.point != DEFAULT_KELVIN ||
	    profile_find_section(profile, white_section_key(0))) {
		section = profile_add_section(profile, white_section_key(0));
		write_gains(section, WHITE_RED, moved ? &white_points->calibrated : NULL);
		entry_set(&section->entries[WHITE_POINT], white_points->calibrated.point);
	}
}

/* Moves the saved white out of the base. Without a trim it needs no section. */
static void set_aside(struct profile *profile, const struct white_points *white_points)
{
	struct white_gains untrimmed = white_points->saved;

	if (white_points->saved.point == white_points->calibrated.point)
		return;

	white_gains_convert(&white_points->calibrated, &untrimmed);
	if (same_gains(&untrimmed, &white_points->saved))
		profile_remove_section(profile, white_section_key(white_points->saved.point));
	else
		write_gains(profile_add_section(profile,
						white_section_key(white_points->saved.point)),
			    WHITE_RED, &white_points->saved);
}

/* Makes @white the saved one, and keeps every other white as it is. */
void white_points_save(struct profile *profile, const struct white_gains *white)
{
	struct white_points white_points;
	int stray;

	if (!white_points_read(profile, &white_points))
		white_points = (struct white_points){ *white, *white };
	if (white->point != white_points.saved.point)
		set_aside(profile, &white_points);
	while ((stray = point_without_gains(profile)) && stray != white->point)
		profile_remove_section(profile, white_section_key(stray));

	white_points.saved = *white;
	if (white->point == white_points.calibrated.point)
		white_points.calibrated = *white;
	write_whites(profile, &white_points);
}

/*
 * Makes @white the calibration, and the saved one. Returns the number of other whites'
 * sections that this drops: they were made for the old calibration.
 */
unsigned int white_points_calibrate(struct profile *profile, const struct white_gains *white)
{
	unsigned int dropped = 0;

	for (unsigned int i = profile->count; i--;) {
		if (profile->sections[i]->key.point)
			dropped += profile_remove_section(profile, profile->sections[i]->key);
	}
	write_whites(profile, &(struct white_points){ *white, *white });

	return dropped;
}

/* Takes the calibrated white to be one of @point. */
int white_points_relabel(struct profile *profile, int point)
{
	char saved[WHITE_POINT_TEXT_SIZE], calibrated[WHITE_POINT_TEXT_SIZE],
		text[WHITE_POINT_TEXT_SIZE];
	struct white_points white_points;

	if (white_points_require(profile, &white_points))
		return FAILED;
	if (white_points.saved.point != white_points.calibrated.point)
		return fail("the saved gains are for %s, and follow from a white calibrated at %s; to rename that, first 'rasterctl white %s' and 'rasterctl save'",
			    white_point_name(white_points.saved.point, saved),
			    white_point_name(white_points.calibrated.point, calibrated),
			    white_point_text(white_points.calibrated.point, text));

	white_points.calibrated.point = point;
	white_points.saved.point = point;
	write_whites(profile, &white_points);

	return 0;
}
