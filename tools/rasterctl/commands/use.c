// SPDX-License-Identifier: GPL-2.0-only
/* use */

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "commands/commands.h"
#include "settings/preset.h"
#include "settings/restore.h"

/* @names are the presets of all the monitors, each once and in quotes; NULL if there are none. */
struct using {
	const struct options *options;
	struct scene wanted;
	char *names;
	bool found;
	unsigned int changed;
};

static void survey(const struct profile *profile, struct using *using)
{
	for (unsigned int i = 0; i < profile->count; i++) {
		const char *preset = profile->sections[i]->key.scene.preset;
		char *quoted = format("'%s'", preset);

		using->found |= preset[0] && !strcasecmp(preset, using->wanted.preset);
		if (preset[0] && !(using->names && strcasestr(using->names, quoted))) {
			list_add(&using->names, ", ", quoted);
			report_append("presets", json_text(preset));
		}
		free(quoted);
	}
}

/* A name that no monitor has changes nothing. */
static int check_name(struct chips *chips, struct using *using)
{
	char *faults = NULL;
	int ret = 0;

	report_set("presets", json_array());
	for_each_monitor(chips, monitor) {
		struct profile *profile = NULL;
		struct own own;

		catalog_find(monitor.list->monitor, &own);
		if (recall_profile(&own, using->options->profile, &profile))
			list_add(&faults, "; ", last_failure());
		else if (profile)
			survey(profile, using);
		profile_free(profile);
		own_free(&own);
	}

	if (!using->found && faults)
		ret = fail("%s", faults);
	else if (!using->found && using->names)
		ret = fail("no preset '%s'; there are %s", using->wanted.preset, using->names);
	else if (!using->found)
		ret = fail("no preset '%s', and no other: 'rasterctl save --as NAME' makes one",
			   using->wanted.preset);
	free(faults);

	return ret;
}

static int use(struct chips *chips, const struct recall *recall, void *data)
{
	const char *monitor = chips->list->monitor, *before = recall->layers.scene.preset;
	struct layers layers = recall->layers;
	struct using *using = data;
	struct scene wanted = using->wanted;

	/* A monitor that has no such preset is left with none. */
	if (!profile_has_scene(recall->profile, &wanted))
		wanted = base_scene;
	memcpy(layers.scene.preset, wanted.preset, PRESET_SIZE);

	if (strcmp(before, wanted.preset) && preset_check_access())
		return FAILED;

	/* The record wakes watch, which may know the mode better and so has to come last. */
	return restore_preset(chips, &layers, before, &using->changed) ?:
	       preset_use(monitor, wanted.preset);
}

static int use_on_monitor(struct chips *monitor, void *data)
{
	const struct options *options = ((struct using *)data)->options;
	struct recall recall;
	int ret = recall_read(&recall, monitor, options->profile, options->connector);

	if (!ret && recall.profile)
		ret = chips_open(monitor) ?: use(monitor, &recall, data);
	else if (!ret)
		ret = preset_use(monitor->list->monitor, "");
	recall_free(&recall);

	return ret;
}

int cmd_use(const struct options *options, struct chips *chips)
{
	struct using using = { options };
	char *name = using.wanted.preset;
	int ret;

	if (options->none == !!options->count)
		return misuse("usage: rasterctl use NAME, or rasterctl use --none");
	if (options->count && preset_parse(options->args[0], name))
		return MISUSED;

	ret = chips_select(chips, options->devices);
	if (!ret && options->count)
		ret = check_name(chips, &using);
	ret = ret ?: chips_each(chips, false, use_on_monitor, &using);
	free(using.names);

	if (!ret || using.changed) {
		char *done = options->none ? format("No preset") : format("Using %s", name);

		report_set("preset", json_text(options->none ? NULL : name));
		restore_report(done, using.changed);
		free(done);
	}

	return ret;
}
