// SPDX-License-Identifier: GPL-2.0-only
/* The modes command: lists or deletes a profile's sections for modes, signals and presets. */

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/text.h"
#include "commands/commands.h"
#include "commands/profile-action.h"
#include "profile/syntax.h"

/**
 * struct delete_request - what --delete is to remove
 * @key: holds the mode, signal or preset whose sections are removed
 * @kind: the kind of chip whose section is removed, or -1 for every kind
 * @found: set once any monitor's profile had such a section
 */
struct delete_request {
	struct section_key key;
	int kind;
	bool found;
};

static const char * const layer_names[] = {
	[LAYER_MODE] = "mode", [LAYER_SIGNAL] = "signal", [LAYER_PRESET] = "preset",
};

/* Reports one line of the list, for the @count @sections that share one selector. */
static void list_selector(const char *monitor, const struct layers *layers,
			  struct section * const *sections, unsigned int count)
{
	const struct profile_selector *selector = &sections[0]->key.selector;
	json_t *controls = json_array();
	char name[SELECTOR_NAME_SIZE], *names = NULL;
	bool applies = false;

	for (unsigned int n = 0; n < count; n++) {
		enum chip_kind kind = sections[n]->key.kind;

		applies |= layers_section(layers, kind, selector_layer(selector)) == sections[n];
		for_each_field(kind, i) {
			const char *control = control_tables[kind].fields[i].name;

			if (sections[n]->entries[i].val == UNSET)
				continue;

			str_append(&names, ", ", control);
			json_array_append_new(controls, json_string(control));
		}
	}

	report_text("%c %-28s %s\n", applies ? '*' : ' ', selector_name(selector, name),
		    names ?: "(no changes)");
	report_append("modes",
		      json_pack("{ss so ss sb so}", "monitor", monitor, "name", json_text(name),
				"kind", layer_names[selector_layer(selector)], "applies", applies,
				"controls", controls));
	free(names);
}

static int list_monitor_modes(struct engine *engine, void *data)
{
	const struct layers layers = engine_layers(engine);
	const struct profile *profile = engine->profile;
	unsigned int *listed = data, count;
	bool any = false;

	for (unsigned int i = 0; i < profile->count; i += count) {
		const struct profile_selector *selector = &profile->sections[i]->key.selector;

		for (count = 1; i + count < profile->count; count++) {
			if (selector_compare(&profile->sections[i + count]->key.selector, selector))
				break;
		}
		if (selector_layer(selector) == LAYER_BASE)
			continue;

		if (!any)
			report_text("%s (%s)\n", engine->monitor_name, profile->path);
		any = true;
		list_selector(engine->monitor_name, &layers, &profile->sections[i], count);
		++*listed;
	}

	return 0;
}

/*
 * Returns the profile's selector that @wanted stands for. A signal need not be typed to the last
 * digit, as long as only one saved signal matches. Otherwise returns @wanted itself.
 */
static struct profile_selector find_selector(const struct profile *profile,
					     const struct profile_selector *wanted)
{
	struct profile_selector found = *wanted;
	unsigned int count = 0;

	for (unsigned int i = 0; i < profile->count; i++) {
		const struct profile_selector *selector = &profile->sections[i]->key.selector;

		if (!selector_compare(selector, wanted))
			return *wanted;
		if (signal_is_same(&selector->signal, &wanted->signal) &&
		    selector_compare(selector, &found)) {
			found = *selector;
			count++;
		}
	}

	return count == 1 ? found : *wanted;
}

/* Removes the requested sections, sets @selector to theirs, and returns how many there were. */
static unsigned int remove_sections(struct profile *profile, const struct delete_request *request,
				    struct profile_selector *selector)
{
	unsigned int count = 0;

	*selector = find_selector(profile, &request->key.selector);
	for_each_chip_kind(kind) {
		if (request->kind < 0 || request->kind == (int)kind)
			count += profile_remove_section(profile, chip_section_key(kind, selector));
	}

