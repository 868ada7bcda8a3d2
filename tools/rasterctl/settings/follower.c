// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/report.h"
#include "monitor/status.h"
#include "profile/parse.h"
#include "settings/follower.h"
#include "settings/preset.h"
#include "settings/restore.h"
#include "settings/selection.h"

/* Logs the last failure if @status is one and it is news. Returns @status. */
int complain(char **last, int status)
{
	if (status && (!*last || strcmp(*last, last_failure())))
		report_event("problem", json_object(), "%s", last_failure());

	free(*last);
	*last = status ? format("%s", last_failure()) : NULL;

	return status;
}

void follower_init(struct follower *follower, const char *monitor, const char *file)
{
	*follower = (struct follower){
		.monitor = format("%s", monitor), .file = file, .edited = true,
	};
	catalog_find(monitor, &follower->own);
	preset_in_use(monitor, follower->scene.preset);
	chassis_subscribe(&follower->chips, follower->signal_fds);
}

void follower_free(struct follower *follower)
{
	for_each_kind(kind)
		free(follower->followed[kind].problem);
	free(follower->monitor);
	free(follower->problem);
	chassis_unsubscribe(follower->signal_fds);
	own_free(&follower->own);
	profile_free(follower->profile);
}

const char *follower_path(const struct follower *follower)
{
	return follower->file ?: follower->own.profile;
}

/* A chip that has bound anew gets every setting; the others stay as they are. */
void follower_attach(struct follower *follower, struct chips chips)
{
	follower->chips = chips;
	follower->due = true;

	chassis_unsubscribe(follower->signal_fds);
	chassis_subscribe(&chips, follower->signal_fds);
	if (chips_first(&chips, CHASSIS))
		follower->measured = chassis_measures(&chips);
	else
		follower->measured |= status_awaits_chassis(&chips);
	follower->stirred = true;

	for_each_chip(&chips, chip) {
		struct followed *followed = &follower->followed[chip->kind];
		unsigned long binding = chip_binding(chip);

		if (followed->binding == binding)
			continue;

		followed->binding = binding;
		followed->owed = 0;
		if (chip->kind == CHASSIS)
			follower->shown = (struct signal){ };
		for (unsigned int i = 0; i < MAX_FIELDS; i++)
			followed->applied[i] = UNSET;
	}
}

/* A value that the board rules out makes a file as faulty as a typo does. */
static int check_on_board(const struct follower *follower, const struct profile *profile)
{
	for (unsigned int i = 0; i < profile->count; i++) {
		const struct section_key *key = &profile->sections[i]->key;
		const struct chip *chip = chips_first(&follower->chips, key->kind);
		/* Each section alone, so that none can hide another's value */
		const struct profile one = { profile->path, &profile->sections[i], 1 };
		const struct layers layers = { &one, key->scene };
		int val;

		if (!chip)
			continue;

		for_each_control(chip, control) {
			if (control->field >= 0 && !control_is_service(control) &&
			    restore_check(&layers, control, &val))
				return FAILED;
		}
	}

	return 0;
}

/* Returns whether there is a new profile. A faulty or missing file leaves the last one. */
static bool reread(struct follower *follower)
{
	const char *path = follower_path(follower);
	struct profile *profile;

	if (access(path, F_OK) && errno == ENOENT)
		return false;

	profile = profile_read(path);
	if (complain(&follower->problem, profile ? check_on_board(follower, profile) : FAILED)) {
		profile_free(profile);
		return false;
	}

	for (size_t i = 0; profile->remarks[i]; i++)
		report_event("problem", json_object(), "%s", profile->remarks[i]);

	profile_free(follower->profile);
	follower->profile = profile;

	return true;
}

/* Returns a mask of the chip's controls for which the layers have a new value. */
static uint32_t find_changes(struct follower *follower, const struct chip *chip)
{
	struct layers layers = { follower->profile, follower->scene };
	struct snapshot snapshot;
	struct white white;

	layers.white = selection_layer(chip, follower->profile, &white);
	chip_snapshot(chip, &snapshot);

	return layers_changes(&layers, &snapshot, follower->followed[chip->kind].applied);
}

/* What a save stored came from the chips, which the user may have moved on since. */
static void adopt(struct follower *follower)
{
	for_each_chip(&follower->chips, chip) {
		if (chip->fd >= 0)
			follower->followed[chip->kind].owed &= ~find_changes(follower, chip);
	}
}

/* Each chip by itself, with no going back: one that fails is tried again later. */
static bool pay(struct chip *chip, struct followed *followed)
{
	int error;

	for_each_control(chip, control) {
		if (control->field >= 0 && followed->owed & 1U << control->field)
			control->staged = followed->applied[control->field];
	}

	error = chip_send(chip, false);
	chip_unstage(chip, !error);
	if (complain(&followed->problem, error ? fail("%s: %s", chip->name, strerror(error)) : 0))
		return false;

	followed->owed = 0;

	return true;
}

/* The highest section that applies to any chip, of the layers up to @top */
static const char *name_applied(const struct follower *follower, enum layer bottom, enum layer top,
				char name[SCENE_NAME_SIZE])
{
	const struct layers layers = { follower->profile, follower->scene };

	for (enum layer layer = top; layer >= bottom; layer--) {
		for_each_chip(&follower->chips, chip) {
			const struct section *section = layers_section(&layers, chip->kind, layer);

			if (section)
				return scene_name(&section->key.scene, name);
		}
	}

	return NULL;
}

