// SPDX-License-Identifier: GPL-2.0-only
/* Reads a monitor's chips, state, profile and input, and edits its profile. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/text.h"
#include "monitor/chassis.h"
#include "settings/engine.h"
#include "settings/loader.h"
#include "settings/white-points.h"

/* Finds the monitor's files. @file and @connector may be NULL. */
void engine_init(struct engine *engine, const struct chip_list *chips, const char *file,
		 const char *connector)
{
	const char *monitor = chips->list->monitor_name;

	*engine = (struct engine){ xasprintf("%s", monitor), *chips, file, connector };
	monitor_files_find(monitor, &engine->own_files);
	state_init(&engine->state, monitor);
}

void engine_free(struct engine *engine)
{
	state_free(&engine->state);
	monitor_files_free(&engine->own_files);
	current_input_free(&engine->input);
	profile_free(engine->profile);
	free(engine->profile_text);
	free(engine->profile_error);
	free(engine->monitor_name);
}

/* The arguments of engine_run_per_monitor(), on their way to run_with_engine() */
struct per_monitor_call {
	const char *file;
	const char *connector;
	int (*act)(struct engine *engine, void *data);
	void *data;
};

static int run_with_engine(struct chip_list *group, void *data)
{
	const struct per_monitor_call *call = data;
	struct engine engine;
	int ret;

	engine_init(&engine, group, call->file, call->connector);
	ret = call->act(&engine, call->data);
	engine_free(&engine);

	return ret;
}

/*
 * Calls @act with an engine for each monitor, and carries on if one fails. With @together, calls it
 * once, with a single engine for all @chips.
 */
int engine_run_per_monitor(struct chip_list *chips, bool together, const char *file,
			   const char *connector, int (*act)(struct engine *engine, void *data),
			   void *data)
{
	return chips_run_per_monitor(chips, together, run_with_engine,
				     &(struct per_monitor_call){ file, connector, act, data });
}

const char *engine_profile_path(const struct engine *engine)
{
	return engine->file ?: engine->own_files.profile;
}

/* Returns the name of the monitor's connector. NULL stands for the only connector in use. */
const char *engine_connector(const struct engine *engine)
{
	return engine->connector ?: engine->own_files.connector;
}

/* Returns whether the engine uses the monitor's own profile, even if named by another path. */
bool engine_uses_own_profile(const struct engine *engine)
{
	struct stat named, own;

	if (!engine->file || !strcmp(engine->file, engine->own_files.profile))
		return true;
	if (stat(engine->file, &named) || stat(engine->own_files.profile, &own))
		return false;

	return named.st_dev == own.st_dev && named.st_ino == own.st_ino;
}

/* Returns a hash of the full path of the engine's file, or 0 for the monitor's own profile. */
static uint32_t find_file_id(const struct engine *engine)
{
	uint32_t hash = 0;
	char *path;

	if (engine_uses_own_profile(engine))
		return 0;

	path = realpath(engine->file, NULL);
	for (const char *at = path ?: engine->file; *at; at++)
		hash = 31 * hash + (unsigned char)*at;
	free(path);

	return hash ?: 1;
}

/* Returns what a chip was given from the engine's profile. */
const struct given_values *engine_given(const struct engine *engine, enum chip_kind kind)
{
	static const struct given_values nothing = { .val = { [0 ... MAX_FIELDS - 1] = UNSET } };
	const struct given_record *record = &engine->state.record;

	if (!engine->file_id)
		return &record->own[kind];

	return engine->file_id == record->other_id ? &record->other[kind] : &nothing;
}

struct layers engine_layers(const struct engine *engine)
{
	struct layers layers = choices_layers(&engine->state.choices, engine->profile,
					      &engine->input.selector);

	/* Jitter in the line rate must not change an estimate, so keep the first measurement. */
	for_each_chip(&engine->chips, chip) {
		const struct signal *first = &engine_given(engine, chip->kind)->input.signal;

		if (signal_is_same(first, &layers.selector.signal) &&
		    layers_are_estimated(&layers)) {
			layers.selector.signal = *first;
			break;
		}
	}

	return layers;
}

/* Returns the selected white point, or else the saved one, or 0 if there is neither. */
int engine_white_point(const struct engine *engine)
{
	struct white_points white_points;

	if (engine->state.choices.white.point)
		return engine->state.choices.white.point;

	return white_points_read(engine->profile, &white_points) ? white_points.saved.point : 0;
}

