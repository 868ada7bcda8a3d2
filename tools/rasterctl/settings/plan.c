// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>

#include "base/report.h"
#include "settings/plan.h"

/* @layers are those after the change, and @old_preset is from before it. */
struct planner {
	const struct change *change;
	struct layers layers;
	const char *old_preset;
	struct plan *plan;
};

static int value_below_white(const struct profile *profile, const struct profile_selector *selector,
			     const struct chip_snapshot *chip, unsigned int field)
{
	const struct layers layers = { profile, *selector };

	return layers_resolve(&layers, chip->kind, field, &chip->range[field]).val;
}

/* A chip still has a preset's values after they have been saved as that preset. */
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

/* Brings the note of what was applied up to date. Returns whether the control is written. */
static bool takes_layers(const struct planner *planner, const struct chip_snapshot *chip,
			 unsigned int field)
{
	const struct layers *layers = &planner->layers;
	const struct change *change = planner->change;
	int *applied = &planner->plan->state.applied.val[chip->kind][field];
	int below = value_below_white(layers->profile, &layers->selector, chip, field);
	bool under_white = layers->white && field_is_gain(chip->kind, field), due;

	switch (change->kind) {
	case CHANGE_UPDATE:
		due = *applied != NOT_RECORDED && *applied != below && !under_white;
		*applied = below;
		return due || change->rebound & 1U << chip->kind;
	case CHANGE_LOAD:
		*applied = below;
		return true;
	case CHANGE_RESET:
		return true;
	case CHANGE_PRESET:
		due = belongs_to_preset(planner, chip, field);
		if (due)
			*applied = below;
		return due && !under_white;
	case CHANGE_RECORD_APPLIED:
		if (*applied == NOT_RECORDED)
			*applied = below;
		return false;
	case CHANGE_SAVED:
		if (below != value_below_white(change->before, &layers->selector, chip, field))
			*applied = below;
		return false;
	default:
		return false;
	}
}

static int plan_field(const struct planner *planner, const struct chip_snapshot *chip,
		      unsigned int field)
{
	const struct change *change = planner->change;
	struct plan *plan = planner->plan;
	int *val = &plan->write.val[chip->kind][field];

	if (change->kind == CHANGE_VALUES)
		*val = change->values->val[chip->kind][field];
	else if (tables[chip->kind].fields[field].kind == RASTER_SERVICE && !change->service)
		return 0;
	else if (takes_layers(planner, chip, field) &&
		 layers_resolve_checked(&planner->layers, chip, field, val))
		return FAILED;

	plan->written += *val != UNSET;
	plan->changed += *val != UNSET && *val != chip->val[field];

	return 0;
}

static bool sets_all_gains(const struct layers *layers)
{
	return layers_value(layers, KA2504, KA2504_RED_GAIN) != UNSET &&
	       layers_value(layers, KA2504, KA2504_GREEN_GAIN) != UNSET &&
	       layers_value(layers, KA2504, KA2504_BLUE_GAIN) != UNSET;
}

/*
 * Works out @plan for the @chips as they are. @profile may be NULL, and the preset of @selector
 * is ignored. Fails if the profile has a value that the board rules out.
 */
int plan_change(const struct change *change, const struct profile *profile,
		const struct profile_selector *selector, const struct monitor_state *state,
		const struct chip_snapshots *chips, struct plan *plan)
{
	struct planner planner = { change, .old_preset = state->choices.preset, .plan = plan };
	struct user_choices *choices = &plan->state.choices;

	*plan = (struct plan){ .state = *state };
	settings_clear(&plan->write);
	if (change->choices)
		*choices = *change->choices;

	planner.layers = choices_layers(choices, profile, selector);
	if (change->kind == CHANGE_RESET)
		planner.layers = (struct layers){ .reset = true };
	if (change->kind == CHANGE_LOAD || change->kind == CHANGE_RESET) {
		planner.layers.white = NULL;
		if (chips->of[KA2504].val[KA2504_RED_GAIN] != UNSET &&
		    sets_all_gains(&planner.layers))
			choices_end_white(choices);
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
