// SPDX-License-Identifier: GPL-2.0-only
/* Reads the chips, stores their values in a profile, and tells the user of any side effects. */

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
 * struct save_job - a save that is in progress
 * @context: the monitor and its profile
 * @request: what the caller has asked for
 * @result: the result, which is being filled in
 * @scope: which sections the save writes to
 * @stored_any: the layer @scope.into holds a value for at least one chip
 * @overridden: the names of the saved controls that the preset in use overrides, or NULL
 * @left_out: the names of the controls whose new value could not be stored, or NULL
 */
struct save_job {
	struct monitor_context *context;
	const struct save_request *request;
	struct save_result *result;
	struct save_scope scope;
	bool stored_any;
	char *overridden;
	char *left_out;
};

/* Adds @text to the remarks, and takes ownership of it. Does nothing if @text is NULL. */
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

/* Copies the sections for the chips of @monitor from its own profile to @to. */
static void copy_own_profile(struct profile *to, const struct chip_list *monitor,
			     struct save_result *result)
{
	struct monitor_context context;

	context_init(&context, monitor, NULL, NULL);
	if (context_read_profile(&context))
		add_remark(result, xasprintf("the monitor's own profile was not copied: %s",
					     last_failure()));

	for (unsigned int i = 0; context.profile && i < context.profile->count; i++) {
		const struct section *section = context.profile->sections[i];

		if (chips_first(monitor, section_chip(section)))
			profile_copy_section(to, section);
	}
	context_free(&context);
}

/* Copies the sections of each monitor's own profile to @to. */
static void copy_own_profiles(struct profile *to, const struct save_job *save)
{
	const struct chip_list *chips = &save->context->chips;

	for_each_monitor(chips, monitor)
		copy_own_profile(to, &monitor, save->result);
}

/*
 * Works out which sections the save writes to, from the request and the present input. Sets
 * @save->scope and @save->result->selector. Fails if it needs a signal that cannot be read.
 */
static int choose_scope(struct save_job *save, const struct profile *profile)
{
	const struct save_request *request = save->request;
	enum layer named_layer = selector_layer(&request->named);
	struct monitor_context *context = save->context;
	struct current_input *input = &context->input;
	struct profile_selector *selector = &save->result->selector;
	unsigned int layers = profile_layers(profile) | LAYER_BIT(named_layer);
	bool no_signal;

	save->scope.into = named_layer;
	if (named_layer == LAYER_BASE && request->for_mode) {
		save->scope.into = LAYER_SIGNAL;
		layers |= LAYER_BIT(LAYER_MODE) | LAYER_BIT(LAYER_SIGNAL);
	}
	context_detect_input(context, layers);
	if (request->base)
		return 0;

	*selector = context_layers(context).selector;
	if (named_layer == LAYER_MODE || named_layer == LAYER_SIGNAL) {
		selector->mode = request->named.mode;
		selector->signal = request->named.signal;
		return 0;
	}

	no_signal = input->unknown & LAYER_BIT(LAYER_SIGNAL);
	if ((input->no_display && context->connector) || (request->for_mode && no_signal))
		return fail("%s", input->error);

	/* The chips may still have the values of a signal that has gone. Keep them from presets. */
	if (named_layer == LAYER_PRESET && no_signal && !input->no_display)
		return fail("%s", input->error);
	if (request->for_mode && !signal_rounded(&selector->signal).line_hz)
		return fail("no monitor runs at a line rate of %u Hz", selector->signal.line_hz);

	/* Only a plain save has to know which of the sections the values came from. */
	if (named_layer == LAYER_PRESET)
		memcpy(selector->preset, request->named.preset, sizeof(selector->preset));
	else if (!request->for_mode)
		save->scope.unknown = input->unknown;

	if (signal_rounded(&selector->signal).line_hz)
		save->scope.geometry = request->geometry;

	return 0;
}

static void append_field_names(char **list, enum chip_kind kind, uint32_t fields)
{
	char *names = field_names(kind, fields);

	if (names)
		str_append(list, ", ", names);
	free(names);
}

/* Reads the chips and stores their values in @profile. This is a profile_edit_fn. */
static int record_chips(struct profile *profile, bool is_new, void *data)
{
	struct save_job *save = data;
	const struct save_request *request = save->request;
	struct monitor_context *context = save->context;

	/* A new file serves as a backup, so start it with every saved signal and preset. */
	if (is_new && !request->base && !context_uses_own_profile(context))
		copy_own_profiles(profile, save);
	if (choose_scope(save, profile))
		return FAILED;
	save->scope.white = context->state.choices.white.point;

	for_each_chip(&context->chips, chip) {
		struct chip_snapshot snapshot;
		struct record_result recorded;

		/* Read the chip this late because watch may just have applied a new signal. */
		if (chip_refresh(chip))
			return FAILED;

		chip_snapshot(chip, &snapshot);
		recorded = record_chip_values(profile, &snapshot, &save->result->selector,
					      save->scope);
		if (recorded.in_section)
			save->stored_any = true;
		append_field_names(&save->overridden, chip->kind, recorded.overridden);
		append_field_names(&save->left_out, chip->kind, recorded.left_out);
	}

	if (request->keep_empty_preset && !profile_has_selector(profile, &request->named))
		profile_add_section(profile,
				    chip_section_key(context->chips.list->kind, &request->named));

	return 0;
}

