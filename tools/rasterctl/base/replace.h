/* SPDX-License-Identifier: GPL-2.0-only */
/* Replaces a file in such a way that a crash, a full disk or a second writer cannot corrupt it. */

#ifndef RASTERCTL_REPLACE_H
#define RASTERCTL_REPLACE_H

#include <stddef.h>

#include "base/location.h"

#define BACKUP_SUFFIX	".bak"
#define LOCK_WAIT_MS	5000

/**
 * struct locked_file - a file that is locked against other writers
 * @path: the path as the caller gave it
 * @location: where the path's symbolic links lead
 * @lock: the descriptor of the lock file, or -1
 * @bytes: the file's contents; NULL if it does not exist
 * @size: the number of @bytes
 * @old: the file's stat() data when it was locked
 */
struct locked_file {
	const char *path;
	struct location location;
	int lock;
	char *bytes;
	size_t size;
	struct stat old;
};

/* Call file_unlock() after file_lock(), even if that failed. */
int file_lock(struct locked_file *file, const char *path, int wait_ms);
int file_replace(struct locked_file *file, const char *text, bool backup);
void file_remove(struct locked_file *file);
void file_unlock(struct locked_file *file);

int file_write(const char *path, const char *text, bool backup);
int file_read_backup(const char *path, char **backup_path, char **text);

#endif
