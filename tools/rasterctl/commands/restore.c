// SPDX-License-Identifier: GPL-2.0-only
/* restore */

#include "base/report.h"
#include "commands/commands.h"
#include "commands/profile-action.h"
#include "display/connector.h"
#include "settings/restore.h"

/**
 * struct restoring - the command's progress
 * @options: the user's
 * @kinds: a mask of the chips of all monitors
 * @file: the user's, which all monitors share; empty if each has its own copy
 * @found: there was something for any monitor
 * @changed: how many controls have changed
 */
struct restoring {
	const struct options *options;
	unsigned int kinds;
	struct profile_source file;
	bool found;
	unsigned int changed;
};

static unsigned int kinds_of(const struct chip_list *chips)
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

static int restore_from(struct monitor_context *context, const struct profile_source *source,
			unsigned int other_kinds, struct restoring *restoring)
{
	bool replaced = false;
	struct plan plan;
	int ret;

	restoring->found = true;
	profile_note_remarks(source->profile);
	ret = chips_open(&context->chips) ?:
	      restore_profile(context, source, other_kinds, &replaced, &plan);

	if (replaced) {
		report_text("%s is now a copy of %s\n", context->own_files.profile,
			    source->profile->path);
		report_append("files", json_text(context->own_files.profile));
	}
	if (ret)
		return replaced ? fail("%s is restored but not loaded: %s",
				       context->own_files.profile, last_failure()) :
				  ret;

	restoring->changed += plan.changed;
	note_service_values(context);

	return 0;
}

static int restore(struct monitor_context *context, void *data)
{
	unsigned int kinds = kinds_of(&context->chips);
	struct restoring *restoring = data;
	struct profile_source copy;
	int ret;

	if (restoring->file.profile)
		return !has_sections_for(restoring->file.profile, kinds) ? 0 :
		       restore_from(context, &restoring->file, restoring->kinds & ~kinds,
				    restoring);

	ret = restoring->options->factory ? profile_source_read_factory(&copy, context) :
					    profile_source_read_backup(&copy, context);
	if (!ret && copy.profile)
		ret = restore_from(context, &copy, 0, restoring);
	profile_source_free(&copy);

	return ret;
}

static int fail_for_nothing(const struct options *options)
{
	if (options->count)
		return fail("%s has nothing for the chips that are here", options->args[0]);
	if (options->factory)
		return fail("there is no factory copy; 'rasterctl save --factory' makes one");

	return fail("there is no earlier version: no save has replaced a profile yet");
}

int cmd_restore(const struct options *options, struct chip_list *chips)
{
	struct restoring restoring = { options };
	int ret;

	if (options->factory && options->count)
		return fail_usage("--factory and a file exclude each other");
	if (options->connector && display_check_name(options->connector))
		return FAILED;

	ret = chips_select(chips, options->devices) ?: chips_check_unambiguous(chips);
	if (!ret && options->count)
		ret = profile_source_read(&restoring.file, options->args[0]);

	restoring.kinds = kinds_of(chips);
	ret = ret ?: context_run_per_monitor(chips, false, NULL, options->connector, restore,
					     &restoring);
	if (!ret && !restoring.found)
		ret = fail_for_nothing(options);
	if (!ret || restoring.changed)
		report_changed("Restored", restoring.changed);
	profile_source_free(&restoring.file);

	return ret;
}
