// SPDX-License-Identifier: GPL-2.0-only
/* save and check */

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "commands.h"
#include "display.h"
#include "memory.h"
#include "report.h"

static void report_saved(const char *path, const char *mode)
{
	say("Saved %s%s%s\n", path, mode ? " for " : "", mode ?: "");
	report_append("files", json_text(path));
}

/* Opening the display has side effects, so only a profile with modes may cause it. */
static bool has_modes(const struct chips *chips, const char *file)
{
	struct memory memory;
	struct stat info;
	bool found;

	if (file && (stat(file, &info) || !S_ISREG(info.st_mode)))
		return false;

	found = !memory_read(&memory, chips, file) && memory_has_modes(&memory);
	memory_free(&memory);

	return found;
}

int cmd_save(const struct options *options, struct chips *chips)
{
	const char *file = options->args[0], *name;
	bool printing = file && !strcmp(file, "-");
	struct mode mode = base_mode;
	char buf[MODE_NAME_SIZE];
	int ret;

	if (printing && (options->json || options->mode))
		return misuse("--json and --mode need a file to save to");

	ret = chips_open_selected(chips, options->devices);
	if (ret)
		return ret;

	if ((options->mode || has_modes(chips, file)) &&
	    display_current_mode(options->connector, &mode)) {
		if (options->mode || options->connector)
			return FAILED;
		note("saving to the base sections: %s", last_failure());
	}

	ret = memory_save(chips, file, &mode, options->mode);
	if (ret || printing)
		return ret;

	name = options->mode ? mode_name(&mode, buf) : NULL;
	report_set("mode", json_text(name));
	if (file)
		report_saved(file, name);

	for_each_chip(chips, chip) {
		char *path = chip_profile_path(chip);

		if (!file && chip_starts_monitor(chips, chip))
			report_saved(path, name);
		free(path);
	}

	return 0;
}

static json_t *describe_section(const struct section *section)
{
	const struct table *table = section_table(section->kind);
	json_t *values = json_object();
	char mode[MODE_NAME_SIZE];

	for (unsigned int i = 0; i < table->count; i++) {
		if (section->entries[i].val != UNSET)
			json_object_set_new(values, table->fields[i].name,
					    json_integer(section->entries[i].val));
	}

	return json_pack("{ss ss? so}", "name", table->name, "mode",
			 mode_name(&section->mode, mode), "values", values);
}

int cmd_check(const struct options *options, struct chips *chips)
{
	struct profile *profile = profile_read(options->args[0]);

	if (!profile)
		return FAILED;

	if (!options->json)
		profile_print(profile, stdout, false);

	report_set("version", json_integer(PROFILE_VERSION));
	report_set("sections", json_array());
	for (unsigned int i = 0; i < profile->count; i++)
		report_append("sections", describe_section(profile->sections[i]));
	profile_free(profile);

	return 0;
}
