/* SPDX-License-Identifier: GPL-2.0-only */
/* Replacing a file so that no crash, full disk or second writer spoils it. */

#ifndef RASTERCTL_REPLACE_H
#define RASTERCTL_REPLACE_H

#include <stddef.h>

#include "base/location.h"

#define BACKUP_SUFFIX	".bak"
#define LOCK_WAIT_MS	5000

/**
 * struct locked_file - a file that nobody else is replacing
 * @path: as the caller named it
 * @location: where its symbolic links lead
 * @lock: the open lock file beside it, or -1
 * @bytes: what it held when it was locked; NULL if it did not exist
 * @size: of @bytes
 * @old: its properties then
 */
struct locked_file {
	const char *path;
	struct location location;
	int lock;
	char *bytes;
	size_t size;
	struct stat old;
};

/* Call file_unlock() afterwards, whatever the result. */
int file_lock(struct locked_file *file, const char *path, int wait_ms);
int file_replace(struct locked_file *file, const char *text, bool backup);
void file_unlock(struct locked_file *file);

int file_write(const char *path, const char *text, bool backup);
int file_read_backup(const char *path, char **backup_path, char **text);

#endif
