// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/report.h"
#include "monitor/status.h"
#include "profile/syntax.h"
#include "settings/monitor-watch.h"

/* How long a command that holds the lock may delay a new signal's settings, or anything else */
#define URGENT_LOCK_MS	50
#define PATIENT_LOCK_MS	1000

/* Logs the last failure if @status is one and it is news. Returns @status. */
int complain(char **last, int status)
{
	if (status && (!*last || strcmp(*last, last_failure())))
		report_event("problem", json_object(), "%s", last_failure());

	free(*last);
	*last = status ? format("%s", last_failure()) : NULL;

	return status;
}

void follower_init(struct follower *follower, const struct chips *monitor, const char *file,
		   const char *connector)
{
	*follower = (struct follower){ .edited = true };
	context_init(&follower->context, monitor, file, connector);
	memcpy(follower->logged_preset, follower->context.state.choices.preset, PRESET_SIZE);
	chassis_subscribe(&(struct chips){ }, follower->signal_fds);
}

void follower_free(struct follower *follower)
{
	for_each_kind(kind)
		free(follower->followed[kind].problem);
	free(follower->problem);
	chassis_unsubscribe(follower->signal_fds);
	context_free(&follower->context);
}

/* A chip that has bound anew gets every setting; the others stay as they are. */
void follower_attach(struct follower *follower, struct chips chips)
{
	follower->context.chips = chips;
	follower->due = true;

	chassis_unsubscribe(follower->signal_fds);
	chassis_subscribe(&chips, follower->signal_fds);
	if (chips_first(&chips, CHASSIS))
		follower->measured = chassis_measures(&chips);
	else
		follower->measured |= status_awaits_chassis(&chips);
	follower->signal_changed = true;

	for_each_chip(&chips, chip) {
		struct followed *followed = &follower->followed[chip->kind];
		unsigned long binding = chip_binding(chip);

		if (followed->binding == binding)
			continue;

		followed->binding = binding;
		followed->fresh = true;
		if (chip->kind == CHASSIS)
			follower->shown = (struct signal){ };
	}
}

/* Returns whether there is a new profile. A faulty or missing file leaves the last one. */
static bool reread(struct follower *follower)
{
	struct context *context = &follower->context;
	const char *path = context_path(context);
	struct profile *profile;

	if (access(path, F_OK) && errno == ENOENT)
		return false;

	profile = profile_read(path);
	if (complain(&follower->problem,
		     profile ? context_check_values(context, profile) : FAILED)) {
		profile_free(profile);
		return false;
	}

	for (size_t i = 0; follower->edited && profile->remarks[i]; i++)
		report_event("problem", json_object(), "%s", profile->remarks[i]);

	profile_free(context->profile);
	context->profile = profile;

	return true;
}

static const char *name_applied(const struct layers *layers, enum layer bottom, enum layer top,
				char name[SCENE_NAME_SIZE])
{
	const struct section *section = layers_top_section(layers, bottom, top);

	return section ? scene_name(&section->key.scene, name) : NULL;
}

static void log_applied(const struct context *context)
{
	char mode[SCENE_NAME_SIZE], signal[SCENE_NAME_SIZE], top[SCENE_NAME_SIZE];
	const struct layers layers = context_layers(context);
	const char *preset = layers.scene.preset;
	json_t *details;

	details = json_pack("{ss ss? ss? so}", "monitor", context->monitor,
			    "mode", name_applied(&layers, LAYER_MODE, LAYER_MODE, mode),
			    "signal", name_applied(&layers, LAYER_SIGNAL, LAYER_SIGNAL, signal),
			    "preset", json_text(preset[0] ? preset : NULL));
	report_event("applied", details, "%s: applied the settings for %s", context->monitor,
		     name_applied(&layers, LAYER_MODE, LAYER_PRESET, top) ?: "any mode");
}

