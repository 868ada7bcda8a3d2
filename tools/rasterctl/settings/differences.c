// SPDX-License-Identifier: GPL-2.0-only
/* Lists the sections and the controls in which two profiles differ. */

#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "settings/differences.h"

#define MAX_LIST_LENGTH	400

/*
 * Returns a new JSON array of the controls that are new or changed in @after. It has one object for
 * each selector, with the keys "section" and "controls".
 */
json_t *differences_by_section(const struct profile *before, const struct profile *after)
{
	json_t *sections = json_array(), *controls = NULL;
	const struct profile_selector *last_selector = NULL;
	char name[SELECTOR_NAME_SIZE];

	for_each_section(after, section) {
		uint32_t fields = section_differences(section, before);
		unsigned int kind = section->key.kind;

		if (!fields || kind == WHITE)
			continue;

		if (!last_selector || selector_compare(last_selector, &section->key.selector)) {
			json_t *title = json_text(section_name(&section->key, name));

			controls = json_array();
			json_array_append_new(sections, json_pack("{so so}", "section", title,
								  "controls", controls));
		}
		last_selector = &section->key.selector;

		for_each_field(kind, i) {
			const char *control = control_tables[kind].fields[i].name;

			if (fields & 1U << i)
				json_array_append_new(controls, json_string(control));
		}
	}

	return sections;
}

/* Appends a section's name to @names, once. A list that has grown too long ends with "...". */
static void append_section_name(char **names, const struct section_key *key)
{
	char name[SELECTOR_NAME_SIZE];

	if (*names && strlen(*names) > MAX_LIST_LENGTH)
		str_append_once(names, ", ", "...");
	else
		str_append_once(names, ", ", section_name(key, name));
}

/*
 * Lists the modes, signals, presets and white points of @profile that are missing or different in
 * @other. Lists all of them if @other is NULL.
 */
char *differences_in_sections(const struct profile *profile, const struct profile *other)
{
	char *names = NULL;

	for_each_section(profile, section) {
		if (selector_layer(&section->key.selector) == LAYER_BASE &&
		    !section->key.white_point)
			continue;
		if (!other || !profile_find_section(other, section->key) ||
		    section_differences(section, other))
			append_section_name(&names, &section->key);
	}

	return names;
}

/*
 * Returns whether @before and @after resolve to different values for @selector. Compares only the
 * fields in @changed, which has a bit mask for each kind of chip, and no service controls.
 */
static bool selector_differs(const struct profile *before, const struct profile *after,
			     const struct profile_selector *selector,
			     const uint32_t changed[NUM_CHIP_KINDS])
{
	const struct layers old_layers = { before, *selector };
	const struct layers new_layers = { after, *selector };

	for_each_chip_kind(kind) {
		for_each_field(kind, i) {
			const struct raster_field *field = &control_tables[kind].fields[i];
			int was;

			if (!(changed[kind] & 1U << i) || field->kind == RASTER_SERVICE)
				continue;

			was = layers_value(&old_layers, kind, i);
			if (layers_value(&new_layers, kind, i) != (was == UNSET ? field->def : was))
				return true;
		}
	}

	return false;
}

/*
 * Lists the saved modes and signals whose picture a save has changed as a side effect. Those that
 * apply now are not listed.
 */
char *differences_for_other_signals(const struct profile *before, const struct layers *after)
{
	char *names = NULL;
	uint32_t changed[NUM_CHIP_KINDS] = { };

	for_each_section(after->profile, section) {
		if (section->key.kind != WHITE)
			changed[section->key.kind] |= section_differences(section, before);
	}

	for_each_section(before, section) {
		const struct profile_selector *selector = &section->key.selector;
		enum layer layer = selector_layer(selector);
		const struct section *applying;

		if (layer != LAYER_MODE && layer != LAYER_SIGNAL)
			continue;

		applying = layers_section(after, section->key.kind, layer);
		if ((!applying || selector_compare(&applying->key.selector, selector)) &&
		    selector_differs(before, after->profile, selector, changed))
			append_section_name(&names, &section->key);
	}

	return names;
}
