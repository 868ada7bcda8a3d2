/* SPDX-License-Identifier: GPL-2.0-only */
/* Takes an amplifier from one white point to another, and loses no trim. */

#ifndef RASTERCTL_WHITE_POINT_H
#define RASTERCTL_WHITE_POINT_H

#include "settings/context.h"

int white_point_change(struct context *context, int from_point, bool dry_run,
		       struct white_choice *choice);
int white_point_work_out(struct profile *profile, int from_point, struct white_choice *choice);

#endif
