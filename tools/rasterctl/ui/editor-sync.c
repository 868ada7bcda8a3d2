// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the editor in step with the signal, the profile and other programs. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/report.h"
#include "monitor/chassis.h"
#include "monitor/status.h"
#include "ui/editor.h"

/* Records the monitor's current control values and choices as the saved ones. */
void editor_mark_saved(struct editor *editor, struct editor_monitor *monitor)
{
	for_each_chip(&monitor->context.chips, chip) {
		struct chip_snapshot snapshot;

		chip_snapshot(chip, &snapshot);
		memcpy(editor->saved.val[chip->kind], snapshot.val, sizeof(snapshot.val));
		editor->touched[chip->kind] = 0;
	}

	monitor->saved_choices = monitor->context.state.choices;
	monitor->white_point_changed = false;
}

/*
 * Updates the editor's saved values after the profile has been applied, by this program or
 * another. A control whose applied value differs from @before no longer counts as changed by the
 * user, and the undo history is cleared.
 */
static void adopt_applied_values(struct editor *editor, const struct monitor_context *context,
				 const struct control_values *before)
{
	for_each_chip(&context->chips, chip) {
		for_each_field(chip->kind, i) {
			int val = context->state.applied.val[chip->kind][i];

			if (val == before->val[chip->kind][i] || val < 0 ||
			    before->val[chip->kind][i] == NOT_RECORDED ||
			    control_tables[chip->kind].fields[i].kind == RASTER_SERVICE ||
			    (context->state.choices.white.point && field_is_gain(chip->kind, i)))
				continue;

			editor->saved.val[chip->kind][i] = val;
			editor->touched[chip->kind] &= ~(1U << i);
			editor->num_undos = 0;
		}
	}
}

/*
 * Reads the profile again if its file has changed. If the file is faulty, records the error and
 * keeps the last good profile.
 */
static void reread_profile(struct editor_monitor *monitor)
{
	struct monitor_context *context = &monitor->context;
	const struct stat *last = &monitor->file;
	struct stat now = { };
	bool missing = stat(context_profile_path(context), &now) && errno == ENOENT;

	if (now.st_ino == last->st_ino && now.st_size == last->st_size &&
	    !memcmp(&now.st_ctim, &last->st_ctim, sizeof(now.st_ctim)))
		return;

	monitor->file = now;
	free(monitor->profile_error);
	monitor->profile_error = NULL;
	if (!missing && context_check_profile(context))
		monitor->profile_error = xasprintf("%s", last_failure());
}

/* Takes the monitor's lock, brings the profile up to date, and applies @change. */
int editor_commit(struct editor *editor, struct editor_monitor *monitor,
		  const struct change *change)
{
	struct monitor_context *context = &monitor->context;
	const struct control_values before = context->state.applied;
	int ret;

	context_lock(context, LOCK_WAIT_MS);
	reread_profile(monitor);
	ret = context_commit(context, change, NULL);
	context_unlock(context);
	adopt_applied_values(editor, context, &before);

	return ret;
}

/*
 * Applies the settings for a new mode or signal, and clears the undo history. Does nothing if
 * @selector has the same mode and signal as before.
 */
static int switch_to_selector(struct editor *editor, struct editor_monitor *monitor,
			      const struct profile_selector *selector)
{
	struct profile_selector *last = &monitor->context.input.selector;

	/* Jitter in the measured rates does not make a new signal. */
	if (!mode_compare(&selector->mode, &last->mode) &&
	    (!selector->signal.line_hz || signal_is_same(&last->signal, &selector->signal)))
		return 0;

	*last = *selector;
	editor->num_undos = 0;

	return editor_commit(editor, monitor, &(struct change){ CHANGE_UPDATE });
}

/* Returns whether the monitor is on the video output that the editor has taken over. */
static bool uses_acquired_screen(const struct editor *editor, const struct monitor_context *context)
{
	return editor->screen.saved_crtc &&
	       !strcmp(context_connector(context) ?: "",
		       context_connector(&editor->monitors->context) ?: "");
}

/*
 * Applies the settings for @selector to each monitor on the acquired screen. Call this before the
 * screen returns to that mode. A failure for one monitor does not stop the others.
 */
