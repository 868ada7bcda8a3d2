/* SPDX-License-Identifier: GPL-2.0-only */
/* Helpers that the commands which read, apply or save a profile share. */

#ifndef RASTERCTL_PROFILE_ACTION_H
#define RASTERCTL_PROFILE_ACTION_H

#include "commands/commands.h"
#include "settings/context.h"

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
	int (*act)(struct monitor_context *context, void *data);
	void *data;
};

int select_unambiguous_chips(struct chip_list *chips, const struct options *options);
int act_on_profiles(struct chip_list *chips, const struct profile_action *action);
int note_unapplied_settings(const struct monitor_context *context, bool service);
void note_service_values(const struct monitor_context *context);
int commit_and_count(struct monitor_context *context, const struct change *change,
		     unsigned int *changed);
void report_changed(const char *done, unsigned int changed);

#endif
