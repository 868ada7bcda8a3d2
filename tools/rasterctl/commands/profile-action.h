/* SPDX-License-Identifier: GPL-2.0-only */
/* What the commands that read a profile have in common. */

#ifndef RASTERCTL_PROFILE_ACTION_H
#define RASTERCTL_PROFILE_ACTION_H

#include "settings/context.h"

/* @lock: @act changes the chips. @needed: it is a failure that no monitor has a profile. */
struct profile_action {
	const char *file;
	const char *connector;
	bool lock;
	bool needed;
	int (*act)(struct monitor_context *context, void *data);
	void *data;
};

int act_on_profiles(struct chip_list *chips, const struct profile_action *action);
int note_unapplied_settings(const struct monitor_context *context, bool service);
void note_service_values(const struct monitor_context *context);
int commit_and_count(struct monitor_context *context, const struct change *change,
		     unsigned int *changed);
void report_changed(const char *done, unsigned int changed);

#endif
