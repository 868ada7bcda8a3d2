// SPDX-License-Identifier: GPL-2.0-only
/* check */

#include <stdlib.h>

#include "base/report.h"
#include "commands/commands.h"
#include "profile/parse.h"
#include "profile/print.h"

static json_t *describe_section(const struct section *section)
{
	const struct table *table = section_table(section->key.kind);
	const struct scene *scene = &section->key.scene;
	json_t *values = json_object(), *result;
	char name[SCENE_NAME_SIZE];

	for (unsigned int i = 0; i < table->count; i++) {
		if (section->entries[i].val != UNSET)
			json_object_set_new(values, table->fields[i].name,
					    json_integer(section->entries[i].val));
	}

	result = json_pack("{ss ss? so}", "name", table->name, "mode",
			   mode_name(&scene->mode, name), "values", values);
	if (signal_name(&scene->signal, name))
		json_object_set_new(result, "signal", json_text(name));
	if (scene->preset[0])
		json_object_set_new(result, "preset", json_text(scene->preset));
	if (section->key.kelvin)
		json_object_set_new(result, "kelvin", json_integer(section->key.kelvin));

	return result;
}

int cmd_check(const struct options *options, struct chips *chips)
{
	struct profile *profile = profile_read(options->args[0]);
	char *text;

	if (!profile)
		return FAILED;

	text = profile_text(profile, false);
	say("%s", text);
	free(text);
	profile_note_remarks(profile);

	report_set("version", json_integer(profile_version(profile)));
	report_set("sections", json_array());
	for (unsigned int i = 0; i < profile->count; i++)
		report_append("sections", describe_section(profile->sections[i]));
	profile_free(profile);

	return 0;
}
