/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Replaces a monitor's own profile with a backup, the factory copy or another file, and loads it.
 * This is what "rasterctl restore" does.
 */

#ifndef RASTERCTL_RESTORE_H
#define RASTERCTL_RESTORE_H

#include "settings/engine.h"

/**
 * struct profile_source - a file to restore from
 * @text: the file's text, so that it can be restored as it was written
 * @profile: the result of parsing @text
 */
struct profile_source {
	char *text;
	struct profile *profile;
};

/*
 * These two succeed and leave @source empty if the copy does not exist. Call profile_source_free()
 * whatever they return.
 */
int profile_source_read_backup(struct profile_source *source, const struct engine *engine);
int profile_source_read_factory(struct profile_source *source, const struct engine *engine);

int profile_source_read(struct profile_source *source, const char *path,
			const struct chip_list *chips);
void profile_source_free(struct profile_source *source);

int restore_profile(struct engine *engine, const struct profile_source *source,
		    unsigned int other_kinds, bool *replaced);

#endif
