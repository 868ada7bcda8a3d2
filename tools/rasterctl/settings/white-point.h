/* SPDX-License-Identifier: GPL-2.0-only */
/* Takes an amplifier from one white point to another, and loses no trim. */

#ifndef RASTERCTL_WHITE_POINT_H
#define RASTERCTL_WHITE_POINT_H

#include "monitor/chips.h"
#include "settings/whites.h"

/**
 * struct white_change - one change
 * @path: the profile
 * @from_point: what the user says that the calibrated white is, or 0
 * @dry_run: change neither chip nor file
 * @to: its point is asked for, and its gains are filled in
 * @calibrated: is filled in
 * @scale: likewise: the factor by which the gains had to be scaled
 */
struct white_change {
	const char *path;
	int from_point;
	bool dry_run;
	struct white to;
	struct white calibrated;
	double scale;
};

int white_point_change(struct chip *amplifier, struct white_change *change);

#endif
