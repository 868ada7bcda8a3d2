// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "report.h"
#include "store.h"
#include "text.h"

/* Returns 0 or an errno. @old is the file that this one will replace, or NULL. */
static int write_durably(int fd, const struct profile *profile, const struct stat *old)
{
	FILE *file = checked(fdopen(fd, "w"));
	int error = 0;

	/* Only root may keep another user's ownership; the group may do without. */
	if (old && fchown(fd, old->st_uid, old->st_gid) && fchown(fd, -1, old->st_gid))
		errno = 0;
	if (old)
		fchmod(fd, old->st_mode & 0777);

	profile_print(profile, file, true);
	if (fflush(file) || ferror(file) || fsync(fd))
		error = errno ?: EIO;
	else if (ftell(file) > TEXT_MAX_SIZE || profile->count > PROFILE_MAX_SECTIONS)
		error = EFBIG;
	if (fclose(file) && !error)
		error = errno;

	return error;
}

/* The directory is locked, so one temporary name will do, and a kill leaves at most one. */
static int replace(int dir, const char *name, const struct profile *profile,
		   const struct stat *old)
{
	char *temporary = format(".%s.new", name);
	int fd, error;

	unlinkat(dir, temporary, 0);
	fd = openat(dir, temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
	error = fd < 0 ? errno : write_durably(fd, profile, old);
	if (!error && (renameat(dir, temporary, dir, name) || fsync(dir)))
		error = errno;

	if (error)
		unlinkat(dir, temporary, 0);
	free(temporary);

	return error ? fail("cannot write %s: %s", profile->path, strerror(error)) : 0;
}

static int edit_locked(int dir, const char *name, const char *path,
		       int (*edit)(struct profile *profile, void *data), void *data)
{
	struct profile *profile;
	struct stat old;
	bool exists = !stat(path, &old);
	int ret;

	if (exists && !S_ISREG(old.st_mode))
		return fail("%s is not a regular file; use - for standard output", path);

	profile = exists ? profile_read(path) : profile_new(path);
	if (!profile)
		return fail("%s (the file is left as it is)", last_failure());

	ret = edit(profile, data) ?: replace(dir, name, profile, exists ? &old : NULL);
	profile_free(profile);

	return ret;
}

/* Reads the profile at @path, or starts one; lets @edit change it; writes it back. */
int store_edit(const char *path, int (*edit)(struct profile *profile, void *data), void *data)
{
	/* Others may write in PROFILE_DIR, so a link there must not steer root's writes. */
	bool shared = !strncmp(path, PROFILE_DIR "/", strlen(PROFILE_DIR "/"));
	char *target = (shared ? NULL : realpath(path, NULL)) ?: format("%s", path);
	char *parent = format("%s", target);
	int dir, ret;

	if (shared && mkdir(PROFILE_DIR, 0755) && errno != EEXIST)
		dir = -1;
	else
		dir = open(dirname(parent), O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (dir < 0 || flock(dir, LOCK_EX))
		ret = fail("cannot write %s: %s", path, strerror(errno));
	else
		ret = edit_locked(dir, basename(target), path, edit, data);

	if (dir >= 0)
		close(dir);
	free(parent);
	free(target);

	return ret;
}
