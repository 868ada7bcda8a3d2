// SPDX-License-Identifier: GPL-2.0-only
/* The restore command: replaces a monitor's profile with a copy, and applies it. */

#include "base/report.h"
#include "commands/commands.h"
#include "commands/profile-action.h"
#include "display/connector.h"
#include "settings/restore.h"

/**
 * struct restore_progress - the state of the command as it goes through the monitors
 * @options: the command line
 * @kinds: a mask of the kinds of chip in all the monitors together
 * @file: the file that the user has named; empty if each monitor has its own copy to restore
 * @found: there was something to restore for at least one monitor
 * @changed: the number of controls that have changed
 */
struct restore_progress {
	const struct options *options;
	unsigned int kinds;
	struct profile_source file;
	bool found;
	unsigned int changed;
};

static unsigned int chip_kind_mask(const struct chip_list *chips)
{
	unsigned int kinds = 0;

	for_each_chip(chips, chip)
		kinds |= 1U << chip->kind;

	return kinds;
}

static bool has_sections_for(const struct profile *profile, unsigned int kinds)
{
	for_each_section(profile, section) {
		if (kinds & 1U << section_chip(section))
			return true;
	}

	return false;
}

/*
 * Restores one monitor from @source. @other_kinds is a mask of the kinds of chip that only other
 * monitors have.
 */
static int restore_from(struct engine *engine, const struct profile_source *source,
			unsigned int other_kinds, struct restore_progress *progress)
{
	bool replaced = false;
	int ret;

	progress->found = true;
	profile_note_remarks(source->profile);

	ret = restore_profile(engine, source, other_kinds, &replaced);
	if (replaced) {
		report_text("%s is now a copy of %s\n", engine->own_files.profile,
			    source->profile->path);
		report_append("files", json_text(engine->own_files.profile));
	}
	if (ret && replaced)
		return fail("%s is restored but not loaded: %s", engine->own_files.profile,
			    last_failure());
	if (ret)
		return ret;

	progress->changed += engine->num_changed;
	note_service_values(engine);

	return 0;
}

static int restore_monitor(struct engine *engine, void *data)
{
	unsigned int kinds = chip_kind_mask(&engine->chips);
	struct restore_progress *progress = data;
	struct profile_source copy;
	int ret;

	if (progress->file.profile) {
		if (!has_sections_for(progress->file.profile, kinds))
			return 0;

		return restore_from(engine, &progress->file, progress->kinds & ~kinds, progress);
	}

	if (progress->options->factory)
		ret = profile_source_read_factory(&copy, engine);
	else
		ret = profile_source_read_backup(&copy, engine);
	if (!ret && copy.profile)
		ret = restore_from(engine, &copy, 0, progress);
	profile_source_free(&copy);

	return ret;
}

static int fail_nothing_to_restore(const struct options *options)
{
	if (options->count)
		return fail("%s has nothing for the chips that are here", options->args[0]);
	if (options->factory)
		return fail("there is no factory copy; 'rasterctl save --factory' makes one");

	return fail("there is no earlier version: no save has replaced a profile yet");
}

int cmd_restore(const struct options *options, struct chip_list *chips)
{
	struct restore_progress progress = { options };
	int ret;

	if (options->factory && options->count)
		return fail_usage("--factory and a file exclude each other");
	if (options->connector && display_check_name(options->connector))
		return FAILED;

	ret = select_unambiguous_chips(chips, options);
	if (ret)
		return ret;

	progress.kinds = chip_kind_mask(chips);
	ret = chips_open(chips);
	if (!ret && options->count)
		ret = profile_source_read(&progress.file, options->args[0], chips);
	if (!ret)
		ret = engine_run_per_monitor(chips, false, NULL, options->connector,
					     restore_monitor, &progress);
	if (!ret && !progress.found)
		ret = fail_nothing_to_restore(options);
	if (!ret || progress.changed)
		report_changed("Restored", progress.changed);
	profile_source_free(&progress.file);

	return ret;
}
