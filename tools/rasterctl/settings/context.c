// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "profile/syntax.h"
#include "settings/context.h"
#include "settings/state-text.h"
#include "settings/white-points.h"

/* Finds the monitor's files, and reads its state. @file and @connector may be NULL. */
void context_init(struct monitor_context *context, const struct chip_list *chips, const char *file,
		  const char *connector)
{
	const char *monitor = chips->list->monitor_name;

	*context = (struct monitor_context){
		xasprintf("%s", monitor), *chips, file, connector,
		.state_path = xasprintf(STATE_DIR "/%s" STATE_SUFFIX, monitor),
	};
	monitor_files_find(monitor, &context->own_files);
	state_from_text(NULL, &context->state);
	context->stored_state = context->state;
	context_read_state(context);
}

void context_free(struct monitor_context *context)
{
	context_unlock(context);
	monitor_files_free(&context->own_files);
	current_input_free(&context->input);
	profile_free(context->profile);
	free(context->state_path);
	free(context->monitor_name);
}

struct each {
	const char *file;
	const char *connector;
	int (*act)(struct monitor_context *context, void *data);
	void *data;
};

static int act_on_group(struct chip_list *group, void *data)
{
	const struct each *each = data;
	struct monitor_context context;
	int ret;

	context_init(&context, group, each->file, each->connector);
	ret = each->act(&context, each->data);
	context_free(&context);

	return ret;
}

/* Calls @act for all chips @together, or for each monitor whatever became of the others. */
int context_run_per_monitor(struct chip_list *chips, bool together, const char *file,
			    const char *connector,
			    int (*act)(struct monitor_context *context, void *data), void *data)
{
	return chips_run_per_monitor(chips, together, act_on_group,
				     &(struct each){ file, connector, act, data });
}

const char *context_profile_path(const struct monitor_context *context)
{
	return context->file ?: context->own_files.profile;
}

/* NULL for the only one in use */
const char *context_connector(const struct monitor_context *context)
{
	return context->connector ?: context->own_files.connector;
}

/* Whether its profile is the monitor's own, by whatever path */
bool context_uses_own_profile(const struct monitor_context *context)
{
	struct stat named, own;

	return !context->file || !strcmp(context->file, context->own_files.profile) ||
	       (!stat(context->file, &named) && !stat(context->own_files.profile, &own) &&
		named.st_dev == own.st_dev && named.st_ino == own.st_ino);
}

struct layers context_layers(const struct monitor_context *context)
{
	return choices_layers(&context->state.choices, context->profile, &context->input.selector);
}

/* The point of the selected white, or else of the saved one; 0 if there is none */
int context_white_point(const struct monitor_context *context)
{
	struct white_points white_points;

	if (context->state.choices.white.point)
		return context->state.choices.white.point;

	return context->profile && white_points_read(context->profile, &white_points) ?
	       white_points.saved.point : 0;
}

/*
 * Takes in what other programs have changed in the state file, and returns whether they have.
 * That file notes what was applied only of the monitor's own profile.
 */
bool context_read_state(struct monitor_context *context)
{
	char *text = text_read(context->state_path, "one of rasterctl's");
	bool own = context_uses_own_profile(context), changed;
	struct monitor_state *stored = &context->stored_state, now;

	state_from_text(text, &now);
	free(text);

	changed = !choices_equal(&now.choices, &stored->choices);
	context->state.choices = now.choices;

	for_each_chip_kind(kind) {
		for_each_field(kind, i) {
			int val = now.applied.val[kind][i];

			if (own && val != NOT_RECORDED && val != stored->applied.val[kind][i]) {
				context->state.applied.val[kind][i] = val;
				changed = true;
			}
		}
	}
	*stored = now;

	return changed;
}

/* A monitor that has no profile of its own yet is no failure. A failure keeps the last profile. */
int context_read_profile(struct monitor_context *context)
{
	struct profile *profile = NULL;

	if (context->file || !access(context->own_files.profile, F_OK) || errno != ENOENT) {
		profile = profile_read(context_profile_path(context));
		if (!profile)
			return FAILED;
	}

	profile_free(context->profile);
	context->profile = profile;

	return 0;
}

/* Fails if @profile holds a value that one of the open chips does not take. */
int context_check_values(const struct monitor_context *context, const struct profile *profile)
{
	struct chip_snapshots chips;

	chips_snapshot(&context->chips, &chips);

	return layers_check_profile(profile, &chips);
}

/* Reads the profile as context_read_profile() does, and checks its values against the chips. */
int context_check_profile(struct monitor_context *context)
{
	if (context_read_profile(context))
		return FAILED;

	return context->profile ? context_check_values(context, context->profile) : 0;
}

/* Reads the mode and the signal, as far as the mask @layers needs them. */
void context_detect_input(struct monitor_context *context, unsigned int layers)
{
	if (!context->caller_updates_input)
		current_input_read(&context->input, &context->chips, context_connector(context),
				   layers);
}

