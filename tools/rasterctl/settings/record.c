// SPDX-License-Identifier: GPL-2.0-only
/* Stores values in the sections of a profile in memory. */

#include <math.h>
#include <stddef.h>

#include "settings/record.h"

/**
 * struct recorder - the working data of record_values()
 * @profile: the profile that is being changed
 * @chips: gives the controls' ranges on this board
 * @scope: where the values go
 * @has_geometry: a section has been given every geometry control, and is to keep them all
 */
struct recorder {
	struct profile *profile;
	const struct chip_snapshots *chips;
	const struct save_scope *scope;
	bool has_geometry;
};

/*
 * Returns the key of the chip's section for @signal, which need not exist. It has the name that the
 * profile already uses for this signal, unless the chip has a nearer section for another one.
 */
struct section_key record_signal_key(const struct profile *profile, enum chip_kind kind,
				     const struct signal *signal)
{
	const struct layers layers = { profile, { .signal = *signal } };
	const struct section *nearest = layers_section(&layers, kind, LAYER_SIGNAL);
	struct section_key key = { kind, { .signal = signal_rounded(signal) } };
	double best = nearest ? signal_distance(&nearest->key.selector.signal, signal) : INFINITY;

	if (nearest && signal_is_same(&nearest->key.selector.signal, signal))
		return nearest->key;

	for_each_section(profile, section) {
		const struct signal *saved = &section->key.selector.signal;

		if (signal_is_same(saved, signal) && signal_distance(saved, signal) < best) {
			key.selector.signal = *saved;
			best = signal_distance(saved, signal);
		}
	}

	return key;
}

static struct control_range find_range(const struct recorder *recorder, enum chip_kind kind,
				       unsigned int field)
{
	const struct chip_snapshot *chip = &recorder->chips->of[kind];

	return chip->val[field] == UNSET ? field_range(&control_tables[kind].fields[field]) :
					   chip->range[field];
}

/* Resolves a control for the save's selector, from the layers up to @top. */
static struct resolved_value resolve_up_to(const struct recorder *recorder, enum layer top,
					   enum chip_kind kind, unsigned int field)
{
	struct layers layers = { recorder->profile, recorder->scope->selector };
	struct control_range range = find_range(recorder, kind, field);

	if (top < LAYER_PRESET)
		layers.selector.preset[0] = '\0';
	if (top < LAYER_SIGNAL)
		layers.selector.signal = (struct signal){ };

	return layers_resolve(&layers, kind, field, &range);
}

/*
 * Returns the chip's section in @layer, and adds it if necessary. A new section takes the place of
 * a nearby signal's, so it starts with that one's values.
 */
static struct section *open_section(const struct recorder *recorder, enum chip_kind kind,
				    enum layer layer)
{
	const struct layers layers = { recorder->profile, recorder->scope->selector };
	const struct section *applying = layers_section(&layers, kind, layer);
	struct section_key key = { kind, selector_for_layer(&layers.selector, layer) };
	struct section *section;

	if (layer == LAYER_SIGNAL)
		key = record_signal_key(recorder->profile, kind, &layers.selector.signal);

	section = profile_add_section(recorder->profile, key);
	for_each_field(kind, i) {
		struct control_range range = find_range(recorder, kind, i);

		if (applying && applying != section)
			entry_set(&section->entries[i], entry_value(&applying->entries[i], &range));
	}

	return section;
}

/*
 * Copies the geometry that applies now, without the preset, to the sections in @layer. An estimate
 * ends as soon as the signal or its mode has any section, so this has to come first.
 */
static void record_geometry(struct recorder *recorder, enum layer layer)
{
	struct control_values geometry;

	values_clear(&geometry);
	for_each_chip_kind(kind) {
		for_each_field(kind, i) {
			if (field_is_geometry(&control_tables[kind].fields[i]))
				geometry.val[kind][i] =
					resolve_up_to(recorder, LAYER_SIGNAL, kind, i).val;
		}
	}

	for_each_chip_kind(kind) {
		for_each_field(kind, i) {
			struct profile_entry *entry;

			if (geometry.val[kind][i] == UNSET)
				continue;

			entry = &open_section(recorder, kind, layer)->entries[i];
			if (entry->val == UNSET)
				entry_set(entry, geometry.val[kind][i]);
		}
	}
	recorder->has_geometry = true;
}

