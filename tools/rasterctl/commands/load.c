// SPDX-License-Identifier: GPL-2.0-only
/* The commands that apply a profile: load does so once, and watch whenever the signal changes. */

#include <stdlib.h>
#include <unistd.h>

#include "base/privileges.h"
#include "base/report.h"
#include "commands/commands.h"
#include "commands/profile-action.h"
#include "settings/differences.h"
#include "settings/loader.h"
#include "settings/watch-loop.h"

/* @changed counts the controls that have changed. */
struct load_progress {
	const struct options *options;
	unsigned int changed;
};

/*
 * Tells the user about the sections of the loaded file that differ from the monitor's own profile.
 * A save after the load would keep only the values that apply now, not those sections.
 */
static void note_unsaved_sections(const struct engine *engine)
{
	struct engine own_engine;
	char *names;

	engine_init(&own_engine, &engine->chips, NULL, NULL);
	engine_load_profile(&own_engine);
	names = differences_in_sections(engine->profile, own_engine.profile);
	if (names)
		report_note("load only sets the chips, and no save will keep the file's sections for %s; 'rasterctl restore FILE' copies the whole file into the profile",
			    names);
	free(names);
	engine_free(&own_engine);
}

static int load_monitor(struct engine *engine, void *data)
{
	struct load_progress *progress = data;
	const struct options *options = progress->options;

	/*
	 * Record the monitor's place on the board, in case the profile is older than such records.
	 * Do not do that with --if-saved, which boot scripts use.
	 */
	if (!engine->file && !options->if_saved)
		monitor_files_save_place(engine->monitor_name, &engine->own_files, NULL);

	if (note_unapplied_settings(engine, options->service) ||
	    write_and_count(engine, engine_load, options->service, &progress->changed))
		return FAILED;

	note_service_values(engine);
	if (!engine_uses_own_profile(engine))
		note_unsaved_sections(engine);

	return 0;
}

/*
 * Applies the profile to a chip that has just appeared. The monitor's other chips keep their
 * unsaved changes. If the new chip is a chassis that knows the signal, they also get that signal's
 * settings, because nothing may have been able to tell the signal before.
 */
static int load_new_chip(struct engine *engine, const struct chip *chip, unsigned int *changed)
{
	const struct change change = { CHANGE_ALL, .skipped = ~(1U << chip->kind) };
	int ret = engine_begin(engine, true) ?: engine_apply(engine, &change);

	if (!ret && chip->kind == CHASSIS && !(engine->input.unknown & LAYER_BIT(LAYER_SIGNAL)))
		ret = engine_apply(engine, &(struct change){ CHANGE_UPDATE });
	*changed = engine->num_changed;

	return ret;
}

/* Runs 'load --hotplug'. udev runs it as root, which it drops once the device nodes are open. */
static int load_for_udev(const struct options *options, struct chip_list *chips,
			 unsigned int *changed)
{
	struct engine engine;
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

	engine_init(&engine, chips, NULL, options->connector);
	ret = load_new_chip(&engine, chip, changed);
	engine_free(&engine);

	return ret;
}

int cmd_load(const struct options *options, struct chip_list *chips)
{
	struct load_progress progress = { options };
	const struct profile_action action = {
		options->args[0], options->connector, .lock = true, .required = !options->if_saved,
		load_monitor, &progress,
	};
	int ret;

	if (options->service && geteuid())
		return fail("--service is for root alone");

	if (options->hotplug) {
		ret = load_for_udev(options, chips, &progress.changed);
	} else {
		ret = select_unambiguous_chips(chips, options);
		if (ret)
			return ret;
		ret = act_on_profiles(chips, &action);
	}
	if (!ret || progress.changed)
		report_changed("Loaded", progress.changed);

	return ret;
}

/*
 * Checks that the file named by --profile is valid, and that it is clear which monitor it is for.
 * Having no chips is not an error, because watch waits for them.
 */
static int check_watch_profile(const struct options *options, struct chip_list *chips)
{
	struct profile *profile;

	if (!chips_select(chips, options->devices) && chips_check_unambiguous(chips))
		return BAD_USAGE;

	profile = loader_read(options->profile, chips);
	if (!profile)
		return FAILED;

	profile_free(profile);

	return 0;
}

int cmd_watch(const struct options *options, struct chip_list *chips)
{
	if (options->profile) {
		int ret = check_watch_profile(options, chips);

		if (ret)
			return ret;
	}

	return watch_loop_run(chips, options->devices, options->profile, options->connector);
}
