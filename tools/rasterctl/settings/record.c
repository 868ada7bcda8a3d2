// SPDX-License-Identifier: GPL-2.0-only
/* Stores one chip's values in the sections of a profile in memory. */

#include <math.h>
#include <stddef.h>

#include "settings/choices.h"
#include "settings/record.h"
#include "settings/white-points.h"

/**
 * struct target - where one chip's values are being stored
 * @profile: the profile that is being changed
 * @layers: the same profile with the present selector, to find the sections that apply
 * @scope: which sections the save writes to
 * @key: the key of the section in the layer @scope.into, which need not exist yet
 * @store_all: that section also gets the values that the layers below it already give
 */
struct target {
	struct profile *profile;
	struct layers layers;
	struct save_scope scope;
	struct section_key key;
	bool store_all;
};

/* Sets @entry to the chip's value. A relative value such as 50% is kept if it still matches. */
static void record_value(struct profile_entry *entry, const struct chip_snapshot *chip,
			 unsigned int field)
{
	if (entry_value(entry, &chip->range[field]) != chip->val[field])
		entry_set(entry, chip->val[field]);
}

/* Returns the control's entry in the section of @layer that applies, or NULL if it has no value. */
static struct profile_entry *find_entry(const struct target *target, enum layer layer,
					unsigned int field)
{
	struct section *section = layers_section(&target->layers, target->key.kind, layer);

	return section && section->entries[field].val != UNSET ? &section->entries[field] : NULL;
}

/*
 * Returns whether a section that may or may not apply sets the control, in a layer above @floor.
 * Sets @already_saved if the chip's value is in such a section, or is the value that applies
 * without them.
 */
static bool may_be_in_unknown_layer(const struct target *target, const struct chip_snapshot *chip,
				    unsigned int field, enum layer floor, bool *already_saved)
{
	const struct control_range *range = &chip->range[field];
	const struct profile *profile = target->profile;
	int resolved = layers_resolve(&target->layers, chip->kind, field, range).val;
	bool found = false;

	*already_saved = resolved == chip->val[field];

	for (unsigned int i = 0; i < profile->count; i++) {
		const struct section *section = profile->sections[i];
		const struct profile_entry *entry = &section->entries[field];
		enum layer layer = selector_layer(&section->key.selector);

		if (section->key.kind != chip->kind || entry->val == UNSET || layer <= floor ||
		    !(target->scope.unknown & LAYER_BIT(layer)))
			continue;

		found = true;
		*already_saved |= entry_value(entry, range) == chip->val[field];
	}

	return found;
}

/*
 * Makes the target section hold the chip's value if that differs from the layers below, and removes
 * the entry if it does not. An entry that already has the chip's value is kept. If @base, the
 * control's entry in the base section, has no value, it gets the default.
 */
static void record_difference(const struct target *target, const struct chip_snapshot *chip,
			      unsigned int field, struct profile_entry *base)
{
	struct profile_entry *entry = find_entry(target, target->scope.into, field);
	struct profile_entry *below = NULL;
	const struct control_range *range = &chip->range[field];

	if (base->val == UNSET)
		entry_set(base, range->def);
	for (enum layer layer = target->scope.into - 1; !below; layer--)
		below = find_entry(target, layer, field);

	if (entry && entry_value(entry, range) == chip->val[field])
		return;

	if (target->store_all || chip->val[field] != entry_value(below, range))
		record_value(&profile_add_section(target->profile, target->key)->entries[field],
			     chip, field);
	else if (entry)
		entry_set(entry, UNSET);
}

/* What became of one value: see struct record_result. */
enum field_outcome { FIELD_STORED, FIELD_OVERRIDDEN, FIELD_LEFT_OUT };

/* Stores the value of the chip's field @i in the section where it belongs. */
static enum field_outcome record_field(const struct target *target,
				       const struct chip_snapshot *chip, unsigned int i)
{
	const struct raster_field *field = &control_tables[chip->kind].fields[i];
	struct section *section = profile_add_section(target->profile,
						      chip_section_key(chip->kind, &base_selector));
	struct profile_entry *base = &section->entries[i];
	enum layer top, into = target->scope.into;
	bool already_saved;

	/* A transient control, such as blank, is never saved. Remove it where it applies. */
	if (field_is_transient(field)) {
		for (enum layer layer = LAYER_BASE; layer <= LAYER_PRESET; layer++) {
			if (find_entry(target, layer, i))
				entry_set(find_entry(target, layer, i), UNSET);
		}
		return FIELD_STORED;
	}

	/* Only a plain save stores a service control. */
	if (into != LAYER_BASE && field->kind == RASTER_SERVICE) {
		struct layers layers = target->layers;

		layers.reset = true;
		if (layers_resolve(&layers, chip->kind, i, &chip->range[i]).val != chip->val[i])
			return FIELD_LEFT_OUT;

		return FIELD_STORED;
	}

	/* Find the highest layer above the target that sets the control, if there is one. */
	top = LAYER_PRESET;
	while (top > into && !find_entry(target, top, i))
		top--;

	if (may_be_in_unknown_layer(target, chip, i, top, &already_saved))
		return already_saved ? FIELD_STORED : FIELD_LEFT_OUT;

	if (into == LAYER_BASE) {
		record_value(find_entry(target, top, i) ?: base, chip, i);
		return FIELD_STORED;
	}

	/* Do not copy a higher layer's value into the target. That layer is never changed. */
	if (top > into && entry_value(find_entry(target, top, i), &chip->range[i]) == chip->val[i])
		return FIELD_STORED;

	record_difference(target, chip, i, base);

	return top > into ? FIELD_OVERRIDDEN : FIELD_STORED;
}

