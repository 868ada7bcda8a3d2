// SPDX-License-Identifier: GPL-2.0-only
/* Stores the user's changes in a profile, and tells the user of any side effects. */

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "profile/syntax.h"
#include "settings/differences.h"
#include "settings/save.h"
#include "settings/service-values.h"
#include "settings/white-points.h"

/**
 * struct save_job - a save that is in progress
 * @engine: the monitor and its profile
 * @request: what the caller has asked for
 * @result: the result, which is being filled in
 * @scope: where the values go
 * @values: the values that are stored
 * @own_profile: for a save to another file, the sections of the monitors' own profiles; or NULL
 * @own_values: with @own_profile, the values that belong to the present signal
 */
struct save_job {
	struct engine *engine;
	const struct save_request *request;
	struct save_result *result;
	struct save_scope scope;
	struct save_values values;
	struct profile *own_profile;
	struct control_values own_values;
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

/* For a save to another file: adds the settings of @monitor to those in @save. */
static void read_own_settings(struct save_job *save, const struct chip_list *monitor)
{
	struct engine own;

	engine_init(&own, monitor, NULL, save->engine->connector);
	own.keeps_running = save->engine->keeps_running;
	own.input.selector = save->engine->input.selector;
	engine_read(&own);
	engine_detect_input(&own, 0);
	if (own.profile_error)
		add_remark(save->result, xasprintf("the monitor's own profile was not copied: %s",
						   own.profile_error));

	for (unsigned int i = 0; own.profile && i < own.profile->count; i++) {
		if (chips_first(monitor, section_chip(own.profile->sections[i])))
			profile_copy_section(save->own_profile, own.profile->sections[i]);
	}
	save_values_of_present_signal(&own, save->request->base, &save->own_values);
	engine_free(&own);
}

/* Sets @save->scope from the request and the present input. Fails if it needs an unknown signal. */
static int choose_scope(struct save_job *save)
{
	const struct save_request *request = save->request;
	enum layer named_layer = selector_layer(&request->named);
	struct profile_selector *selector = &save->scope.selector;
	struct engine *engine = save->engine;
	struct current_input *input = &engine->input;
	unsigned int layers = LAYER_BIT(named_layer);
	bool no_signal;

	save->scope.into = named_layer;
	if (named_layer == LAYER_BASE && request->for_mode) {
		save->scope.into = LAYER_SIGNAL;
		layers |= LAYER_BIT(LAYER_MODE) | LAYER_BIT(LAYER_SIGNAL);
	}
	engine_detect_input(engine, layers);
	if (request->base)
		return 0;

	*selector = engine_layers(engine).selector;
	if (named_layer == LAYER_MODE || named_layer == LAYER_SIGNAL) {
		/* The present mode has the present signal. */
		if (named_layer == LAYER_SIGNAL ||
		    mode_compare(&selector->mode, &request->named.mode))
			selector->signal = request->named.signal;
		selector->mode = request->named.mode;
		return 0;
	}

	no_signal = input->unknown & LAYER_BIT(LAYER_SIGNAL);
	if ((input->no_display && engine->connector) || (request->for_mode && no_signal))
		return fail("%s", input->error);

	/* A preset holds what differs from the present signal's settings. */
	if (named_layer == LAYER_PRESET && no_signal && !input->no_display)
		return fail("%s", input->error);
	if (request->for_mode && !signal_rounded(&selector->signal).line_hz)
		return fail("no monitor runs at a line rate of %u Hz", selector->signal.line_hz);

	if (named_layer == LAYER_PRESET)
		memcpy(selector->preset, request->named.preset, sizeof(selector->preset));
	save->scope.whole_geometry = request->whole_geometry &&
				     signal_rounded(&selector->signal).line_hz;

	return 0;
}

/* Picks the values to store. The engine's profile must be the one that they will go into. */
static int pick_values(struct save_job *save)
{
	if (choose_scope(save))
		return FAILED;

	save_values_pick(save->engine, save->request, &save->scope,
			 save->own_profile ? &save->own_values : NULL, &save->values);

	return 0;
}

/* Stores the user's changes in @profile. This is a profile_edit_fn. */
static int record_changes(struct profile *profile, bool is_new, void *data)
{
	struct save_job *save = data;
	const struct save_request *request = save->request;
	struct engine *engine = save->engine;
	struct profile *in_force = engine->profile;
	struct chip_snapshots chips;
	int ret;

	if (engine->file_id) {
		save->own_profile = profile_new("-");
		values_clear(&save->own_values);
		for_each_monitor(&engine->chips, monitor)
			read_own_settings(save, &monitor);
	}

	/* A new file serves as a backup, so start it with every saved signal and preset. */
	if (is_new && save->own_profile && !request->base) {
		for_each_section(save->own_profile, section)
			profile_copy_section(profile, section);
	}

	engine->profile = profile;
	ret = pick_values(save);
	engine->profile = in_force;
	if (ret)
		return ret;

	chips_snapshot(&engine->chips, &chips);
	if (save->values.white.point)
		white_points_save(profile, &save->values.white);
	record_missing_values(profile, &chips, &save->values.missing);
	record_values(profile, &chips, &save->values.changed, &save->scope);

	if (request->keep_empty_preset && !profile_has_selector(profile, &request->named))
		profile_add_section(profile,
				    chip_section_key(engine->chips.list->kind, &request->named));

	return 0;
}

/* Updates the state after a save, and for the monitor's own profile NAME.monitor too. */
static int update_state(const struct save_job *save)
{
	struct engine *engine = save->engine;
	struct user_choices choices = engine->state.choices;
	struct layers layers = engine_layers(engine);

	/* Ignore a failure here: a white point that stays selected has the profile's gains. */
	if (save->values.white.point && !engine->file_id) {
		choices_after_save(&choices, &layers);
		state_set_choices(&engine->state, &choices);
	}
	engine_match_saved(engine);
	if (engine->file_id)
		return 0;

	return monitor_files_save_place(engine->monitor_name, &engine->own_files,
					engine->connector);
}

/* Returns whether @section, from a higher layer, applies together with the one saved to. */
static bool applies_above(const struct save_job *save, const struct section *section)
{
	const struct profile_selector *selector = &section->key.selector;
	struct layers layers = engine_layers(save->engine);

	if (!save->request->base)
		layers.selector = save->scope.selector;
	if (save->scope.into == LAYER_MODE && !layers.selector.signal.line_hz &&
	    selector_layer(selector) == LAYER_SIGNAL)
		return signal_fits_mode(&selector->signal, &layers.selector.mode);

	return layers_section(&layers, section->key.kind, selector_layer(selector)) == section;
}

/* Adds a remark for each section that overrides a value which the save has stored below it. */
static void add_override_remarks(const struct save_job *save)
{
	char name[SELECTOR_NAME_SIZE];

	for_each_section(save->engine->profile, section) {
		enum layer layer = selector_layer(&section->key.selector);
		unsigned int kind = section->key.kind;
		uint32_t fields = 0;
		char *names;

		if (layer <= save->scope.into || !applies_above(save, section))
			continue;

		for_each_field(kind, i) {
			int own = section->entries[i].val, val = save->values.changed.val[kind][i];

			if (own != UNSET && val != UNSET && own != val)
				fields |= 1U << i;
		}
		if (!fields)
			continue;

		names = field_names(kind, fields);
		add_remark(save->result,
			   xasprintf("%s is unchanged, and its own %s will win while it applies; a plain save then changes it",
				     selector_name(&section->key.selector, name), names));
		save->result->overridden = true;
		free(names);
	}
}

/* Sets @save->result->saved_for, and adds the remarks for a save to a mode, signal or preset. */
static void add_layer_remarks(const struct save_job *save)
{
	const struct engine *engine = save->engine;
	enum layer into = save->scope.into;
	const struct layers layers = { engine->profile, save->scope.selector };
	struct profile_selector part = selector_for_layer(&layers.selector, into);
	struct save_result *result = save->result;
	bool stored = save->scope.whole_geometry && layers_top_section(&layers, into, into);
	char name[SELECTOR_NAME_SIZE];

	for_each_chip_kind(kind) {
		for_each_field(kind, i)
			stored |= save->values.changed.val[kind][i] != UNSET &&
				  layers_section(&layers, kind, into);
	}
	if (stored || save->request->keep_empty_preset)
		result->saved_for = part;

	if (save->values.left_out)
		add_remark(result, xasprintf("service controls cannot be saved for a %s; a plain save stores %s",
					     into == LAYER_PRESET ? "preset" : "mode",
					     save->values.left_out));
	else if (!stored)
		add_remark(result, xasprintf("no control has been changed, so nothing is stored for %s",
					     selector_name(&part, name)));

	if (choices_white_is_unsaved(&engine->state.choices, engine->profile) &&
	    save->values.changed.val[KA2504][KA2504_RED_GAIN] == UNSET)
		add_remark(result,
			   xasprintf("the selected white point is stored only by a plain save"));
}

/* Adds the remarks for a plain save, or for one with --base. */
static void add_base_remarks(const struct save_job *save)
{
	const struct engine *engine = save->engine;
	struct layers layers = engine_layers(engine);
	struct save_result *result = save->result;
	char point[WHITE_POINT_TEXT_SIZE], *others;
	struct white_points white_points;

	if (chips_first(&engine->chips, KA2504) &&
	    white_points_read(engine->profile, &white_points) &&
	    white_points.saved.point != white_points.calibrated.point)
		add_remark(result, xasprintf("the gains are stored as the white of %s",
					     white_point_name(white_points.saved.point, point)));

	others = differences_for_other_signals(result->before, &layers);
	if (others)
		add_remark(result, xasprintf("this also changes %s; %s would change the present signal alone",
					     others, save->request->whole_geometry ?
					     "saving for this mode" : "'rasterctl save --mode'"));
	free(others);

	add_remark(result, service_values_remark(&layers, &engine->chips));
}

/* Adds a remark if the file that was saved to is not a full copy of the monitor's own profile. */
static void add_other_file_remark(const struct save_job *save)
{
	char *missing = differences_in_sections(save->own_profile, save->engine->profile);

	if (missing)
		add_remark(save->result,
			   xasprintf("this file lacks or differs from the monitor's own sections for %s; a plain save to a new file copies them",
				     missing));
	free(missing);
}

/*
 * Completes the result once the file is written. Fails if a plain save had to leave values out
 * because the mode or the signal is unknown.
 */
static int finish_result(const struct save_job *save)
{
	const struct engine *engine = save->engine;
	bool in_place = save->scope.into == LAYER_BASE && !save->request->base;

	if (in_place && save->values.left_out)
		return fail("%s now has all but %s: their values depend on the mode, and %s. Use --mode MODE, --base or --connector",
			    engine_profile_path(engine), save->values.left_out,
			    engine->input.error);

	save->result->selector = save->scope.selector;
	if (save->scope.into == LAYER_BASE)
		add_base_remarks(save);
	else
		add_layer_remarks(save);
	if (!in_place)
		add_override_remarks(save);
	if (save->own_profile && !engine->keeps_running &&
	    (save->result->before->count || save->request->base))
		add_other_file_remark(save);

	return 0;
}

/*
 * Saves in the engine's profile. The engine must be unlocked, and its chips open. Call
 * save_result_free() afterwards, whatever this returns.
 */
int save_to_profile(struct engine *engine, const struct save_request *request,
		    struct save_result *result)
{
	struct save_job save = { engine, request, result };
	int ret;

