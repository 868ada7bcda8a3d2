/* SPDX-License-Identifier: GPL-2.0-only */
/* A profile's white points: the calibrated one, the saved one and their trims. No I/O. */

#ifndef RASTERCTL_WHITE_POINTS_H
#define RASTERCTL_WHITE_POINTS_H

#include "model/colour.h"
#include "profile/profile.h"

/* @saved is the white that the base section's gains stand for. */
struct white_points {
	struct white_gains calibrated;
	struct white_gains saved;
};

bool white_points_read(const struct profile *profile, struct white_points *white_points);
int white_points_require(const struct profile *profile, struct white_points *white_points);
double white_points_find_gains(const struct profile *profile,
			       const struct white_points *white_points, struct white_gains *to);
void white_points_save(struct profile *profile, const struct white_gains *white);
unsigned int white_points_calibrate(struct profile *profile, const struct white_gains *white);
int white_points_relabel(struct profile *profile, int point);

bool same_gains(const struct white_gains *a, const struct white_gains *b);

#endif
