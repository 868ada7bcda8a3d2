/* SPDX-License-Identifier: GPL-2.0-only */
/* Helpers that the commands which read, apply or save a profile share. */

#ifndef RASTERCTL_PROFILE_ACTION_H
#define RASTERCTL_PROFILE_ACTION_H

#include "commands/commands.h"
#include "settings/apply.h"

#define WATCH_IS_MISSING \
	"'rasterctl watch' is not running, so the settings do not follow the signal"

/**
 * struct profile_action - what act_on_profiles() is to do
 * @file: the profile that the user has named, or NULL for each monitor's own
 * @connector: the video output that the user has named, or NULL
 * @lock: take the monitor's lock first, because @act changes the chips
 * @required: fail if no monitor has a profile
 * @act: called for each profile, with the profile read and the chips open
 * @data: passed to @act
 */
struct profile_action {
	const char *file;
	const char *connector;
	bool lock;
	bool required;
	int (*act)(struct engine *engine, void *data);
	void *data;
};

int select_unambiguous_chips(struct chip_list *chips, const struct options *options);
int parse_mode_argument(const char *word, struct profile_selector *selector);
int open_and_begin(struct engine *engine, bool lock);
int act_on_profiles(struct chip_list *chips, const struct profile_action *action);
int note_unapplied_settings(const struct engine *engine, bool service);
void note_service_values(const struct engine *engine);
int write_and_count(struct engine *engine, int (*write)(struct engine *engine, bool service),
		    bool service, unsigned int *changed);
void report_changed(const char *done, unsigned int changed);

#endif
