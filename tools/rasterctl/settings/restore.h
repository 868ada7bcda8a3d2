/* SPDX-License-Identifier: GPL-2.0-only */
/* Makes a copy of a profile the monitor's own again. */

#ifndef RASTERCTL_RESTORE_H
#define RASTERCTL_RESTORE_H

#include "settings/context.h"

/* @text is the file's, as it was written, and @profile what that holds. */
struct profile_source {
	char *text;
	struct profile *profile;
};

/* These leave @source empty if there is no such copy. Free it whatever they return. */
int profile_source_read_backup(struct profile_source *source,
			       const struct monitor_context *context);
int profile_source_read_factory(struct profile_source *source,
				const struct monitor_context *context);

int profile_source_read(struct profile_source *source, const char *path);
void profile_source_free(struct profile_source *source);

int restore_profile(struct monitor_context *context, const struct profile_source *source,
		    unsigned int other_kinds, bool *replaced, struct plan *plan);

#endif
