// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the editor in step with the signal, the profile and other programs. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "monitor/chassis.h"
#include "monitor/status.h"
#include "ui/editor.h"

/* Takes the monitor's lock, brings the engine up to date, and applies a change of this @kind. */
static int apply_change(struct engine *engine, enum change_kind kind)
{
	int ret = engine_lock(engine, LOCK_WAIT_MS);

	if (!ret)
		ret = engine_apply(engine, &(struct change){ kind });
	engine_unlock(engine);

	return ret;
}

/*
 * Applies the settings for a new mode or signal, and clears the undo history. Does nothing if
 * @selector has the same mode and signal as before.
 */
static int switch_to_selector(struct editor *editor, struct editor_monitor *monitor,
			      const struct profile_selector *selector)
{
	struct profile_selector *last = &monitor->engine.input.selector;

	/* Jitter in the measured rates does not make a new signal. */
	if (!mode_compare(&selector->mode, &last->mode) &&
	    (!selector->signal.line_hz || signal_is_same(&last->signal, &selector->signal)))
		return 0;

	*last = *selector;
	editor->num_undos = 0;

	return apply_change(&monitor->engine, CHANGE_UPDATE);
}

/* Returns whether the monitor is on the video output that the editor has taken over. */
static bool uses_acquired_screen(const struct editor *editor, const struct engine *engine)
{
	return editor->screen.saved_crtc &&
	       !strcmp(engine_connector(engine) ?: "",
		       engine_connector(&editor->monitors->engine) ?: "");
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

		if (!uses_acquired_screen(editor, &monitor->engine))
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
static struct profile_selector read_selector(struct editor *editor, struct engine *engine)
{
	struct current_input *input = &engine->input;
	struct profile_selector selector = input->selector, shown;
	const char *problem = NULL;

	if (uses_acquired_screen(editor, engine)) {
		shown = timings_to_selector(&editor->screen.timings);
	} else {
		const struct observed_connector *observed =
			observer_add_connector(&editor->observer, engine_connector(engine));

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

	if (!chassis_measures_signal(&engine->chips) && !status_chassis_unbound(&engine->chips)) {
		if (shown.mode.width)
			selector.signal = shown.signal;
		if (!selector.signal.line_hz)
			input->unknown |= LAYER_BIT(LAYER_SIGNAL);
	} else if (chassis_read_signal(&engine->chips, false, &selector.signal) &&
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
		struct engine *engine = &monitor->engine;
		struct profile_selector selector = read_selector(editor, engine);

		if (engine_read(engine) || switch_to_selector(editor, monitor, &selector))
			editor_set_message(editor, "%s", last_failure());
	}
}

/*
 * Starts to follow a monitor's signal. Values that are left over from another signal are replaced,
 * so that the user adjusts the picture that a save would store. No other control is written.
 */
static void start_monitor(struct editor *editor, struct engine *engine)
{
	engine->keeps_running = true;
	engine->input.selector = read_selector(editor, engine);

	if (engine_read(engine) ||
	    (!(engine->profile && engine->input.unknown & profile_layers(engine->profile)) &&
	     apply_change(engine, CHANGE_LEFT_OVER)))
		editor_set_message(editor, "%s", last_failure());
}

static int load_named_profile(struct engine *engine)
{
	int ret = engine_begin(engine, true) ?: engine_load(engine, false);

	engine_unlock(engine);

	return ret;
}

/* Loads the file named by --profile, unless it is new or empty, and subscribes to the controls. */
int editor_start(struct editor *editor)
{
	struct engine *first = &editor->monitors->engine;
	struct stat info;
	int ret;

	if (first->file && !strcmp(first->file, "-"))
		return fail_usage("--profile needs a file to save to");
	if (first->connector && display_check_name(first->connector))
		return FAILED;
	if (first->file && (stat(first->file, &info) ? errno != ENOENT : info.st_size)) {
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
		start_monitor(editor, &monitor->engine);

	return 0;
}