/* Returns whether the control has an unsaved value, and the profile another one or none. */
bool engine_is_unsaved(const struct engine *engine, const struct control *control)
{
	const struct layers layers = engine_layers(engine);
	struct chip_snapshot chip;

	if (control->field < 0 || field_is_transient(control_field(control)))
		return false;

	chip_snapshot(control->chip, &chip);

	return given_is_unsaved(engine_given(engine, chip.kind), &layers, &chip, control->field) &&
	       control->val != layers_chip_value(&layers, &chip, control->field);
}

/* Takes ownership of @profile, and of @text, which may be NULL. */
static void put_in_force(struct engine *engine, struct profile *profile, char *text)
{
	profile_free(engine->profile);
	free(engine->profile_text);
	engine->profile = profile;
	engine->profile_text = text;
	engine->profile_is_new = true;
}

static int load_if_changed(struct engine *engine)
{
	const char *path = engine_profile_path(engine);
	struct profile *profile;
	char *text;

	if ((!engine->file || engine->keeps_running) && access(path, F_OK) && errno == ENOENT)
		return 0;

	text = text_read(path, "a profile");
	if (!text)
		return FAILED;

	/* The limits can change without the file, when a driver binds. */
	if (engine->profile_text && !strcmp(text, engine->profile_text)) {
		free(text);
		return loader_check_limits(engine->profile, &engine->chips);
	}

	profile = loader_parse(path, text, &engine->chips);
	if (!profile) {
		free(text);
		return FAILED;
	}

	put_in_force(engine, profile, text);

	return 0;
}

/*
 * Reads the profile, and puts it in force if the loader accepts it. Otherwise the last good one
 * stays in force. It is no error if the monitor has no profile of its own yet.
 */
int engine_load_profile(struct engine *engine)
{
	int ret = load_if_changed(engine);

	free(engine->profile_error);
	engine->profile_error = ret ? xasprintf("%s", last_failure()) : NULL;

	return ret;
}

/* The caller's edit function, and copies of the profile from before and after it has run */
struct edit_call {
	const struct chip_list *chips;
	profile_edit_fn edit;
	void *data;
	struct profile *before;
	struct profile *after;
};

static int edit_and_check(struct profile *profile, bool is_new, void *data)
{
	struct edit_call *call = data;

	white_points_migrate(profile);
	call->before = profile_copy(profile);
	if (call->edit(profile, is_new, call->data))
		return FAILED;

	/* Check the result, so that an edit can mend a value that new limits have excluded. */
	if (loader_check_limits(profile, call->chips))
		return fail("%s (the file is left as it is)", last_failure());

	call->after = profile_copy(profile);

	return 0;
}

/*
 * Edits the profile on disk with @edit, and puts the result in force. Unless @before is NULL, it
 * gets the profile from before the edit, which the caller frees; or NULL if the edit did not begin.
 */
int engine_edit(struct engine *engine, profile_edit_fn edit, void *data, struct profile **before)
{
	struct edit_call call = { &engine->chips, edit, data };
	int ret = profile_edit(engine_profile_path(engine), edit_and_check, &call);

	if (ret)
		profile_free(call.after);
	else
		put_in_force(engine, call.after, NULL);

	if (before)
		*before = call.before;
	else
		profile_free(call.before);

	return ret;
}

/* Fails if engine_edit() would refuse the file as it is now. Call it before any lengthy work. */
int engine_check_editable(const struct engine *engine)
{
	struct profile *profile = profile_read_editable(engine_profile_path(engine));
	int ret = profile ? loader_check_limits(profile, &engine->chips) : FAILED;

	profile_free(profile);

	return ret;
}

/* Records that the user has set a chip's @fields by name. The engine must be locked. */
void engine_mark_named(struct engine *engine, enum chip_kind kind, uint32_t fields)
{
	engine->state.record.own[kind].named |= fields;
	engine->state.record.other[kind].named |= fields;
}

/* After a save: the values that the profile now has for the present input are no longer unsaved. */
void engine_match_saved(struct engine *engine)
{
	struct given_record *record = &engine->state.record;
	const struct layers layers = engine_layers(engine);

	if (engine->file_id && engine->file_id != record->other_id)
		return;

	for_each_chip(&engine->chips, chip) {
		struct given_values *given = engine->file_id ? record->other : record->own;
		struct chip_snapshot snapshot;

		chip_snapshot(chip, &snapshot);
		given_match_saved(&given[chip->kind], &layers, &snapshot);
		if (!engine->input.unknown)
			given[chip->kind].input = layers.selector;
	}
}

