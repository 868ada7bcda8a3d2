// SPDX-License-Identifier: GPL-2.0-only
/* save */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/text.h"
#include "commands/commands.h"
#include "settings/present.h"
#include "settings/save.h"

static void report_saved(const char *path, const struct scene *scene, const char *name,
			 const char *remark, void *data)
{
	say("Saved %s%s%s\n", path, name ? " for " : "", name ?: "");
	report_append("files", json_text(path));
	if (scene)
		scene_report(scene);
	if (remark)
		note("%s: %s", path, remark);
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
	char name[SCENE_NAME_SIZE], *tidy = format("%s", word);
	struct scene scene;
	bool cut;
	int ret;

	text_tidy(tidy);
	ret = scene_parse(tidy, &scene, &cut);
	free(tidy);

	if (ret)
		return misuse("%s; for a file, write ./%s", last_failure(), word);
	if (scene.preset[0])
		return misuse("a preset is saved with --as NAME");
	if (scene_layer(&request->named) != LAYER_BASE)
		return misuse("save takes one mode");
	if (cut)
		note("%s " MODE_CUT_REMARK, word, scene_name(&scene, name));
	request->named = scene;

	return 0;
}

/* Each argument is a mode, a signal or a file. */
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

	if (options->json || options->mode || options->as)
		return misuse("--json, --mode and --as need a file to save to");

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

	if (options->mode + options->base + !!options->as > 1)
		return misuse("--mode, --base and --as exclude each other");
	if (options->as && preset_parse(options->as, request.named.preset))
		return MISUSED;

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
