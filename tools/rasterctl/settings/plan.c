// SPDX-License-Identifier: GPL-2.0-only
/* Turns a command's change into the values to write to one chip. */

#include <string.h>

#include "base/report.h"
#include "settings/plan.h"

/*
 * Returns whether a change of preset has to write the control: the old or the new preset sets it,
 * or the chip has the value that any preset gives it. The last case arises after "save --as", which
 * leaves the values in the chip without selecting the preset.
 */
static bool belongs_to_preset(const struct layers *layers, const char *old_preset,
			      const struct chip_snapshot *chip, unsigned int field)
{
	for (unsigned int i = 0; layers->profile && i < layers->profile->count; i++) {
		const struct section *section = layers->profile->sections[i];
		const struct profile_entry *entry = &section->entries[field];
		const char *name = section->key.selector.preset;

		if (section->key.kind == chip->kind && name[0] && entry->val != UNSET &&
		    (!strcasecmp(name, old_preset) || !strcasecmp(name, layers->selector.preset) ||
		     entry_value(entry, &chip->range[field]) == chip->val[field]))
			return true;
	}

	return false;
}

/* Returns whether a change of this @kind gives the control the value @resolved. */
static bool is_written(enum change_kind kind, const struct layers *layers, const char *old_preset,
		       const struct chip_snapshot *chip, const struct given_values *given,
		       unsigned int field, struct resolved_value resolved)
{
	struct layers earlier = *layers;

	earlier.selector.mode = given->input.mode;
	earlier.selector.signal = given->input.signal;

	switch (kind) {
	case CHANGE_ALL:
		return true;
	case CHANGE_LOAD:
		return resolved.layer != LAYER_WHITE;
	case CHANGE_UPDATE:
		return resolved.val != given_value(given, &earlier, chip, field) ||
		       (resolved.layer != LAYER_WHITE &&
			given_section_has_changed(given, layers, chip->kind, field));
	case CHANGE_LEFT_OVER:
		return given_is_left_over(given, layers, chip, field);
	case CHANGE_PRESET:
		return resolved.layer != LAYER_WHITE &&
		       belongs_to_preset(layers, old_preset, chip, field);
	case CHANGE_WHITE:
		return field_is_gain(chip->kind, field);
	}

	return false;
}

/*
 * Sets the elements of @values for the controls of @chip that @change writes, and updates @given to
 * match. @layers are as they are after the change, and @old_preset was in use before it. Fails if a
 * value to be written is out of range on this board.
 */
int plan_chip(const struct change *change, const struct layers *layers, const char *old_preset,
	      const struct chip_snapshot *chip, struct given_values *given, int *values)
{
	for_each_field(chip->kind, i) {
		bool service = control_tables[chip->kind].fields[i].kind == RASTER_SERVICE;
		struct resolved_value resolved;

		if (chip->val[i] == UNSET || (service && !change->service))
			continue;

		resolved = layers_resolve(layers, chip->kind, i, &chip->range[i]);
		if (resolved.val == UNSET ||
		    !is_written(change->kind, layers, old_preset, chip, given, i, resolved))
			continue;
		if (check_board_range(layers->profile, resolved.line, &chip->range[i],
				      resolved.val))
			return FAILED;

		values[i] = resolved.val;
		given_set(given, i, resolved.val);
	}

	if (change->kind != CHANGE_PRESET && change->kind != CHANGE_WHITE)
		given->input = (struct profile_selector){ layers->selector.mode,
							  layers->selector.signal };

	return 0;
}
