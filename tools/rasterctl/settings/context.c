// SPDX-License-Identifier: GPL-2.0-only
/* Reads a monitor's profile, input and state, and commits changes to its chips and files. */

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

/* Finds the monitor's files and reads its state file. @file and @connector may be NULL. */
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

/* The arguments of context_run_per_monitor(), on their way to run_with_context() */
struct per_monitor_call {
	const char *file;
	const char *connector;
	int (*act)(struct monitor_context *context, void *data);
	void *data;
};

static int run_with_context(struct chip_list *group, void *data)
{
	const struct per_monitor_call *call = data;
	struct monitor_context context;
	int ret;

	context_init(&context, group, call->file, call->connector);
	ret = call->act(&context, call->data);
	context_free(&context);

	return ret;
}

/*
 * Calls @act with a context for each monitor, and carries on if one fails. With @together, calls it
 * once, with a single context for all @chips.
 */
int context_run_per_monitor(struct chip_list *chips, bool together, const char *file,
			    const char *connector,
			    int (*act)(struct monitor_context *context, void *data), void *data)
{
	return chips_run_per_monitor(chips, together, run_with_context,
				     &(struct per_monitor_call){ file, connector, act, data });
}

const char *context_profile_path(const struct monitor_context *context)
{
	return context->file ?: context->own_files.profile;
}

/* Returns the name of the monitor's connector. NULL stands for the only connector in use. */
const char *context_connector(const struct monitor_context *context)
{
	return context->connector ?: context->own_files.connector;
}

/* Returns whether the context uses the monitor's own profile, even if named by another path. */
bool context_uses_own_profile(const struct monitor_context *context)
{
	struct stat named, own;

	if (!context->file || !strcmp(context->file, context->own_files.profile))
		return true;
	if (stat(context->file, &named) || stat(context->own_files.profile, &own))
		return false;

	return named.st_dev == own.st_dev && named.st_ino == own.st_ino;
}

struct layers context_layers(const struct monitor_context *context)
{
	return choices_layers(&context->state.choices, context->profile, &context->input.selector);
}

/* Returns the selected white point, or else the saved one, or 0 if there is neither. */
int context_white_point(const struct monitor_context *context)
{
	struct white_points white_points;

	if (context->state.choices.white.point)
		return context->state.choices.white.point;

	if (context->profile && white_points_read(context->profile, &white_points))
		return white_points.saved.point;

	return 0;
}

/*
 * Reads the state file, and merges in what other programs have changed since the last read. Returns
 * whether they have changed anything. The applied values in that file refer to the monitor's own
 * profile, so a context with another profile ignores them.
 */
bool context_read_state(struct monitor_context *context)
{
	char *text = text_read(context->state_path, "one of rasterctl's");
	bool own_profile = context_uses_own_profile(context), changed;
	struct monitor_state *stored = &context->stored_state, in_file;

	state_from_text(text, &in_file);
	free(text);

	changed = !choices_equal(&in_file.choices, &stored->choices);
	context->state.choices = in_file.choices;

	for_each_chip_kind(kind) {
		for_each_field(kind, i) {
			int val = in_file.applied.val[kind][i];

			if (own_profile && val != NOT_RECORDED &&
			    val != stored->applied.val[kind][i]) {
				context->state.applied.val[kind][i] = val;
				changed = true;
			}
		}
	}
	*stored = in_file;

	return changed;
}

/*
 * Reads the profile into @context->profile. If the monitor has no profile of its own yet, sets that
 * to NULL and succeeds. On failure the context keeps its previous profile.
 */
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

/* Fails if @profile holds a value that is out of range for one of the open chips. */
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

/* Detects the mode and the signal, as far as @layers, a mask of LAYER_BIT(), needs them. */
void context_detect_input(struct monitor_context *context, unsigned int layers)
{
	if (!context->caller_updates_input)
		current_input_read(&context->input, &context->chips, context_connector(context),
				   layers);
}

/*
 * Detects the mode and the signal, as far as the profile has sections for them, and tells the user
 * what cannot be detected. Fails only if the user has named a connector that cannot be read.
 */
int context_read_input(struct monitor_context *context)
{
	struct current_input *input = &context->input;

	if (context->caller_updates_input)
		return 0;

	context_detect_input(context, profile_layers(context->profile));
	if (input->no_display && context->connector)
		return fail("%s", input->error);

	if (input->unknown && selector_layer(&input->selector) == LAYER_BASE &&
	    !context->state.choices.preset[0])
		report_note("using the base sections: %s", input->error);
	else if (input->unknown)
		report_note("leaving out the sections of %s: %s",
			    input->unknown & LAYER_BIT(LAYER_SIGNAL) ? "signals" : "modes",
			    input->error);

	return 0;
}