/* Waits for a measurement that is in progress. Do not hold the lock, which watch needs then. */
void engine_wait_for_signal(const struct engine *engine)
{
	if (!engine->keeps_running && chassis_measures_signal(&engine->chips))
		chassis_read_signal(&engine->chips, true, &(struct signal){ });
}

/* Detects the mode and the signal, as far as the profile or @layers, a LAYER_BIT() mask, needs. */
void engine_detect_input(struct engine *engine, unsigned int layers)
{
	if (engine->profile)
		layers |= profile_layers(engine->profile);
	if (!engine->keeps_running)
		current_input_read(&engine->input, &engine->chips, engine_connector(engine),
				   layers);
}

/*
 * Detects the mode and the signal, and tells the user what cannot be detected. Fails only if the
 * user has named a connector that cannot be read.
 */
int engine_read_input(struct engine *engine)
{
	struct current_input *input = &engine->input;

	if (engine->keeps_running)
		return 0;

	engine_detect_input(engine, 0);
	if (input->no_display && engine->connector)
		return fail("%s", input->error);

	if (input->unknown && selector_layer(&input->selector) == LAYER_BASE &&
	    !engine->state.choices.preset[0])
		report_note("using the base sections: %s", input->error);
	else if (input->unknown)
		report_note("leaving out the sections of %s: %s",
			    input->unknown & LAYER_BIT(LAYER_SIGNAL) ? "signals" : "modes",
			    input->error);

	return 0;
}

/* Corrects the record for an open chip whose driver has bound since, or that it does not cover. */
static void complete_record(struct engine *engine, const struct chip *chip)
{
	struct given_values *own = &engine->state.record.own[chip->kind];
	struct given_values *other = &engine->state.record.other[chip->kind];
	bool missing = !engine->state.record_text || !own->binding;
	unsigned long binding = chip_binding_id(chip);
	struct chip_snapshot snapshot;

	if (other->binding != binding)
		given_clear(other);
	other->binding = binding;

	chip_snapshot(chip, &snapshot);
	if (engine->file_id) {
		if (!engine->state.record_text && engine->file_id == engine->state.record.other_id)
			given_rebuild(other, engine->profile, &snapshot);
		return;
	}

	if (own->binding != binding) {
		given_clear(own);
		own->binding = binding;
		for_each_field(chip->kind, i)
			own->val[i] = snapshot.range[i].def;
	}
	if (missing)
		given_rebuild(own, engine->profile, &snapshot);
}

/*
 * Reads the open chips, the state and the profile, except a file that a command has named. Fails
 * only if a chip cannot be read; @engine->profile_error tells about the profile.
 */
int engine_read(struct engine *engine)
{
	/* Read the chips first: a program that changes them meanwhile has removed the record. */
	for_each_chip(&engine->chips, chip) {
		if (chip->fd >= 0 && chip_read_settings(chip))
			return FAILED;
	}

	state_read(&engine->state);
	engine->file_id = find_file_id(engine);
	if (!engine->file_id || engine->keeps_running)
		engine_load_profile(engine);

	for_each_chip(&engine->chips, chip) {
		if (chip->fd >= 0)
			complete_record(engine, chip);
	}

	return 0;
}

/* Locks the monitor against other programs' changes, and then calls engine_read(). */
int engine_lock(struct engine *engine, int wait_ms)
{
	state_lock(&engine->state, wait_ms);

	return engine_read(engine);
}

void engine_unlock(struct engine *engine)
{
	state_unlock(&engine->state);
}

/*
 * Reads all that a command needs, and with @lock locks the monitor. Shows the profile's remarks to
 * the user. Fails if the profile is faulty, or if a file that the user has named is missing.
 */
int engine_begin(struct engine *engine, bool lock)
{
	if (engine_load_profile(engine))
		return FAILED;
	if (engine->profile && profile_layers(engine->profile) & LAYER_BIT(LAYER_SIGNAL))
		engine_wait_for_signal(engine);

	if (lock ? engine_lock(engine, LOCK_WAIT_MS) : engine_read(engine))
		return FAILED;
	if (engine->profile_error)
		return fail("%s", engine->profile_error);
	if (!engine->profile)
		return 0;

	profile_note_remarks(engine->profile);

	return engine_read_input(engine);
}
