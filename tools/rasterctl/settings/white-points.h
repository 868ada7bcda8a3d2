/* SPDX-License-Identifier: GPL-2.0-only */
/* A profile's white points: the calibrated one, the saved one and their trims. No I/O. */

#ifndef RASTERCTL_WHITE_POINTS_H
#define RASTERCTL_WHITE_POINTS_H

#include "model/colour.h"
#include "profile/profile.h"

/* @saved is the white that the base section's gains stand for. */
struct whites {
	struct white calibrated;
	struct white saved;
};

bool whites_read(const struct profile *profile, struct whites *whites);
int whites_require(const struct profile *profile, struct whites *whites);
double whites_gains(const struct profile *profile, const struct whites *whites, struct white *to);
void whites_save(struct profile *profile, const struct white *white);
unsigned int whites_calibrate(struct profile *profile, const struct white *white);
int whites_relabel(struct profile *profile, int point);

bool same_gains(const struct white *a, const struct white *b);

#endif
