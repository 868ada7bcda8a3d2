// SPDX-License-Identifier: GPL-2.0-only
/* The use command: switches to a preset, or to none. */

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "commands/commands.h"
#include "commands/profile-action.h"

/**
 * struct use_progress - the state of the command as it goes through the monitors
 * @options: the command line
 * @wanted: holds the name of the preset, which is empty for --none
 * @names: the presets of all the monitors, each once and in quotes; NULL if there are none
 * @found: at least one monitor has the wanted preset
 * @changed: the number of controls that have changed
 */
struct use_progress {
	const struct options *options;
	struct profile_selector wanted;
	char *names;
	bool found;
	unsigned int changed;
};

static int collect_presets(struct engine *engine, void *data)
{
	const struct profile *profile;
	struct use_progress *progress = data;

	if (engine_load_profile(engine))
		return FAILED;

	profile = engine->profile;
	for (unsigned int i = 0; profile && i < profile->count; i++) {
		const char *preset = profile->sections[i]->key.selector.preset;
		char *quoted = xasprintf("'%s'", preset);

		progress->found |= preset[0] && !strcasecmp(preset, progress->wanted.preset);
		if (preset[0] && !(progress->names && strcasestr(progress->names, quoted))) {
			str_append(&progress->names, ", ", quoted);
			report_append("presets", json_text(preset));
		}
		free(quoted);
	}

	return 0;
}

/* Fails unless some monitor has the wanted preset, so that a mistyped name changes nothing. */
static int check_preset_exists(struct chip_list *chips, struct use_progress *progress)
{
	int ret;

	report_set("presets", json_array());
	ret = engine_run_per_monitor(chips, false, progress->options->profile, NULL,
				     collect_presets, progress);
	if (progress->found)
		return 0;
	if (ret)
		return ret;

	if (progress->names)
		return fail("no preset '%s'; there are %s", progress->wanted.preset,
			    progress->names);

	return fail("no preset '%s', and no other: 'rasterctl save --as NAME' makes one",
		    progress->wanted.preset);
}

static int use_on_monitor(struct engine *engine, void *data)
{
	struct use_progress *progress = data;

	/* A monitor that has no such preset is left with none. */
	if (open_and_begin(engine, true) || engine_use_preset(engine, progress->wanted.preset))
		return FAILED;

	progress->changed += engine->num_changed;

	return 0;
}

int cmd_use(const struct options *options, struct chip_list *chips)
{
	struct use_progress progress = { options };
	char *name = progress.wanted.preset;
	int ret;

	if ((options->none && options->count) || (!options->none && !options->count))
		return fail_usage("usage: rasterctl use NAME, or rasterctl use --none");
	if (options->count && preset_parse(options->args[0], name))
		return BAD_USAGE;

	ret = chips_select(chips, options->devices);
	if (!ret && options->count)
		ret = check_preset_exists(chips, &progress);
	if (!ret)
		ret = engine_run_per_monitor(chips, false, options->profile, options->connector,
					     use_on_monitor, &progress);
	free(progress.names);

	if (!ret || progress.changed) {
		char *summary = options->none ? xasprintf("No preset") :
						xasprintf("Using %s", name);

		report_set("preset", json_text(options->none ? NULL : name));
		report_changed(summary, progress.changed);
		free(summary);
	}

	return ret;
}
