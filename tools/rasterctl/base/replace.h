/* SPDX-License-Identifier: GPL-2.0-only */
/* Replacing a file so that no crash, full disk or second writer spoils it. */

#ifndef RASTERCTL_REPLACE_H
#define RASTERCTL_REPLACE_H

#include <stdbool.h>
#include <sys/stat.h>

/* Where the monitors' own profiles are. Others may write there, and the service reads. */
#define PROFILE_DIR	"/var/lib/raster"

/**
 * struct locked_file - a file that nobody else is replacing
 * @path: as the caller named it
 * @target: where its symbolic links lead
 * @dir: the directory of @target, locked
 * @shared: @path is in PROFILE_DIR
 * @exists: there is a regular file
 * @revision: for the caller to set: watch is to take the change for an edit, not a save
 * @old: its properties
 */
struct locked_file {
	const char *path;
	char *target;
	int dir;
	bool shared;
	bool exists;
	bool revision;
	struct stat old;
};

/* Call file_unlock() afterwards, whatever the result. */
int file_lock(struct locked_file *file, const char *path);
int file_replace(const struct locked_file *file, const char *text, bool backup);
void file_unlock(struct locked_file *file);

int file_write(const char *path, const char *text);

#endif
