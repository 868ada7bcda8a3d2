// SPDX-License-Identifier: GPL-2.0-only
/* save */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/shell.h"
#include "base/text.h"
#include "commands/commands.h"
#include "display/connector.h"
#include "profile/syntax.h"
#include "settings/differences.h"
#include "settings/save.h"

/* A section with more changed controls than this gets their number instead. */
#define MOST_NAMES	8

/* @file is NULL for each monitor's own profile. */
struct command {
	struct save_request request;
	const char *file;
	bool factory;
};

static void report_places(const char *path, json_t *sections)
{
	json_t *section, *name;
	size_t i, n;

	json_array_foreach(sections, i, section) {
		json_t *controls = json_object_get(section, "controls");

		report_text("  %s:", json_string_value(json_object_get(section, "section")));
		json_array_foreach(controls, n, name) {
			if (json_array_size(controls) <= MOST_NAMES)
				report_text("%s %s", n ? "," : "", json_string_value(name));
		}
		if (n > MOST_NAMES)
			report_text(" %zu controls", n);
		report_text("\n");

		json_object_set_new(section, "file", json_text(path));
		report_append("stored", json_incref(section));
	}

	if (!json_array_size(sections))
		report_text("  no value has changed\n");
	json_decref(sections);
}

static void report_saved(const struct monitor_context *context, const struct save_result *result)
{
	const char *path = context_profile_path(context);
	char buf[SELECTOR_NAME_SIZE];
	const char *name = selector_name(&result->part, buf);

	report_text("Saved %s%s%s\n", path, name ? " for " : "", name ?: "");
	report_append("files", json_text(path));
	report_places(path, differences_by_section(result->before, context->profile));
	if (name)
		selector_report(&result->selector);
	for (unsigned int i = 0; result->remarks[i]; i++)
		report_note("%s: %s", path, result->remarks[i]);
}

static int keep_factory_copy(const struct monitor_context *context)
{
	char *text = profile_to_text(context->profile, true);
	int ret = file_write(context->own_files.factory, text, true);

	free(text);
	if (ret)
		return ret;

	report_text("  factory copy: %s\n", context->own_files.factory);
	report_append("factory_files", json_text(context->own_files.factory));

	return 0;
}

static int save(struct monitor_context *context, void *data)
{
	struct command *command = data;
	struct save_result result = { };
	int ret = chips_open(&context->chips) ?:
		  save_to_profile(context, &command->request, &result);

	/* One monitor is enough for that. */
	command->request.keep_empty_preset = false;

	if (!ret)
		report_saved(context, &result);
	save_result_free(&result);

	return ret ?: command->factory ? keep_factory_copy(context) : 0;
}

/* 640x480 or 31.47kHz and whatever follows, but for a file's ending */
static bool looks_like_a_mode(const char *word)
{
	size_t digits = strspn(word, "0123456789");
	bool pixels = tolower((unsigned char)word[digits]) == 'x' &&
		      isdigit((unsigned char)word[digits + 1]);

	return digits && (pixels || strcasestr(word, "khz") || strcasestr(word, "lines")) &&
	       !strchr(word, '/') && !strcasestr(word, ".ini");
}

static int take_mode(struct save_request *request, const char *word)
{
	char name[SELECTOR_NAME_SIZE], *tidy = xasprintf("%s", word);
	struct profile_selector selector;
	bool truncated;
	int ret;

	text_normalize(tidy);
	ret = selector_parse(tidy, &selector, &truncated);
	free(tidy);

	if (ret) {
		char *quoted = shell_quote(word);

		ret = fail_usage("%s; for a file, write ./%s", last_failure(), quoted);
		free(quoted);
		return ret;
	}
	if (selector.preset[0])
		return fail_usage("a preset is saved with --as NAME");
	if (selector_layer(&request->named) != LAYER_BASE)
		return fail_usage("save takes one mode");
	if (truncated)
		report_note("%s " MODE_TRUNCATED_REMARK, word, selector_name(&selector, name));
	request->named = selector;

	return 0;
}

/* Each argument is a mode, a signal or a file. */
static int take_argument(struct command *command, const char *word)
{
	struct save_request *request = &command->request;
	struct mode mode;
	bool truncated;

	if (request->for_mode && (mode_parse(word, &mode, &truncated) || looks_like_a_mode(word)))
		return take_mode(request, word);
	if (command->file)
		return fail_usage("'%s' is a second file; save takes one", word);

	command->file = word;

	return 0;
}

static int print(struct monitor_context *context, void *data)
{
	char *text;
	int ret = chips_open(&context->chips) ?: save_to_text(context, data, &text);

	if (ret)
		return ret;

	report_text("%s", text);
	free(text);

	return 0;
}

static int take_options(const struct options *options, struct command *command)
{
	int ret = 0;

	if (options->mode + options->base + !!options->as > 1)
		return fail_usage("--mode, --base and --as exclude each other");
	if (options->as && preset_parse(options->as, command->request.named.preset))
		return BAD_USAGE;

	if (options->mode_name)
		ret = take_mode(&command->request, options->mode_name);
	for (int i = 0; i < options->count && !ret; i++)
		ret = take_argument(command, options->args[i]);
	if (ret)
		return ret;

	if (options->factory && command->file)
		return fail_usage("--factory is for the monitor's own profile, and takes no file");

	return options->connector ? display_check_name(options->connector) : 0;
}

int cmd_save(const struct options *options, struct chip_list *chips)
{
	struct command command = {
		{
			.for_mode = options->mode,
			.base = options->base,
			.keep_empty_preset = options->as,
		},
		.factory = options->factory,
	};
	int ret = take_options(options, &command);
	bool prints = command.file && !strcmp(command.file, "-");

	if (!ret && prints && (options->json || options->mode || options->as))
		return fail_usage("--json, --mode and --as need a file to save to");

	ret = ret ?: chips_select(chips, options->devices) ?: chips_check_unambiguous(chips);
	if (ret)
		return ret;
	if (prints)
		return context_run_per_monitor(chips, true, "-", options->connector, print,
					       &command.request);

	report_set("mode", json_null());
	report_set("stored", json_array());

	return context_run_per_monitor(chips, command.file, command.file, options->connector, save,
				       &command);
}