/* Each chip by itself, so that one that fails keeps no other from its settings. */
static void apply(struct follower *follower)
{
	struct context *context = &follower->context;
	bool applied = false;

	for_each_chip(&context->chips, chip) {
		struct followed *followed = &follower->followed[chip->kind];
		const struct change change = {
			CHANGE_FOLLOW, .skipped = ~(1U << chip->kind),
			.fresh = followed->fresh << chip->kind,
		};
		struct plan plan;

		if (chip->fd < 0 ||
		    complain(&followed->problem, context_commit(context, &change, &plan)))
			continue;

		followed->fresh = false;
		applied |= plan.written;
	}

	if (applied)
		log_applied(context);
}

static void check_preset(struct follower *follower)
{
	const char *monitor = follower->context.monitor;
	const char *preset = follower->context.state.choices.preset;

	if (!strcmp(preset, follower->logged_preset))
		return;

	/* The command that chose it may not have known the mode. */
	follower->due = true;
	memcpy(follower->logged_preset, preset, PRESET_SIZE);
	report_event("preset", json_pack("{ss so}", "monitor", monitor, "preset",
					 json_text(preset[0] ? preset : NULL)),
		     "%s: %s%s", monitor, preset[0] ? "using " : "no preset", preset);
}

static void take_signal(struct follower *follower, const struct signal *signal)
{
	struct scene *scene = &follower->context.present.scene;
	const char *monitor = follower->context.monitor;
	struct signal rounded = signal_rounded(signal);
	char name[SIGNAL_NAME_SIZE];

	follower->due |= !!signal_compare(signal, &scene->signal);
	scene->signal = *signal;
	if (signal_is_same(&follower->logged, signal) || !signal_name(&rounded, name))
		return;

	follower->logged = *signal;
	report_event("signal", json_pack("{ss ss sb}", "monitor", monitor, "signal", name,
					 "measured", follower->measured),
		     "%s: the signal is %s", monitor, name);
}

static void check_display(struct follower *follower)
{
	struct scene *scene = &follower->context.present.scene;
	const char *monitor = follower->context.monitor;
	const struct feed *feed = follower->feed;
	char name[MODE_NAME_SIZE], *objection;

	if (!mode_name(&feed->scene.mode, name))
		return;

	if (mode_compare(&feed->scene.mode, &scene->mode)) {
		scene->mode = feed->scene.mode;
		follower->due = true;
		report_event("mode", json_pack("{ss ss ss}", "monitor", monitor,
					       "connector", feed->display.name, "mode", name),
			     "%s: %s is at %s", monitor, feed->display.name, name);
	}

	if (!follower->measured)
		take_signal(follower, &feed->scene.signal);
	if (!signal_compare(&feed->scene.signal, &follower->shown))
		return;

	follower->shown = feed->scene.signal;
	objection = chassis_objection(&follower->context.chips, &follower->shown);
	if (objection)
		report_event("out-of-range", json_pack("{ss ss}", "monitor", monitor,
						       "mode", name),
			     "%s: warning: %s can harm the monitor: %s", monitor, name,
			     objection);
	free(objection);
}

static bool any_chip_failed(const struct follower *follower)
{
	for_each_chip(&follower->context.chips, chip) {
		if (follower->followed[chip->kind].problem)
			return true;
	}

	return false;
}

static void update(struct follower *follower)
{
	struct context *context = &follower->context;
	/* A save changes the state and the profile together, so neither is taken alone. */
	bool changed = context_lock(context, follower->due ? URGENT_LOCK_MS : PATIENT_LOCK_MS);

	if ((follower->edited || changed) && reread(follower))
		follower->due |= follower->edited;
	check_preset(follower);
	if (follower->due)
		apply(follower);

	context_unlock(context);
}

/* Acts on whatever is new. @retry also tries the chips again that failed. */
void follower_step(struct follower *follower, bool retry)
{
	struct signal signal;

	/*
	 * Without a signal the last one stands, as the last mode does. When that very signal
	 * returns, a command may have loaded the base meanwhile.
	 */
	if (follower->measured && follower->signal_changed &&
	    !chassis_signal(&follower->context.chips, false, &signal)) {
		take_signal(follower, &signal);
		follower->due = true;
	}
	check_display(follower);

	follower->due |= retry && any_chip_failed(follower);
	if (follower->due || follower->edited || follower->state_changed)
		update(follower);

	follower->signal_changed = false;
	follower->state_changed = false;
	follower->edited = false;
	follower->due = false;
}
