// SPDX-License-Identifier: GPL-2.0-only
/* Compares the chips with what they were given, to find the values that a save stores. */

#include <string.h>

#include "base/alloc.h"
#include "settings/save-values.h"

/*
 * Sets the elements of @present for the engine's chips to the values that belong to the present
 * signal. Those are the chips' own, except that one left over from another signal gives way to the
 * saved one. An estimate is UNSET, or with @for_base the base section's value.
 */
void save_values_of_present_signal(const struct engine *engine, bool for_base,
				   struct control_values *present)
{
	const struct layers layers = engine_layers(engine), base = { engine->profile };

	for_each_chip(&engine->chips, each) {
		const struct given_values *given = engine_given(engine, each->kind);
		struct chip_snapshot chip;

		chip_snapshot(each, &chip);
		for_each_field(chip.kind, i) {
			int *val = &present->val[chip.kind][i];
			struct resolved_value saved;

			*val = chip.val[i];
			if (*val == UNSET || given_is_unsaved(given, &layers, &chip, i))
				continue;

			saved = layers_resolve(&layers, chip.kind, i, &chip.range[i]);
			if (saved.layer == LAYER_ESTIMATE)
				*val = for_base ? layers_chip_value(&base, &chip, i) : UNSET;
			else if (given_is_left_over(given, &layers, &chip, i))
				*val = saved.val;
		}
	}
}

/*
 * Returns whether a plain save cannot tell where the value @val belongs, because a section that may
 * or may not apply sets the control. Sets @is_saved if such a section has this value already.
 */
static bool place_is_unknown(const struct engine *engine, const struct chip_snapshot *chip,
			     unsigned int field, int val, bool *is_saved)
{
	struct layers layers = engine_layers(engine);
	struct resolved_value saved;
	bool unknown = false;

	layers.white = NULL;
	saved = layers_resolve(&layers, chip->kind, field, &chip->range[field]);
	*is_saved = saved.val == val;

	for_each_section(engine->profile, section) {
		const struct profile_entry *entry = &section->entries[field];
		enum layer layer = selector_layer(&section->key.selector);

		if (section->key.kind == chip->kind && entry->val != UNSET && layer > saved.layer &&
		    engine->input.unknown & LAYER_BIT(layer)) {
			unknown = true;
			*is_saved |= entry_value(entry, &chip->range[field]) == val;
		}
	}

	return unknown;
}

/* Takes a changed control out of @values if the save has no place for it. */
static void check_place(const struct engine *engine, const struct save_request *request,
			const struct save_scope *scope, const struct chip_snapshot *chip,
			unsigned int i, struct save_values *values)
{
	const struct raster_field *field = &control_tables[chip->kind].fields[i];
	int *val = &values->changed.val[chip->kind][i];
	bool is_saved = false;

	if (*val == UNSET || request->base || field_is_transient(field))
		return;

	/* A service control has a place only in the base section. */
	if (scope->into != LAYER_BASE && field->kind != RASTER_SERVICE)
		return;
	if (scope->into == LAYER_BASE && !place_is_unknown(engine, chip, i, *val, &is_saved))
		return;

	if (!is_saved)
		str_append(&values->left_out, ", ", field->name);
	*val = UNSET;
}

/*
 * Handles the gains of a selected white point. A plain save makes it the saved white point. Any
 * other save stores all three gains or none, since one alone would give another white.
 */
static void pick_white(const struct engine *engine, const struct save_request *request,
		       const struct save_scope *scope, const struct chip_snapshot *amplifier,
		       struct save_values *values)
{
	int *gains = &values->changed.val[KA2504][KA2504_RED_GAIN];
	const struct layers layers = engine_layers(engine);
	bool any_changed = gains[0] != UNSET || gains[1] != UNSET || gains[2] != UNSET;

	if (!layers.white || amplifier->val[KA2504_RED_GAIN] == UNSET)
		return;

	if (any_changed || request->with_gains || (engine->file_id && scope->into == LAYER_BASE))
		memcpy(gains, &amplifier->val[KA2504_RED_GAIN], sizeof(layers.white->gains));
	if (scope->into != LAYER_BASE)
		return;

	values->white = choices_present_white(&engine->state.choices, &layers, gains);
	for (unsigned int gun = 0; gun < 3; gun++)
		gains[gun] = UNSET;
}

/*
 * Fills in @values for a save to the engine's profile. If that is not the monitor's own, @own has
 * the result of save_values_of_present_signal() for the own one. The caller frees
 * @values->left_out.
 */
void save_values_pick(const struct engine *engine, const struct save_request *request,
		      const struct save_scope *scope, const struct control_values *own,
		      struct save_values *values)
{
	const struct layers layers = engine_layers(engine);
	struct control_values present;
	struct chip_snapshots chips;

	*values = (struct save_values){ };
	values_clear(&present);
	values_clear(&values->changed);
	save_values_of_present_signal(engine, request->base, &present);
	chips_snapshot(&engine->chips, &chips);

	for_each_chip_kind(kind) {
		const struct given_values *given = engine_given(engine, kind);
		const struct chip_snapshot *chip = &chips.of[kind];

		for_each_field(kind, i) {
			bool unsaved = given_is_unsaved(given, &layers, chip, i);
			int earlier = request->earlier ? request->earlier->val[kind][i] : UNSET;
			bool geometry = field_is_geometry(&control_tables[kind].fields[i]);

			if (own && (unsaved || request->base))
				values->changed.val[kind][i] = own->val[kind][i];
			else if (unsaved || request->base || (scope->whole_geometry && geometry))
				values->changed.val[kind][i] = present.val[kind][i];

			/* What is saved for one signal or preset must not reach the base. */
			if (earlier != UNSET)
				values->missing.val[kind][i] = earlier;
			else if (unsaved && !(scope->whole_geometry && geometry))
				values->missing.val[kind][i] = chip->range[i].def;
			else
				values->missing.val[kind][i] = chip->val[i];
		}
	}

	pick_white(engine, request, scope, &chips.of[KA2504], values);
	for_each_chip_kind(kind) {
		for_each_field(kind, i)
			check_place(engine, request, scope, &chips.of[kind], i, values);
	}
}
