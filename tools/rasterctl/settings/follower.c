// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/report.h"
#include "profile/parse.h"
#include "settings/follower.h"
#include "settings/restore.h"
#include "settings/selection.h"
#include "settings/whites.h"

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
}

void follower_free(struct follower *follower)
{
	for_each_kind(kind)
		free(follower->followed[kind].problem);
	free(follower->monitor);
	free(follower->problem);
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

	for_each_chip(&chips, chip) {
		struct followed *followed = &follower->followed[chip->kind];
		unsigned long binding = chip_binding(chip);

		if (followed->binding == binding)
			continue;

		followed->binding = binding;
		followed->owed = 0;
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
		struct layers layers = { profile, key->mode };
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
	struct layers layers = { follower->profile, follower->mode };
	struct selection selection = { };
	struct snapshot snapshot;
	struct whites whites;
	struct white white;

	if (chip->kind == KA2504)
		selection_read(chip, &selection);
	if (selection.kelvin && whites_read(follower->profile, &whites) &&
	    selection.kelvin != whites.saved.kelvin) {
		white = amplifier_gains(chip, selection.kelvin);
		layers.white = &white;
	}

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

static void apply(struct follower *follower, bool retry)
{
	char buf[MODE_NAME_SIZE];
	const char *name = NULL;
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
		if (profile_find(follower->profile, chip_key(chip->kind, &follower->mode)))
			name = mode_name(&follower->mode, buf);
	}

	if (applied)
		report_event("applied",
			     json_pack("{ss ss?}", "monitor", follower->monitor, "mode", name),
			     "%s: applied the settings for %s", follower->monitor,
			     name ?: "any mode");
}

static void check_mode(struct follower *follower)
{
	const struct feed *feed = follower->feed;
	char name[MODE_NAME_SIZE];

	if (!feed->mode.width || !mode_compare(&feed->mode, &follower->mode))
		return;

	follower->mode = feed->mode;
	follower->due = true;
	mode_name(&feed->mode, name);
	report_event("mode", json_pack("{ss ss ss}", "monitor", follower->monitor, "connector",
				       feed->display.name, "mode", name),
		     "%s: %s is at %s", follower->monitor, feed->display.name, name);
}

/* Acts on whatever is new. @retry also tries the chips again that failed. */
void follower_step(struct follower *follower, bool retry)
{
	if ((follower->edited || follower->saved) && reread(follower)) {
		if (follower->edited)
			follower->due = true;
		else if (!follower->due)
			adopt(follower);
	}
	follower->edited = false;
	follower->saved = false;

	check_mode(follower);
	if (follower->profile && (follower->due || retry))
		apply(follower, retry);
	follower->due = false;
}
