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
 * Fails if @val, from @line of @profile, is outside a control's @range on this board. V4L2 would
 * silently clamp it.
 */
int check_board_range(const struct profile *profile, unsigned int line,
		      const struct control_range *range, int val)
{
	if (val >= range->min && val <= range->max)
		return 0;

	return fail("%s:%u: '%d' is out of range: on this board %s takes %d to %d", profile->path,
		    line, val, range->name, range->min, range->max);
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

/* Returns whether @saved is nearer to @present than @best is: in line rate, or else in lines. */
static bool is_nearer(const struct signal *saved, const struct signal *best,
		      const struct signal *present)
{
	if (!best)
		return true;
	if (saved->line_hz == best->line_hz)
		return fabs(saved->lines - present->lines) < fabs(best->lines - present->lines);

	return fabs((double)saved->line_hz - present->line_hz) <
	       fabs((double)best->line_hz - present->line_hz);
}

/*
 * Finds the two saved signals from which the present signal's geometry is estimated: the nearest
 * with at most its line rate, and the nearest with a higher one. Returns false if it gets no
 * estimate, because it or its mode has a section, or its line rate is not between two saved ones.
 */
static bool find_neighbours(const struct layers *layers, const struct signal **below,
			    const struct signal **above)
{
	const struct signal present = signal_rounded(&layers->selector.signal);
	bool any_lower = false;

	*below = NULL;
	*above = NULL;
	if (!layers->profile || layers_top_section(layers, LAYER_MODE, LAYER_SIGNAL))
		return false;

	for_each_section(layers->profile, section) {
		const struct signal *saved = &section->key.selector.signal;
		const struct signal **side = saved->line_hz > present.line_hz ? above : below;

		if (!saved->line_hz)
			continue;

		any_lower |= saved->line_hz < present.line_hz;
		if (is_nearer(saved, *side, &present))
			*side = saved;
	}

	return any_lower && *above;
}

bool layers_are_estimated(const struct layers *layers)
{
	const struct signal *below, *above;

	return find_neighbours(layers, &below, &above);
}

/* Returns the words that tell the user where the present signal's geometry comes from. */
const char *layers_geometry_source(const struct layers *layers)
{
	if (layers_top_section(layers, LAYER_MODE, LAYER_SIGNAL))
		return "saved";

	return layers_are_estimated(layers) ? "estimated" : "not adjusted";
}

/*
 * Resolves a control from the sections alone.
 *
 * A control that is set only by sections that do not apply now resolves to its default. Otherwise
 * it would keep the value of whichever mode came before. Service controls are exempt from that
 * rule.
 */
static struct resolved_value resolve_sections(const struct layers *layers, enum chip_kind kind,
					      unsigned int field, const struct control_range *range)
{
	for (enum layer layer = LAYER_PRESET; layer >= LAYER_BASE; layer--) {
		const struct section *section = layers_section(layers, kind, layer);
		const struct profile_entry *entry = section ? &section->entries[field] : NULL;

		if (entry && entry->val != UNSET)
			return (struct resolved_value){ entry_value(entry, range), layer,
							entry->line };
	}

	if (layers->profile && control_tables[kind].fields[field].kind != RASTER_SERVICE &&
	    profile_control_layers(layers->profile, kind, field))
		return (struct resolved_value){ range->def, LAYER_DEFAULT };

	return (struct resolved_value){ UNSET };
}

/* Returns the value that the highest layer gives a control, whose range on this board is @range. */
struct resolved_value layers_resolve(const struct layers *layers, enum chip_kind kind,
				     unsigned int field, const struct control_range *range)
{
	struct resolved_value saved = resolve_sections(layers, kind, field, range), low, high;
	const struct signal *below, *above;
	double part;

	if (layers->white && field_is_gain(kind, field))
		return (struct resolved_value){
			layers->white->gains[field - KA2504_RED_GAIN], LAYER_WHITE
		};
	if (saved.val == UNSET || saved.layer > LAYER_ESTIMATE ||
	    !field_is_geometry(&control_tables[kind].fields[field]) ||
	    !find_neighbours(layers, &below, &above))
		return saved;

	low = resolve_sections(&(struct layers){ layers->profile, { .signal = *below } }, kind,
			       field, range);
	high = resolve_sections(&(struct layers){ layers->profile, { .signal = *above } }, kind,
				field, range);
	part = (double)(signal_rounded(&layers->selector.signal).line_hz - below->line_hz) /
	       (above->line_hz - below->line_hz);

	return (struct resolved_value){ lround(low.val + part * (high.val - low.val)),
					LAYER_ESTIMATE, high.line };
}

/* Returns the value from layers_resolve() for a control of @chip. */
int layers_chip_value(const struct layers *layers, const struct chip_snapshot *chip,
		      unsigned int field)
{
	return layers_resolve(layers, chip->kind, field, &chip->range[field]).val;
}

/*
 * Returns the value from layers_resolve(), with the range in the driver's table. Needs no device.
 */
int layers_value(const struct layers *layers, enum chip_kind kind, unsigned int field)
{
	struct control_range range = field_range(&control_tables[kind].fields[field]);

	return layers_resolve(layers, kind, field, &range).val;
}
