// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps a profile's [white] and [white POINT] sections in step with its base section.
 *
 * The base section always holds the gains of the saved white point. The file marks which one that
 * is by leaving the gains out of its section: [white] for the calibrated white point, or else a
 * [white POINT].
 */

#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "settings/layers.h"
#include "settings/white-points.h"

/*
 * In a profile that is being migrated, base gains within this many codes of the calibration count
 * as an edit of the calibration, not as another white point.
 */
#define MAX_CALIBRATION_EDIT	3

bool same_gains(const struct white_gains *a, const struct white_gains *b)
{
	return !memcmp(a->gains, b->gains, sizeof(a->gains));
}

/* Reads the base section's gains into @white. Returns whether it has all three. */
static bool read_base_gains(const struct profile *profile, struct white_gains *white)
{
	struct layers layers = { profile };
	bool complete = true;

	for (unsigned int i = 0; i < 3; i++) {
		white->gains[i] = layers_value(&layers, KA2504, KA2504_RED_GAIN + i);
		complete &= white->gains[i] != UNSET;
	}

	return complete;
}

/*
 * Copies the gains that @section sets into @white, and returns their number. @section may be NULL.
 */
static unsigned int read_section_gains(const struct section *section, struct white_gains *white)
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

/* Returns the white point of the first [white POINT] section that has no gains, or 0. */
static int find_point_without_gains(const struct profile *profile)
{
	for_each_section(profile, section) {
		if (section->key.white_point &&
		    !read_section_gains(section, &(struct white_gains){ }))
			return section->key.white_point;
	}

	return 0;
}

/*
 * Works out the gains for @to->point, which is not the saved white point, from the calibration and
 * any trim in @profile. Returns the scale factor as white_gains_convert() does.
 */
static double derive_gains(const struct profile *profile, const struct white_gains *calibrated,
			   struct white_gains *to)
{
	const struct section *trim;
	double scale;

	if (to->point == calibrated->point) {
		*to = *calibrated;
		return 1;
	}

	scale = white_gains_convert(calibrated, to);
	trim = profile_find_section(profile, white_section_key(to->point));
	if (read_section_gains(trim, to) == 3)
		return 1;

	return scale;
}

/*
 * Finds the gains for @to->point: those that are saved for it, or else those worked out from the
 * calibration. Returns the factor by which they had to be scaled to fit the amplifier's range, or 0
 * if they cannot fit.
 */
double white_points_find_gains(const struct profile *profile,
			       const struct white_points *white_points, struct white_gains *to)
{
	if (to->point != white_points->saved.point)
		return derive_gains(profile, &white_points->calibrated, to);

	*to = white_points->saved;

	return 1;
}

/* Returns whether the white point @point works out to the gains in the base section. */
static bool gives_saved_gains(const struct profile *profile,
			      const struct white_points *white_points, int point)
{
	struct white_gains white = { .point = point };

	return derive_gains(profile, &white_points->calibrated, &white) &&
	       same_gains(&white, &white_points->saved);
}

/*
 * Infers the saved white point from the base section's gains. Returns 0 if the gains match no other
 * white point, which makes them a new calibration.
 */
