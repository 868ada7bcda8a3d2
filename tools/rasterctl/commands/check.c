// SPDX-License-Identifier: GPL-2.0-only
/* The check command: parses a profile, and prints it in canonical form. */

#include <stdlib.h>

#include "base/report.h"
#include "commands/commands.h"
#include "model/colour.h"
#include "profile/syntax.h"

/*
 * Stores @val under @key, or as text under WHITE_XY_KEY if it encodes an x,y white point. The two
 * cannot be confused, because such a white point is larger than any control's code.
 */
static void set_json_value(json_t *object, const char *key, int val)
{
	char text[WHITE_POINT_TEXT_SIZE];

	if (white_point_is_xy(val))
		json_object_set_new(object, WHITE_XY_KEY, json_text(white_point_text(val, text)));
	else
		json_object_set_new(object, key, json_integer(val));
}

static json_t *section_to_json(const struct section *section)
{
	const struct control_table *table = section_table(section->key.kind);
	const struct profile_selector *selector = &section->key.selector;
	json_t *values = json_object(), *result;
	char name[SELECTOR_NAME_SIZE];

	for (unsigned int i = 0; i < table->count; i++) {
		if (section->entries[i].val != UNSET)
			set_json_value(values, table->fields[i].name, section->entries[i].val);
	}

	result = json_pack("{ss ss? so}", "name", table->name, "mode",
			   mode_name(&selector->mode, name), "values", values);
	if (signal_name(&selector->signal, name))
		json_object_set_new(result, "signal", json_text(name));
	if (selector->preset[0])
		json_object_set_new(result, "preset", json_text(selector->preset));
	if (section->key.white_point)
		set_json_value(result, "kelvin", section->key.white_point);

	return result;
}

int cmd_check(const struct options *options, struct chip_list *chips)
{
	struct profile *profile = profile_read(options->args[0]);
	char *text;

	if (!profile)
		return FAILED;

	text = profile_to_text(profile, false);
	report_text("%s", text);
	free(text);
	profile_note_remarks(profile);

	report_set("version", json_integer(PROFILE_VERSION));
	report_set("sections", json_array());
	for (unsigned int i = 0; i < profile->count; i++)
		report_append("sections", section_to_json(profile->sections[i]));
	profile_free(profile);

	return 0;
}