int editor_prepare_for_mode(struct editor *editor, const struct profile_selector *selector)
{
	int ret = 0;

	for_each_editor_monitor(editor, monitor) {
		int error;

		if (!uses_acquired_screen(editor, &monitor->context))
			continue;

		error = switch_to_selector(editor, monitor, selector);
		if (error)
			ret = error;
	}

	return ret;
}

static void mark_layers_unknown(struct current_input *input, unsigned int layers, const char *error)
{
	input->unknown |= layers;
	free(input->error);
	input->error = xasprintf("%s", error);
}

/*
 * Returns the mode and signal that the monitor is showing. If either cannot be read, its last
 * known value is returned.
 */
static struct profile_selector read_selector(struct editor *editor, struct monitor_context *context)
{
	struct current_input *input = &context->input;
	struct profile_selector selector = input->selector, shown;
	const char *problem = NULL;

	if (uses_acquired_screen(editor, context)) {
		shown = timings_to_selector(&editor->screen.timings);
	} else {
		const struct observed_connector *observed =
			observer_add_connector(&editor->observer, context_connector(context));

		observer_update(&editor->observer, false);
		shown = observed->selector;
		problem = observed->problem;
	}

	input->unknown = 0;
	if (shown.mode.width)
		selector.mode = shown.mode;
	if (!selector.mode.width)
		mark_layers_unknown(input, LAYER_BIT(LAYER_MODE),
				    problem ?: "no video mode is set");

	if (!chassis_measures_signal(&context->chips) && !status_chassis_unbound(&context->chips)) {
		if (shown.mode.width)
			selector.signal = shown.signal;
		if (!selector.signal.line_hz)
			input->unknown |= LAYER_BIT(LAYER_SIGNAL);
	} else if (chassis_read_signal(&context->chips, false, &selector.signal) &&
		   !selector.signal.line_hz) {
		mark_layers_unknown(input, LAYER_BIT(LAYER_SIGNAL), last_failure());
	}

	return selector;
}

/*
 * Picks up changes to the signal, the profile and the monitor's state. Call this at every tick,
 * and before acting on a key.
 */
void editor_sync(struct editor *editor)
{
	for_each_editor_monitor(editor, monitor) {
		struct monitor_context *context = &monitor->context;
		const struct control_values before = context->state.applied;
		struct profile_selector selector = read_selector(editor, context);

		context_read_state(context);
		adopt_applied_values(editor, context, &before);
		reread_profile(monitor);
		if (switch_to_selector(editor, monitor, &selector))
			editor_set_message(editor, "%s", last_failure());
	}
}

/*
 * Records a monitor's starting point. Opening the editor writes no control, even if the profile
 * has other values for the current mode and signal.
 */
static void start_monitor(struct editor *editor, struct editor_monitor *monitor)
{
	struct monitor_context *context = &monitor->context;

	context->caller_updates_input = true;
	context->input.selector = read_selector(editor, context);
	editor_commit(editor, monitor, &(struct change){ CHANGE_RECORD_APPLIED });
	editor_mark_saved(editor, monitor);
}

static int load_named_profile(struct monitor_context *context)
{
	int ret;

	context_lock(context, LOCK_WAIT_MS);
	ret = context_read(context);
	if (!ret)
		ret = context_commit(context, &(struct change){ CHANGE_LOAD }, NULL);
	context_unlock(context);

	return ret;
}

/* Loads the file named by --profile, if it exists, and subscribes to the chips' control events. */
int editor_start(struct editor *editor)
{
	struct monitor_context *first = &editor->monitors->context;
	int ret;

	if (first->file && !strcmp(first->file, "-"))
		return fail_usage("--profile needs a file to save to");
	if (first->connector && display_check_name(first->connector))
		return FAILED;
	if (first->file && (!access(first->file, F_OK) || errno != ENOENT)) {
		ret = load_named_profile(first);
		if (ret)
			return ret;
	}

	for_each_chip(editor->chips, chip) {
		ret = chip_subscribe(chip, false);
		if (ret)
			return ret;
	}

	for_each_editor_monitor(editor, monitor)
		start_monitor(editor, monitor);

	return 0;
}
