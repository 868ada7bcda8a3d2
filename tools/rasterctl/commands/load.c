// SPDX-License-Identifier: GPL-2.0-only
/* The commands that apply a profile: load does so once, and watch whenever the signal changes. */

#include <stdlib.h>
#include <unistd.h>

#include "base/privileges.h"
#include "base/report.h"
#include "commands/commands.h"
#include "commands/profile-action.h"
#include "profile/syntax.h"
#include "settings/differences.h"
#include "settings/watch-loop.h"

struct loading {
	const struct options *options;
	unsigned int changed;
};

/* A save after this would keep only what applies now. */
static void note_other_sections(const struct monitor_context *context)
{
	struct monitor_context own;
	char *names;

	context_init(&own, &context->chips, NULL, NULL);
	context_read_profile(&own);
	names = differences_in_sections(context->profile, own.profile);
	if (names)
		report_note("load sets the chips, and no save will keep the file's sections for %s; 'rasterctl restore FILE' takes all of it",
			    names);
	free(names);
	context_free(&own);
}

static int load(struct monitor_context *context, void *data)
{
	struct loading *loading = data;
	const struct options *options = loading->options;
	const struct change change = { CHANGE_LOAD, .service = options->service };

	/* A profile from before there were records gets one here, but not from a script at boot. */
	if (!context->file && !options->if_saved)
		monitor_files_bind(context->monitor_name, &context->own_files, NULL);

	if (note_unapplied_settings(context, options->service) ||
	    commit_and_count(context, &change, &loading->changed))
		return FAILED;

	note_service_values(context);
	if (!context_uses_own_profile(context))
		note_other_sections(context);

	return 0;
}

/* Its neighbours keep their unsaved changes. A new chassis may be first to tell the signal. */
static int load_new_chip(struct monitor_context *context, const struct chip *chip,
			 unsigned int *changed)
{
	struct change change = { CHANGE_UPDATE, .rebound = 1U << chip->kind };

	context_lock(context, LOCK_WAIT_MS);
	if (context_read(context))
		return FAILED;
	if (chip->kind != CHASSIS || context->input.unknown & LAYER_BIT(LAYER_SIGNAL))
		change.skipped = ~change.rebound;

	return commit_and_count(context, &change, changed);
}

/* For udev, which runs it as root. It needs that only to open the nodes. */
static int load_for_udev(const struct options *options, struct chip_list *chips,
			 unsigned int *changed)
{
	struct monitor_context context;
	struct chip *chip;
	int ret;

	if (options->count || options->service || !options->devices[0] || options->devices[1])
		return fail_usage("usage: rasterctl load --hotplug --device CHIP");
	if (chips_select(chips, options->devices))
		return FAILED;

	chip = chips_find(chips, options->devices[0]);
	if (!chip)
		return fail_usage("with --hotplug, --device names a chip or its node");

	for_each_chip(chips, neighbour) {
		if (chip_open(neighbour))
			chip_close(neighbour);
	}
	shared_dir_create(STATE_DIR);
	if (chip_open(chip) || drop_root())
		return FAILED;

	context_init(&context, chips, NULL, options->connector);
	ret = load_new_chip(&context, chip, changed);
	context_free(&context);

	return ret;
}

int cmd_load(const struct options *options, struct chip_list *chips)
{
	struct loading loading = { options };
	const struct profile_action action = {
		options->args[0], options->connector, .lock = true, .needed = !options->if_saved,
		load, &loading,
	};
	int ret;

	if (options->service && geteuid())
		return fail("--service is for root alone");

	if (options->hotplug)
		ret = load_for_udev(options, chips, &loading.changed);
	else
		ret = chips_select(chips, options->devices) ?: chips_check_unambiguous(chips) ?:
		      act_on_profiles(chips, &action);
	if (!ret || loading.changed)
		report_changed("Loaded", loading.changed);

	return ret;
}

/* Chips and profiles may turn up later, but a file that was named must be good for one monitor. */
static int check_profile(const struct options *options, struct chip_list *chips)
{
	struct profile *profile;

	if (!chips_select(chips, options->devices) && chips_check_unambiguous(chips))
		return BAD_USAGE;

	profile = profile_read(options->profile);
	if (!profile)
		return FAILED;

	profile_free(profile);

	return 0;
}

int cmd_watch(const struct options *options, struct chip_list *chips)
{
	int ret = options->profile ? check_profile(options, chips) : 0;

	return ret ?: watch_loop_run(chips, options->devices, options->profile, options->connector);
}
