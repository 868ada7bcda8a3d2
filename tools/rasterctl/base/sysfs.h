/* SPDX-License-Identifier: GPL-2.0-only */
/* Helpers for small files, such as those in sysfs. */

#ifndef RASTERCTL_SYSFS_H
#define RASTERCTL_SYSFS_H

#include <poll.h>
#include <stdbool.h>
#include <stddef.h>

#include "base/macros.h"

#define BOOT_ID_SIZE	40

/* Reads a file's first line, without the newline. On failure returns false and sets errno. */
__printf(3, 4) bool read_first_line(char *buf, size_t size, const char *path, ...);
bool write_small_file(const char *dir, const char *file, const char *text);
/* Reads the kernel's random ID for this boot. @id is empty if it cannot be read. */
void read_boot_id(char id[BOOT_ID_SIZE]);
/* Returns the first path that matches the pattern, which the caller frees; or NULL if none does. */
__printf(1, 2) char *glob_first_path(const char *pattern, ...);

void sysfs_subscribe(struct pollfd *fd, const char *dir, const char *file);
bool sysfs_handle_poll(struct pollfd *fd);
void sysfs_unsubscribe(struct pollfd *fd);

#endif