/* Updates the state and NAME.monitor after a save to the monitor's own profile. */
static int update_state(const struct save_job *save)
{
	struct monitor_context *context = save->context;
	struct change change = { CHANGE_SAVED, .before = save->result->before };
	struct user_choices choices = context->state.choices;
	struct layers layers = context_layers(context);
	struct chip_snapshots chips;

	chips_snapshot(&context->chips, &chips);
	if (save->scope.into == LAYER_BASE && chips_first(&context->chips, KA2504) &&
	    !context->lock_failure) {
		choices_after_save(&choices, &layers, &chips.of[KA2504]);
		change.choices = &choices;
	}

	/*
	 * Ignore a failure here. The profile has been saved, and a white point that stays selected
	 * has the same gains as the profile.
	 */
	context_commit(context, &change, NULL);

	return monitor_files_save_place(context->monitor_name, &context->own_files,
					context->connector);
}

/* Adds the remarks for a save to a mode, a signal or a preset. */
static void add_layer_remarks(const struct save_job *save)
{
	enum layer into = save->scope.into;
	struct save_result *result = save->result;
	struct profile_selector part = selector_for_layer(&result->selector, into);
	char name[SELECTOR_NAME_SIZE];

	selector_name(&part, name);
	if (save->left_out)
		add_remark(result, xasprintf("service controls cannot be saved for a %s; a plain save stores %s",
					     into == LAYER_PRESET ? "preset" : "mode",
					     save->left_out));
	else if (!save->stored_any)
		add_remark(result,
			   xasprintf("nothing differs from the %s, so nothing is stored for %s",
				     into == LAYER_PRESET ? "saved settings" : "base", name));

	if (save->overridden)
		add_remark(result, xasprintf("preset %s is unchanged, and its own %s will win while it is in use",
					     result->selector.preset, save->overridden));
}

/* Adds the remarks for a plain save, or for one with --base. */
static void add_base_remarks(const struct save_job *save)
{
	const struct monitor_context *context = save->context;
	struct layers layers = context_layers(context);
	struct save_result *result = save->result;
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
					     others, save->request->geometry ?
					     "saving for this mode" : "'rasterctl save --mode'"));
	free(others);

	add_remark(result, service_values_remark(&layers, &context->chips));
	layers.profile = result->before;
	add_remark(result, service_values_replaced(&layers, &context->chips));
}

/* Adds a remark if the file that was saved to is not a full copy of the monitor's own profile. */
static void add_other_file_remark(const struct save_job *save)
{
	struct profile *own = profile_new("-");
	char *missing;

	copy_own_profiles(own, save);
	missing = differences_in_sections(own, save->context->profile);
	if (missing)
		add_remark(save->result,
			   xasprintf("this file lacks or differs from the monitor's own sections for %s; a plain save to a new file copies them",
				     missing));
	free(missing);
	profile_free(own);
}

/*
 * Completes the result once the file is written. Fails if a plain save had to leave values out
 * because the mode or the signal is unknown.
 */
static int finish_result(const struct save_job *save)
{
	const struct monitor_context *context = save->context;
	struct save_result *result = save->result;
	enum layer into = save->scope.into;

	if (save->scope.unknown && save->left_out)
		return fail("%s now has all but %s: their values depend on the mode, and %s. Use --mode MODE, --base or --connector",
			    context_profile_path(context), save->left_out, context->input.error);

	if (into != LAYER_BASE && (save->stored_any || save->request->keep_empty_preset))
		result->saved_for = selector_for_layer(&result->selector, into);

	if (into == LAYER_BASE)
		add_base_remarks(save);
	else
		add_layer_remarks(save);
	if (!context_uses_own_profile(context) && !context->caller_updates_input &&
	    (result->before->count || save->request->base))
		add_other_file_remark(save);

	return 0;
}

/*
 * Saves the chips' values in the context's profile. The context must be unlocked, and its chips
 * open. Call save_result_free() afterwards, whatever this returns.
 */
int save_to_profile(struct monitor_context *context, const struct save_request *request,
		    struct save_result *result)
{
	struct save_job save = { context, request, result };
	int ret;

	*result = (struct save_result){ };

	context_lock(context, LOCK_WAIT_MS);
	ret = context_edit(context, record_chips, &save, &result->before);
	if (!ret && context_uses_own_profile(context))
		ret = update_state(&save);
	context_unlock(context);

	if (!ret)
		ret = finish_result(&save);
	free(save.overridden);
	free(save.left_out);

	return ret;
}

/*
 * Sets @text to what a save to a new file would write, or to NULL on failure. The caller frees it.
 */
int save_to_text(struct monitor_context *context, const struct save_request *request, char **text)
{
	struct profile *profile = profile_new("-");
	struct save_result result = { };
	struct save_job save = { context, request, &result };
	int ret = record_chips(profile, true, &save);

	for (unsigned int i = 0; result.remarks[i]; i++)
		report_note("%s", result.remarks[i]);
	if (save.left_out)
		report_note("%s are shown as last saved: their values depend on the mode, and %s",
			    save.left_out, context->input.error);

	*text = ret ? NULL : profile_to_text(profile, false);
	free(save.left_out);
	save_result_free(&result);
	profile_free(profile);

	return ret;
}
