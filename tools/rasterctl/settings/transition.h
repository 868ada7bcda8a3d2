/* SPDX-License-Identifier: GPL-2.0-only */
/* Gives the chips the settings of another mode or signal, as watch would. */

#ifndef RASTERCTL_TRANSITION_H
#define RASTERCTL_TRANSITION_H

#include <stdint.h>

#include "model/scene.h"
#include "monitor/chips.h"

/* @file is NULL for each monitor's own profile. @moved gets a mask of fields for each kind. */
struct transition {
	const char *file;
	struct scene from;
	struct scene to;
	uint32_t moved[NUM_KINDS];
};

int transition_apply(struct chips *chips, struct transition *transition);

#endif
