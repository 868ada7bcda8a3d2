// SPDX-License-Identifier: GPL-2.0-only
/* Selects a preset or a white point, and remembers the trims that have not been saved. */

#include <stdio.h>
#include <string.h>

#include "base/report.h"
#include "settings/choices.h"
#include "settings/white-points.h"

bool choices_equal(const struct user_choices *a, const struct user_choices *b)
{
	return !strcmp(a->preset, b->preset) && !memcmp(&a->white, &b->white, sizeof(a->white)) &&
	       !memcmp(a->trims, b->trims, sizeof(a->trims));
}

/*
 * Returns the layers for the mode and signal of @selector, with the preset and the white point of
 * @choices. The result points into @choices and @profile.
 */
struct layers choices_layers(const struct user_choices *choices, const struct profile *profile,
			     const struct profile_selector *selector)
{
	struct layers layers = { profile, *selector,
				 choices->white.point ? &choices->white : NULL };

	memcpy(layers.selector.preset, choices->preset, PRESET_SIZE);

	return layers;
}

/* Selects the preset @name. Selects no preset if @profile is NULL or does not have that one. */
void choices_use_preset(struct user_choices *choices, const struct profile *profile,
			const char *name)
{
	struct profile_selector selector = { };

	snprintf(selector.preset, PRESET_SIZE, "%s", name);
	if (!profile || !profile_has_selector(profile, &selector))
		selector = base_selector;
	memcpy(choices->preset, selector.preset, PRESET_SIZE);
}

/* Returns to the saved white point, and forgets all unsaved trims. */
void choices_deselect_white(struct user_choices *choices)
{
	choices->white = (struct white_gains){ };
	memset(choices->trims, 0, sizeof(choices->trims));
}

/* Returns the index of the unsaved trim for @point, or -1. A @point of 0 finds a free slot. */
static int find_trim(const struct user_choices *choices, int point)
{
	for (unsigned int i = 0; i < MAX_TRIMS; i++) {
		if (choices->trims[i].point == point)
			return i;
	}

	return -1;
}

static void drop_trim(struct user_choices *choices, int point)
{
	int slot = find_trim(choices, point);

	if (slot >= 0)
		choices->trims[slot] = (struct white_gains){ };
}

/*
 * Returns the selected white point, or else the saved one, with the user's trim. @changed has the
 * unsaved value of each of the three gains, or UNSET. The result's point is 0 if there is none.
 */
struct white_gains choices_present_white(const struct user_choices *choices,
					 const struct layers *layers, const int *changed)
{
	struct white_gains white = choices->white;
	struct white_points white_points;

	if (white_points_read(layers->profile, &white_points) &&
	    (!white.point || find_trim(choices, white.point) < 0)) {
		white.point = white.point ?: white_points.saved.point;
		white_points_find_gains(layers->profile, &white_points, &white);
	}

	for (unsigned int gun = 0; gun < 3; gun++) {
		unsigned int field = KA2504_RED_GAIN + gun;
		struct control_range range = field_range(&ka2504_fields[field]);
		enum layer from = layers_resolve(layers, KA2504, field, &range).layer;

		/* A change to a gain that a mode, signal or preset has given is no trim. */
		if (changed[gun] != UNSET && (from == LAYER_BASE || from == LAYER_WHITE))
			white.gains[gun] = changed[gun];
	}

	return white;
}

/*
 * Selects @white. If it is the saved white point and the profile gives these very gains, selects
 * none instead, so that the gains of a later signal or preset apply.
 */
static void select_gains(struct user_choices *choices, const struct layers *layers,
			 const struct white_points *white_points, const struct white_gains *white)
{
	const struct layers without_white = { layers->profile, layers->selector };
	bool differs = white->point != white_points->saved.point ||
		       !same_gains(white, &white_points->saved);

	for (unsigned int gun = 0; gun < 3; gun++)
		differs |= white->gains[gun] !=
			   layers_value(&without_white, KA2504, KA2504_RED_GAIN + gun);

	choices->white = differs ? *white : (struct white_gains){ };
}

/* Returns whether all three gains are the defaults, as they are after "rasterctl reset". */
static bool gains_are_defaults(const struct white_gains *white)
{
	for (unsigned int gun = 0; gun < 3; gun++) {
		if (white->gains[gun] != ka2504_fields[KA2504_RED_GAIN + gun].def)
			return false;
	}

	return true;
}

/*
 * Selects the white point @choice->to.point in @choices, and fills in the rest of @choice.
 * @changed is as for choices_present_white(). The trim of the white point that is left is
 * remembered, but selecting the same white point again discards its trim.
 */
int choices_select_white(struct user_choices *choices, const struct layers *layers,
			 const int *changed, struct white_choice *choice)
{
	struct white_gains left = choices_present_white(choices, layers, changed), stored = left;
	struct white_gains *to = &choice->to;
	char name[WHITE_POINT_TEXT_SIZE];
	struct white_points white_points;
	int slot;

	if (white_points_require(layers->profile, &white_points))
		return FAILED;

	drop_trim(choices, left.point);
	white_points_find_gains(layers->profile, &white_points, &stored);
	if (left.point != to->point && !same_gains(&left, &stored) && !gains_are_defaults(&left)) {
		/* If all slots are in use, the first trim is forgotten. */
		slot = find_trim(choices, 0);
		choices->trims[slot < 0 ? 0 : slot] = left;
	}

	slot = find_trim(choices, to->point);
	choice->calibrated = white_points.calibrated;
	choice->is_trim = slot >= 0;
	choice->scale = 1;
	if (choice->is_trim)
		*to = choices->trims[slot];
	else
		choice->scale = white_points_find_gains(layers->profile, &white_points, to);
	if (!choice->scale)
		return fail("%s needs gains further apart than the amplifier can set",
			    white_point_name(to->point, name));

	select_gains(choices, layers, &white_points, to);

	return 0;
}

/* Updates @choices after a save has made the selected white point the saved one. */
void choices_after_save(struct user_choices *choices, const struct layers *layers)
{
	struct white_points white_points;

	if (choices->white.point && white_points_read(layers->profile, &white_points)) {
		drop_trim(choices, choices->white.point);
		select_gains(choices, layers, &white_points, &white_points.saved);
	}
}

/* Returns whether a white point is selected that the next boot would not bring back. */
bool choices_white_is_unsaved(const struct user_choices *choices, const struct profile *profile)
{
	struct white_points white_points;

	return choices->white.point &&
	       !(white_points_read(profile, &white_points) &&
		 choices->white.point == white_points.saved.point &&
		 same_gains(&choices->white, &white_points.saved));
}
