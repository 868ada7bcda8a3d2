// SPDX-License-Identifier: GPL-2.0-only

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
/* The links of several users were followed, so no file is theirs. */
#define SEVERAL_OWNERS	((uid_t)-1)

/* For a system on which no package has made it. Does nothing if it exists. */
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

static bool is_shared(int dir)
{
	struct stat its, ours;

	return !fstat(dir, &its) && ((!stat(PROFILE_DIR, &ours) && same_file(&its, &ours)) ||
				     (!stat(STATE_DIR, &ours) && same_file(&its, &ours)));
}

/* Reads the link and its owner from one open file. Returns false if there is no link. */
static bool read_link(const struct location *location, char text[PATH_MAX], uid_t *owner)
{
	int fd = openat(location->dir, location->name, O_PATH | O_NOFOLLOW | O_CLOEXEC);
	struct stat info;
	ssize_t len = -1;

	if (fd < 0)
		return false;

	if (!fstat(fd, &info) && S_ISLNK(info.st_mode))
		len = readlinkat(fd, "", text, PATH_MAX - 1);
	close(fd);
	if (len < 0)
		return false;

	text[len] = '\0';
	*owner = info.st_uid;

	return true;
}

/* Opens the directory of @location->target, and returns its path, to be freed. */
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

/* Returns 0 or an errno. Call location_free() afterwards, whatever the result. */
int location_find(struct location *location, const char *path)
{
	*location = (struct location){ xasprintf("%s", path), .dir = -1 };

	for (int links = 0; ; links++) {
		char text[PATH_MAX], *parent = open_parent(location);
		int error = location->dir < 0 ? errno : links == MAX_LINKS ? ELOOP : 0;
		uid_t owner;

		location->shared |= !error && is_shared(location->dir);
		if (error || !read_link(location, text, &owner)) {
			free(parent);
			return error;
		}

		if (location->shared && owner && owner != geteuid() &&
		    owner != location->link_owner)
			location->link_owner = location->link_owner ? SEVERAL_OWNERS : owner;

		free(location->target);
		location->target = text[0] == '/' ? xasprintf("%s", text) :
						    xasprintf("%s/%s", parent, text);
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

static int check_file(const struct location *location, const char *path, const struct stat *info)
{
	if (!S_ISREG(info->st_mode))
		return fail("%s is not a regular file", path);
	if (!location->shared || geteuid())
		return 0;

	if (location->link_owner && info->st_uid != location->link_owner)
		return fail("%s is another user's link to a file that is not theirs", path);
	/* Without fs.protected_hardlinks, anyone can make one. */
	if (info->st_nlink > 1 && !(info->st_mode & 0004))
		return fail("%s is a hard link to a private file", path);

	return 0;
}

/*
 * Opens the file for reading, and fills in @info from what was opened. Returns the descriptor,
 * or -1 after fail(), with an errno of ENOENT only if there is no file. @path is for messages.
 */
int location_open(const struct location *location, const char *path, struct stat *info)
{
	int fd, error = EINVAL;

	/* Checked before as well, since merely opening a device can have an effect. */
	if (fstatat(location->dir, location->name, info, AT_SYMLINK_NOFOLLOW))
		goto system_error;
	if (check_file(location, path, info))
		goto out;

	fd = openat(location->dir, location->name,
		    O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	if (fd < 0)
		goto system_error;
	if (!fstat(fd, info) && !check_file(location, path, info))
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
 * Another user's link must not steer a write to where that user cannot write. A replacement
 * makes files beside the target, so the directory counts as well as the file.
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
	if (fstat(location->dir, &dir) || (dir.st_uid != owner && !is_shared(location->dir)))
		return fail("%s is another user's link into a directory that is not theirs", path);

	return 0;
}