static void log_applied(const struct follower *follower)
{
	char mode[SCENE_NAME_SIZE], signal[SCENE_NAME_SIZE], top[SCENE_NAME_SIZE];
	const char *preset = follower->scene.preset;
	json_t *details;

	details = json_pack("{ss ss? ss? so}", "monitor", follower->monitor,
			    "mode", name_applied(follower, LAYER_MODE, LAYER_MODE, mode),
			    "signal", name_applied(follower, LAYER_SIGNAL, LAYER_SIGNAL, signal),
			    "preset", json_text(preset[0] ? preset : NULL));
	report_event("applied", details, "%s: applied the settings for %s", follower->monitor,
		     name_applied(follower, LAYER_MODE, LAYER_PRESET, top) ?: "any mode");
}

static void apply(struct follower *follower, bool retry)
{
	bool applied = false;

	for_each_chip(&follower->chips, chip) {
		struct followed *followed = &follower->followed[chip->kind];
		uint32_t changes;

		if (chip->fd < 0)
			continue;

		changes = follower->due ? find_changes(follower, chip) : 0;
		followed->owed |= changes;
		if (changes || (retry && followed->owed))
			applied |= pay(chip, followed);
	}

	if (applied)
		log_applied(follower);
}

/*
 * "use" has set the chips itself, and the user may have moved them on since. But a change
 * of mode may have undone its work, or it may not have known the mode.
 */
static void adopt_preset(struct follower *follower, struct chip *chip)
{
	const struct layers layers = { follower->profile, follower->scene };
	struct followed *followed = &follower->followed[chip->kind];
	int before[MAX_FIELDS];
	uint32_t changes;

	memcpy(before, followed->applied, sizeof(before));
	chip_refresh(chip);
	changes = find_changes(follower, chip);

	for_each_control(chip, control) {
		int i = control->field;
		enum layer layer;

		if (i < 0 || !(changes & 1U << i) || control->val == followed->applied[i])
			continue;

		layer = layers_resolve(&layers, chip->kind, i, &control->range).layer;
		if (control->val == before[i] || before[i] == UNSET || layer == LAYER_MODE ||
		    layer == LAYER_SIGNAL)
			followed->owed |= 1U << i;
	}
}

static void check_preset(struct follower *follower)
{
	char preset[PRESET_SIZE];

	preset_in_use(follower->monitor, preset);
	if (!strcmp(preset, follower->scene.preset))
		return;

	memcpy(follower->scene.preset, preset, sizeof(preset));
	report_event("preset", json_pack("{ss so}", "monitor", follower->monitor, "preset",
					 json_text(preset[0] ? preset : NULL)),
		     "%s: %s%s", follower->monitor, preset[0] ? "using " : "no preset", preset);

	/* With other news to apply, the old values are no guide to what the user has moved. */
	for_each_chip(&follower->chips, chip) {
		if (chip->fd >= 0 && follower->profile && !follower->due)
			adopt_preset(follower, chip);
	}
}

static void take_signal(struct follower *follower, const struct signal *signal)
{
	struct signal rounded = signal_rounded(signal);
	char name[SIGNAL_NAME_SIZE];

	follower->due |= !!signal_compare(signal, &follower->scene.signal);
	follower->scene.signal = *signal;
	if (signal_is_same(&follower->logged, signal) || !signal_name(&rounded, name))
		return;

	follower->logged = *signal;
	report_event("signal", json_pack("{ss ss sb}", "monitor", follower->monitor, "signal", name,
					 "measured", follower->measured),
		     "%s: the signal is %s", follower->monitor, name);
}

static void check_display(struct follower *follower)
{
	const struct feed *feed = follower->feed;
	char name[MODE_NAME_SIZE], *objection;

	if (!mode_name(&feed->scene.mode, name))
		return;

	if (mode_compare(&feed->scene.mode, &follower->scene.mode)) {
		follower->scene.mode = feed->scene.mode;
		follower->due = true;
		report_event("mode", json_pack("{ss ss ss}", "monitor", follower->monitor,
					       "connector", feed->display.name, "mode", name),
			     "%s: %s is at %s", follower->monitor, feed->display.name, name);
	}

	if (!follower->measured)
		take_signal(follower, &feed->scene.signal);
	if (!signal_compare(&feed->scene.signal, &follower->shown))
		return;

	follower->shown = feed->scene.signal;
	objection = chassis_objection(&follower->chips, &follower->shown);
	if (objection)
		report_event("out-of-range", json_pack("{ss ss}", "monitor", follower->monitor,
						       "mode", name),
			     "%s: warning: %s can harm the monitor: %s", follower->monitor, name,
			     objection);
	free(objection);
}

/* Acts on whatever is new. @retry also tries the chips again that failed. */
void follower_step(struct follower *follower, bool retry)
{
	struct signal signal;

	if ((follower->edited || follower->saved) && reread(follower)) {
		if (follower->edited)
			follower->due = true;
		else if (!follower->due)
			adopt(follower);
	}
	if (follower->switched)
		check_preset(follower);

	/* Without a signal the last one stands, as the last mode does. */
	if (follower->measured && follower->stirred &&
	    !chassis_signal(&follower->chips, false, &signal))
		take_signal(follower, &signal);
	check_display(follower);

	if (follower->profile && (follower->due || retry))
		apply(follower, retry);

	follower->edited = false;
	follower->saved = false;
	follower->switched = false;
	follower->stirred = false;
	follower->due = false;
}
