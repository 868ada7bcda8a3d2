// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <stddef.h>

#include "settings/choices.h"
#include "settings/record.h"
#include "settings/white-points.h"

/*
 * @key is that of the section in @scope.into, which need not exist yet. With @whole that also
 * gets the values that the layers below give anyway.
 */
struct target {
	struct profile *profile;
	struct layers layers;
	struct save_scope scope;
	struct section_key key;
	bool whole;
};

/* A relative value stays as it is written while it comes to the same. */
static void record_value(struct profile_entry *entry, const struct chip_snapshot *chip,
			 unsigned int field)
{
	if (entry_value(entry, &chip->range[field]) != chip->val[field])
		entry_set(entry, chip->val[field]);
}

/* The entry of a section that applies, if it has a value; or NULL */
static struct profile_entry *entry_in(const struct target *target, enum layer layer,
				      unsigned int field)
{
	struct section *section = layers_section(&target->layers, target->key.kind, layer);

	return section && section->entries[field].val != UNSET ? &section->entries[field] : NULL;
}

/*
 * Whether the control may be under a section of an unknown layer above @floor. Sets @known
 * if the chip's value is one that the profile gives in that case, or in the other.
 */
static bool is_uncertain(const struct target *target, const struct chip_snapshot *chip,
			 unsigned int field, enum layer floor, bool *known)
{
	const struct control_range *range = &chip->range[field];
	const struct profile *profile = target->profile;
	bool found = false;

	*known = layers_resolve(&target->layers, chip->kind, field, range).val == chip->val[field];

	for (unsigned int i = 0; i < profile->count; i++) {
		const struct section *section = profile->sections[i];
		const struct profile_entry *entry = &section->entries[field];
		enum layer layer = selector_layer(&section->key.selector);

		if (section->key.kind != chip->kind || entry->val == UNSET || layer <= floor ||
		    !(target->scope.unknown & LAYER_BIT(layer)))
			continue;

		found = true;
		*known |= entry_value(entry, range) == chip->val[field];
	}

	return found;
}

/* Puts the value into the target's section, unless it is new and the layers below give it. */
static void record_difference(const struct target *target, const struct chip_snapshot *chip,
			      unsigned int field, struct profile_entry *base)
{
	struct profile_entry *own = entry_in(target, target->scope.into, field), *below = NULL;
	const struct control_range *range = &chip->range[field];

	if (base->val == UNSET)
		entry_set(base, range->def);
	for (enum layer layer = target->scope.into - 1; !below; layer--)
		below = entry_in(target, layer, field);

	if (own && entry_value(own, range) == chip->val[field])
		return;

	if (target->whole || chip->val[field] != entry_value(below, range))
		record_value(&profile_add_section(target->profile, target->key)->entries[field],
			     chip, field);
	else if (own)
		entry_set(own, UNSET);
}

enum replay_result { STORED, HIDDEN, LEFT_OUT };

static enum replay_result record_field(const struct target *target,
				       const struct chip_snapshot *chip, unsigned int i)
{
	const struct raster_field *field = &tables[chip->kind].fields[i];
	struct section *section = profile_add_section(target->profile,
						      chip_section_key(chip->kind, &base_selector));
	struct profile_entry *base = &section->entries[i];
	enum layer top, into = target->scope.into;
	bool known;

	if (field_is_transient(field)) {
		for (enum layer layer = LAYER_BASE; layer <= LAYER_PRESET; layer++) {
			if (entry_in(target, layer, i))
				entry_set(entry_in(target, layer, i), UNSET);
		}
		return STORED;
	}

	if (into != LAYER_BASE && field->kind == RASTER_SERVICE) {
		struct layers layers = target->layers;

		layers.reset = true;
		known = layers_resolve(&layers, chip->kind, i, &chip->range[i]).val == chip->val[i];

		return known ? STORED : LEFT_OUT;
	}

	for (top = LAYER_PRESET; top > into && !entry_in(target, top, i); top--)
		;
	if (is_uncertain(target, chip, i, top, &known))
		return known ? STORED : LEFT_OUT;

	if (into == LAYER_BASE) {
		record_value(entry_in(target, top, i) ?: base, chip, i);
		return STORED;
	}

	/* A higher layer's value never leaks into one below, and that layer never changes. */
	if (top > into && entry_value(entry_in(target, top, i), &chip->range[i]) == chip->val[i])
		return STORED;

	record_difference(target, chip, i, base);

	return top > into ? HIDDEN : STORED;
}

