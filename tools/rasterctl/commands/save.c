// SPDX-License-Identifier: GPL-2.0-only
/* The save command: stores the user's changes in a profile. */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "base/shell.h"
#include "commands/commands.h"
#include "commands/profile-action.h"
#include "display/connector.h"
#include "profile/syntax.h"
#include "settings/differences.h"
#include "settings/save.h"

/*
 * If more controls than this have changed in a section, their number is printed, not their names.
 */
#define MAX_LISTED_NAMES	8

/* The parsed arguments of save. @file is NULL to save to each monitor's own profile. */
struct save_args {
	struct save_request request;
	const char *file;
	bool factory;
};

/* Reports the controls that changed in each of @sections, and drops the reference to that array. */
static void report_changed_sections(const char *path, json_t *sections)
{
	json_t *section, *name;
	size_t i, n;

	json_array_foreach(sections, i, section) {
		json_t *controls = json_object_get(section, "controls");

		report_text("  %s:", json_string_value(json_object_get(section, "section")));
		json_array_foreach(controls, n, name) {
			if (json_array_size(controls) <= MAX_LISTED_NAMES)
				report_text("%s %s", n ? "," : "", json_string_value(name));
		}
		if (n > MAX_LISTED_NAMES)
			report_text(" %zu controls", n);
		report_text("\n");

		json_object_set_new(section, "file", json_text(path));
		report_append("stored", json_incref(section));
	}

	if (!json_array_size(sections))
		report_text("  no value has changed\n");
	json_decref(sections);
}

static void report_saved(const struct engine *engine, const struct save_result *result)
{
	const char *path = engine_profile_path(engine);
	char buf[SELECTOR_NAME_SIZE];
	const char *name = selector_name(&result->saved_for, buf);

	report_text("%s %s%s%s\n", result->overridden ? "Stored, but overridden, in" : "Saved",
		    path, name ? " for " : "", name ?: "");
	report_append("files", json_text(path));
	report_changed_sections(path, differences_by_section(result->before, engine->profile));
	if (name)
		selector_report(&result->selector);
	for (unsigned int i = 0; result->remarks[i]; i++)
		report_note("%s: %s", path, result->remarks[i]);
	if (name && !result->saved_for.preset[0] && !chip_is_watched(engine->chips.list))
		report_note(WATCH_IS_MISSING);
}

static int write_factory_copy(const struct engine *engine)
{
	char *text = profile_to_text(engine->profile, true);
	int ret = file_write(engine->own_files.factory, text, true);

	free(text);
	if (ret)
		return ret;

	report_text("  factory copy: %s\n", engine->own_files.factory);
	report_append("factory_files", json_text(engine->own_files.factory));

	return 0;
}

static int save_monitor(struct engine *engine, void *data)
{
	struct save_args *args = data;
	struct save_result result = { };
	int ret;

	ret = chips_open(&engine->chips);
	if (!ret)
		ret = save_to_profile(engine, &args->request, &result);

	/* An empty preset only has to exist in one profile, so store it in the first alone. */
	args->request.keep_empty_preset = false;

	if (!ret)
		report_saved(engine, &result);
	save_result_free(&result);

	if (!ret && args->factory)
		ret = write_factory_copy(engine);

	return ret;
}

/*
 * Returns whether @word starts like a mode (640x480) or a signal (31.47kHz), and is not a path or
 * an .ini file. A mistyped mode is then an error, and does not become the name of a file.
 */
static bool looks_like_a_mode(const char *word)
{
	size_t digits = strspn(word, "0123456789");
	bool pixels = tolower((unsigned char)word[digits]) == 'x' &&
		      isdigit((unsigned char)word[digits + 1]);

	return digits && (pixels || strcasestr(word, "khz") || strcasestr(word, "lines")) &&
	       !strchr(word, '/') && !strcasestr(word, ".ini");
}

static int parse_mode_arg(struct save_request *request, const char *word)
{
	char *quoted;

	if (selector_layer(&request->named) != LAYER_BASE)
		return fail_usage("save takes one mode");
	if (!parse_mode_argument(word, &request->named))
		return 0;

	quoted = shell_quote(word);
	fail_usage("%s; for a file, write ./%s", last_failure(), quoted);
	free(quoted);

	return BAD_USAGE;
}

/* Parses one argument, which is a mode or a signal if --mode was given, or else a file. */
static int parse_argument(struct save_args *args, const char *word)
{
	struct save_request *request = &args->request;
	struct mode mode;
	bool truncated;

	if (request->for_mode && (mode_parse(word, &mode, &truncated) || looks_like_a_mode(word)))
		return parse_mode_arg(request, word);
	if (args->file)
		return fail_usage("'%s' is a second file; save takes one", word);

	args->file = word;

	return 0;
}

static int print_profile(struct engine *engine, void *data)
{
	char *text;
	int ret;

	if (chips_open(&engine->chips))
		return FAILED;

	ret = save_to_text(engine, data, &text);
	if (ret)
		return ret;

	report_text("%s", text);
	free(text);

	return 0;
}

static int parse_save_options(const struct options *options, struct save_args *args)
{
	int ret = 0;

	if ((options->mode && options->base) || (options->as && (options->mode || options->base)))
		return fail_usage("--mode, --base and --as exclude each other");
	if (options->as && preset_parse(options->as, args->request.named.preset))
		return BAD_USAGE;

	if (options->mode_name)
		ret = parse_mode_arg(&args->request, options->mode_name);
	for (int i = 0; i < options->count && !ret; i++)
		ret = parse_argument(args, options->args[i]);
	if (ret)
		return ret;

	if (options->factory && args->file)
		return fail_usage("--factory is for the monitor's own profile, and takes no file");

	return options->connector ? display_check_name(options->connector) : 0;
}

int cmd_save(const struct options *options, struct chip_list *chips)
{
	struct save_args args = {
		{
			.for_mode = options->mode,
			.base = options->base,
			.keep_empty_preset = options->as,
		},
		.factory = options->factory,
	};
	bool to_stdout;
	int ret;

	ret = parse_save_options(options, &args);
	if (ret)
		return ret;

	to_stdout = args.file && !strcmp(args.file, "-");
	if (to_stdout && (options->json || options->mode || options->as))
		return fail_usage("--json, --mode and --as need a file to save to");

	ret = select_unambiguous_chips(chips, options);
	if (ret)
		return ret;
	if (to_stdout)
		return engine_run_per_monitor(chips, true, "-", options->connector, print_profile,
					       &args.request);

	report_set("mode", json_null());
	report_set("stored", json_array());

	return engine_run_per_monitor(chips, args.file, args.file, options->connector,
				       save_monitor, &args);
}
