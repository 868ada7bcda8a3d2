// SPDX-License-Identifier: GPL-2.0-only
/* watch */

#include "base/report.h"
#include "commands/commands.h"
#include "profile/parse.h"
#include "settings/watcher.h"

/* Chips and profiles may turn up later, but a file that was named must be good for one monitor. */
static int check_profile(const struct options *options, struct chips *chips)
{
	struct profile *profile;

	if (!chips_select(chips, options->devices) && chips_unambiguous(chips))
		return MISUSED;

	profile = profile_read(options->profile);
	if (!profile)
		return FAILED;

	profile_free(profile);

	return 0;
}

int cmd_watch(const struct options *options, struct chips *chips)
{
	int ret = options->profile ? check_profile(options, chips) : 0;

	return ret ?: watcher_run(chips, options->devices, options->profile, options->connector);
}
