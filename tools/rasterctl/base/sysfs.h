/* SPDX-License-Identifier: GPL-2.0-only */
/* Small files, such as those of sysfs. */

#ifndef RASTERCTL_SYSFS_H
#define RASTERCTL_SYSFS_H

#include <stdbool.h>
#include <stddef.h>

#include "base/macros.h"

#define BOOT_ID_SIZE	40

/* The first line of a small file, without its end; false and errno on failure */
__printf(3, 4) bool read_first_line(char *buf, size_t size, const char *path, ...);
bool write_small_file(const char *dir, const char *file, const char *text);
/* What tells this boot from others; empty if it cannot be read */
void read_boot_id(char id[BOOT_ID_SIZE]);
/* The first path that a pattern matches, to be freed; or NULL */
__printf(1, 2) char *glob_first_path(const char *pattern, ...);

#endif
