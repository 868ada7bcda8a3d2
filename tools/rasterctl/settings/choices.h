/* SPDX-License-Identifier: GPL-2.0-only */
/* What the user has chosen for a monitor until the next boot. No I/O. */

#ifndef RASTERCTL_CHOICES_H
#define RASTERCTL_CHOICES_H

#include "settings/layers.h"

#define MAX_TRIMS	16

/**
 * struct user_choices - all zero after a boot
 * @preset: the one in use; empty for none
 * @white: the selected white, with its gains; its point is 0 for the saved one
 * @trims: the unsaved gains of whites that were left; one with a point of 0 is a free slot
 */
struct user_choices {
	char preset[PRESET_SIZE];
	struct white_gains white;
	struct white_gains trims[MAX_TRIMS];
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
	struct white_gains to;
	struct white_gains calibrated;
	double scale;
	bool is_trim;
	bool is_overridden;
};

bool choices_equal(const struct user_choices *a, const struct user_choices *b);
struct layers choices_layers(const struct user_choices *choices, const struct profile *profile,
			     const struct profile_selector *selector);
struct white_gains amplifier_gains(const struct chip_snapshot *amplifier, int point);

void choices_use_preset(struct user_choices *choices, const struct profile *profile,
			const char *name);
void choices_end_white(struct user_choices *choices);
void choices_keep_trim(struct user_choices *choices, const struct white_gains *white);
int choices_select_white(struct user_choices *choices, const struct layers *layers,
			 const struct chip_snapshot *amplifier, struct white_choice *choice);
void choices_white_saved(struct user_choices *choices, const struct layers *layers,
			 const struct chip_snapshot *amplifier);

#endif
