// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/replace.h"
#include "base/report.h"
#include "base/text.h"

#define MAX_LINKS	16

static char *parent_of(const char *path)
{
	char *copy = format("%s", path), *parent = format("%s", dirname(copy));

	free(copy);

	return parent;
}

static const char *name_of(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

static bool is_shared(const char *path)
{
	char *parent = parent_of(path);
	struct stat ours, its;
	bool shared = !strcmp(parent, PROFILE_DIR) ||
		      (!stat(PROFILE_DIR, &ours) && !stat(parent, &its) &&
		       ours.st_dev == its.st_dev && ours.st_ino == its.st_ino);

	free(parent);

	return shared;
}

/* Another user's link in PROFILE_DIR must not steer a write to where that user cannot. */
static bool is_trusted(const char *link, const struct stat *info)
{
	struct stat target;

	return !info->st_uid || info->st_uid == geteuid() || !is_shared(link) ||
	       (!stat(link, &target) && target.st_uid == info->st_uid);
}

/* Unlike realpath(), this also finds a target that does not exist yet. */
static int follow_links(struct locked_file *file)
{
	for (int links = 0; links < MAX_LINKS; links++) {
		char text[PATH_MAX] = "", *parent;

		file->exists = !lstat(file->target, &file->old);
		if (!file->exists || !S_ISLNK(file->old.st_mode))
			return 0;
		if (!is_trusted(file->target, &file->old))
			return fail("%s is another user's link to a file that is not theirs",
				    file->target);
		if (readlink(file->target, text, sizeof(text) - 1) < 0)
			return fail("%s: %s", file->target, strerror(errno));

		parent = parent_of(file->target);
		free(file->target);
		file->target = text[0] == '/' ? format("%s", text) : format("%s/%s", parent, text);
		free(parent);
	}

	return fail("%s: %s", file->path, strerror(ELOOP));
}

int file_lock(struct locked_file *file, const char *path)
{
	char *parent;

	*file = (struct locked_file){ path, format("%s", path), -1, is_shared(path) };

	if (file->shared && !mkdir(PROFILE_DIR, 0755))
		chmod(PROFILE_DIR, 0755);
	if (follow_links(file))
		return FAILED;

	parent = parent_of(file->target);
	file->dir = open(parent, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	free(parent);
	if (file->dir < 0 || flock(file->dir, LOCK_EX))
		return fail("cannot write %s: %s", path, strerror(errno));

	/* Again, since another writer may have had the lock. */
	file->exists = !fstatat(file->dir, name_of(file->target), &file->old, AT_SYMLINK_NOFOLLOW);
	if (file->exists && !S_ISREG(file->old.st_mode))
		return fail("%s is not a regular file; use - for standard output", path);

	return 0;
}

void file_unlock(struct locked_file *file)
{
	if (file->dir >= 0)
		close(file->dir);
	free(file->target);
}

static void set_access(const struct locked_file *file, int fd)
{
	const struct stat *old = &file->old;

	/* Only root may keep another user's ownership; the group may do without. */
	if (file->exists && fchown(fd, old->st_uid, old->st_gid) && fchown(fd, -1, old->st_gid))
		errno = 0;

	/* Whatever the umask, the service and the group must be able to read these. */
	if (file->exists)
		fchmod(fd, (old->st_mode & 0777) | (file->shared ? 0044 : 0));
	else if (file->shared)
		fchmod(fd, 0664);
}

/* Returns 0 or an errno. */
static int write_durably(const struct locked_file *file, const char *name, const char *bytes,
			 size_t size)
{
	int fd, error = 0;
	FILE *stream;

	unlinkat(file->dir, name, 0);
	fd = openat(file->dir, name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
	if (fd < 0)
		return errno;

	set_access(file, fd);
	stream = checked(fdopen(fd, "w"));
	if (fwrite(bytes, 1, size, stream) != size || fflush(stream) || fsync(fd))
		error = errno ?: EIO;
	if (fclose(stream) && !error)
		error = errno;

	return error;
}

/* Returns the file's bytes, to be freed, or NULL and errno. */
static char *read_old(const struct locked_file *file, size_t *size)
{
	int fd = openat(file->dir, name_of(file->target), O_RDONLY | O_NOFOLLOW | O_CLOEXEC);
	FILE *stream = fd < 0 ? NULL : checked(fdopen(fd, "r"));
	char *bytes;

	if (!stream)
		return NULL;

	bytes = checked(malloc(TEXT_MAX_SIZE));
	*size = fread(bytes, 1, TEXT_MAX_SIZE, stream);
	if (ferror(stream)) {
		free(bytes);
		bytes = NULL;
	}
	fclose(stream);

	return bytes;
}

/*
 * Both files are on the disk before either takes its name. The directory is locked,
 * so fixed temporary names will do, and kills leave no more than these.
 */
static int swap_in(const struct locked_file *file, const char *text, const char *old, size_t size)
{
	const char *name = name_of(file->target);
	char *fresh = format(".%s.%s", name, file->revision ? "rev" : "new");
	char *copy = format(".%s.old", name), *backup = format("%s.bak", name);
	int dir = file->dir, error;

	error = write_durably(file, fresh, text, strlen(text));
	if (!error && old)
		error = write_durably(file, copy, old, size);
	if (!error && ((old && renameat(dir, copy, dir, backup)) ||
		       renameat(dir, fresh, dir, name) || fsync(dir)))
		error = errno;

	unlinkat(dir, fresh, 0);
	unlinkat(dir, copy, 0);
	free(fresh);
	free(copy);
	free(backup);

	return error;
}

/* A file that holds @text already is left alone. With @backup the old one becomes FILE.bak. */
int file_replace(const struct locked_file *file, const char *text, bool backup)
{
	bool hidden = file->shared && (file->old.st_mode & 0044) != 0044;
	size_t size = 0;
	char *old = file->exists ? read_old(file, &size) : NULL;
	bool same = old && size == strlen(text) && !memcmp(old, text, size);
	int error = 0;

	if (file->exists && !old && backup)
		error = errno ?: EIO;
	else if (strlen(text) > TEXT_MAX_SIZE)
		error = EFBIG;
	else if (!same || hidden)
		error = swap_in(file, text, backup && !same ? old : NULL, size);
	free(old);

	return error ? fail("cannot write %s: %s", file->path, strerror(error)) : 0;
}

/* For a file that does not depend on what it held */
int file_write(const char *path, const char *text)
{
	struct locked_file file;
	int ret = file_lock(&file, path) ?: file_replace(&file, text, false);

	file_unlock(&file);

	return ret;
}
