// SPDX-License-Identifier: GPL-2.0-only
/* modes */

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/text.h"
#include "commands/commands.h"
#include "commands/profile-action.h"
#include "profile/syntax.h"

/* @kind is that of the one chip whose section is meant, or -1 for all. */
struct deleting {
	struct section_key key;
	int kind;
	bool found;
};

static const char * const layer_names[] = {
	[LAYER_MODE] = "mode", [LAYER_SIGNAL] = "signal", [LAYER_PRESET] = "preset",
};

/* The @count sections from @sections on have one scene. */
static void list_scene(const char *monitor, const struct layers *layers,
		       struct section * const *sections, unsigned int count)
{
	const struct scene *scene = &sections[0]->key.scene;
	json_t *controls = json_array();
	char name[SCENE_NAME_SIZE], *names = NULL;
	bool applies = false;

	for (unsigned int n = 0; n < count; n++) {
		enum kind kind = sections[n]->key.kind;

		applies |= layers_section(layers, kind, scene_layer(scene)) == sections[n];
		for_each_field(kind, i) {
			if (sections[n]->entries[i].val == UNSET)
				continue;

			list_add(&names, ", ", tables[kind].fields[i].name);
			json_array_append_new(controls, json_string(tables[kind].fields[i].name));
		}
	}

	say("%c %-28s %s\n", applies ? '*' : ' ', scene_name(scene, name), names ?: "(no changes)");
	report_append("modes", json_pack("{ss so ss sb so}", "monitor", monitor, "name",
					 json_text(name), "kind", layer_names[scene_layer(scene)],
					 "applies", applies, "controls", controls));
	free(names);
}

static int list(struct context *context, void *data)
{
	const struct layers layers = context_layers(context);
	const struct profile *profile = context->profile;
	unsigned int *listed = data, count;
	bool any = false;

	for (unsigned int i = 0; i < profile->count; i += count) {
		const struct scene *scene = &profile->sections[i]->key.scene;

		for (count = 1; i + count < profile->count; count++) {
			if (scene_compare(&profile->sections[i + count]->key.scene, scene))
				break;
		}
		if (scene_layer(scene) == LAYER_BASE)
			continue;

		if (!any)
			say("%s (%s)\n", context->monitor, profile->path);
		any = true;
		list_scene(context->monitor, &layers, &profile->sections[i], count);
		++*listed;
	}

	return 0;
}

/* A signal need not be typed to the last digit, as long as only one is meant. */
static struct scene find_scene(const struct profile *profile, const struct scene *wanted)
{
	struct scene found = *wanted;
	unsigned int count = 0;

	for (unsigned int i = 0; i < profile->count; i++) {
		const struct scene *scene = &profile->sections[i]->key.scene;

		if (!scene_compare(scene, wanted))
			return *wanted;
		if (signal_is_same(&scene->signal, &wanted->signal) &&
		    scene_compare(scene, &found)) {
			found = *scene;
			count++;
		}
	}

	return count == 1 ? found : *wanted;
}

/* Returns how many sections it has removed. */
static unsigned int remove_sections(struct profile *profile, const struct deleting *deleting,
				    struct scene *scene)
{
	unsigned int count = 0;

	*scene = find_scene(profile, &deleting->key.scene);
	for_each_kind(kind) {
		if (deleting->kind < 0 || deleting->kind == (int)kind)
			count += profile_remove(profile, chip_key(kind, scene));
	}

	return count;
}

static int edit(struct profile *profile, bool is_new, void *data)
{
	remove_sections(profile, data, &(struct scene){ });

	return 0;
}

/* No chip is written: to watch this is an edit like any other. */
static int delete(struct context *context, void *data)
{
	struct deleting *deleting = data;
	char name[SCENE_NAME_SIZE];
	struct choices choices;
	struct scene scene;

	context_lock(context, LOCK_WAIT_MS);
	if (context_read_profile(context))
		return FAILED;

	/* A file that lacks the section is not even rewritten. */
	if (!context->profile || !remove_sections(context->profile, deleting, &scene))
		return 0;

	deleting->found = true;
	if (context_edit(context, edit, deleting, NULL))
		return FAILED;

	say("Deleted %s from %s; the .bak file still has it\n", scene_name(&scene, name),
	    context_path(context));
	report_append("files", json_text(context_path(context)));

	choices = context->state.choices;
	if (!strcasecmp(choices.preset, scene.preset))
		choices_use_preset(&choices, context->profile, choices.preset);

	return context_commit(context, &(struct change){ CHANGE_FOLLOW, &choices, .skipped = ~0U },
			      NULL);
}

/* As the list names it, as the file does, or a preset by its name alone */
static int take_section(char *text, struct deleting *deleting)
{
	struct section_key *key = &deleting->key;
	bool cut;

	text_tidy(text);
	if (!header_parse(text, key, &cut) && scene_layer(&key->scene) != LAYER_BASE) {
		deleting->kind = key->kind;
		return 0;
	}

	if (!scene_parse(text, &key->scene, &cut))
		return 0;

	key->scene = base_scene;

	return preset_parse(text, key->scene.preset) ? MISUSED : 0;
}

int cmd_modes(const struct options *options, struct chips *chips)
{
	struct deleting deleting = { .kind = -1 };
	unsigned int listed = 0;
	const struct profile_action action = {
		options->profile, options->connector, .act = list, &listed,
	};
	char *text;
	int ret;

	if (!options->delete && options->count)
		return misuse("usage: rasterctl modes [--delete SECTION]");

	ret = chips_select(chips, options->devices);
	if (!ret && !options->delete) {
		report_set("modes", json_array());
		ret = act_on_profiles(chips, &action);
		if (!ret && !listed)
			say("None yet: 'rasterctl save --mode' and 'rasterctl save --as NAME' add some\n");
	}
	if (ret || !options->delete)
		return ret;

	/* A signal is four words, which people do not always quote. */
	text = format("%s", options->delete);
	for (int i = 0; i < options->count; i++)
		list_add(&text, " ", options->args[i]);

	ret = take_section(text, &deleting) ?: chips_unambiguous(chips) ?:
	      context_each(chips, options->profile, options->profile, NULL, delete, &deleting);
	if (!ret && !deleting.found)
		ret = fail("no saved mode, signal or preset '%s'; 'rasterctl modes' lists them",
			   text);
	free(text);

	return ret;
}
