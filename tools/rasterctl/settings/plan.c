// SPDX-License-Identifier: GPL-2.0-only
/* Turns a command's change into the values to write and the monitor's next state. */

#include <string.h>

#include "base/report.h"
#include "settings/plan.h"

/**
 * struct planner - the working data of plan_change()
 * @change: what the command asks for
 * @layers: the layers as they are after the change
 * @old_preset: the preset that was in use before the change
 * @plan: the result, which is being filled in
 */
struct planner {
	const struct change *change;
	struct layers layers;
	const char *old_preset;
	struct plan *plan;
};

/* Returns the value that @profile gives a control, ignoring any selected white point. */
static int profile_value(const struct profile *profile, const struct profile_selector *selector,
			 const struct chip_snapshot *chip, unsigned int field)
{
	const struct layers layers = { profile, *selector };

	return layers_resolve(&layers, chip->kind, field, &chip->range[field]).val;
}

/*
 * Returns whether a change of preset has to write the control: the old or the new preset sets it,
 * or the chip has the value that any preset gives it. The last case arises after "save --as", which
 * leaves the values in the chip without selecting the preset.
 */
static bool belongs_to_preset(const struct planner *planner, const struct chip_snapshot *chip,
			      unsigned int field)
{
	if (!planner->layers.profile)
		return false;

	for_each_section(planner->layers.profile, section) {
		const struct profile_entry *entry = &section->entries[field];
		const char *name = section->key.selector.preset;

		if (section->key.kind == chip->kind && name[0] && entry->val != UNSET &&
		    (!strcasecmp(name, planner->old_preset) ||
		     !strcasecmp(name, planner->layers.selector.preset) ||
		     entry_value(entry, &chip->range[field]) == chip->val[field]))
			return true;
	}

	return false;
}

/*
 * Returns whether the change writes the control with its value from the layers. Also updates the
 * control's applied value in the planned state.
 */
static bool decide_write(const struct planner *planner, const struct chip_snapshot *chip,
			 unsigned int field)
{
	const struct layers *layers = &planner->layers;
	const struct change *change = planner->change;
	int *applied = &planner->plan->state.applied.val[chip->kind][field];
	int val = profile_value(layers->profile, &layers->selector, chip, field);
	bool set_by_white = layers->white && field_is_gain(chip->kind, field);
	bool due;

	switch (change->kind) {
	case CHANGE_UPDATE:
		due = *applied != NOT_RECORDED && *applied != val && !set_by_white;
		*applied = val;
		return due || change->rebound & 1U << chip->kind;
	case CHANGE_LOAD:
		*applied = val;
		return true;
	case CHANGE_RESET:
		return true;
	case CHANGE_PRESET:
		due = belongs_to_preset(planner, chip, field);
		if (due)
			*applied = val;
		return due && !set_by_white;
	case CHANGE_RECORD_APPLIED:
		if (*applied == NOT_RECORDED)
			*applied = val;
		return false;
	case CHANGE_SAVED:
		if (val != profile_value(change->before, &layers->selector, chip, field))
			*applied = val;
		return false;
	default:
		return false;
	}
}

/* Plans one control. Fails if the profile's value for it is out of range on this board. */
static int plan_field(const struct planner *planner, const struct chip_snapshot *chip,
		      unsigned int field)
{
	const struct change *change = planner->change;
	struct plan *plan = planner->plan;
	int *val = &plan->write.val[chip->kind][field];

	if (change->kind == CHANGE_VALUES) {
		*val = change->values->val[chip->kind][field];
	} else {
		if (control_tables[chip->kind].fields[field].kind == RASTER_SERVICE &&
		    !change->service)
			return 0;
		if (!decide_write(planner, chip, field))
			return 0;
		if (layers_resolve_checked(&planner->layers, chip, field, val))
			return FAILED;
	}

	if (*val != UNSET) {
		plan->written++;
		if (*val != chip->val[field])
			plan->changed++;
	}

	return 0;
}

static bool sets_all_gains(const struct layers *layers)
{
	return layers_value(layers, KA2504, KA2504_RED_GAIN) != UNSET &&
	       layers_value(layers, KA2504, KA2504_GREEN_GAIN) != UNSET &&
	       layers_value(layers, KA2504, KA2504_BLUE_GAIN) != UNSET;
}

/*
 * Works out the @plan for @change, given the present values of the @chips. @profile may be NULL.
 * The preset comes from the user's choices, so the one in @selector is ignored. Fails if a value to
 * be written is out of range on this board.
 */
int plan_change(const struct change *change, const struct profile *profile,
		const struct profile_selector *selector, const struct monitor_state *state,
		const struct chip_snapshots *chips, struct plan *plan)
{
	struct planner planner = { change, .old_preset = state->choices.preset, .plan = plan };
	struct user_choices *choices = &plan->state.choices;

	*plan = (struct plan){ .state = *state };
	values_clear(&plan->write);
	if (change->choices)
		*choices = *change->choices;

	planner.layers = choices_layers(choices, profile, selector);
	if (change->kind == CHANGE_RESET)
		planner.layers = (struct layers){ .reset = true };
	if (change->kind == CHANGE_LOAD || change->kind == CHANGE_RESET) {
		planner.layers.white = NULL;
		if (chips->of[KA2504].val[KA2504_RED_GAIN] != UNSET &&
		    sets_all_gains(&planner.layers))
			choices_deselect_white(choices);
	}

	for_each_chip_kind(kind) {
		for_each_field(kind, i) {
			if (!(change->skipped & 1U << kind) && chips->of[kind].val[i] != UNSET &&
			    plan_field(&planner, &chips->of[kind], i))
				return FAILED;
		}
	}

	return 0;
}
