// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "profile/syntax.h"
#include "settings/differences.h"
#include "settings/record.h"
#include "settings/save.h"
#include "settings/service-values.h"
#include "settings/white-points.h"

/**
 * struct saving - a save that is under way
 * @context: what is saved, and where
 * @request: how
 * @result: is filled in
 * @scope: what for
 * @held: the sections of that layer hold something
 * @hidden: the names of the controls that were stored under the preset in use, or NULL
 * @left_out: likewise of those that found no place
 */
struct saving {
	struct context *context;
	const struct save_request *request;
	struct save_result *result;
	struct save_scope scope;
	bool held;
	char *hidden;
	char *left_out;
};

/* Takes @text, which may be NULL. */
static void add_remark(struct save_result *result, char *text)
{
	for (unsigned int i = 0; i < MAX_SAVE_REMARKS; i++) {
		if (!result->remarks[i]) {
			result->remarks[i] = text;
			return;
		}
	}

	free(text);
}

void save_result_free(struct save_result *result)
{
	for (unsigned int i = 0; i < MAX_SAVE_REMARKS; i++)
		free(result->remarks[i]);
	profile_free(result->before);
}

static void copy_monitor(struct profile *to, const struct chips *monitor,
			 struct save_result *result)
{
	struct context own;

	context_init(&own, monitor, NULL, NULL);
	if (context_read_profile(&own))
		add_remark(result, format("it has nothing of the monitor's own profile: %s",
					  last_failure()));

	for (unsigned int i = 0; own.profile && i < own.profile->count; i++) {
		const struct section *section = own.profile->sections[i];

		if (chips_first(monitor, section_chip(section)))
			profile_copy_section(to, section);
	}
	context_free(&own);
}

/* Adds the sections of the monitors' own profiles to @to. */
static void copy_own_profiles(struct profile *to, const struct saving *saving)
{
	const struct chips *chips = &saving->context->chips;

	for_each_monitor(chips, monitor)
		copy_monitor(to, &monitor, saving->result);
}

static int find_scene(struct saving *saving, const struct profile *profile)
{
	const struct save_request *request = saving->request;
	enum layer named = scene_layer(&request->named);
	struct context *context = saving->context;
	struct present *present = &context->present;
	struct scene *scene = &saving->result->scene;
	unsigned int layers = profile_layers(profile) | LAYER_BIT(named);
	bool no_signal;

	saving->scope.into = named == LAYER_BASE && request->for_mode ? LAYER_SIGNAL : named;
	if (named == LAYER_BASE && request->for_mode)
		layers |= LAYER_BIT(LAYER_MODE) | LAYER_BIT(LAYER_SIGNAL);
	context_find_scene(context, layers);
	if (request->base)
		return 0;

	*scene = context_layers(context).scene;
	if (named == LAYER_MODE || named == LAYER_SIGNAL) {
		scene->mode = request->named.mode;
		scene->signal = request->named.signal;
		return 0;
	}

	/* A preset would take in the settings of a signal that has just gone. */
	no_signal = present->unknown & LAYER_BIT(LAYER_SIGNAL);
	if ((present->no_display && context->connector) || (request->for_mode && no_signal) ||
	    (named == LAYER_PRESET && no_signal && !present->no_display))
		return fail("%s", present->why);
	if (request->for_mode && !signal_rounded(&scene->signal).line_hz)
		return fail("no monitor runs at a line rate of %u Hz", scene->signal.line_hz);

	/* Only a plain save has to know which of the sections the values came from. */
	if (named == LAYER_PRESET)
		memcpy(scene->preset, request->named.preset, sizeof(scene->preset));
	else if (!request->for_mode)
		saving->scope.unknown = present->unknown;

	if (signal_rounded(&scene->signal).line_hz)
		saving->scope.geometry = request->geometry;

	return 0;
}

static void add_names(char **list, enum kind kind, uint32_t fields)
{
	char *names = field_names(kind, fields);

	if (names)
		list_add(list, ", ", names);
	free(names);
}

static int record(struct profile *profile, bool is_new, void *data)
{
	struct saving *saving = data;
	const struct save_request *request = saving->request;
	struct context *context = saving->context;

	/* A new file is a backup, which should lack no signal and no preset. */
	if (is_new && !request->base && !context_is_own(context))
		copy_own_profiles(profile, saving);
	if (find_scene(saving, profile))
		return FAILED;
	saving->scope.white = context->state.choices.white.point;

	for_each_chip(&context->chips, chip) {
		struct snapshot snapshot;
		struct recorded recorded;

		/* Only now, since watch may have followed the signal meanwhile. */
		if (chip_refresh(chip))
			return FAILED;

		chip_snapshot(chip, &snapshot);
		recorded = record_chip(profile, &snapshot, &saving->result->scene, saving->scope);
		saving->held |= !!recorded.held;
		add_names(&saving->hidden, chip->kind, recorded.hidden);
		add_names(&saving->left_out, chip->kind, recorded.left_out);
	}

	if (request->keeps_name && !profile_has_scene(profile, &request->named))
		profile_add(profile, chip_key(context->chips.list->kind, &request->named));

	return 0;
}