	*result = (struct save_result){ };

	/* A plain save does not wait: what was changed before a new signal is not meant for it. */
	if (request->for_mode || request->named.preset[0])
		engine_wait_for_signal(engine);

	ret = engine_lock(engine, LOCK_WAIT_MS);
	if (!ret)
		ret = engine_edit(engine, record_changes, &save, &result->before);
	if (!ret)
		ret = update_state(&save);
	engine_unlock(engine);

	if (!ret)
		ret = finish_result(&save);
	profile_free(save.own_profile);
	free(save.values.left_out);

	return ret;
}

/*
 * Sets @text to what a save to a new file would write, or to NULL on failure. The caller frees it.
 */
int save_to_text(struct engine *engine, const struct save_request *request, char **text)
{
	struct profile *profile = profile_new("-");
	struct save_result result = { };
	struct save_job save = { engine, request, &result };
	int ret = engine_read(engine) ?: record_changes(profile, true, &save);

	for (unsigned int i = 0; result.remarks[i]; i++)
		report_note("%s", result.remarks[i]);
	if (save.values.left_out)
		report_note("%s are shown as last saved: their values depend on the mode, and %s",
			    save.values.left_out, engine->input.error);

	*text = ret ? NULL : profile_to_text(profile, false);
	profile_free(save.own_profile);
	free(save.values.left_out);
	save_result_free(&result);
	profile_free(profile);

	return ret;
}