/*
 * Sets @target->key to the section for the present signal. That is the section that applies now if
 * it was saved for the same signal, and otherwise a new one.
 */
static void choose_signal_section(struct target *target)
{
	const struct section *nearest = layers_section(&target->layers, target->key.kind,
						       LAYER_SIGNAL);
	const struct signal *present = &target->layers.selector.signal;
	double best_distance = INFINITY;

	if (nearest)
		best_distance = signal_distance(&nearest->key.selector.signal, present);

	if (nearest && signal_is_same(&nearest->key.selector.signal, present)) {
		target->key = nearest->key;
		return;
	}

	/* If another chip has a section for this signal, reuse its name for the signal. */
	for (unsigned int i = 0; i < target->profile->count; i++) {
		const struct signal *saved = &target->profile->sections[i]->key.selector.signal;

		if (signal_is_same(saved, present) &&
		    signal_distance(saved, present) < best_distance) {
			target->key.selector.signal = *saved;
			best_distance = signal_distance(saved, present);
		}
	}

	/* Add the section even if empty, so that a nearby signal's section stops matching. */
	if (nearest)
		profile_add_section(target->profile, target->key);
}

/* Stores every field that has a value in @chip. For @store_all, see struct target. */
static struct record_result record_fields(struct profile *profile, const struct chip_snapshot *chip,
					  const struct profile_selector *selector,
					  struct save_scope scope, bool store_all)
{
	struct target target = {
		profile, { profile, *selector }, scope,
		{ chip->kind, selector_for_layer(selector, scope.into) },
		store_all,
	};
	struct record_result result = { };

	if (scope.into == LAYER_SIGNAL)
		choose_signal_section(&target);

	for_each_field(chip->kind, i) {
		enum field_outcome outcome;

		if (chip->val[i] == UNSET)
			continue;

		outcome = record_field(&target, chip, i);
		if (outcome == FIELD_OVERRIDDEN)
			result.overridden |= 1U << i;
		if (outcome == FIELD_LEFT_OUT)
			result.left_out |= 1U << i;
		else if (find_entry(&target, scope.into, i))
			result.in_section |= 1U << i;
	}

	return result;
}

/*
 * Stores all geometry controls in the present signal's section, except those that the preset in use
 * sets. Marks them UNSET in @chip, so that the caller does not store them again. A control that the
 * base section lacks is added there with its value from @base_values.
 *
 * Returns the mask of the fields that the signal's section holds.
 */
static uint32_t record_geometry(struct profile *profile, struct chip_snapshot *chip,
				const struct profile_selector *selector,
				const struct control_values *base_values)
{
	struct section *base = profile_add_section(profile,
						   chip_section_key(chip->kind, &base_selector));
	const struct layers layers = { profile, *selector };
	struct chip_snapshot geometry = *chip;
	bool has_geometry = false;

	for_each_field(chip->kind, i) {
		if (chip->val[i] == UNSET ||
		    !field_is_geometry(&control_tables[chip->kind].fields[i]) ||
		    layers_resolve(&layers, chip->kind, i, &chip->range[i]).layer == LAYER_PRESET) {
			geometry.val[i] = UNSET;
			continue;
		}

		if (base->entries[i].val == UNSET)
			entry_set(&base->entries[i], base_values->val[chip->kind][i]);
		chip->val[i] = UNSET;
		has_geometry = true;
	}

	if (!has_geometry)
		return 0;

	return record_fields(profile, &geometry, selector, (struct save_scope){ LAYER_SIGNAL },
			     true).in_section;
}

/*
 * Stores the gains of the selected white point @point in the base section, even if other sections
 * set gains, and marks them UNSET in @chip. @point is 0 if none is selected.
 */
static void record_white_point(struct profile *profile, struct chip_snapshot *chip, int point)
{
	struct white_gains selected = amplifier_gains(chip, point);
	struct white_points white_points;

	if (point) {
		white_points_save(profile, &selected);
		for (unsigned int i = KA2504_RED_GAIN; i <= KA2504_BLUE_GAIN; i++)
			chip->val[i] = UNSET;
	} else if (white_points_read(profile, &white_points)) {
		/*
		 * A file from before 0.3.0 implies its saved white point by the gains. Name that
		 * white point in the file before the gains change.
		 */
		white_points_save(profile, &white_points.saved);
	}
}

/*
 * Changes @profile so that it resolves to the chip's values for @selector, as far as @scope allows.
 */
struct record_result record_chip_values(struct profile *profile, const struct chip_snapshot *chip,
					const struct profile_selector *selector,
					struct save_scope scope)
{
	struct chip_snapshot remaining = *chip;
	struct record_result result;
	uint32_t geometry = 0;

	if (scope.into == LAYER_BASE && chip->kind == KA2504)
		record_white_point(profile, &remaining, scope.white);
	if (scope.geometry)
		geometry = record_geometry(profile, &remaining, selector, scope.geometry);

	result = record_fields(profile, &remaining, selector, scope, false);
	result.in_section |= geometry;

	return result;
}
