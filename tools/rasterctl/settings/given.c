// SPDX-License-Identifier: GPL-2.0-only
/* Compares a chip's values with those that it was given, and with those that the layers have. */

#include "settings/given.h"

void given_clear(struct given_values *given)
{
	*given = (struct given_values){ };
	for (unsigned int i = 0; i < MAX_FIELDS; i++)
		given->val[i] = UNSET;
}

void given_set(struct given_values *given, unsigned int field, int val)
{
	given->val[field] = val;
	given->named &= ~(1U << field);
}

/* Returns a control's given value. If none is recorded, that of @layers stands in for it. */
int given_value(const struct given_values *given, const struct layers *layers,
		const struct chip_snapshot *chip, unsigned int field)
{
	int val = given->val[field];

	if (val == UNSET)
		val = layers_chip_value(layers, chip, field);

	return val == UNSET ? chip->range[field].def : val;
}

bool given_is_unsaved(const struct given_values *given, const struct layers *layers,
		      const struct chip_snapshot *chip, unsigned int field)
{
	return chip->val[field] != UNSET &&
	       (given->named & 1U << field ||
		chip->val[field] != given_value(given, layers, chip, field));
}

/*
 * Returns whether the chip still has a value that it was given for another mode, signal or preset,
 * as it does while watch is not running.
 */
bool given_is_left_over(const struct given_values *given, const struct layers *layers,
			const struct chip_snapshot *chip, unsigned int field)
{
	return layers->profile && chip->val[field] != UNSET &&
	       profile_control_layers(layers->profile, chip->kind, field) > LAYER_BIT(LAYER_BASE) &&
	       chip->val[field] != layers_chip_value(layers, chip, field) &&
	       !given_is_unsaved(given, layers, chip, field);
}

/*
 * Returns whether a section that sets the control has begun or ceased to apply, between the mode
 * and signal of @given and those of @layers. An unsaved value does not outlast that.
 */
bool given_section_has_changed(const struct given_values *given, const struct layers *layers,
			       enum chip_kind kind, unsigned int field)
{
	const struct layers earlier = { layers->profile, given->input };

	for (enum layer layer = LAYER_MODE; layer <= LAYER_SIGNAL; layer++) {
		const struct section *old = layers_section(&earlier, kind, layer);
		const struct section *new = layers_section(layers, kind, layer);

		if (old != new && ((old && old->entries[field].val != UNSET) ||
				   (new && new->entries[field].val != UNSET)))
			return true;
	}

	return false;
}

/* After a save: counts each value as given if @layers now have it. */
void given_match_saved(struct given_values *given, const struct layers *layers,
		       const struct chip_snapshot *chip)
{
	for_each_field(chip->kind, i) {
		if (chip->val[i] != UNSET && chip->val[i] == layers_chip_value(layers, chip, i))
			given_set(given, i, chip->val[i]);
	}
}

static bool is_in_any_section(const struct profile *profile, const struct chip_snapshot *chip,
			      unsigned int field)
{
	for (unsigned int i = 0; profile && i < profile->count; i++) {
		const struct section *section = profile->sections[i];

		if (section->key.kind == chip->kind &&
		    entry_value(&section->entries[field], &chip->range[field]) == chip->val[field])
			return true;
	}

	return false;
}

/*
 * Stands in for a record that is missing, because nothing has been given yet or because it could
 * not be written. A value counts as given if it is the default or any section of @profile holds it,
 * so that no save moves it to another signal.
 */
void given_rebuild(struct given_values *given, const struct profile *profile,
		   const struct chip_snapshot *chip)
{
	for_each_field(chip->kind, i) {
		if (chip->val[i] != UNSET &&
		    (chip->val[i] == chip->range[i].def || is_in_any_section(profile, chip, i)))
			given->val[i] = chip->val[i];
	}
}
