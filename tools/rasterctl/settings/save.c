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
	struct monitor_context *context;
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

static void copy_monitor(struct profile *to, const struct chip_list *monitor,
			 struct save_result *result)
{
	struct monitor_context own;

	context_init(&own, monitor, NULL, NULL);
	if (context_read_profile(&own))
		add_remark(result, xasprintf("it has nothing of the monitor's own profile: %s",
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
	const struct chip_list *chips = &saving->context->chips;

	for_each_monitor(chips, monitor)
		copy_monitor(to, &monitor, saving->result);
}

static int find_selector(struct saving *saving, const struct profile *profile)
{
	const struct save_request *request = saving->request;
	enum layer named = selector_layer(&request->named);
	struct monitor_context *context = saving->context;
	struct current_input *present = &context->input;
	struct profile_selector *selector = &saving->result->selector;
	unsigned int layers = profile_layers(profile) | LAYER_BIT(named);
	bool no_signal;

	saving->scope.into = named == LAYER_BASE && request->for_mode ? LAYER_SIGNAL : named;
	if (named == LAYER_BASE && request->for_mode)
		layers |= LAYER_BIT(LAYER_MODE) | LAYER_BIT(LAYER_SIGNAL);
	context_detect_input(context, layers);
	if (request->base)
		return 0;

	*selector = context_layers(context).selector;
	if (named == LAYER_MODE || named == LAYER_SIGNAL) {
		selector->mode = request->named.mode;
		selector->signal = request->named.signal;
		return 0;
	}

	/* A preset would take in the settings of a signal that has just gone. */
	no_signal = present->unknown & LAYER_BIT(LAYER_SIGNAL);
	if ((present->no_display && context->connector) || (request->for_mode && no_signal) ||
	    (named == LAYER_PRESET && no_signal && !present->no_display))
		return fail("%s", present->why);
	if (request->for_mode && !signal_rounded(&selector->signal).line_hz)
		return fail("no monitor runs at a line rate of %u Hz", selector->signal.line_hz);

	/* Only a plain save has to know which of the sections the values came from. */
	if (named == LAYER_PRESET)
		memcpy(selector->preset, request->named.preset, sizeof(selector->preset));
	else if (!request->for_mode)
		saving->scope.unknown = present->unknown;

	if (signal_rounded(&selector->signal).line_hz)
		saving->scope.geometry = request->geometry;

	return 0;
}

static void add_names(char **list, enum chip_kind kind, uint32_t fields)
{
	char *names = field_names(kind, fields);

	if (names)
		str_append(list, ", ", names);
	free(names);
}

static int record(struct profile *profile, bool is_new, void *data)
{
	struct saving *saving = data;
	const struct save_request *request = saving->request;
	struct monitor_context *context = saving->context;

	/* A new file is a backup, which should lack no signal and no preset. */
	if (is_new && !request->base && !context_uses_own_profile(context))
		copy_own_profiles(profile, saving);
	if (find_selector(saving, profile))
		return FAILED;
	saving->scope.white = context->state.choices.white.point;

	for_each_chip(&context->chips, chip) {
		struct chip_snapshot snapshot;
		struct record_result recorded;

		/* Only now, since watch may have followed the signal meanwhile. */
		if (chip_refresh(chip))
			return FAILED;

		chip_snapshot(chip, &snapshot);
		recorded = record_chip_values(profile, &snapshot, &saving->result->selector,
					      saving->scope);
		saving->held |= !!recorded.held;
		add_names(&saving->hidden, chip->kind, recorded.hidden);
		add_names(&saving->left_out, chip->kind, recorded.left_out);
	}

	if (request->keep_empty_preset && !profile_has_selector(profile, &request->named))
		profile_add_section(profile,
				    chip_section_key(context->chips.list->kind, &request->named));

	return 0;
}

/* The monitor's own profile now has what its chips have. */
static int update_state(const struct saving *saving)
{
	struct monitor_context *context = saving->context;
	struct change change = { CHANGE_SAVED, .before = saving->result->before };
	struct user_choices choices = context->state.choices;
	struct layers layers = context_layers(context);
	struct chip_snapshots chips;

	chips_snapshot(&context->chips, &chips);
	if (saving->scope.into == LAYER_BASE && chips_first(&context->chips, KA2504) &&
	    !context->lock_failure) {
		choices_white_saved(&choices, &layers, &chips.of[KA2504]);
		change.choices = &choices;
	}

	/* The profile is safe, and a white that stays selected has the gains that it now holds. */
	context_commit(context, &change, NULL);

	return monitor_files_bind(context->monitor_name, &context->own_files, context->connector);
}

static void remark_on_layer(const struct saving *saving)
{
	enum layer into = saving->scope.into;
	struct save_result *result = saving->result;
	struct profile_selector part = selector_for_layer(&result->selector, into);
	char name[SELECTOR_NAME_SIZE];

	selector_name(&part, name);
	if (saving->left_out)
		add_remark(result, xasprintf("no %s keeps service controls; a plain save stores %s",
					     into == LAYER_PRESET ? "preset" : "mode",
					     saving->left_out));
	else if (!saving->held)
		add_remark(result,
			   xasprintf("nothing differs from the %s, so nothing is stored for %s",
				     into == LAYER_PRESET ? "saved settings" : "base", name));

	if (saving->hidden)
		add_remark(result, xasprintf("preset %s is unchanged, and its own %s will win while it is in use",
					     result->selector.preset, saving->hidden));
}

static void remark_on_base(const struct saving *saving)
{
	const struct monitor_context *context = saving->context;
	struct layers layers = context_layers(context);
	struct save_result *result = saving->result;
	char point[WHITE_POINT_TEXT_SIZE], *others;
	struct white_points white_points;

	if (chips_first(&context->chips, KA2504) &&
	    white_points_read(context->profile, &white_points) &&
	    white_points.saved.point != white_points.calibrated.point)
		add_remark(result, xasprintf("the gains are stored as the white of %s",
					     white_point_name(white_points.saved.point, point)));

	others = differences_for_other_signals(result->before, &layers);
	if (others)
		add_remark(result, xasprintf("this also changes %s; %s would change the present signal alone",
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
			   xasprintf("it lacks or differs in the monitor's own sections for %s; a plain save to a new file copies them",
				     missing));
	free(missing);
	profile_free(own);
}

static int conclude(const struct saving *saving)
{
	const struct monitor_context *context = saving->context;
	struct save_result *result = saving->result;
	enum layer into = saving->scope.into;

	if (saving->scope.unknown && saving->left_out)
		return fail("%s has all but %s: modes have their own, and %s. Use --mode MODE, --base or --connector",
			    context_profile_path(context), saving->left_out, context->input.why);

	if (into != LAYER_BASE && (saving->held || saving->request->keep_empty_preset))
		result->part = selector_for_layer(&result->selector, into);

	if (into == LAYER_BASE)
		remark_on_base(saving);
	else
		remark_on_layer(saving);
	if (!context_uses_own_profile(context) && !context->caller_updates_input &&
	    (result->before->count || saving->request->base))
		remark_on_other_file(saving);

	return 0;
}

/* For an unlocked context with open chips. Free @result afterwards, whatever this returns. */
int save_to_profile(struct monitor_context *context, const struct save_request *request,
		    struct save_result *result)
{
	struct saving saving = { context, request, result };
	int ret;

	*result = (struct save_result){ };

	context_lock(context, LOCK_WAIT_MS);
	ret = context_edit(context, record, &saving, &result->before);
	if (!ret && context_uses_own_profile(context))
		ret = update_state(&saving);
	context_unlock(context);

	ret = ret ?: conclude(&saving);
	free(saving.hidden);
	free(saving.left_out);

	return ret;
}

/* Sets @text to what a new file would hold, to be freed. */
int save_to_text(struct monitor_context *context, const struct save_request *request, char **text)
{
	struct profile *profile = profile_new("-");
	struct save_result result = { };
	struct saving saving = { context, request, &result };
	int ret = record(profile, true, &saving);

	for (unsigned int i = 0; result.remarks[i]; i++)
		report_note("%s", result.remarks[i]);
	if (saving.left_out)
		report_note("%s are as they were saved: modes have their own, and %s",
			    saving.left_out, context->input.why);

	*text = ret ? NULL : profile_to_text(profile, false);
	free(saving.left_out);
	save_result_free(&result);
	profile_free(profile);

	return ret;
}
