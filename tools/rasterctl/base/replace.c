// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/events.h"
#include "base/replace.h"
#include "base/report.h"
#include "base/text.h"

#define LOCK_RETRY_US	5000

/* The name of a hidden file beside @file, to be freed */
static char *name_beside(const struct locked_file *file, const char *ending)
{
	return xasprintf(".%s.%s", file->location.name, ending);
}

/*
 * One try. The lock is a file that only the owner and the group can open, since anyone may lock
 * a directory. Returns 0 or an errno, and leaves @file->lock at -1 if another has the lock.
 */
static int try_lock(struct locked_file *file, const char *name)
{
	const int flags = O_RDWR | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC;
	int dir = file->location.dir, fd = openat(dir, name, flags | O_CREAT | O_EXCL, 0600);
	struct stat held, named;

	if (fd >= 0)
		fchmod(fd, 0660);
	else if (errno == EEXIST)
		fd = openat(dir, name, flags);
	else
		return errno;

	/* The last holder has removed its file, and the next one may have made another. */
	if (fd >= 0 && !flock(fd, LOCK_EX | LOCK_NB) && !fstat(fd, &held) &&
	    !fstatat(dir, name, &named, AT_SYMLINK_NOFOLLOW) && held.st_ino == named.st_ino) {
		file->lock = fd;
		return 0;
	}

	if (fd >= 0)
		close(fd);

	return 0;
}

static int take_lock(struct locked_file *file, int wait_ms)
{
	long long deadline = now_ms() + wait_ms;
	char *name = name_beside(file, "lock");
	int error, ret = 0;

	while (!(error = try_lock(file, name)) && file->lock < 0 && now_ms() < deadline)
		usleep(LOCK_RETRY_US);

	if (error)
		ret = fail("cannot write %s: %s", file->path, strerror(error));
	else if (file->lock < 0)
		ret = fail("cannot write %s: another program does not give up the lock %s beside it",
			   file->path, name);
	free(name);

	return ret;
}

static int read_old(struct locked_file *file)
{
	int fd = location_open(&file->location, file->path, &file->old);
	FILE *stream;

	if (fd < 0)
		return errno == ENOENT ? 0 : FAILED;

	stream = check_alloc(fdopen(fd, "r"));
	file->bytes = text_read_stream(stream, file->path, "one of rasterctl's", &file->size);
	fclose(stream);

	return file->bytes ? 0 : FAILED;
}

static bool is_in(const char *path, const char *dir)
{
	return !strncmp(path, dir, strlen(dir)) && path[strlen(dir)] == '/';
}

/* Locks @path against other writers, and reads what it holds. */
int file_lock(struct locked_file *file, const char *path, int wait_ms)
{
	int error;

	*file = (struct locked_file){ path, .lock = -1 };

	if (is_in(path, PROFILE_DIR))
		shared_dir_create(PROFILE_DIR);
	if (is_in(path, STATE_DIR))
		shared_dir_create(STATE_DIR);

	error = location_find(&file->location, path);
	if (error)
		return fail("cannot write %s: %s", path, strerror(error));

	return location_check_write(&file->location, path) ?: take_lock(file, wait_ms) ?:
	       read_old(file);
}

void file_unlock(struct locked_file *file)
{
	if (file->lock >= 0) {
		char *name = name_beside(file, "lock");

		unlinkat(file->location.dir, name, 0);
		close(file->lock);
		free(name);
	}

	location_free(&file->location);
	free(file->bytes);
	file->bytes = NULL;
	file->lock = -1;
}

static void set_access(const struct locked_file *file, int fd)
{
	const struct stat *old = &file->old;
	bool shared = file->location.shared;

	/* Only root may keep another user's ownership; the group may do without. */
	if (file->bytes && fchown(fd, old->st_uid, old->st_gid) && fchown(fd, -1, old->st_gid))
		errno = 0;

	/* Whatever the umask, the service and the group must be able to read these. */
	if (file->bytes)
		fchmod(fd, (old->st_mode & 0777) | (shared ? 0044 : 0));
	else if (shared)
		fchmod(fd, 0664);
}

