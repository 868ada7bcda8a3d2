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

/* Takes the monitor's chips and choices as they are for saved. */
void editor_mark_saved(struct editor *editor, struct editor_monitor *monitor)
{
	for_each_chip(&monitor->context.chips, chip) {
		struct chip_snapshot snapshot;

		chip_snapshot(chip, &snapshot);
		memcpy(editor->saved.val[chip->kind], snapshot.val, sizeof(snapshot.val));
		editor->touched[chip->kind] = 0;
	}

	monitor->saved_choices = monitor->context.state.choices;
	monitor->white_touched = false;
}

/* A control that has been given another saved value since @before is no longer the user's. */
static void rebase(struct editor *editor, const struct monitor_context *context,
		   const struct control_values *before)
{
	for_each_chip(&context->chips, chip) {
		for_each_field(chip->kind, i) {
			int val = context->state.applied.val[chip->kind][i];

			if (val == before->val[chip->kind][i] || val < 0 ||
			    before->val[chip->kind][i] == NOT_RECORDED ||
			    tables[chip->kind].fields[i].kind == RASTER_SERVICE ||
			    (context->state.choices.white.point && field_is_gain(chip->kind, i)))
				continue;

			editor->saved.val[chip->kind][i] = val;
			editor->touched[chip->kind] &= ~(1U << i);
			editor->num_undos = 0;
		}
	}
}

/* Reads the profile if its file has changed. A faulty one leaves the last. */
static void reread(struct editor_monitor *monitor)
{
	struct monitor_context *context = &monitor->context;
	const struct stat *last = &monitor->file;
	struct stat now = { };
	bool missing = stat(context_profile_path(context), &now) && errno == ENOENT;

	if (now.st_ino == last->st_ino && now.st_size == last->st_size &&
	    !memcmp(&now.st_ctim, &last->st_ctim, sizeof(now.st_ctim)))
		return;

	monitor->file = now;
	free(monitor->fault);
	monitor->fault = !missing && context_check_profile(context) ?
			 xasprintf("%s", last_failure()) : NULL;
}

/* Makes a change under the monitor's lock, with the profile as it is then. */
int editor_commit(struct editor *editor, struct editor_monitor *monitor,
		  const struct change *change)
{
	struct monitor_context *context = &monitor->context;
	const struct control_values before = context->state.applied;
	int ret;

	context_lock(context, LOCK_WAIT_MS);
	reread(monitor);
	ret = context_commit(context, change, NULL);
	context_unlock(context);
	rebase(editor, context, &before);

	return ret;
}

/* If @selector is another, gives the chips its settings and ends the undo history. */
static int enter_selector(struct editor *editor, struct editor_monitor *monitor,
			  const struct profile_selector *selector)
{
	struct profile_selector *last = &monitor->context.input.selector;

	/* A measurement that only wavers is no other signal. */
	if (!mode_compare(&selector->mode, &last->mode) &&
	    (!selector->signal.line_hz || signal_is_same(&last->signal, &selector->signal)))
		return 0;

	*last = *selector;
	editor->num_undos = 0;

	return editor_commit(editor, monitor, &(struct change){ CHANGE_UPDATE });
}

static bool shows_on_screen(const struct editor *editor, const struct monitor_context *context)
{
	return editor->screen.before &&
	       !strcmp(context_connector(context) ?: "",
		       context_connector(&editor->monitors->context) ?: "");
}

/* Before the borrowed screen goes back to @selector: gives the monitors on it those settings. */
int editor_prepare_for_mode(struct editor *editor, const struct profile_selector *selector)
{
	int ret = 0;

	for_each_editor_monitor(editor, monitor) {
		if (shows_on_screen(editor, &monitor->context))
			ret = enter_selector(editor, monitor, selector) ?: ret;
	}

	return ret;
}

static void note_unknown(struct current_input *present, unsigned int layers, const char *why)
{
	present->unknown |= layers;
	free(present->why);
	present->why = xasprintf("%s", why);
}

/* The mode and signal that the monitor shows. While either cannot be read, the last one stands. */
static struct profile_selector find_selector(struct editor *editor, struct monitor_context *context)
{
	struct current_input *present = &context->input;
	struct profile_selector selector = present->selector, shown;
	const char *problem = NULL;

	if (shows_on_screen(editor, context)) {
		shown = timings_to_selector(&editor->screen.timings);
	} else {
		const struct observed_connector *observed =
			observer_add_connector(&editor->observer, context_connector(context));

		observer_update(&editor->observer, false);
		shown = observed->selector;
		problem = observed->problem;
	}

	present->unknown = 0;
	if (shown.mode.width)
		selector.mode = shown.mode;
	if (!selector.mode.width)
		note_unknown(present, LAYER_BIT(LAYER_MODE), problem ?: "no video mode is set");

	if (!chassis_measures_signal(&context->chips) && !status_awaits_chassis(&context->chips)) {
		if (shown.mode.width)
			selector.signal = shown.signal;
		if (!selector.signal.line_hz)
			present->unknown |= LAYER_BIT(LAYER_SIGNAL);
	} else if (chassis_read_signal(&context->chips, false, &selector.signal) &&
		   !selector.signal.line_hz) {
		note_unknown(present, LAYER_BIT(LAYER_SIGNAL), last_failure());
	}

	return selector;
}

/* Call it at every tick, and before a key is acted on. */
void editor_sync(struct editor *editor)
{
	for_each_editor_monitor(editor, monitor) {
		struct monitor_context *context = &monitor->context;
		const struct control_values before = context->state.applied;
		struct profile_selector selector = find_selector(editor, context);

		context_read_state(context);
		rebase(editor, context, &before);
		reread(monitor);
		if (enter_selector(editor, monitor, &selector))
			editor_set_message(editor, "%s", last_failure());
	}
}

/* Opening the editor changes no control, whatever the profile says of this selector. */
static void start_following(struct editor *editor, struct editor_monitor *monitor)
{
	struct monitor_context *context = &monitor->context;

	context->caller_updates_input = true;
	context->input.selector = find_selector(editor, context);
	editor_commit(editor, monitor, &(struct change){ CHANGE_RECORD_APPLIED });
	editor_mark_saved(editor, monitor);
}

static int load_file(struct monitor_context *context)
{
	int ret;

	context_lock(context, LOCK_WAIT_MS);
	ret = context_read(context) ?:
	      context_commit(context, &(struct change){ CHANGE_LOAD }, NULL);
	context_unlock(context);

	return ret;
}

/* Starts from the file that it will save to, unless that is a new one, and follows the chips. */
int editor_start(struct editor *editor)
{
	struct monitor_context *first = &editor->monitors->context;
	int ret = 0;

	if (first->file && !strcmp(first->file, "-"))
		return fail_usage("--profile needs a file to save to");
	if (first->connector && display_check_name(first->connector))
		return FAILED;
	if (first->file && (!access(first->file, F_OK) || errno != ENOENT))
		ret = load_file(first);

	for_each_chip(editor->chips, chip)
		ret = ret ?: chip_subscribe(chip, false);
	if (ret)
		return ret;

	for_each_editor_monitor(editor, monitor)
		start_following(editor, monitor);

	return 0;
}
