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
int log_failure_once(char **last, int status)
{
	if (status && (!*last || strcmp(*last, last_failure())))
		report_event("problem", json_object(), "%s", last_failure());

	free(*last);
	*last = status ? xasprintf("%s", last_failure()) : NULL;

	return status;
}

void monitor_watch_init(struct monitor_watch *watch, const struct chip_list *monitor,
			const char *file, const char *connector)
{
	*watch = (struct monitor_watch){ .profile_changed = true };
	context_init(&watch->context, monitor, file, connector);
	memcpy(watch->logged_preset, watch->context.state.choices.preset, PRESET_SIZE);
	chassis_subscribe(&(struct chip_list){ }, watch->signal_fds);
}

void monitor_watch_free(struct monitor_watch *watch)
{
	for_each_chip_kind(kind)
		free(watch->watched[kind].problem);
	free(watch->problem);
	chassis_unsubscribe(watch->signal_fds);
	context_free(&watch->context);
}

/* A chip that has bound anew gets every setting; the others stay as they are. */
void monitor_watch_attach(struct monitor_watch *watch, struct chip_list chips)
{
	watch->context.chips = chips;
	watch->apply_pending = true;

	chassis_unsubscribe(watch->signal_fds);
	chassis_subscribe(&chips, watch->signal_fds);
	if (chips_first(&chips, CHASSIS))
		watch->chassis_measures = chassis_measures_signal(&chips);
	else
		watch->chassis_measures |= status_awaits_chassis(&chips);
	watch->signal_changed = true;

	for_each_chip(&chips, chip) {
		struct watched_chip *watched = &watch->watched[chip->kind];
		unsigned long binding = chip_binding_id(chip);

		if (watched->binding == binding)
			continue;

		watched->binding = binding;
		watched->needs_all_settings = true;
		if (chip->kind == CHASSIS)
			watch->output_signal = (struct signal){ };
	}
}

/* Returns whether there is a new profile. A faulty or missing file leaves the last one. */
static bool reread(struct monitor_watch *watch)
{
	struct monitor_context *context = &watch->context;
	const char *path = context_profile_path(context);
	struct profile *profile;

	if (access(path, F_OK) && errno == ENOENT)
		return false;

	profile = profile_read(path);
	if (log_failure_once(&watch->problem,
			     profile ? context_check_values(context, profile) : FAILED)) {
		profile_free(profile);
		return false;
	}

	for (size_t i = 0; watch->profile_changed && profile->remarks[i]; i++)
		report_event("problem", json_object(), "%s", profile->remarks[i]);

	profile_free(context->profile);
	context->profile = profile;

	return true;
}

static const char *name_applied(const struct layers *layers, enum layer bottom, enum layer top,
				char name[SELECTOR_NAME_SIZE])
{
	const struct section *section = layers_top_section(layers, bottom, top);

	return section ? selector_name(&section->key.selector, name) : NULL;
}

static void log_applied(const struct monitor_context *context)
{
	char mode[SELECTOR_NAME_SIZE], signal[SELECTOR_NAME_SIZE], top[SELECTOR_NAME_SIZE];
	const struct layers layers = context_layers(context);
	const char *preset = layers.selector.preset;
	json_t *details;

	details = json_pack("{ss ss? ss? so}", "monitor", context->monitor_name,
			    "mode", name_applied(&layers, LAYER_MODE, LAYER_MODE, mode),
			    "signal", name_applied(&layers, LAYER_SIGNAL, LAYER_SIGNAL, signal),
			    "preset", json_text(preset[0] ? preset : NULL));
	report_event("applied", details, "%s: applied the settings for %s", context->monitor_name,
		     name_applied(&layers, LAYER_MODE, LAYER_PRESET, top) ?: "any mode");
}

/* Each chip by itself, so that one that fails keeps no other from its settings. */
static void apply(struct monitor_watch *watch)
{
	struct monitor_context *context = &watch->context;
	bool applied = false;

	for_each_chip(&context->chips, chip) {
		struct watched_chip *watched = &watch->watched[chip->kind];
		const struct change change = {
			CHANGE_UPDATE, .skipped = ~(1U << chip->kind),
			.rebound = watched->needs_all_settings << chip->kind,
		};
		struct plan plan;

		if (chip->fd < 0 ||
		    log_failure_once(&watched->problem, context_commit(context, &change, &plan)))
			continue;

		watched->needs_all_settings = false;
		applied |= plan.written;
	}

	if (applied)
		log_applied(context);
}

