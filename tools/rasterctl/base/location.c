// SPDX-License-Identifier: GPL-2.0-only
/* Follows symbolic links one at a time, and refuses files that another user may have planted. */

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/location.h"
#include "base/report.h"

#define MAX_LINKS	16
/* The link_owner after links of several users were followed. It matches no file's owner. */
#define SEVERAL_OWNERS	((uid_t)-1)

/* Creates a shared directory if it is missing, as on a system without Raster's package. */
void shared_dir_create(const char *dir)
{
	const struct group *group;

	if (mkdir(dir, 0755))
		return;

	group = getgrnam(SHARED_GROUP);
	chmod(dir, group && !chown(dir, -1, group->gr_gid) ? 02775 : 0755);
}

static bool same_file(const struct stat *a, const struct stat *b)
{
	return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool is_shared_dir(int dir)
{
	struct stat info, shared;

	return !fstat(dir, &info) && ((!stat(PROFILE_DIR, &shared) && same_file(&info, &shared)) ||
				      (!stat(STATE_DIR, &shared) && same_file(&info, &shared)));
}

/*
 * Reads the target and the owner of the symbolic link at @location. Both come from one open
 * descriptor, so the link cannot be swapped in between. Returns false if there is no link.
 */
static bool read_link(const struct location *location, char link_text[PATH_MAX], uid_t *owner)
{
	int fd = openat(location->dir, location->name, O_PATH | O_NOFOLLOW | O_CLOEXEC);
	struct stat info;
	ssize_t len = -1;

	if (fd < 0)
		return false;

	if (!fstat(fd, &info) && S_ISLNK(info.st_mode))
		len = readlinkat(fd, "", link_text, PATH_MAX - 1);
	close(fd);
	if (len < 0)
		return false;

	link_text[len] = '\0';
	*owner = info.st_uid;

	return true;
}

/* Opens the directory of @location->target. Returns its path, which the caller frees. */
static char *open_parent(struct location *location)
{
	char *copy = xasprintf("%s", location->target), *parent = xasprintf("%s", dirname(copy));
	const char *slash = strrchr(location->target, '/');

	free(copy);
	if (location->dir >= 0)
		close(location->dir);

	location->name = slash ? slash + 1 : location->target;
	location->dir = open(parent, O_PATH | O_DIRECTORY | O_CLOEXEC);

	return parent;
}

/*
 * Follows the symbolic links from @path, and records in @location where they lead. Returns 0 or an
 * errno. Call location_free() afterwards, whatever the result.
 */
int location_find(struct location *location, const char *path)
{
	*location = (struct location){ xasprintf("%s", path), .dir = -1 };

	for (int links = 0; ; links++) {
		char link_text[PATH_MAX], *parent = open_parent(location);
		int error = 0;
		uid_t owner;

		if (location->dir < 0)
			error = errno;
		else if (links == MAX_LINKS)
			error = ELOOP;
		else if (is_shared_dir(location->dir))
			location->shared = true;

		if (error || !read_link(location, link_text, &owner)) {
			free(parent);
			return error;
		}

		/* Links that belong to root or to the current user are trusted. */
		if (location->shared && owner && owner != geteuid() &&
		    owner != location->link_owner)
			location->link_owner = location->link_owner ? SEVERAL_OWNERS : owner;

		free(location->target);
		if (link_text[0] == '/')
			location->target = xasprintf("%s", link_text);
		else
			location->target = xasprintf("%s/%s", parent, link_text);
		free(parent);
	}
}

void location_free(struct location *location)
{
	if (location->dir >= 0)
		close(location->dir);
	free(location->target);
	*location = (struct location){ .dir = -1 };
}

/*
 * Fails unless @info describes a regular file. For root it also fails if another user may have
 * linked the file into a shared directory in order to have root read it.
 */
static int check_read(const struct location *location, const char *path, const struct stat *info)
{
	if (!S_ISREG(info->st_mode))
		return fail("%s is not a regular file", path);
	if (!location->shared || geteuid())
		return 0;

	if (location->link_owner && info->st_uid != location->link_owner)
		return fail("%s is another user's link to a file that is not theirs", path);
	/* Without fs.protected_hardlinks, anyone can make a hard link to any file. */
	if (info->st_nlink > 1 && !(info->st_mode & 0004))
		return fail("%s is a hard link to a private file", path);

	return 0;
}

/*
 * Opens the file for reading, and fills in @info from the open file. Returns the descriptor, or
 * calls fail() and returns -1. In that case errno is ENOENT only if the file does not exist. @path
 * is the name to use in messages.
 */
int location_open(const struct location *location, const char *path, struct stat *info)
{
	int fd, error = EINVAL;

	/* Check before opening as well as after, since opening a device can have side effects. */
	if (fstatat(location->dir, location->name, info, AT_SYMLINK_NOFOLLOW))
		goto system_error;
	if (check_read(location, path, info))
		goto out;

	fd = openat(location->dir, location->name,
		    O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	if (fd < 0)
		goto system_error;
	if (!fstat(fd, info) && !check_read(location, path, info))
		return fd;

	close(fd);
	goto out;

system_error:
	error = errno;
	fail("%s: %s", path, strerror(error));
out:
	errno = error;

	return -1;
}

/*
 * Fails if another user's link would redirect a write to a place where that user cannot write.
 * Replacing a file creates temporary files next to it, so this checks the directory too.
 */
int location_check_write(const struct location *location, const char *path)
{
	uid_t owner = location->link_owner;
	struct stat file, dir;

	if (!owner)
		return 0;

	if (fstatat(location->dir, location->name, &file, AT_SYMLINK_NOFOLLOW) ||
	    file.st_uid != owner)
		return fail("%s is another user's link to a file that is not theirs", path);
	if (fstat(location->dir, &dir) || (dir.st_uid != owner && !is_shared_dir(location->dir)))
		return fail("%s is another user's link into a directory that is not theirs", path);

	return 0;
}
