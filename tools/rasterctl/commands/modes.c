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

/* The @count sections from @sections on have one selector. */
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
			if (sections[n]->entries[i].val == UNSET)
				continue;

			str_append(&names, ", ", tables[kind].fields[i].name);
			json_array_append_new(controls, json_string(tables[kind].fields[i].name));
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

static int list(struct monitor_context *context, void *data)
{
	const struct layers layers = context_layers(context);
	const struct profile *profile = context->profile;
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
			report_text("%s (%s)\n", context->monitor_name, profile->path);
		any = true;
		list_selector(context->monitor_name, &layers, &profile->sections[i], count);
		++*listed;
	}

	return 0;
}

/* A signal need not be typed to the last digit, as long as only one is meant. */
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

/* Returns how many sections it has removed. */
static unsigned int remove_sections(struct profile *profile, const struct deleting *deleting,
				    struct profile_selector *selector)
{
	unsigned int count = 0;

	*selector = find_selector(profile, &deleting->key.selector);
	for_each_chip_kind(kind) {
		if (deleting->kind < 0 || deleting->kind == (int)kind)
			count += profile_remove_section(profile, chip_section_key(kind, selector));
	}

	return count;
}

static int edit(struct profile *profile, bool is_new, void *data)
{
	remove_sections(profile, data, &(struct profile_selector){ });

	return 0;
}

/* No chip is written: to watch this is an edit like any other. */
static int delete(struct monitor_context *context, void *data)
{
	struct deleting *deleting = data;
	char name[SELECTOR_NAME_SIZE];
	struct user_choices choices;
	struct profile_selector selector;

	context_lock(context, LOCK_WAIT_MS);
	if (context_read_profile(context))
		return FAILED;

	/* A file that lacks the section is not even rewritten. */
	if (!context->profile || !remove_sections(context->profile, deleting, &selector))
		return 0;

	deleting->found = true;
	if (context_edit(context, edit, deleting, NULL))
		return FAILED;

	report_text("Deleted %s from %s; the .bak file still has it\n",
		    selector_name(&selector, name), context_profile_path(context));
	report_append("files", json_text(context_profile_path(context)));

	choices = context->state.choices;
	if (!strcasecmp(choices.preset, selector.preset))
		choices_use_preset(&choices, context->profile, choices.preset);

	return context_commit(context, &(struct change){ CHANGE_UPDATE, &choices, .skipped = ~0U },
			      NULL);
}

/* As the list names it, as the file does, or a preset by its name alone */
static int take_section(char *text, struct deleting *deleting)
{
	struct section_key *key = &deleting->key;
	bool truncated;

	text_normalize(text);
	if (!section_header_parse(text, key, &truncated) &&
	    selector_layer(&key->selector) != LAYER_BASE) {
		deleting->kind = key->kind;
		return 0;
	}

	if (!selector_parse(text, &key->selector, &truncated))
		return 0;

	key->selector = base_selector;

	return preset_parse(text, key->selector.preset) ? BAD_USAGE : 0;
}

int cmd_modes(const struct options *options, struct chip_list *chips)
{
	struct deleting deleting = { .kind = -1 };
	unsigned int listed = 0;
	const struct profile_action action = {
		options->profile, options->connector, .act = list, &listed,
	};
	char *text;
	int ret;

	if (!options->delete && options->count)
		return fail_usage("usage: rasterctl modes [--delete SECTION]");

	ret = chips_select(chips, options->devices);
	if (!ret && !options->delete) {
		report_set("modes", json_array());
		ret = act_on_profiles(chips, &action);
		if (!ret && !listed)
			report_text("None yet: 'rasterctl save --mode' and 'rasterctl save --as NAME' add some\n");
	}
	if (ret || !options->delete)
		return ret;

	/* A signal is four words, which people do not always quote. */
	text = xasprintf("%s", options->delete);
	for (int i = 0; i < options->count; i++)
		str_append(&text, " ", options->args[i]);

	ret = take_section(text, &deleting) ?: chips_check_unambiguous(chips) ?:
	      context_run_per_monitor(chips, options->profile, options->profile, NULL, delete,
				      &deleting);
	if (!ret && !deleting.found)
		ret = fail("no saved mode, signal or preset '%s'; 'rasterctl modes' lists them",
			   text);
	free(text);

	return ret;
}
