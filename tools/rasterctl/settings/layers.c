// SPDX-License-Identifier: GPL-2.0-only
/* Finds the profile's sections that apply, and resolves a control's value from them. */

#include <math.h>

#include "base/report.h"
#include "settings/layers.h"

/* Returns the entry's value. A relative one, such as 50%, is worked out from @range. */
int entry_value(const struct profile_entry *entry, const struct control_range *range)
{
	int val = entry->val;

	if (entry->relative)
		parse_value(range, entry->relative, &val);

	return val;
}

/*
 * Returns the section of @layer that applies to a chip of this @kind, or NULL. A signal need not
 * match exactly: the nearest section within tolerance applies.
 */
struct section *layers_section(const struct layers *layers, enum chip_kind kind, enum layer layer)
{
	struct profile_selector wanted = selector_for_layer(&layers->selector, layer);
	const struct profile *profile = layers->profile;
	struct section *nearest = NULL;
	double nearest_distance = INFINITY;

	if (!profile || selector_layer(&wanted) != layer)
		return NULL;
	if (layer != LAYER_SIGNAL)
		return profile_find_section(profile, chip_section_key(kind, &wanted));

	for (unsigned int i = 0; i < profile->count; i++) {
		struct section *section = profile->sections[i];
		double distance = signal_distance(&section->key.selector.signal,
						  &layers->selector.signal);

		if (section->key.kind == kind && distance < nearest_distance) {
			nearest = section;
			nearest_distance = distance;
		}
	}

	return nearest;
}

static bool is_set_in_any_section(const struct profile *profile, enum chip_kind kind,
				  unsigned int field)
{
	for (unsigned int i = 0; profile && i < profile->count; i++) {
		if (profile->sections[i]->key.kind == kind &&
		    profile->sections[i]->entries[field].val != UNSET)
			return true;
	}

	return false;
}

/*
 * Returns the value that the highest layer gives a control. @range is the control's range on this
 * board.
 *
 * A control that is set only by sections that do not apply now resolves to its default. Otherwise
 * it would keep the value of whichever mode came before. Service controls are exempt from that
 * rule.
 */
struct resolved_value layers_resolve(const struct layers *layers, enum chip_kind kind,
				     unsigned int field, const struct control_range *range)
{
	bool service = control_tables[kind].fields[field].kind == RASTER_SERVICE;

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

	if (layers->reset || (!service && is_set_in_any_section(layers->profile, kind, field)))
		return (struct resolved_value){ range->def, LAYER_DEFAULT };

	return (struct resolved_value){ UNSET };
}

/*
 * Returns the value from layers_resolve(), with the range in the driver's table. Needs no device.
 */
int layers_value(const struct layers *layers, enum chip_kind kind, unsigned int field)
{
	struct control_range range = field_range(&control_tables[kind].fields[field]);

	return layers_resolve(layers, kind, field, &range).val;
}

/*
 * Sets @val to the value that applies, or to UNSET. Fails if the profile gives a value outside the
 * control's range on this board, which V4L2 would silently clamp.
 */
int layers_resolve_checked(const struct layers *layers, const struct chip_snapshot *chip,
			   unsigned int field, int *val)
{
	const struct control_range *range = &chip->range[field];
	struct resolved_value resolved = layers_resolve(layers, chip->kind, field, range);

	*val = resolved.val;
	if (resolved.line && (*val < range->min || *val > range->max))
		return fail("%s:%u: '%d' is out of range: on this board %s takes %d to %d",
			    layers->profile->path, resolved.line, *val, range->name, range->min,
			    range->max);

	return 0;
}

/*
 * Fails if any section of @profile, whether or not it applies now, holds a value outside this
 * board's range. Such a value makes the file as invalid as a typo does. Service controls, and
 * controls that @chips lack, are not checked.
 */
int layers_check_profile(const struct profile *profile, const struct chip_snapshots *chips)
{
	for_each_section(profile, section) {
		/* Resolve each section by itself, so that no other can override its values. */
		const struct profile single = { profile->path, &section, 1 };
		const struct layers layers = { &single, section->key.selector };
		unsigned int kind = section->key.kind;
		int val;

		if (kind == WHITE)
			continue;

		for_each_field(kind, i) {
			if (chips->of[kind].val[i] != UNSET &&
			    control_tables[kind].fields[i].kind != RASTER_SERVICE &&
			    layers_resolve_checked(&layers, &chips->of[kind], i, &val))
				return FAILED;
		}
	}

	return 0;
}

/* Returns the highest section from layer @bottom to @top that applies to any chip, or NULL. */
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
