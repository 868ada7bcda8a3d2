// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>
#include <string.h>

#include "base/report.h"
#include "settings/choices.h"
#include "settings/white-points.h"

bool choices_equal(const struct choices *a, const struct choices *b)
{
	return !strcmp(a->preset, b->preset) && !memcmp(&a->white, &b->white, sizeof(a->white)) &&
	       !memcmp(a->trims, b->trims, sizeof(a->trims));
}

/* The layers for the mode and signal of @scene. They point into @choices. */
struct layers choices_layers(const struct choices *choices, const struct profile *profile,
			     const struct scene *scene)
{
	struct layers layers = { profile, *scene, choices->white.point ? &choices->white : NULL };

	memcpy(layers.scene.preset, choices->preset, PRESET_SIZE);

	return layers;
}

struct white amplifier_gains(const struct snapshot *amplifier, int point)
{
	struct white white = { .point = point };

	memcpy(white.gains, &amplifier->val[KA2504_RED_GAIN], sizeof(white.gains));

	return white;
}

/* Uses the preset of that name, or none if @profile has no such preset or is NULL. */
void choices_use_preset(struct choices *choices, const struct profile *profile, const char *name)
{
	struct scene scene = { };

	snprintf(scene.preset, PRESET_SIZE, "%s", name);
	if (!profile || !profile_has_scene(profile, &scene))
		scene = base_scene;
	memcpy(choices->preset, scene.preset, PRESET_SIZE);
}

/* Back to the saved white, with no trims */
void choices_end_white(struct choices *choices)
{
	choices->white = (struct white){ };
	memset(choices->trims, 0, sizeof(choices->trims));
}

/* NULL if there is none */
static struct white *find_trim(struct choices *choices, int point)
{
	for (unsigned int i = 0; i < MAX_TRIMS; i++) {
		if (choices->trims[i].point == point)
			return &choices->trims[i];
	}

	return NULL;
}

static void drop_trim(struct choices *choices, int point)
{
	struct white *trim = find_trim(choices, point);

	if (trim)
		*trim = (struct white){ };
}

/* With no slot free, the first gives way. */
void choices_keep_trim(struct choices *choices, const struct white *white)
{
	*(find_trim(choices, white->point) ?: find_trim(choices, 0) ?: choices->trims) = *white;
}

/* What a mode, a signal or the preset in use makes of a gain, or UNSET */
static int overriding_gain(const struct layers *layers, unsigned int gun)
{
	struct range range = range_of(&ka2504_fields[KA2504_RED_GAIN + gun]);
	const struct layers below = { layers->profile, layers->scene };
	struct answer answer = layers_resolve(&below, KA2504, KA2504_RED_GAIN + gun, &range);

	return answer.layer > LAYER_BASE ? answer.val : UNSET;
}

/* Whether the amplifier may have @gain from a section other than the base, and not as a trim */
static bool comes_from_section(const struct layers *layers, unsigned int gun, int gain)
{
	for_each_section(layers->profile, section) {
		if (section->key.kind == KA2504 && scene_layer(&section->key.scene) > LAYER_BASE &&
		    section->entries[KA2504_RED_GAIN + gun].val == gain)
			return true;
	}

	return overriding_gain(layers, gun) != UNSET;
}

/* As after the driver has bound */
static bool are_defaults(const struct white *white)
{
	for (unsigned int gun = 0; gun < 3; gun++) {
		if (white->gains[gun] != ka2504_fields[KA2504_RED_GAIN + gun].def)
			return false;
	}

	return true;
}

/* Keeps the trim of the white that is being left. Asking for the same white drops it. */
static void leave_white(struct choices *choices, const struct layers *layers,
			const struct whites *whites, struct white left, int to_point)
{
	struct white stored = left;

	drop_trim(choices, left.point);
	if (left.point == to_point || are_defaults(&left))
		return;

	whites_gains(layers->profile, whites, &stored);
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
int choices_select_white(struct choices *choices, const struct layers *layers,
			 const struct snapshot *amplifier, struct white_choice *choice)
{
	struct white *to = &choice->to, *trim;
	char name[POINT_SIZE];
	struct whites whites;

	if (whites_require(layers->profile, &whites))
		return FAILED;
	if (amplifier)
		leave_white(choices, layers, &whites,
			    amplifier_gains(amplifier, choices->white.point ?: whites.saved.point),
			    to->point);

	trim = find_trim(choices, to->point);
	choice->calibrated = whites.calibrated;
	choice->is_trim = trim;
	choice->scale = trim ? 1 : whites_gains(layers->profile, &whites, to);
	if (!choice->scale)
		return fail("%s needs gains further apart than the amplifier can set",
			    point_name(to->point, name));
	if (trim)
		*to = *trim;

	choices->white = to->point == whites.saved.point ? (struct white){ } : *to;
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
void choices_white_saved(struct choices *choices, const struct layers *layers,
			 const struct snapshot *amplifier)
{
	int point = choices->white.point;
	bool overridden = false;
	struct whites whites;

	if (!whites_read(layers->profile, &whites))
		return;

	for (unsigned int gun = 0; gun < 3; gun++)
		overridden |= overriding_gain(layers, gun) != UNSET;

	drop_trim(choices, point ?: whites.saved.point);
	if (point && (overridden || point != whites.saved.point))
		choices->white = amplifier_gains(amplifier, point);
	else
		choices->white = (struct white){ };
}