/* Stores @val in the section that the control's saved value came from. */
static void record_in_place(struct recorder *recorder, enum chip_kind kind, unsigned int field,
			    int val)
{
	const struct layers layers = { recorder->profile, recorder->scope->selector };
	struct resolved_value saved = resolve_up_to(recorder, LAYER_PRESET, kind, field);
	enum layer layer = saved.layer;

	if (saved.val == val)
		return;

	if (layer == LAYER_ESTIMATE) {
		layer = LAYER_SIGNAL;
		record_geometry(recorder, layer);
	}

	if (layer > LAYER_BASE)
		entry_set(&layers_section(&layers, kind, layer)->entries[field], val);
	else
		entry_set(&open_section(recorder, kind, LAYER_BASE)->entries[field], val);
}

/* Stores @val in the section of @layer, which holds only what differs from the layers below. */
static void record_in_layer(struct recorder *recorder, enum layer layer, enum chip_kind kind,
			    unsigned int field, int val)
{
	const struct layers layers = { recorder->profile, recorder->scope->selector };
	struct profile_entry *entry;

	if (layer != LAYER_PRESET && layers_are_estimated(&layers) &&
	    resolve_up_to(recorder, LAYER_SIGNAL, kind, field).val != val)
		record_geometry(recorder, layer);
	if (resolve_up_to(recorder, layer, kind, field).val == val)
		return;

	entry = &open_section(recorder, kind, layer)->entries[field];
	entry_set(entry, UNSET);
	if (resolve_up_to(recorder, layer, kind, field).val != val ||
	    (recorder->has_geometry && field_is_geometry(&control_tables[kind].fields[field])))
		entry_set(entry, val);
}

/* Removes a transient control, such as blank, from the sections that apply. It is never saved. */
static void remove_transient(struct recorder *recorder, enum chip_kind kind, unsigned int field)
{
	const struct layers layers = { recorder->profile, recorder->scope->selector };

	for (enum layer layer = LAYER_BASE; layer <= LAYER_PRESET; layer++) {
		struct section *section = layers_section(&layers, kind, layer);

		if (section)
			entry_set(&section->entries[field], UNSET);
	}
}

/*
 * Adds each control of @chips that the base section lacks. One that another section sets gets its
 * default, as it does without an entry. Any other gets its value in @values.
 */
void record_missing_values(struct profile *profile, const struct chip_snapshots *chips,
			   const struct control_values *values)
{
	for_each_chip_kind(kind) {
		for_each_field(kind, i) {
			const struct chip_snapshot *chip = &chips->of[kind];
			struct section *base;
			int val;

			if (chip->val[i] == UNSET ||
			    field_is_transient(&control_tables[kind].fields[i]))
				continue;

			val = layers_chip_value(&(struct layers){ profile }, chip, i);
			base = profile_add_section(profile, chip_section_key(kind, &base_selector));
			if (val == UNSET)
				val = values->val[kind][i];
			if (base->entries[i].val == UNSET)
				entry_set(&base->entries[i], val);
		}
	}
}

/* Stores each of @values that is not UNSET. */
void record_values(struct profile *profile, const struct chip_snapshots *chips,
		   const struct control_values *values, const struct save_scope *scope)
{
	struct recorder recorder = { profile, chips, scope };

	if (scope->whole_geometry)
		record_geometry(&recorder, LAYER_SIGNAL);

	for_each_chip_kind(kind) {
		for_each_field(kind, i) {
			int val = values->val[kind][i];

			if (val == UNSET)
				continue;

			if (field_is_transient(&control_tables[kind].fields[i]))
				remove_transient(&recorder, kind, i);
			else if (scope->into == LAYER_BASE)
				record_in_place(&recorder, kind, i, val);
			else
				record_in_layer(&recorder, scope->into, kind, i, val);
		}
	}
}