/* Returns 0 or an errno. */
static int write_durably(const struct locked_file *file, const char *name, const char *bytes,
			 size_t size)
{
	int dir = file->location.dir, fd, error = 0;
	FILE *stream;

	unlinkat(dir, name, 0);
	fd = openat(dir, name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
	if (fd < 0)
		return errno;

	set_access(file, fd);
	stream = check_alloc(fdopen(fd, "w"));
	if (fwrite(bytes, 1, size, stream) != size || fflush(stream) || fsync(fd))
		error = errno ?: EIO;
	if (fclose(stream) && !error)
		error = errno;

	return error;
}

/*
 * Both files are on the disk before either takes its name. The file is locked,
 * so fixed temporary names will do, and kills leave no more than these.
 */
static int swap_in(const struct locked_file *file, const char *text, bool backup)
{
	int dir = openat(file->location.dir, ".", O_RDONLY | O_CLOEXEC), error;
	const char *name = file->location.name;
	char *fresh, *copy, *backup_name;

	if (dir < 0)
		return errno;

	fresh = name_beside(file, "new");
	copy = name_beside(file, "old");
	backup_name = xasprintf("%s" BACKUP_SUFFIX, name);

	error = write_durably(file, fresh, text, strlen(text));
	if (!error && backup)
		error = write_durably(file, copy, file->bytes, file->size);
	if (!error && ((backup && renameat(dir, copy, dir, backup_name)) ||
		       renameat(dir, fresh, dir, name) || fsync(dir)))
		error = errno;

	unlinkat(dir, fresh, 0);
	unlinkat(dir, copy, 0);
	close(dir);
	free(fresh);
	free(copy);
	free(backup_name);

	return error;
}

/* A file that holds @text already is left alone. With @backup the old one becomes FILE.bak. */
int file_replace(struct locked_file *file, const char *text, bool backup)
{
	bool hidden = file->location.shared && (file->old.st_mode & 0044) != 0044;
	size_t size = strlen(text);
	bool same = file->bytes && file->size == size && !memcmp(file->bytes, text, size);
	int error = 0;

	if (size > TEXT_MAX_SIZE)
		error = EFBIG;
	else if (!same || hidden)
		error = swap_in(file, text, backup && file->bytes && !same);
	if (error)
		return fail("cannot write %s: %s", file->path, strerror(error));

	if (!file->bytes)
		fstatat(file->location.dir, file->location.name, &file->old, AT_SYMLINK_NOFOLLOW);
	free(file->bytes);
	file->bytes = xasprintf("%s", text);
	file->size = size;

	return 0;
}

/* For a file that does not depend on what it held */
int file_write(const char *path, const char *text, bool backup)
{
	struct locked_file file;
	int ret = file_lock(&file, path, LOCK_WAIT_MS) ?: file_replace(&file, text, backup);

	file_unlock(&file);

	return ret;
}

/*
 * Reads the backup that file_replace() has left of @path, with the checks that @path itself gets.
 * Both results are to be freed; @text is NULL if there is no backup, and after a failure.
 */
int file_read_backup(const char *path, char **backup_path, char **text)
{
	struct locked_file backup = { .lock = -1 };
	int error = location_find(&backup.location, path), ret = 0;
	char *name = xasprintf("%s" BACKUP_SUFFIX, backup.location.name);

	*backup_path = xasprintf("%s" BACKUP_SUFFIX, backup.location.target);
	*text = NULL;
	backup.path = *backup_path;
	backup.location.name = name;

	if (!error)
		ret = read_old(&backup);
	else if (error != ENOENT)
		ret = fail("%s: %s", path, strerror(error));

	if (backup.bytes) {
		*text = text_decode(*backup_path, backup.bytes, backup.size);
		ret = *text ? 0 : FAILED;
	}
	file_unlock(&backup);
	free(name);

	return ret;
}
