/* SPDX-License-Identifier: GPL-2.0-only */
/* The white point that an amplifier is at, and trims that are not saved yet. */

#ifndef RASTERCTL_SELECTION_H
#define RASTERCTL_SELECTION_H

#include "model/colour.h"
#include "monitor/chip.h"
#include "profile/profile.h"

#define MAX_TRIMS	16

/* @point is 0 for the saved white. A trim with a point of 0 is a free slot. */
struct selection {
	int point;
	struct white trims[MAX_TRIMS];
};

void selection_read(const struct chip *amplifier, struct selection *selection);
int selection_write(const struct chip *amplifier, const struct selection *selection);
void selection_end(const struct chip *amplifier);
struct white *selection_trim(struct selection *selection, int point);
void selection_drop_trim(struct selection *selection, int point);
void selection_keep_trim(struct selection *selection, const struct white *white);

struct white amplifier_gains(const struct chip *amplifier, int point);
const struct white *selection_layer(const struct chip *chip, const struct profile *profile,
				    struct white *white);

#endif
