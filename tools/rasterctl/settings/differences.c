// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "settings/differences.h"

#define LONGEST_LIST	400

/* The controls that are new or changed: an array with "section" and "controls" for each selector */
json_t *differences_by_section(const struct profile *before, const struct profile *after)
{
	json_t *sections = json_array(), *controls = NULL;
	const struct profile_selector *last = NULL;
	char name[SELECTOR_NAME_SIZE];

	for_each_section(after, section) {
		uint32_t fields = section_differences(section, before);
		unsigned int kind = section->key.kind;

		if (!fields || kind == WHITE)
			continue;

		if (!last || selector_compare(last, &section->key.selector)) {
			json_t *title = json_text(section_name(&section->key, name));

			controls = json_array();
			json_array_append_new(sections, json_pack("{so so}", "section", title,
								  "controls", controls));
		}
		last = &section->key.selector;

		for_each_field(kind, i) {
			if (fields & 1U << i)
				json_array_append_new(controls,
						      json_string(tables[kind].fields[i].name));
		}
	}

	return sections;
}

/* A list that is too long to read ends with "...". */
static void add_name(char **names, const struct section_key *key)
{
	char name[SELECTOR_NAME_SIZE];

	str_append_once(names, ", ",
			*names && strlen(*names) > LONGEST_LIST ? "..." : section_name(key, name));
}

/* The modes, signals, presets and whites of @profile that @other, if any, does not have as well */
char *differences_in_sections(const struct profile *profile, const struct profile *other)
{
	char *names = NULL;

	for_each_section(profile, section) {
		if (selector_layer(&section->key.selector) == LAYER_BASE && !section->key.point)
			continue;
		if (!other || !profile_find_section(other, section->key) ||
		    section_differences(section, other))
			add_name(&names, &section->key);
	}

	return names;
}

/* @changed has a mask for each kind, of the only fields that may differ. */
static bool selector_differs(const struct profile *before, const struct profile *after,
			     const struct profile_selector *selector,
			     const uint32_t changed[NUM_CHIP_KINDS])
{
	const struct layers was = { before, *selector, .reset = true };
	const struct layers is = { after, *selector, .reset = true };

	for_each_chip_kind(kind) {
		for_each_field(kind, i) {
			if (changed[kind] & 1U << i &&
			    tables[kind].fields[i].kind != RASTER_SERVICE &&
			    layers_value(&was, kind, i) != layers_value(&is, kind, i))
				return true;
		}
	}

	return false;
}

/* The saved modes and signals, but for those that apply now, whose picture is no longer the same */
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
			add_name(&names, &section->key);
	}

	return names;
}
