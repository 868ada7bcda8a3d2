// SPDX-License-Identifier: GPL-2.0-only

#include <stddef.h>

#include "settings/layers.h"

static int entry_value(const struct entry *entry, const struct range *range)
{
	int val = entry->val;

	if (entry->relative)
		parse_value(range, entry->relative, &val);

	return val;
}

static bool is_gain(enum kind kind, unsigned int field)
{
	return kind == KA2504 && field >= KA2504_RED_GAIN && field <= KA2504_BLUE_GAIN;
}

/*
 * @range is the control's on this board. One that only other modes set gets its
 * default, or it would keep the value of whichever mode came before.
 */
struct answer layers_resolve(const struct layers *layers, enum kind kind, unsigned int field,
			     const struct range *range)
{
	const struct answer by_default = { range->def, LAYER_DEFAULT };
	struct answer answer = layers->reset ? by_default : (struct answer){ UNSET };
	bool service = tables[kind].fields[field].kind == RASTER_SERVICE;
	const struct profile *profile = layers->profile;

	if (layers->white && is_gain(kind, field))
		return (struct answer){
			layers->white->gains[field - KA2504_RED_GAIN], LAYER_WHITE
		};

	/* The base comes before any mode. */
	for (unsigned int i = 0; profile && i < profile->count; i++) {
		const struct section_key *key = &profile->sections[i]->key;
		const struct entry *entry = &profile->sections[i]->entries[field];

		if (key->kind != kind || entry->val == UNSET)
			continue;

		if (!key->mode.width || !mode_compare(&key->mode, &layers->mode))
			answer = (struct answer){
				entry_value(entry, range),
				key->mode.width ? LAYER_MODE : LAYER_BASE, entry->line,
			};
		else if (answer.layer == LAYER_NONE && !service)
			answer = by_default;
	}

	return answer;
}

/* The same without a device, by the driver's table */
int layers_value(const struct layers *layers, enum kind kind, unsigned int field)
{
	struct range range = range_of(&tables[kind].fields[field]);

	return layers_resolve(layers, kind, field, &range).val;
}

/*
 * For whoever follows the layers over time. @applied has what they said before, or
 * UNSET, and is brought up to date. Returns a mask of the fields that are to take
 * their new values; never a service control, nor a gain under a white point.
 */
uint32_t layers_changes(const struct layers *layers, const struct snapshot *chip,
			int applied[MAX_FIELDS])
{
	struct layers below = *layers;
	uint32_t changes = 0;

	below.white = NULL;
	for_each_field(chip->kind, i) {
		int val;

		if (chip->val[i] == UNSET || tables[chip->kind].fields[i].kind == RASTER_SERVICE)
			continue;

		val = layers_resolve(&below, chip->kind, i, &chip->range[i]).val;
		if (val == UNSET || val == applied[i])
			continue;

		applied[i] = val;
		if (!layers->white || !is_gain(chip->kind, i))
			changes |= 1U << i;
	}

	return changes;
}

/* A relative value stays as it is written while it comes to the same. */
static void record_value(struct entry *entry, const struct snapshot *chip, unsigned int field)
{
	if (entry_value(entry, &chip->range[field]) != chip->val[field])
		entry_set(entry, chip->val[field]);
}

/* Sets @known if the chip's value is one that the profile gives in some mode, or in none. */
static bool any_mode_has(const struct profile *profile, const struct snapshot *chip,
			 unsigned int field, bool *known)
{
	const struct range *range = &chip->range[field];
	struct layers layers = { profile };
	bool found = false;

	*known = layers_resolve(&layers, chip->kind, field, range).val == chip->val[field];

	for (unsigned int i = 0; i < profile->count; i++) {
		const struct section *section = profile->sections[i];
		const struct entry *entry = &section->entries[field];

		if (section->key.kind != chip->kind || !section->key.mode.width ||
		    entry->val == UNSET)
			continue;

		found = true;
		*known |= entry_value(entry, range) == chip->val[field];
	}

	return found;
}

/* Returns false if the value is not in the profile afterwards. */
static bool record_field(struct profile *profile, const struct snapshot *chip, unsigned int i,
			 const struct mode *mode, enum save_scope scope)
{
	const struct raster_field *field = &tables[chip->kind].fields[i];
	struct entry *base = &profile_add(profile, chip_key(chip->kind, &base_mode))->entries[i];
	struct section_key key = chip_key(chip->kind, mode);
	struct section *own = mode->width ? profile_find(profile, key) : NULL;
	struct entry *override = own && own->entries[i].val != UNSET ? &own->entries[i] : NULL;
	const struct range *range = &chip->range[i];
	bool known;

	if (field_is_passing(field)) {
		entry_set(base, UNSET);
		if (override)
			entry_set(override, UNSET);
		return true;
	}

	if (scope == SAVE_MODE_UNKNOWN && any_mode_has(profile, chip, i, &known))
		return known;

	if (scope != SAVE_FOR_MODE) {
		record_value(override ?: base, chip, i);
		return true;
	}

	if (field->kind == RASTER_SERVICE) {
		struct layers layers = { profile, *mode, .reset = true };

		return layers_resolve(&layers, chip->kind, i, range).val == chip->val[i];
	}

	if (base->val == UNSET)
		entry_set(base, range->def);

	if (chip->val[i] != entry_value(base, range))
		record_value(&profile_add(profile, key)->entries[i], chip, i);
	else if (override)
		entry_set(override, UNSET);

	return true;
}

/* Makes @profile resolve to the chip's values in @mode, as far as @scope allows. */
struct recorded layers_record(struct profile *profile, const struct snapshot *chip,
			      const struct mode *mode, enum save_scope scope)
{
	struct layers layers = { profile, *mode };
	struct recorded recorded = { };

	for_each_field(chip->kind, i) {
		const struct range *range = &chip->range[i];

		if (chip->val[i] == UNSET)
			continue;

		if (!record_field(profile, chip, i, mode, scope))
			recorded.left_out |= 1U << i;
		else if (layers_resolve(&layers, chip->kind, i, range).layer == LAYER_MODE)
			recorded.in_mode |= 1U << i;
	}

	return recorded;
}
