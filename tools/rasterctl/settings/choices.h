/* SPDX-License-Identifier: GPL-2.0-only */
/* What the user has chosen for a monitor until the next boot. No I/O. */

#ifndef RASTERCTL_CHOICES_H
#define RASTERCTL_CHOICES_H

#include "settings/layers.h"

#define MAX_TRIMS	16

/**
 * struct choices - all zero after a boot
 * @preset: the one in use; empty for none
 * @white: the selected white, with its gains; its point is 0 for the saved one
 * @trims: the unsaved gains of whites that were left; one with a point of 0 is a free slot
 */
struct choices {
	char preset[PRESET_SIZE];
	struct white white;
	struct white trims[MAX_TRIMS];
};

/**
 * struct white_choice - the outcome of choosing a white
 * @to: its point is asked for, and its gains are filled in
 * @calibrated: the white that they follow from
 * @scale: the factor by which they had to be scaled to fit the amplifier
 * @is_trim: they are a trim that is not saved
 * @is_overridden: one of them is a mode's or a preset's own
 */
struct white_choice {
	struct white to;
	struct white calibrated;
	double scale;
	bool is_trim;
	bool is_overridden;
};

bool choices_equal(const struct choices *a, const struct choices *b);
struct layers choices_layers(const struct choices *choices, const struct profile *profile,
			     const struct scene *scene);
struct white amplifier_gains(const struct snapshot *amplifier, int point);

void choices_use_preset(struct choices *choices, const struct profile *profile, const char *name);
void choices_end_white(struct choices *choices);
void choices_keep_trim(struct choices *choices, const struct white *white);
int choices_select_white(struct choices *choices, const struct layers *layers,
			 const struct snapshot *amplifier, struct white_choice *choice);
void choices_white_saved(struct choices *choices, const struct layers *layers,
			 const struct snapshot *amplifier);

#endif