static int infer_saved_point(const struct profile *profile, const struct white_points *white_points)
{
	/* Neighbouring temperatures give the same gains, so try round numbers first. */
	static const int steps[] = { 500, 100, 1 };
	bool near_calibration = true;

	for_each_section(profile, section) {
		if (section->key.white_point &&
		    gives_saved_gains(profile, white_points, section->key.white_point))
			return section->key.white_point;
	}

	for (unsigned int i = 0; i < 3; i++) {
		int difference = white_points->saved.gains[i] - white_points->calibrated.gains[i];

		if (abs(difference) > MAX_CALIBRATION_EDIT)
			near_calibration = false;
	}
	if (near_calibration)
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

/*
 * Reads the calibrated and the saved white point. Returns false if the base section lacks a gain,
 * or @profile is NULL.
 */
bool white_points_read(const struct profile *profile, struct white_points *white_points)
{
	const struct section *calibration;
	int point;

	if (!read_base_gains(profile, &white_points->saved))
		return false;

	calibration = profile_find_section(profile, white_section_key(0));
	point = calibration ? calibration->entries[WHITE_POINT].val : UNSET;
	white_points->calibrated.point = point == UNSET ? DEFAULT_KELVIN : point;
	white_points->saved.point = 0;
	if (point != UNSET && read_section_gains(calibration, &white_points->calibrated) == 3 &&
	    !same_gains(&white_points->calibrated, &white_points->saved))
		white_points->saved.point = find_point_without_gains(profile);

	/* Unless they belong to another white point, the base's gains are the calibration. */
	if (!white_points->saved.point ||
	    white_points->saved.point == white_points->calibrated.point) {
		white_points->saved.point = white_points->calibrated.point;
		white_points->calibrated = white_points->saved;
	}

	return true;
}

/*
 * Calls white_points_read(), and fails with a message if there are no gains. @profile may be NULL.
 */
int white_points_require(const struct profile *profile, struct white_points *white_points)
{
	if (!profile)
		return fail("nothing is saved yet; adjust the gains to a known white point and run 'rasterctl save' first");
	if (!white_points_read(profile, white_points))
		return fail("%s does not hold the three gains; 'rasterctl save' stores them",
			    profile->path);

	return 0;
}

/* Sets three entries of @section, from index @first, to the gains. A NULL @white removes them. */
static void write_gains(struct section *section, unsigned int first,
			const struct white_gains *white)
{
	for (unsigned int i = 0; i < 3; i++)
		entry_set(&section->entries[first + i], white ? white->gains[i] : UNSET);
}

/*
 * Stores @white_points in @profile. The caller must have removed any other [white POINT] that has
 * no gains, since it would be taken for the saved white point.
 */
static void write_white_points(struct profile *profile, const struct white_points *white_points)
{
	bool separate = white_points->saved.point != white_points->calibrated.point;
	struct section *section;

	write_gains(profile_add_section(profile, chip_section_key(KA2504, &base_selector)),
		    KA2504_RED_GAIN, &white_points->saved);
	if (separate)
		write_gains(profile_add_section(profile,
						white_section_key(white_points->saved.point)),
			    WHITE_RED, NULL);

	if (separate || white_points->calibrated.point != DEFAULT_KELVIN ||
	    profile_find_section(profile, white_section_key(0))) {
		section = profile_add_section(profile, white_section_key(0));
		write_gains(section, WHITE_RED, separate ? &white_points->calibrated : NULL);
		entry_set(&section->entries[WHITE_POINT], white_points->calibrated.point);
	}
}

/*
 * Names the saved white point in a profile that has the calibration's gains in [white], but no
 * empty [white POINT] to say what the base section's gains are. Releases 0.1.0 and 0.2.0 wrote such
 * profiles.
 */
void white_points_migrate(struct profile *profile)
{
	const struct section *calibration = profile_find_section(profile, white_section_key(0));
	struct white_points found;

	if (read_section_gains(calibration, &found.calibrated) != 3 ||
	    calibration->entries[WHITE_POINT].val == UNSET || find_point_without_gains(profile) ||
	    !read_base_gains(profile, &found.saved))
		return;

	found.calibrated.point = calibration->entries[WHITE_POINT].val;
	found.saved.point = same_gains(&found.saved, &found.calibrated) ? 0 :
			    infer_saved_point(profile, &found);
	if (!found.saved.point)
		found.saved.point = found.calibrated.point;
	write_white_points(profile, &found);
}

/*
 * Moves the saved white point's gains to its [white POINT] section, before the base section gets
 * other gains. If they are not a trim, they can be worked out again, so the section is removed.
 */
static void move_saved_to_section(struct profile *profile, const struct white_points *white_points)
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

/* Makes @white the saved white point. All other white points keep their gains. */
void white_points_save(struct profile *profile, const struct white_gains *white)
{
	struct white_points white_points;
	int empty_point;

	if (!white_points_read(profile, &white_points))
		white_points = (struct white_points){ *white, *white };
	if (white->point != white_points.saved.point)
		move_saved_to_section(profile, &white_points);
	while ((empty_point = find_point_without_gains(profile)) && empty_point != white->point)
		profile_remove_section(profile, white_section_key(empty_point));

	white_points.saved = *white;
	if (white->point == white_points.calibrated.point)
		white_points.calibrated = *white;
	write_white_points(profile, &white_points);
}

/*
 * Makes @white both the calibrated and the saved white point. Removes every [white POINT] section,
 * since those were made for the old calibration, and returns their number.
 */
unsigned int white_points_calibrate(struct profile *profile, const struct white_gains *white)
{
	unsigned int dropped = 0;

	for (unsigned int i = profile->count; i--;) {
		if (profile->sections[i]->key.white_point)
			dropped += profile_remove_section(profile, profile->sections[i]->key);
	}
	write_white_points(profile, &(struct white_points){ *white, *white });

	return dropped;
}

/*
 * Declares that the calibrated gains give the white point @point, without changing them. Fails
 * unless the calibrated white point is also the saved one.
 */
int white_points_relabel(struct profile *profile, int point)
{
	char saved[WHITE_POINT_TEXT_SIZE], calibrated[WHITE_POINT_TEXT_SIZE],
		text[WHITE_POINT_TEXT_SIZE];
	struct white_points white_points;

	if (white_points_require(profile, &white_points))
		return FAILED;
	if (white_points.saved.point != white_points.calibrated.point)
		return fail("the saved gains are for %s, and were worked out from a calibration at %s; to rename that, first 'rasterctl white %s' and 'rasterctl save'",
			    white_point_name(white_points.saved.point, saved),
			    white_point_name(white_points.calibrated.point, calibrated),
			    white_point_text(white_points.calibrated.point, text));

	white_points.calibrated.point = point;
	white_points.saved.point = point;
	write_white_points(profile, &white_points);

	return 0;
}
