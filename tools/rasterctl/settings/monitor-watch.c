// SPDX-License-Identifier: GPL-2.0-only
/*
 * Applies one monitor's settings when its signal, mode, preset or profile changes, and logs that.
 */

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "monitor/status.h"
#include "settings/apply.h"
#include "settings/monitor-watch.h"

/*
 * How long to wait for a command that holds the lock: briefly if settings are waiting to be
 * applied, as for a new signal, and longer otherwise.
 */
#define URGENT_LOCK_MS	50
#define NORMAL_LOCK_MS	1000

/*
 * Logs last_failure() if @status is an error, unless the message is the same as *@last. Keeps a
 * copy of the message in *@last, or sets that to NULL if there is no error. Returns @status.
 */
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
	*watch = (struct monitor_watch){ .signal_fd.fd = -1 };
	status_events_init(&watch->status);
	engine_init(&watch->engine, monitor, file, connector);
	watch->engine.keeps_running = true;
	state_read(&watch->engine.state);
	memcpy(watch->logged_preset, watch->engine.state.choices.preset, PRESET_SIZE);
}

void monitor_watch_free(struct monitor_watch *watch)
{
	for_each_chip_kind(kind)
		free(watch->watched[kind].problem);
	free(watch->problem);
	sysfs_unsubscribe(&watch->signal_fd);
	status_events_attach(&watch->status, &(struct chip_list){ });
	engine_free(&watch->engine);
}

/*
 * Gives @watch the monitor's @chips after a scan. A chip whose driver has bound since the last scan
 * gets all its settings in the next step. The other chips keep their unsaved changes.
 */
