// SPDX-License-Identifier: GPL-2.0-only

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

/* The layers for the mode and signal of @selector. They point into @choices. */
struct layers choices_layers(const struct user_choices *choices, const struct profile *profile,
			     const struct profile_selector *selector)
{
	struct layers layers = { profile, *selector,
				 choices->white.point ? &choices->white : NULL };

	memcpy(layers.selector.preset, choices->preset, PRESET_SIZE);

	return layers;
}

struct white_gains amplifier_gains(const struct chip_snapshot *amplifier, int point)
{
	struct white_gains white = { .point = point };

	memcpy(white.gains, &amplifier->val[KA2504_RED_GAIN], sizeof(white.gains));

	return white;
}

/* Uses the preset of that name, or none if @profile has no such preset or is NULL. */
void choices_use_preset(struct user_choices *choices, const struct profile *profile,
			const char *name)
{
	struct profile_selector selector = { };

	snprintf(selector.preset, PRESET_SIZE, "%s", name);
	if (!profile || !profile_has_selector(profile, &selector))
		selector = base_selector;
	memcpy(choices->preset, selector.preset, PRESET_SIZE);
}

/* Back to the saved white, with no trims */
void choices_end_white(struct user_choices *choices)
{
	choices->white = (struct white_gains){ };
	memset(choices->trims, 0, sizeof(choices->trims));
}

/* NULL if there is none */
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

/* With no slot free, the first gives way. */
void choices_keep_trim(struct user_choices *choices, const struct white_gains *white)
{
	*(find_trim(choices, white->point) ?: find_trim(choices, 0) ?: choices->trims) = *white;
}

/* What a mode, a signal or the preset in use makes of a gain, or UNSET */
static int overriding_gain(const struct layers *layers, unsigned int gun)
{
	struct control_range range = field_range(&ka2504_fields[KA2504_RED_GAIN + gun]);
	const struct layers below = { layers->profile, layers->selector };
	struct resolved_value answer = layers_resolve(&below, KA2504, KA2504_RED_GAIN + gun,
						      &range);

	return answer.layer > LAYER_BASE ? answer.val : UNSET;
}

/* Whether the amplifier may have @gain from a section other than the base, and not as a trim */
static bool comes_from_section(const struct layers *layers, unsigned int gun, int gain)
{
	for_each_section(layers->profile, section) {
		if (section->key.kind == KA2504 &&
		    selector_layer(&section->key.selector) > LAYER_BASE &&
		    section->entries[KA2504_RED_GAIN + gun].val == gain)
			return true;
	}

	return overriding_gain(layers, gun) != UNSET;
}

/* As after the driver has bound */
static bool are_defaults(const struct white_gains *white)
{
	for (unsigned int gun = 0; gun < 3; gun++) {
		if (white->gains[gun] != ka2504_fields[KA2504_RED_GAIN + gun].def)
			return false;
	}

	return true;
}

/* Keeps the trim of the white that is being left. Asking for the same white drops it. */
static void leave_white(struct user_choices *choices, const struct layers *layers,
			const struct white_points *white_points, struct white_gains left,
			int to_point)
{
	struct white_gains stored = left;

	drop_trim(choices, left.point);
	if (left.point == to_point || are_defaults(&left))
		return;

	white_points_find_gains(layers->profile, white_points, &stored);
	for (unsigned int gun = 0; gun < 3 && !choices->white.point; gun++) {
		if (comes_from_section(layers, gun, left.gains[gun]))
			left.gains[gun] = stored.gains[gun];
	}

	if (!same_gains(&left, &stored))
		choices_keep_trim(choices, &left);
}

/*
 * Selects the white of @choice->to.point. The saved white is no layer, so with it a mode's or a
 * preset's own gains apply again. @amplifier may be NULL, to work the gains out alone.
 */
int choices_select_white(struct user_choices *choices, const struct layers *layers,
			 const struct chip_snapshot *amplifier, struct white_choice *choice)
{
	struct white_gains *to = &choice->to, *trim;
	char name[WHITE_POINT_TEXT_SIZE];
	struct white_points white_points;

	if (white_points_require(layers->profile, &white_points))
		return FAILED;
	if (amplifier)
		leave_white(choices, layers, &white_points,
			    amplifier_gains(amplifier,
					    choices->white.point ?: white_points.saved.point),
			    to->point);

	trim = find_trim(choices, to->point);
	choice->calibrated = white_points.calibrated;
	choice->is_trim = trim;
	choice->scale = trim ? 1 : white_points_find_gains(layers->profile, &white_points, to);
	if (!choice->scale)
		return fail("%s needs gains further apart than the amplifier can set",
			    white_point_name(to->point, name));
	if (trim)
		*to = *trim;

	choices->white = to->point == white_points.saved.point ? (struct white_gains){ } : *to;
	for (unsigned int gun = 0; gun < 3 && !choices->white.point; gun++) {
		if (overriding_gain(layers, gun) != UNSET) {
			to->gains[gun] = overriding_gain(layers, gun);
			choice->is_overridden = true;
		}
	}

	return 0;
}

/*
 * After a save has put the amplifier's gains into the base of @layers. The selection ends,
 * unless that would let a mode's or a preset's own gains apply.
 */
void choices_white_saved(struct user_choices *choices, const struct layers *layers,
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