static void check_preset(struct monitor_watch *watch)
{
	const char *monitor = watch->context.monitor_name;
	const char *preset = watch->context.state.choices.preset;

	if (!strcmp(preset, watch->logged_preset))
		return;

	/* The command that chose it may not have known the mode. */
	watch->apply_pending = true;
	memcpy(watch->logged_preset, preset, PRESET_SIZE);
	report_event("preset", json_pack("{ss so}", "monitor", monitor, "preset",
					 json_text(preset[0] ? preset : NULL)),
		     "%s: %s%s", monitor, preset[0] ? "using " : "no preset", preset);
}

static void take_signal(struct monitor_watch *watch, const struct signal *signal)
{
	struct profile_selector *selector = &watch->context.input.selector;
	const char *monitor = watch->context.monitor_name;
	struct signal rounded = signal_rounded(signal);
	char name[SIGNAL_NAME_SIZE];

	watch->apply_pending |= !!signal_compare(signal, &selector->signal);
	selector->signal = *signal;
	if (signal_is_same(&watch->logged_signal, signal) || !signal_name(&rounded, name))
		return;

	watch->logged_signal = *signal;
	report_event("signal", json_pack("{ss ss sb}", "monitor", monitor, "signal", name,
					 "measured", watch->chassis_measures),
		     "%s: the signal is %s", monitor, name);
}

static void check_display(struct monitor_watch *watch)
{
	struct profile_selector *selector = &watch->context.input.selector;
	const char *monitor = watch->context.monitor_name;
	const struct observed_connector *observed = watch->observed;
	char name[MODE_NAME_SIZE], *objection;

	if (!mode_name(&observed->selector.mode, name))
		return;

	if (mode_compare(&observed->selector.mode, &selector->mode)) {
		selector->mode = observed->selector.mode;
		watch->apply_pending = true;
		report_event("mode", json_pack("{ss ss ss}", "monitor", monitor,
					       "connector", observed->display.name, "mode", name),
			     "%s: %s is at %s", monitor, observed->display.name, name);
	}

	if (!watch->chassis_measures)
		take_signal(watch, &observed->selector.signal);
	if (!signal_compare(&observed->selector.signal, &watch->output_signal))
		return;

	watch->output_signal = observed->selector.signal;
	objection = chassis_check_unenforced_limits(&watch->context.chips, &watch->output_signal);
	if (objection)
		report_event("out-of-range", json_pack("{ss ss}", "monitor", monitor,
						       "mode", name),
			     "%s: warning: %s can harm the monitor: %s", monitor, name,
			     objection);
	free(objection);
}

static bool any_chip_failed(const struct monitor_watch *watch)
{
	for_each_chip(&watch->context.chips, chip) {
		if (watch->watched[chip->kind].problem)
			return true;
	}

	return false;
}

static void update(struct monitor_watch *watch)
{
	struct monitor_context *context = &watch->context;
	/* A save changes the state and the profile together, so neither is taken alone. */
	bool changed = context_lock(context,
				    watch->apply_pending ? URGENT_LOCK_MS : PATIENT_LOCK_MS);

	if ((watch->profile_changed || changed) && reread(watch))
		watch->apply_pending |= watch->profile_changed;
	check_preset(watch);
	if (watch->apply_pending)
		apply(watch);

	context_unlock(context);
}

/* Acts on whatever is new. @retry also tries the chips again that failed. */
void monitor_watch_step(struct monitor_watch *watch, bool retry)
{
	struct signal signal;

	/*
	 * Without a signal the last one stands, as the last mode does. When that very signal
	 * returns, a command may have loaded the base meanwhile.
	 */
	if (watch->chassis_measures && watch->signal_changed &&
	    !chassis_read_signal(&watch->context.chips, false, &signal)) {
		take_signal(watch, &signal);
		watch->apply_pending = true;
	}
	check_display(watch);

	watch->apply_pending |= retry && any_chip_failed(watch);
	if (watch->apply_pending || watch->profile_changed || watch->state_changed)
		update(watch);

	watch->signal_changed = false;
	watch->state_changed = false;
	watch->profile_changed = false;
	watch->apply_pending = false;
}
