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

/* Returns the three gains that @amplifier has, labelled as the white point @point. */
struct white_gains amplifier_gains(const struct chip_snapshot *amplifier, int point)
{
	struct white_gains white = { .point = point };

	memcpy(white.gains, &amplifier->val[KA2504_RED_GAIN], sizeof(white.gains));

	return white;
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

/* Returns the unsaved trim for @point, or NULL. With a @point of 0 it finds a free slot. */
static struct white_gains *find_trim(struct user_choices *choices, int point)
{
	for (unsigned int i = 0; i < MAX_TRIMS; i++) {
		if (choices->trims[i].point == point)
			return &choices->trims[i];
	}

	return NULL;
}

static void drop_trim(struct user_choices *choices, int point)
{
	struct white_gains *trim = find_trim(choices, point);

	if (trim)
		*trim = (struct white_gains){ };
}

/*
 * Remembers @white as the unsaved trim of its white point. If all slots are in use, uses the first.
 */
void choices_keep_trim(struct user_choices *choices, const struct white_gains *white)
{
	struct white_gains *slot = find_trim(choices, white->point);

	if (!slot)
		slot = find_trim(choices, 0);
	if (!slot)
		slot = &choices->trims[0];

	*slot = *white;
}

/* Returns the gain that the present mode, signal or preset gives @gun, or UNSET if none does. */
static int overriding_gain(const struct layers *layers, unsigned int gun)
{
	struct control_range range = field_range(&ka2504_fields[KA2504_RED_GAIN + gun]);
	const struct layers without_white = { layers->profile, layers->selector };
	struct resolved_value gain = layers_resolve(&without_white, KA2504, KA2504_RED_GAIN + gun,
						    &range);

	return gain.layer > LAYER_BASE ? gain.val : UNSET;
}

/*
 * Returns whether the section of a mode, signal or preset may be why the amplifier has @gain: one
 * that applies now sets this gun, or any of them holds this value. Such a gain is not a trim.
 */
static bool gain_may_come_from_section(const struct layers *layers, unsigned int gun, int gain)
{
	for_each_section(layers->profile, section) {
		if (section->key.kind == KA2504 &&
		    selector_layer(&section->key.selector) > LAYER_BASE &&
		    section->entries[KA2504_RED_GAIN + gun].val == gain)
			return true;
	}

	return overriding_gain(layers, gun) != UNSET;
}

/* Returns whether all three gains are the defaults, as they are after the driver has bound. */
static bool gains_are_defaults(const struct white_gains *white)
{
	for (unsigned int gun = 0; gun < 3; gun++) {
		if (white->gains[gun] != ka2504_fields[KA2504_RED_GAIN + gun].def)
			return false;
	}

	return true;
}

/*
 * Remembers the user's adjustment of the @old white point before a switch to @new_point. @old has
 * the amplifier's present gains. Selecting the same white point again discards its trim instead.
 */
static void remember_old_trim(struct user_choices *choices, const struct layers *layers,
			      const struct white_points *white_points, struct white_gains old,
			      int new_point)
{
	struct white_gains expected = old;

	drop_trim(choices, old.point);
	if (old.point == new_point || gains_are_defaults(&old))
		return;

	white_points_find_gains(layers->profile, white_points, &expected);
	for (unsigned int gun = 0; gun < 3 && !choices->white.point; gun++) {
		if (gain_may_come_from_section(layers, gun, old.gains[gun]))
			old.gains[gun] = expected.gains[gun];
	}

	if (!same_gains(&old, &expected))
		choices_keep_trim(choices, &old);
}

/*
 * Selects the white point @choice->to.point in @choices, and fills in the rest of @choice.
 *
 * Selecting the saved white point removes the white point's layer, so the gains of a mode, signal
 * or preset apply again. @amplifier has the present gains, which may be a trim worth keeping. Pass
 * NULL to ignore them.
 */
int choices_select_white(struct user_choices *choices, const struct layers *layers,
			 const struct chip_snapshot *amplifier, struct white_choice *choice)
{
	struct white_gains *to = &choice->to, *trim;
	char name[WHITE_POINT_TEXT_SIZE];
	struct white_points white_points;

	if (white_points_require(layers->profile, &white_points))
		return FAILED;
	if (amplifier) {
		int old_point = choices->white.point ?: white_points.saved.point;

		remember_old_trim(choices, layers, &white_points,
				  amplifier_gains(amplifier, old_point), to->point);
	}

	trim = find_trim(choices, to->point);
	choice->calibrated = white_points.calibrated;
	choice->is_trim = trim;
	if (trim) {
		*to = *trim;
		choice->scale = 1;
	} else {
		choice->scale = white_points_find_gains(layers->profile, &white_points, to);
		if (!choice->scale)
			return fail("%s needs gains further apart than the amplifier can set",
				    white_point_name(to->point, name));
	}

	if (to->point != white_points.saved.point) {
		choices->white = *to;
		return 0;
	}

	choices->white = (struct white_gains){ };
	for (unsigned int gun = 0; gun < 3; gun++) {
		int gain = overriding_gain(layers, gun);

		if (gain != UNSET) {
			to->gains[gun] = gain;
			choice->is_overridden = true;
		}
	}

	return 0;
}

/*
 * Updates @choices after a save has put the amplifier's gains into the base section. The selected
 * white point is now the saved one, so it is deselected. It stays selected if the gains of a mode,
 * signal or preset would otherwise take over and change the picture.
 */
void choices_after_save(struct user_choices *choices, const struct layers *layers,
			const struct chip_snapshot *amplifier)
{
	int point = choices->white.point;
	bool overridden = false;
	struct white_points white_points;

	if (!white_points_read(layers->profile, &white_points))
		return;

	for (unsigned int gun = 0; gun < 3; gun++)
		overridden |= overriding_gain(layers, gun) != UNSET;

	drop_trim(choices, point ?: white_points.saved.point);
	if (point && (overridden || point != white_points.saved.point))
		choices->white = amplifier_gains(amplifier, point);
	else
		choices->white = (struct white_gains){ };
}
