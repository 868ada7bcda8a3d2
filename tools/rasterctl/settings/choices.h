/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The preset and the white point that the user has selected for a monitor. No I/O.
 *
 * These choices are not part of the profile. They are kept in STATE_DIR until the next boot, and
 * become inputs to the layers (layers.h). white-points.h explains the terms "calibrated white
 * point", "saved white point" and "trim".
 */

#ifndef RASTERCTL_CHOICES_H
#define RASTERCTL_CHOICES_H

#include "settings/layers.h"

#define MAX_TRIMS	16

/**
 * struct user_choices - what the user has selected; all zero after a boot
 * @preset: the name of the preset in use, or empty for none
 * @white: the selected white point with its gains; @white.point is 0 if none is selected
 * @trims: the unsaved trims of white points that the user has switched away from; a slot whose
 *	point is 0 is free
 */
struct user_choices {
	char preset[PRESET_SIZE];
	struct white_gains white;
	struct white_gains trims[MAX_TRIMS];
};

/**
 * struct white_choice - the argument and the result of choices_select_white()
 * @to: the caller sets @to.point to the wanted white point, and gets its gains in @to.gains
 * @calibrated: the calibrated white point, from which the gains of the others are worked out
 * @scale: the factor by which the gains had to be scaled to fit the amplifier's range
 * @is_trim: the gains come from an unsaved trim
 */
struct white_choice {
	struct white_gains to;
	struct white_gains calibrated;
	double scale;
	bool is_trim;
};

bool choices_equal(const struct user_choices *a, const struct user_choices *b);
struct layers choices_layers(const struct user_choices *choices, const struct profile *profile,
			     const struct profile_selector *selector);

void choices_use_preset(struct user_choices *choices, const struct profile *profile,
			const char *name);
void choices_deselect_white(struct user_choices *choices);
struct white_gains choices_present_white(const struct user_choices *choices,
					 const struct layers *layers, const int *changed);
int choices_select_white(struct user_choices *choices, const struct layers *layers,
			 const int *changed, struct white_choice *choice);
void choices_after_save(struct user_choices *choices, const struct layers *layers);
bool choices_white_is_unsaved(const struct user_choices *choices, const struct profile *profile);

#endif