/* Reads the profile, shows its remarks to the user, and detects the mode and the signal. */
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
 * Locks the state file and reads it again. Returns whether another program has changed the state.
 * Call this before reading anything that a change depends on.
 *
 * Failing to get the lock is not an error yet: only a later change of the user's choices fails.
 */
bool context_lock(struct monitor_context *context, int wait_ms)
{
	if (file_lock(&context->lock, context->state_path, wait_ms))
		context->lock_failure = xasprintf("%s", last_failure());

	return context_read_state(context);
}

/* The caller's edit function, and copies of the profile from before and after it has run */
struct edit_call {
	profile_edit_fn edit;
	void *data;
	struct profile *before;
	struct profile *after;
};

static int edit_and_copy(struct profile *profile, bool is_new, void *data)
{
	struct edit_call *call = data;
	int ret;

	call->before = profile_copy(profile);
	ret = call->edit(profile, is_new, call->data);
	call->after = profile_copy(profile);

	return ret;
}

/*
 * Edits the profile on disk with @edit. On success the result becomes @context->profile.
 *
 * Unless @before is NULL, it gets the profile from before the edit, which the caller frees. That is
 * NULL if the edit could not begin.
 */
int context_edit(struct monitor_context *context, profile_edit_fn edit, void *data,
		 struct profile **before)
{
	struct edit_call call = { edit, data };
	int ret = profile_edit(context_profile_path(context), edit_and_copy, &call);

	if (ret) {
		profile_free(call.after);
	} else {
		profile_free(context->profile);
		context->profile = call.after;
	}

	if (before)
		*before = call.before;
	else
		profile_free(call.before);

	return ret;
}

/* Writes @state to the state file, unless the file already holds it. */
static int write_state_file(struct monitor_context *context, struct monitor_state state)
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

/*
 * Writes the state file if possible, and releases the lock. A failure to write is ignored, and
 * last_failure() keeps its message. Does nothing if the context is not locked.
 */
void context_unlock(struct monitor_context *context)
{
	char *earlier_failure;

	if (!context->lock.path)
		return;

	earlier_failure = xasprintf("%s", last_failure());
	if (write_state_file(context, context->state))
		fail("%s", earlier_failure);
	free(earlier_failure);

	file_unlock(&context->lock);
	context->lock.path = NULL;
	free(context->lock_failure);
	context->lock_failure = NULL;
}

/*
 * Writes @values to the chips. With @service, switches the KB2512's service mode on for the write,
 * and then restores its previous setting.
 */
static int write_chips(struct chip_list *chips, const struct control_values *values, bool service)
{
	struct chip *deflection = service ? chips_first(chips, KB2512) : NULL;
	char old_mode[4];
	int ret;

	if (deflection &&
	    (!read_first_line(old_mode, sizeof(old_mode), "%s/service_mode", deflection->dir) ||
	     !write_small_file(deflection->dir, "service_mode", "1")))
		return fail("%s: cannot enter service mode: %s", deflection->name, strerror(errno));

	for_each_chip(chips, chip) {
		for_each_control(chip, control) {
			if (control->field >= 0)
				control->staged = values->val[chip->kind][control->field];
		}
	}

	ret = chips_commit(chips);
	if (deflection && !write_small_file(deflection->dir, "service_mode", old_mode))
		ret = fail("%s: cannot leave service mode: %s", deflection->name, strerror(errno));

	return ret;
}

/*
 * Plans @change and carries it out, either completely or not at all. The context must be locked.
 * Unless @plan is NULL, it gets the plan.
 */
int context_commit(struct monitor_context *context, const struct change *change, struct plan *plan)
{
	struct chip_snapshots snapshots;
	sigset_t all_signals, old_mask;
	struct plan local_plan;
	int ret = 0;

	plan = plan ?: &local_plan;
	chips_snapshot(&context->chips, &snapshots);
	if (plan_change(change, context->profile, &context->input.selector, &context->state,
			&snapshots, plan))
		return FAILED;

	/* Block signals, so that Ctrl-C cannot leave service mode on or a change half made. */
	sigfillset(&all_signals);
	sigprocmask(SIG_BLOCK, &all_signals, &old_mask);

	/*
	 * Store new choices first, so that no chip changes for a choice that cannot be stored. If a
	 * chip then fails, context_unlock() writes the old choices back.
	 */
	if (!choices_equal(&plan->state.choices, &context->state.choices) &&
	    write_state_file(context, plan->state))
		ret = fail("%s; nothing was changed", last_failure());
	else
		ret = write_chips(&context->chips, &plan->write, change->service);
	if (!ret)
		context->state = plan->state;

	sigprocmask(SIG_SETMASK, &old_mask, NULL);

	return ret;
}