	return count;
}

static int edit_out_sections(struct profile *profile, bool is_new, void *data)
{
	remove_sections(profile, data, &(struct profile_selector){ });

	return 0;
}

/*
 * Deletes the requested sections from one monitor's profile. No chip is written here: a running
 * 'rasterctl watch' picks the change up like any other edit of the file.
 */
static int delete_from_monitor(struct engine *engine, void *data)
{
	struct delete_request *request = data;
	char name[SELECTOR_NAME_SIZE];
	struct user_choices choices;
	struct profile_selector selector;

	/*
	 * Try it on a copy first, so that a file without the section is not rewritten. The chips
	 * are not open, so a section can be deleted even if the profile breaks the board's limits.
	 */
	if (engine_lock(engine, LOCK_WAIT_MS) || engine_load_profile(engine))
		return FAILED;
	if (!engine->profile || !remove_sections(engine->profile, request, &selector))
		return 0;

	request->found = true;
	if (engine_edit(engine, edit_out_sections, request, NULL))
		return FAILED;

	report_text("Deleted %s from %s; the .bak file still has it\n",
		    selector_name(&selector, name), engine_profile_path(engine));
	report_append("files", json_text(engine_profile_path(engine)));

	choices = engine->state.choices;
	if (!strcasecmp(choices.preset, selector.preset))
		choices_use_preset(&choices, engine->profile, choices.preset);

	return state_set_choices(&engine->state, &choices);
}

/*
 * Parses the argument of --delete: a section header as in the file, a name as 'rasterctl modes'
 * lists it, or just the name of a preset.
 */
static int parse_section_name(char *text, struct delete_request *request)
{
	struct section_key *key = &request->key;
	bool truncated;

	text_normalize(text);
	if (!section_header_parse(text, key, &truncated) &&
	    selector_layer(&key->selector) != LAYER_BASE) {
		request->kind = key->kind;
		return 0;
	}

	if (!selector_parse(text, &key->selector, &truncated))
		return 0;

	key->selector = base_selector;

	return preset_parse(text, key->selector.preset) ? BAD_USAGE : 0;
}

static int list_modes(const struct options *options, struct chip_list *chips)
{
	unsigned int listed = 0;
	const struct profile_action action = {
		options->profile, options->connector, .act = list_monitor_modes, &listed,
	};
	int ret;

	report_set("modes", json_array());
	ret = act_on_profiles(chips, &action);
	if (!ret && !listed)
		report_text("None yet: 'rasterctl save --mode' and 'rasterctl save --as NAME' add some\n");

	return ret;
}

static int delete_mode(const struct options *options, struct chip_list *chips, char *name)
{
	struct delete_request request = { .kind = -1 };
	int ret;

	ret = parse_section_name(name, &request);
	if (ret)
		return ret;
	ret = chips_check_unambiguous(chips);
	if (ret)
		return ret;
	ret = engine_run_per_monitor(chips, options->profile, options->profile, NULL,
				     delete_from_monitor, &request);
	if (ret)
		return ret;

	if (!request.found)
		return fail("no saved mode, signal or preset '%s'; 'rasterctl modes' lists them",
			    name);

	return 0;
}

int cmd_modes(const struct options *options, struct chip_list *chips)
{
	char *name;
	int ret;

	if (!options->delete && options->count)
		return fail_usage("usage: rasterctl modes [--delete SECTION]");

	ret = chips_select(chips, options->devices);
	if (ret)
		return ret;
	if (!options->delete)
		return list_modes(options, chips);

	/* A signal's name is four words, which users do not always quote, so join the arguments. */
	name = xasprintf("%s", options->delete);
	for (int i = 0; i < options->count; i++)
		str_append(&name, " ", options->args[i]);

	ret = delete_mode(options, chips, name);
	free(name);

	return ret;
}
