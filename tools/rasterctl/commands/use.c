// SPDX-License-Identifier: GPL-2.0-only
/* use */

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "commands/commands.h"
#include "commands/profile-action.h"

/* @names are the presets of all the monitors, each once and in quotes; NULL if there are none. */
struct using {
	const struct options *options;
	struct profile_selector wanted;
	char *names;
	bool found;
	unsigned int changed;
};

static int survey(struct monitor_context *context, void *data)
{
	const struct profile *profile;
	struct using *using = data;

	if (context_read_profile(context))
		return FAILED;

	profile = context->profile;
	for (unsigned int i = 0; profile && i < profile->count; i++) {
		const char *preset = profile->sections[i]->key.selector.preset;
		char *quoted = xasprintf("'%s'", preset);

		using->found |= preset[0] && !strcasecmp(preset, using->wanted.preset);
		if (preset[0] && !(using->names && strcasestr(using->names, quoted))) {
			str_append(&using->names, ", ", quoted);
			report_append("presets", json_text(preset));
		}
		free(quoted);
	}

	return 0;
}

/* A name that no monitor has changes nothing. */
static int check_name(struct chip_list *chips, struct using *using)
{
	int ret;

	report_set("presets", json_array());
	ret = context_run_per_monitor(chips, false, using->options->profile, NULL, survey, using);
	if (using->found || ret)
		return using->found ? 0 : ret;

	if (using->names)
		return fail("no preset '%s'; there are %s", using->wanted.preset, using->names);

	return fail("no preset '%s', and no other: 'rasterctl save --as NAME' makes one",
		    using->wanted.preset);
}

static int use(struct monitor_context *context, void *data)
{
	struct using *using = data;
	struct user_choices choices;

	context_lock(context, LOCK_WAIT_MS);
	if (context_read(context) || (context->profile && chips_open(&context->chips)))
		return FAILED;

	/* A monitor that has no such preset is left with none. */
	choices = context->state.choices;
	choices_use_preset(&choices, context->profile, using->wanted.preset);

	return commit_and_count(context, &(struct change){ CHANGE_PRESET, &choices },
				&using->changed);
}

int cmd_use(const struct options *options, struct chip_list *chips)
{
	struct using using = { options };
	char *name = using.wanted.preset;
	int ret;

	if (options->none == !!options->count)
		return fail_usage("usage: rasterctl use NAME, or rasterctl use --none");
	if (options->count && preset_parse(options->args[0], name))
		return BAD_USAGE;

	ret = chips_select(chips, options->devices);
	if (!ret && options->count)
		ret = check_name(chips, &using);
	ret = ret ?: context_run_per_monitor(chips, false, options->profile, options->connector,
					     use, &using);
	free(using.names);

	if (!ret || using.changed) {
		char *done = options->none ? xasprintf("No preset") : xasprintf("Using %s", name);

		report_set("preset", json_text(options->none ? NULL : name));
		report_changed(done, using.changed);
		free(done);
	}

	return ret;
}
