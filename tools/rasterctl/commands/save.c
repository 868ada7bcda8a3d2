// SPDX-License-Identifier: GPL-2.0-only
/* save */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "commands/commands.h"
#include "settings/save.h"

static void report_saved(const char *path, const char *mode, const char *remark, void *data)
{
	say("Saved %s%s%s\n", path, mode ? " for " : "", mode ?: "");
	report_append("files", json_text(path));
	if (mode)
		report_set("mode", json_string(mode));
	if (remark)
		note("%s: %s", path, remark);
}

/* 640x480 and whatever follows, but for a file's ending */
static bool looks_like_a_mode(const char *word)
{
	size_t digits = strspn(word, "0123456789");

	return digits && tolower((unsigned char)word[digits]) == 'x' &&
	       isdigit((unsigned char)word[digits + 1]) && !strchr(word, '/') &&
	       !strcasestr(word, ".ini");
}

static int take_mode(struct save_request *request, const char *word)
{
	char name[MODE_NAME_SIZE];
	struct mode mode;
	bool cut;

	if (!mode_parse(word, &mode, &cut))
		return misuse("'%s' is not a mode with its rate, such as 640x480@60; for a file, write ./%s",
			      word, word);
	if (request->mode.width)
		return misuse("save takes one mode");
	if (cut)
		note("%s " MODE_CUT_REMARK, word, mode_name(&mode, name));
	request->mode = mode;

	return 0;
}

/* Each argument is a mode or a file. */
static int take_argument(struct save_request *request, const char *word)
{
	struct mode mode;
	bool cut;

	if (request->for_mode && (mode_parse(word, &mode, &cut) || looks_like_a_mode(word)))
		return take_mode(request, word);
	if (request->file)
		return misuse("'%s' is a second file; save takes one", word);

	request->file = word;

	return 0;
}

static int print_settings(const struct options *options, struct chips *chips)
{
	char *text;
	int ret;

	if (options->json || options->mode)
		return misuse("--json and --mode need a file to save to");

	ret = chips_open_selected(chips, options->devices);
	if (ret)
		return ret;

	text = save_to_text(chips);
	say("%s", text);
	free(text);

	return 0;
}

int cmd_save(const struct options *options, struct chips *chips)
{
	struct save_request request = {
		.connector = options->connector, .for_mode = options->mode, .base = options->base,
		.saved = report_saved,
	};
	int ret = 0;

	if (options->mode && options->base)
		return misuse("--mode and --base exclude each other");

	if (options->mode_name)
		ret = take_mode(&request, options->mode_name);
	for (int i = 0; i < options->count && !ret; i++)
		ret = take_argument(&request, options->args[i]);
	if (ret)
		return ret;
	if (request.file && !strcmp(request.file, "-"))
		return print_settings(options, chips);

	report_set("mode", json_null());

	return chips_select(chips, options->devices) ?: chips_unambiguous(chips) ?:
	       save_chips(chips, &request);
}
