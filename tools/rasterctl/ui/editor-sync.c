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
void panel_mark_saved(struct panel *panel, struct panel_monitor *monitor)
{
	for_each_chip(&monitor->context.chips, chip) {
		struct snapshot snapshot;

		chip_snapshot(chip, &snapshot);
		memcpy(panel->saved.val[chip->kind], snapshot.val, sizeof(snapshot.val));
		panel->touched[chip->kind] = 0;
	}

	monitor->saved_choices = monitor->context.state.choices;
	monitor->white_touched = false;
}

/* A control that has been given another saved value since @before is no longer the user's. */
static void rebase(struct panel *panel, const struct context *context,
		   const struct settings *before)
{
	for_each_chip(&context->chips, chip) {
		for_each_field(chip->kind, i) {
			int val = context->state.applied.val[chip->kind][i];

			if (val == before->val[chip->kind][i] || val < 0 ||
			    before->val[chip->kind][i] == NOT_NOTED ||
			    tables[chip->kind].fields[i].kind == RASTER_SERVICE ||
			    (context->state.choices.white.point && field_is_gain(chip->kind, i)))
				continue;

			panel->saved.val[chip->kind][i] = val;
			panel->touched[chip->kind] &= ~(1U << i);
			panel->num_undos = 0;
		}
	}
}

/* Reads the profile if its file has changed. A faulty one leaves the last. */
static void reread(struct panel_monitor *monitor)
{
	struct context *context = &monitor->context;
	const struct stat *last = &monitor->file;
	struct stat now = { };
	bool missing = stat(context_path(context), &now) && errno == ENOENT;

	if (now.st_ino == last->st_ino && now.st_size == last->st_size &&
	    !memcmp(&now.st_ctim, &last->st_ctim, sizeof(now.st_ctim)))
		return;

	monitor->file = now;
	free(monitor->fault);
	monitor->fault = !missing && context_check_profile(context) ?
			 format("%s", last_failure()) : NULL;
}

/* Makes a change under the monitor's lock, with the profile as it is then. */
int panel_commit(struct panel *panel, struct panel_monitor *monitor, const struct change *change)
{
	struct context *context = &monitor->context;
	const struct settings before = context->state.applied;
	int ret;

	context_lock(context, LOCK_WAIT_MS);
	reread(monitor);
	ret = context_commit(context, change, NULL);
	context_unlock(context);
	rebase(panel, context, &before);

	return ret;
}

/* If @scene is another, gives the chips its settings and ends the undo history. */
static int enter_scene(struct panel *panel, struct panel_monitor *monitor,
		       const struct scene *scene)
{
	struct scene *last = &monitor->context.present.scene;

	/* A measurement that only wavers is no other signal. */
	if (!mode_compare(&scene->mode, &last->mode) &&
	    (!scene->signal.line_hz || signal_is_same(&last->signal, &scene->signal)))
		return 0;

	*last = *scene;
	panel->num_undos = 0;

	return panel_commit(panel, monitor, &(struct change){ CHANGE_FOLLOW });
}

static bool shows_on_screen(const struct panel *panel, const struct context *context)
{
	return panel->screen.before && !strcmp(context_connector(context) ?: "",
					       context_connector(&panel->monitors->context) ?: "");
}

/* Before the borrowed screen goes back to @scene: gives the monitors on it those settings. */
int panel_expect_scene(struct panel *panel, const struct scene *scene)
{
	int ret = 0;

	for_each_panel_monitor(panel, monitor) {
		if (shows_on_screen(panel, &monitor->context))
			ret = enter_scene(panel, monitor, scene) ?: ret;
	}

	return ret;
}

static void note_unknown(struct present *present, unsigned int layers, const char *why)
{
	present->unknown |= layers;
	free(present->why);
	present->why = format("%s", why);
}

/* The mode and signal that the monitor shows. While either cannot be read, the last one stands. */
static struct scene find_scene(struct panel *panel, struct context *context)
{
	struct present *present = &context->present;
	struct scene scene = present->scene, shown;
	const char *problem = NULL;

	if (shows_on_screen(panel, context)) {
		shown = timings_scene(&panel->screen.timings);
	} else {
		const struct feed *feed = observer_feed(&panel->observer,
							context_connector(context));

		observer_look(&panel->observer, false);
		shown = feed->scene;
		problem = feed->problem;
	}

	present->unknown = 0;
	if (shown.mode.width)
		scene.mode = shown.mode;
	if (!scene.mode.width)
		note_unknown(present, LAYER_BIT(LAYER_MODE), problem ?: "no video mode is set");

	if (!chassis_measures(&context->chips) && !status_awaits_chassis(&context->chips)) {
		if (shown.mode.width)
			scene.signal = shown.signal;
		if (!scene.signal.line_hz)
			present->unknown |= LAYER_BIT(LAYER_SIGNAL);
	} else if (chassis_signal(&context->chips, false, &scene.signal) && !scene.signal.line_hz) {
		note_unknown(present, LAYER_BIT(LAYER_SIGNAL), last_failure());
	}

	return scene;
}

/* Call it at every tick, and before a key is acted on. */
void panel_follow(struct panel *panel)
{
	for_each_panel_monitor(panel, monitor) {
		struct context *context = &monitor->context;
		const struct settings before = context->state.applied;
		struct scene scene = find_scene(panel, context);

		context_read_state(context);
		rebase(panel, context, &before);
		reread(monitor);
		if (enter_scene(panel, monitor, &scene))
			panel_tell(panel, "%s", last_failure());
	}
}

/* Opening the panel changes no control, whatever the profile says of this scene. */
static void start_following(struct panel *panel, struct panel_monitor *monitor)
{
	struct context *context = &monitor->context;

	context->follows = true;
	context->present.scene = find_scene(panel, context);
	panel_commit(panel, monitor, &(struct change){ CHANGE_NOTE });
	panel_mark_saved(panel, monitor);
}

static int load_file(struct context *context)
{
	int ret;

	context_lock(context, LOCK_WAIT_MS);
	ret = context_read(context) ?:
	      context_commit(context, &(struct change){ CHANGE_LOAD }, NULL);
	context_unlock(context);

	return ret;
}

/* Starts from the file that it will save to, unless that is a new one, and follows the chips. */
int panel_start(struct panel *panel)
{
	struct context *first = &panel->monitors->context;
	int ret = 0;

	if (first->file && !strcmp(first->file, "-"))
		return misuse("--profile needs a file to save to");
	if (first->connector && display_check_name(first->connector))
		return FAILED;
	if (first->file && (!access(first->file, F_OK) || errno != ENOENT))
		ret = load_file(first);

	for_each_chip(panel->chips, chip)
		ret = ret ?: chip_subscribe(chip, false);
	if (ret)
		return ret;

	for_each_panel_monitor(panel, monitor)
		start_following(panel, monitor);

	return 0;
}
