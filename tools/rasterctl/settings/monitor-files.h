/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Finds the files in PROFILE_DIR that belong to a monitor. The "own profile" of a monitor is the
 * one found here, which every command uses unless the user names another file.
 */

#ifndef RASTERCTL_MONITOR_FILES_H
#define RASTERCTL_MONITOR_FILES_H

#include <stdbool.h>

#define MONITOR_FILE_SUFFIX	".monitor"

/**
 * struct monitor_files - a monitor's files in PROFILE_DIR, which need not exist yet
 * @profile: the path of the profile, NAME.ini
 * @factory: the path of the profile's factory copy
 * @connector: the DRM connector that NAME.monitor gives, or NULL
 * @bound: NAME.monitor already gives the monitor's place, or the monitor has no place to give
 */
struct monitor_files {
	char *profile;
	char *factory;
	char *connector;
	bool bound;
};

void monitor_files_find(const char *monitor_name, struct monitor_files *files);
int monitor_files_save_place(const char *monitor_name, const struct monitor_files *files,
			     const char *connector);
void monitor_files_free(struct monitor_files *files);

#endif
