/* SPDX-License-Identifier: GPL-2.0-only */
/* Which profile and which connector are a monitor's own. */

#ifndef RASTERCTL_MONITOR_FILES_H
#define RASTERCTL_MONITOR_FILES_H

#include <stdbool.h>

#define MONITOR_FILE_SUFFIX	".monitor"

/**
 * struct monitor_files - a monitor's own files in PROFILE_DIR, which need not exist yet
 * @profile: the path of its profile
 * @factory: that of its factory copy
 * @connector: the one on record, or NULL
 * @bound: its place is on record
 */
struct monitor_files {
	char *profile;
	char *factory;
	char *connector;
	bool bound;
};

void monitor_files_find(const char *monitor_name, struct monitor_files *files);
int monitor_files_bind(const char *monitor_name, const struct monitor_files *files,
		       const char *connector);
void monitor_files_free(struct monitor_files *files);

#endif