/* The monitor's own profile now has what its chips have. */
static int update_state(const struct saving *saving)
{
	struct context *context = saving->context;
	struct change change = { CHANGE_SAVED, .before = saving->result->before };
	struct choices choices = context->state.choices;
	struct layers layers = context_layers(context);
	struct snapshots chips;

	chips_snapshot(&context->chips, &chips);
	if (saving->scope.into == LAYER_BASE && chips_first(&context->chips, KA2504) &&
	    !context->lock_failure) {
		choices_white_saved(&choices, &layers, &chips.of[KA2504]);
		change.choices = &choices;
	}

	/* The profile is safe, and a white that stays selected has the gains that it now holds. */
	context_commit(context, &change, NULL);

	return catalog_bind(context->monitor, &context->own, context->connector);
}

static void remark_on_layer(const struct saving *saving)
{
	enum layer into = saving->scope.into;
	struct save_result *result = saving->result;
	struct scene part = scene_part(&result->scene, into);
	char name[SCENE_NAME_SIZE];

	scene_name(&part, name);
	if (saving->left_out)
		add_remark(result, format("no %s keeps service controls; a plain save stores %s",
					  into == LAYER_PRESET ? "preset" : "mode",
					  saving->left_out));
	else if (!saving->held)
		add_remark(result, format("nothing differs from the %s, so nothing is stored for %s",
					  into == LAYER_PRESET ? "saved settings" : "base", name));

	if (saving->hidden)
		add_remark(result, format("preset %s is unchanged, and its own %s will win while it is in use",
					  result->scene.preset, saving->hidden));
}

static void remark_on_base(const struct saving *saving)
{
	const struct context *context = saving->context;
	struct layers layers = context_layers(context);
	struct save_result *result = saving->result;
	char point[POINT_SIZE], *others;
	struct whites whites;

	if (chips_first(&context->chips, KA2504) && whites_read(context->profile, &whites) &&
	    whites.saved.point != whites.calibrated.point)
		add_remark(result, format("the gains are stored as the white of %s",
					  point_name(whites.saved.point, point)));

	others = differences_for_other_signals(result->before, &layers);
	if (others)
		add_remark(result, format("this also changes %s; %s would change the present signal alone",
					  others, saving->request->geometry ?
					  "saving for this mode" : "'rasterctl save --mode'"));
	free(others);

	add_remark(result, service_values_remark(&layers, &context->chips));
	layers.profile = result->before;
	add_remark(result, service_values_replaced(&layers, &context->chips));
}

static void remark_on_other_file(const struct saving *saving)
{
	struct profile *own = profile_new("-");
	char *missing;

	copy_own_profiles(own, saving);
	missing = differences_in_sections(own, saving->context->profile);
	if (missing)
		add_remark(saving->result,
			   format("it lacks or differs in the monitor's own sections for %s; a plain save to a new file copies them",
				  missing));
	free(missing);
	profile_free(own);
}

static int conclude(const struct saving *saving)
{
	const struct context *context = saving->context;
	struct save_result *result = saving->result;
	enum layer into = saving->scope.into;

	if (saving->scope.unknown && saving->left_out)
		return fail("%s has all but %s: modes have their own, and %s. Use --mode MODE, --base or --connector",
			    context_path(context), saving->left_out, context->present.why);

	if (into != LAYER_BASE && (saving->held || saving->request->keeps_name))
		result->part = scene_part(&result->scene, into);

	if (into == LAYER_BASE)
		remark_on_base(saving);
	else
		remark_on_layer(saving);
	if (!context_is_own(context) && !context->follows &&
	    (result->before->count || saving->request->base))
		remark_on_other_file(saving);

	return 0;
}

/* For an unlocked context with open chips. Free @result afterwards, whatever this returns. */
int save_context(struct context *context, const struct save_request *request,
		 struct save_result *result)
{
	struct saving saving = { context, request, result };
	int ret;

	*result = (struct save_result){ };

	context_lock(context, LOCK_WAIT_MS);
	ret = context_edit(context, record, &saving, &result->before);
	if (!ret && context_is_own(context))
		ret = update_state(&saving);
	context_unlock(context);

	ret = ret ?: conclude(&saving);
	free(saving.hidden);
	free(saving.left_out);

	return ret;
}

/* Sets @text to what a new file would hold, to be freed. */
int save_to_text(struct context *context, const struct save_request *request, char **text)
{
	struct profile *profile = profile_new("-");
	struct save_result result = { };
	struct saving saving = { context, request, &result };
	int ret = record(profile, true, &saving);

	for (unsigned int i = 0; result.remarks[i]; i++)
		note("%s", result.remarks[i]);
	if (saving.left_out)
		note("%s are as they were saved: modes have their own, and %s", saving.left_out,
		     context->present.why);

	*text = ret ? NULL : profile_text(profile, false);
	free(saving.left_out);
	save_result_free(&result);
	profile_free(profile);

	return ret;
}