void monitor_watch_attach(struct monitor_watch *watch, struct chip_list chips)
{
	watch->engine.chips = chips;
	watch->apply_pending = true;

	status_events_attach(&watch->status, &chips);
	sysfs_unsubscribe(&watch->signal_fd);
	if (chips_first(&chips, CHASSIS)) {
		sysfs_subscribe(&watch->signal_fd, chips_first(&chips, CHASSIS)->dir,
				"status/signal");
		sysfs_handle_poll(&watch->signal_fd);
		watch->chassis_measures = chassis_measures_signal(&chips);
	} else {
		watch->chassis_measures |= status_chassis_unbound(&chips);
	}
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

/* Returns the name of the highest section that applies, from layer @bottom to @top, or NULL. */
static const char *top_section_name(const struct layers *layers, enum layer bottom, enum layer top,
				    char name[SELECTOR_NAME_SIZE])
{
	const struct section *section = layers_top_section(layers, bottom, top);

	return section ? selector_name(&section->key.selector, name) : NULL;
}

static void log_applied(const struct engine *engine)
{
	char mode[SELECTOR_NAME_SIZE], signal[SELECTOR_NAME_SIZE], top[SELECTOR_NAME_SIZE];
	const struct layers layers = engine_layers(engine);
	const char *preset = layers.selector.preset;
	json_t *details;

	details = json_pack("{ss ss? ss? so}", "monitor", engine->monitor_name,
			    "mode", top_section_name(&layers, LAYER_MODE, LAYER_MODE, mode),
			    "signal", top_section_name(&layers, LAYER_SIGNAL, LAYER_SIGNAL, signal),
			    "preset", json_text(preset[0] ? preset : NULL));
	report_event("applied", details, "%s: applied the settings for %s%s", engine->monitor_name,
		     top_section_name(&layers, LAYER_MODE, LAYER_PRESET, top) ?: "any mode",
		     layers_are_estimated(&layers) ? ", with estimated geometry" : "");
}

/*
 * Writes the controls for which the layers have a new value. Commits each chip separately, so that
 * a chip that fails does not keep the others from getting their settings.
 */
static void apply_settings(struct monitor_watch *watch)
{
	struct engine *engine = &watch->engine;
	bool applied = false;

	engine->num_changed = 0;
	for_each_chip(&engine->chips, chip) {
		struct watched_chip *watched = &watch->watched[chip->kind];
		const struct change change = {
			watched->needs_all_settings ? CHANGE_ALL : CHANGE_UPDATE,
			.skipped = ~(1U << chip->kind),
		};

		if (chip->fd < 0 ||
		    log_failure_once(&watched->problem, engine_apply(engine, &change)))
			continue;

		applied |= watched->needs_all_settings && engine->profile;
		watched->needs_all_settings = false;
	}

	if (applied || engine->num_changed)
		log_applied(engine);
}

/* Logs a change of preset, and asks for the settings to be applied. */
static void check_preset_change(struct monitor_watch *watch)
{
	const char *monitor = watch->engine.monitor_name;
	const char *preset = watch->engine.state.choices.preset;

	if (!strcmp(preset, watch->logged_preset))
		return;

	/* The command that chose the preset may not have known the mode, so apply it again. */
	watch->apply_pending = true;
	memcpy(watch->logged_preset, preset, PRESET_SIZE);
	report_event("preset", json_pack("{ss so}", "monitor", monitor, "preset",
					 json_text(preset[0] ? preset : NULL)),
		     "%s: %s%s", monitor, preset[0] ? "using " : "no preset", preset);
}

/* Makes @signal the monitor's present signal, and logs it if it is a new one. */
static void set_signal(struct monitor_watch *watch, const struct signal *signal)
{
	struct profile_selector *selector = &watch->engine.input.selector;
	const char *monitor = watch->engine.monitor_name;
	struct signal rounded = signal_rounded(signal);
	char name[SIGNAL_NAME_SIZE];

	if (signal_compare(signal, &selector->signal))
		watch->apply_pending = true;
	selector->signal = *signal;
	if (signal_is_same(&watch->logged_signal, signal) || !signal_name(&rounded, name))
		return;

	watch->logged_signal = *signal;
	report_event("signal", json_pack("{ss ss sb}", "monitor", monitor, "signal", name,
					 "measured", watch->chassis_measures),
		     "%s: the signal is %s", monitor, name);
}

/*
 * Takes over the connector's video mode, and its signal unless the chassis measures that. Warns if
 * the mode breaks a limit that the chassis cannot enforce.
 */
static void check_video_mode(struct monitor_watch *watch)
{
	struct profile_selector *selector = &watch->engine.input.selector;
	const char *monitor = watch->engine.monitor_name;
	const struct observed_connector *observed = watch->observed;
	char name[MODE_NAME_SIZE], *violation;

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
		set_signal(watch, &observed->selector.signal);
	if (!signal_compare(&observed->selector.signal, &watch->output_signal))
		return;

	watch->output_signal = observed->selector.signal;
	violation = chassis_check_unenforced_limits(&watch->engine.chips, &watch->output_signal);
	if (violation)
		report_event("out-of-range", json_pack("{ss ss}", "monitor", monitor,
						       "mode", name),
			     "%s: warning: %s can harm the monitor: %s", monitor, name,
			     violation);
	free(violation);
}

static bool any_chip_failed(const struct monitor_watch *watch)
{
	for_each_chip(&watch->engine.chips, chip) {
		if (watch->watched[chip->kind].problem)
			return true;
	}

	return false;
}

/* Logs a faulty profile, or the remarks on a new one, whose settings are then to be applied. */
static void check_profile(struct monitor_watch *watch)
{
	struct engine *engine = &watch->engine;

	log_failure_once(&watch->problem,
			 engine->profile_error ? fail("%s", engine->profile_error) : 0);
	if (!engine->profile_is_new)
		return;

	engine->profile_is_new = false;
	watch->apply_pending = true;
	for (size_t i = 0; engine->profile->remarks[i]; i++)
		report_event("problem", json_object(), "%s", engine->profile->remarks[i]);
}

/* Locks the monitor, reads its files, and applies the settings if necessary. */
static void read_and_apply(struct monitor_watch *watch)
{
	struct engine *engine = &watch->engine;

	/* This fails only if a chip has gone, and then a scan follows. */
	if (!engine_lock(engine, watch->apply_pending ? URGENT_LOCK_MS : NORMAL_LOCK_MS)) {
		check_profile(watch);
		check_preset_change(watch);

		/* After a write without the lock, its holder may have recorded older values. */
		if (watch->apply_pending || watch->applied_unlocked) {
			apply_settings(watch);
			watch->applied_unlocked = engine->state.lock_failure;
		}
	}
	engine_unlock(engine);
}

/* Handles all changes since the last step. With @retry, also retries the chips that failed. */
void monitor_watch_step(struct monitor_watch *watch, bool retry)
{
	struct signal signal;

	/*
	 * While there is no signal, the last one stays in force, as the last mode does. Apply the
	 * settings even if the same signal returns, because a command may have loaded the base
	 * sections in the meantime.
	 */
	if (watch->chassis_measures && watch->signal_changed &&
	    !chassis_read_signal(&watch->engine.chips, false, &signal)) {
		set_signal(watch, &signal);
		watch->apply_pending = true;
	}
	check_video_mode(watch);

	watch->apply_pending |= retry && any_chip_failed(watch);
	if (watch->apply_pending || watch->files_changed)
		read_and_apply(watch);

	watch->signal_changed = false;
	watch->files_changed = false;
	watch->apply_pending = false;
}
