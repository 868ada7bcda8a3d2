/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reads and changes the white points in a profile. No I/O. See Documentation/white.rst.
 *
 * A white point is held in an int, called "point" in the code: see model/colour.h. The calibrated
 * white point is the one whose gains were measured, or adjusted by eye. The gains of every other
 * white point are worked out from it, unless the user has adjusted them; such adjusted gains are a
 * "trim". The saved white point is the one whose gains are in the base section, so a load applies
 * it. choices.h handles the white point that is selected but not saved.
 */

#ifndef RASTERCTL_WHITE_POINTS_H
#define RASTERCTL_WHITE_POINTS_H

#include "model/colour.h"
#include "profile/profile.h"

/**
 * struct white_points - the two white points that a profile defines
 * @calibrated: the white point from which the gains of the others are worked out
 * @saved: the white point whose gains are in the base section; may be the same as @calibrated
 */
struct white_points {
	struct white_gains calibrated;
	struct white_gains saved;
};

void white_points_migrate(struct profile *profile);
bool white_points_read(const struct profile *profile, struct white_points *white_points);
int white_points_require(const struct profile *profile, struct white_points *white_points);
double white_points_find_gains(const struct profile *profile,
			       const struct white_points *white_points, struct white_gains *to);
void white_points_save(struct profile *profile, const struct white_gains *white);
unsigned int white_points_calibrate(struct profile *profile, const struct white_gains *white);
int white_points_relabel(struct profile *profile, int point);

bool same_gains(const struct white_gains *a, const struct white_gains *b);

#endif
