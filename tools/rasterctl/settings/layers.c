// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <string.h>

#include "settings/layers.h"

int entry_value(const struct entry *entry, const struct range *range)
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

/* The one section of a layer that applies to a chip, or NULL */
struct section *layers_section(const struct layers *layers, enum kind kind, enum layer layer)
{
	struct scene part = scene_part(&layers->scene, layer);
	const struct profile *profile = layers->profile;
	struct section *nearest = NULL;
	double least = INFINITY;

	if (!profile || scene_layer(&part) != layer)
		return NULL;
	if (layer != LAYER_SIGNAL)
		return profile_find(profile, chip_key(kind, &part));

	for (unsigned int i = 0; i < profile->count; i++) {
		struct section *section = profile->sections[i];
		double distance = signal_distance(&section->key.scene.signal,
						  &layers->scene.signal);

		if (section->key.kind == kind && distance < least) {
			nearest = section;
			least = distance;
		}
	}

	return nearest;
}

static bool is_set_anywhere(const struct profile *profile, enum kind kind, unsigned int field)
{
	for (unsigned int i = 0; profile && i < profile->count; i++) {
		if (profile->sections[i]->key.kind == kind &&
		    profile->sections[i]->entries[field].val != UNSET)
			return true;
	}

	return false;
}

/*
 * @range is the control's on this board. One that only other sections set gets its
 * default, or it would keep the value of whichever mode came before.
 */
struct answer layers_resolve(const struct layers *layers, enum kind kind, unsigned int field,
			     const struct range *range)
{
	bool service = tables[kind].fields[field].kind == RASTER_SERVICE;

	if (layers->white && is_gain(kind, field))
		return (struct answer){
			layers->white->gains[field - KA2504_RED_GAIN], LAYER_WHITE
		};

	for (enum layer layer = LAYER_PRESET; layer >= LAYER_BASE; layer--) {
		const struct section *section = layers_section(layers, kind, layer);
		const struct entry *entry = section ? &section->entries[field] : NULL;

		if (entry && entry->val != UNSET)
			return (struct answer){ entry_value(entry, range), layer, entry->line };
	}

	if (layers->reset || (!service && is_set_anywhere(layers->profile, kind, field)))
		return (struct answer){ range->def, LAYER_DEFAULT };

	return (struct answer){ UNSET };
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

/*
 * A mask of the fields that a change from @old_preset to that of @layers sets: those of
 * either, and those still at the value of any other, as they are after it has been saved.
 */
uint32_t layers_switch(const struct layers *layers, const char *old_preset,
		       const struct snapshot *chip)
{
	const struct profile *profile = layers->profile;
	uint32_t changes = 0;

	for (unsigned int n = 0; n < profile->count; n++) {
		const struct section *section = profile->sections[n];
		const char *name = section->key.scene.preset;
		bool either = !strcasecmp(name, old_preset) ||
			      !strcasecmp(name, layers->scene.preset);

		if (section->key.kind != chip->kind || !name[0])
			continue;

		for_each_field(chip->kind, i) {
			const struct entry *entry = &section->entries[i];

			if (chip->val[i] == UNSET || entry->val == UNSET ||
			    tables[chip->kind].fields[i].kind == RASTER_SERVICE ||
			    (layers->white && is_gain(chip->kind, i)))
				continue;
			if (either || entry_value(entry, &chip->range[i]) == chip->val[i])
				changes |= 1U << i;
		}
	}

	return changes;
}
