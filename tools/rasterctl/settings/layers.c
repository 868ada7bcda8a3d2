// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>

#include "base/report.h"
#include "settings/layers.h"

int entry_value(const struct profile_entry *entry, const struct control_range *range)
{
	int val = entry->val;

	if (entry->relative)
		parse_value(range, entry->relative, &val);

	return val;
}

/* The one section of a layer that applies to a chip, or NULL */
struct section *layers_section(const struct layers *layers, enum chip_kind kind, enum layer layer)
{
	struct profile_selector part = selector_for_layer(&layers->selector, layer);
	const struct profile *profile = layers->profile;
	struct section *nearest = NULL;
	double least = INFINITY;

	if (!profile || selector_layer(&part) != layer)
		return NULL;
	if (layer != LAYER_SIGNAL)
		return profile_find_section(profile, chip_section_key(kind, &part));

	for (unsigned int i = 0; i < profile->count; i++) {
		struct section *section = profile->sections[i];
		double distance = signal_distance(&section->key.selector.signal,
						  &layers->selector.signal);

		if (section->key.kind == kind && distance < least) {
			nearest = section;
			least = distance;
		}
	}

	return nearest;
}

static bool is_set_anywhere(const struct profile *profile, enum chip_kind kind, unsigned int field)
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
struct resolved_value layers_resolve(const struct layers *layers, enum chip_kind kind,
				     unsigned int field, const struct control_range *range)
{
	bool service = tables[kind].fields[field].kind == RASTER_SERVICE;

	if (layers->white && field_is_gain(kind, field))
		return (struct resolved_value){
			layers->white->gains[field - KA2504_RED_GAIN], LAYER_WHITE
		};

	for (enum layer layer = LAYER_PRESET; layer >= LAYER_BASE; layer--) {
		const struct section *section = layers_section(layers, kind, layer);
		const struct profile_entry *entry = section ? &section->entries[field] : NULL;

		if (entry && entry->val != UNSET)
			return (struct resolved_value){ entry_value(entry, range), layer,
							entry->line };
	}

	if (layers->reset || (!service && is_set_anywhere(layers->profile, kind, field)))
		return (struct resolved_value){ range->def, LAYER_DEFAULT };

	return (struct resolved_value){ UNSET };
}

/* The same without a device, by the driver's table */
int layers_value(const struct layers *layers, enum chip_kind kind, unsigned int field)
{
	struct control_range range = field_range(&tables[kind].fields[field]);

	return layers_resolve(layers, kind, field, &range).val;
}

/* Sets @val to what applies, or UNSET. V4L2 would clamp what the board rules out; this refuses. */
int layers_resolve_checked(const struct layers *layers, const struct chip_snapshot *chip,
			   unsigned int field, int *val)
{
	const struct control_range *range = &chip->range[field];
	struct resolved_value answer = layers_resolve(layers, chip->kind, field, range);

	*val = answer.val;
	if (answer.line && (*val < range->min || *val > range->max))
		return fail("%s:%u: '%d' is out of range: on this board %s takes %d to %d",
			    layers->profile->path, answer.line, *val, range->name, range->min,
			    range->max);

	return 0;
}

/* A value that the board rules out, in any section, makes a file as faulty as a typo does. */
int layers_check_profile(const struct profile *profile, const struct chip_snapshots *chips)
{
	for_each_section(profile, section) {
		/* Each section alone, so that none can hide another's value */
		const struct profile one = { profile->path, &section, 1 };
		const struct layers layers = { &one, section->key.selector };
		unsigned int kind = section->key.kind;
		int val;

		if (kind == WHITE)
			continue;

		for_each_field(kind, i) {
			if (chips->of[kind].val[i] != UNSET &&
			    tables[kind].fields[i].kind != RASTER_SERVICE &&
			    layers_resolve_checked(&layers, &chips->of[kind], i, &val))
				return FAILED;
		}
	}

	return 0;
}

/* The highest section that applies to any chip, of the layers from @bottom to @top; or NULL */
const struct section *layers_top_section(const struct layers *layers, enum layer bottom,
					 enum layer top)
{
	for (enum layer layer = top; layer >= bottom; layer--) {
		for_each_chip_kind(kind) {
			const struct section *section = layers_section(layers, kind, layer);

			if (section)
				return section;
		}
	}

	return NULL;
}
