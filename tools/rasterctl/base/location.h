/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Finds and opens a file without trusting the two shared directories. Every member of the group
 * video may put anything there, such as a link to a file of root's, and swap it at any moment.
 */

#ifndef RASTERCTL_LOCATION_H
#define RASTERCTL_LOCATION_H

#include <stdbool.h>
#include <sys/stat.h>

/* The shared directories: for the monitors' own profiles, and for what lasts until the next boot */
#define PROFILE_DIR	"/var/lib/raster"
#define STATE_DIR	"/run/raster"
#define SHARED_GROUP	"video"

/**
 * struct location - where a path's symbolic links lead; the file itself need not exist
 * @target: that path, for messages only
 * @name: its last part
 * @dir: its directory, opened with O_PATH; or -1
 * @shared: the way there led through a shared directory
 * @link_owner: the other user whose link was followed from there on, or 0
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