/* The same for all that the profile depends on, with a remark on what cannot be read */
int context_read_input(struct monitor_context *context)
{
	struct current_input *input = &context->input;

	if (context->caller_updates_input)
		return 0;

	context_detect_input(context, profile_layers(context->profile));
	if (input->no_display && context->connector)
		return fail("%s", input->why);

	if (input->unknown && selector_layer(&input->selector) == LAYER_BASE &&
	    !context->state.choices.preset[0])
		report_note("using the base sections: %s", input->why);
	else if (input->unknown)
		report_note("leaving out the sections of %s: %s",
			    input->unknown & LAYER_BIT(LAYER_SIGNAL) ? "signals" : "modes",
			    input->why);

	return 0;
}

/* Reads the profile and the selector, for a command. */
int context_read(struct monitor_context *context)
{
	if (context_read_profile(context))
		return FAILED;
	if (!context->profile)
		return 0;

	profile_note_remarks(context->profile);

	return context_read_input(context);
}

/*
 * Call it before reading what a change depends on. Without the lock everything still works but
 * for a change of choices. Returns what context_read_state() does.
 */
bool context_lock(struct monitor_context *context, int wait_ms)
{
	if (file_lock(&context->lock, context->state_path, wait_ms))
		context->lock_failure = xasprintf("%s", last_failure());

	return context_read_state(context);
}

struct editing {
	profile_edit_fn edit;
	void *data;
	struct profile *before;
	struct profile *after;
};

static int edit_and_copy(struct profile *profile, bool is_new, void *data)
{
	struct editing *editing = data;
	int ret;

	editing->before = profile_copy(profile);
	ret = editing->edit(profile, is_new, editing->data);
	editing->after = profile_copy(profile);

	return ret;
}

/* Edits its profile, and takes the result. Sets @before, unless NULL, to the old one, or NULL. */
int context_edit(struct monitor_context *context, profile_edit_fn edit, void *data,
		 struct profile **before)
{
	struct editing editing = { edit, data };
	int ret = profile_edit(context_profile_path(context), edit_and_copy, &editing);

	profile_free(ret ? editing.after : context->profile);
	if (!ret)
		context->profile = editing.after;

	if (before)
		*before = editing.before;
	else
		profile_free(editing.before);

	return ret;
}

static int store_state(struct monitor_context *context, struct monitor_state state)
{
	char *text;
	int ret;

	if (!context_uses_own_profile(context))
		state.applied = context->stored_state.applied;
	if (choices_equal(&state.choices, &context->stored_state.choices) &&
	    !memcmp(&state.applied, &context->stored_state.applied, sizeof(state.applied)))
		return 0;
	if (context->lock_failure)
		return fail("%s", context->lock_failure);

	text = state_to_text(&state);
	ret = file_replace(&context->lock, text, false);
	if (!ret)
		context->stored_state = state;
	free(text);

	return ret;
}

/* Stores what was applied, if it can, and keeps the last failure. Does nothing if unlocked. */
void context_unlock(struct monitor_context *context)
{
	char *failure;

	if (!context->lock.path)
		return;

	failure = xasprintf("%s", last_failure());
	if (store_state(context, context->state))
		fail("%s", failure);
	free(failure);

	file_unlock(&context->lock);
	context->lock.path = NULL;
	free(context->lock_failure);
	context->lock_failure = NULL;
}

/* With @service, inside service mode, which is then put back as it was. */
static int write_chips(struct chip_list *chips, const struct control_values *values, bool service)
{
	struct chip *deflection = service ? chips_first(chips, KB2512) : NULL;
	char was[4];
	int ret;

	if (deflection && !(read_first_line(was, sizeof(was), "%s/service_mode", deflection->dir) &&
			    write_small_file(deflection->dir, "service_mode", "1")))
		return fail("%s: cannot enter service mode: %s", deflection->name, strerror(errno));

	for_each_chip(chips, chip) {
		for_each_control(chip, control) {
			if (control->field >= 0)
				control->staged = values->val[chip->kind][control->field];
		}
	}

	ret = chips_commit(chips);
	if (deflection && !write_small_file(deflection->dir, "service_mode", was))
		ret = fail("%s: cannot leave service mode: %s", deflection->name, strerror(errno));

	return ret;
}

/* Plans a change of the locked context, and makes all of it or nothing. @plan may be NULL. */
int context_commit(struct monitor_context *context, const struct change *change, struct plan *plan)
{
	struct chip_snapshots snapshots;
	sigset_t all, before;
	struct plan unseen;
	int ret = 0;

	plan = plan ?: &unseen;
	chips_snapshot(&context->chips, &snapshots);
	if (plan_change(change, context->profile, &context->input.selector, &context->state,
			&snapshots, plan))
		return FAILED;

	/* An interrupt must leave neither service mode on nor half of a change. */
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);

	/* No chip changes for a choice that cannot be kept. If one fails, unlocking undoes this. */
	if (!choices_equal(&plan->state.choices, &context->state.choices) &&
	    store_state(context, plan->state))
		ret = fail("%s; nothing was changed", last_failure());

	ret = ret ?: write_chips(&context->chips, &plan->write, change->service);
	if (!ret)
		context->state = plan->state;

	sigprocmask(SIG_SETMASK, &before, NULL);

	return ret;
}