/* Updates the section that applies if it is for this very signal, and otherwise adds one. */
static void aim_at_signal(struct target *target)
{
	const struct section *near = layers_section(&target->layers, target->key.kind,
						    LAYER_SIGNAL);
	const struct signal *present = &target->layers.selector.signal;
	double to_beat = near ? signal_distance(&near->key.selector.signal, present) : INFINITY;

	if (near && signal_is_same(&near->key.selector.signal, present)) {
		target->key = near->key;
		return;
	}

	/* One signal has one name, also where another chip was saved for it before. */
	for (unsigned int i = 0; i < target->profile->count; i++) {
		const struct signal *saved = &target->profile->sections[i]->key.selector.signal;

		if (signal_is_same(saved, present) && signal_distance(saved, present) < to_beat) {
			target->key.selector.signal = *saved;
			to_beat = signal_distance(saved, present);
		}
	}

	/* Even if it stays empty, it has to keep the neighbour's settings away. */
	if (near)
		profile_add_section(target->profile, target->key);
}

static struct record_result record_fields(struct profile *profile, const struct chip_snapshot *chip,
					  const struct profile_selector *selector,
					  struct save_scope scope, bool whole)
{
	struct target target = {
		profile, { profile, *selector }, scope,
		{ chip->kind, selector_for_layer(selector, scope.into) },
		whole,
	};
	struct record_result recorded = { };

	if (scope.into == LAYER_SIGNAL)
		aim_at_signal(&target);

	for_each_field(chip->kind, i) {
		enum replay_result outcome;

		if (chip->val[i] == UNSET)
			continue;

		outcome = record_field(&target, chip, i);
		if (outcome == HIDDEN)
			recorded.hidden |= 1U << i;
		if (outcome == LEFT_OUT)
			recorded.left_out |= 1U << i;
		else if (entry_in(&target, scope.into, i))
			recorded.held |= 1U << i;
	}

	return recorded;
}

/* Records the geometry that no preset sets for the signal, and takes it out of @chip. */
static uint32_t record_geometry(struct profile *profile, struct chip_snapshot *chip,
				const struct profile_selector *selector,
				const struct control_values *for_base)
{
	struct section *base = profile_add_section(profile,
						   chip_section_key(chip->kind, &base_selector));
	const struct layers layers = { profile, *selector };
	struct chip_snapshot geometry = *chip;
	bool any = false;

	for_each_field(chip->kind, i) {
		if (chip->val[i] == UNSET || !field_is_geometry(&tables[chip->kind].fields[i]) ||
		    layers_resolve(&layers, chip->kind, i, &chip->range[i]).layer == LAYER_PRESET) {
			geometry.val[i] = UNSET;
			continue;
		}

		if (base->entries[i].val == UNSET)
			entry_set(&base->entries[i], for_base->val[chip->kind][i]);
		chip->val[i] = UNSET;
		any = true;
	}

	return any ? record_fields(profile, &geometry, selector,
				   (struct save_scope){ LAYER_SIGNAL }, true).held : 0;
}

/* The gains of a selected white go to the base whatever else sets them, and out of @chip. */
static void record_white(struct profile *profile, struct chip_snapshot *chip, int point)
{
	struct white_gains selected = amplifier_gains(chip, point);
	struct white_points white_points;

	if (point) {
		white_points_save(profile, &selected);
		for (unsigned int i = KA2504_RED_GAIN; i <= KA2504_BLUE_GAIN; i++)
			chip->val[i] = UNSET;
	} else if (white_points_read(profile, &white_points)) {
		/* An older file has to name its saved white before that white's gains change. */
		white_points_save(profile, &white_points.saved);
	}
}

/* Makes @profile resolve to the chip's values in @selector, as far as @scope allows. */
struct record_result record_chip_values(struct profile *profile, const struct chip_snapshot *chip,
					const struct profile_selector *selector,
					struct save_scope scope)
{
	struct chip_snapshot rest = *chip;
	struct record_result recorded;
	uint32_t held = 0;

	if (scope.into == LAYER_BASE && chip->kind == KA2504)
		record_white(profile, &rest, scope.white);
	if (scope.geometry)
		held = record_geometry(profile, &rest, selector, scope.geometry);

	recorded = record_fields(profile, &rest, selector, scope, false);
	recorded.held |= held;

	return recorded;
}
