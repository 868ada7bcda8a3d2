/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Finds and opens a file without trusting the two shared directories. Any member of the group video
 * can put anything there, such as a link to one of root's files, and swap it at any time.
 */

#ifndef RASTERCTL_LOCATION_H
#define RASTERCTL_LOCATION_H

#include <stdbool.h>
#include <sys/stat.h>

/* The shared directories: one for the monitors' profiles, one for state that a reboot clears */
#ifndef PROFILE_DIR
#define PROFILE_DIR	"/var/lib/raster"
#endif
#define STATE_DIR	"/run/raster"
#define SHARED_GROUP	"video"

/**
 * struct location - where a path's symbolic links lead; the file itself need not exist
 * @target: the path at the end of the links, for messages only
 * @name: the last component of @target
 * @dir: the directory of @target, opened with O_PATH; or -1
 * @shared: the path, or a link on the way, is in a shared directory
 * @link_owner: the other user whose link was followed in or after a shared directory, or 0
 */
struct location {
	char *target;
	const char *name;
	int dir;
	bool shared;
	uid_t link_owner;
};

void shared_dir_create(const char *dir);

int location_find(struct location *location, const char *path);
int location_open(const struct location *location, const char *path, struct stat *info);
int location_check_write(const struct location *location, const char *path);
void location_free(struct location *location);

#endif
