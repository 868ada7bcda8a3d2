// SPDX-License-Identifier: GPL-2.0-only
/* Locks a file, writes its new contents to a temporary file, and renames that into place. */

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

/* Returns ".NAME.@suffix", the name for a hidden file next to @file. The caller frees it. */
static char *hidden_file_name(const struct locked_file *file, const char *suffix)
{
	return xasprintf(".%s.%s", file->location.name, suffix);
}

/*
 * Tries once to lock the lock file @name. Returns 0 or an errno. If another process holds the lock,
 * it returns 0 and leaves @file->lock at -1.
 *
 * Locking the directory would not do, since any user can lock a directory. Only the owner and the
 * group can open the lock file.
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

	/*
	 * Check that the locked file still has that name. The previous holder may have removed it,
	 * and another process may have created a new one.
	 */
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
	char *name = hidden_file_name(file, "lock");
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

/* Reads the file into @file->bytes. A missing file is not an error, and leaves that NULL. */
static int read_contents(struct locked_file *file)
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

static bool path_is_in_dir(const char *path, const char *dir)
{
	return !strncmp(path, dir, strlen(dir)) && path[strlen(dir)] == '/';
}

/* Locks @path against other writers, waiting up to @wait_ms, and reads its contents. */
int file_lock(struct locked_file *file, const char *path, int wait_ms)
{
	int error;

	*file = (struct locked_file){ path, .lock = -1 };

	if (path_is_in_dir(path, PROFILE_DIR))
		shared_dir_create(PROFILE_DIR);
	if (path_is_in_dir(path, STATE_DIR))
		shared_dir_create(STATE_DIR);

	error = location_find(&file->location, path);
	if (error)
		return fail("cannot write %s: %s", path, strerror(error));

	if (location_check_write(&file->location, path))
		return FAILED;
	if (take_lock(file, wait_ms))
		return FAILED;

	return read_contents(file);
}

void file_unlock(struct locked_file *file)
{
	if (file->lock >= 0) {
		char *name = hidden_file_name(file, "lock");

		unlinkat(file->location.dir, name, 0);
		close(file->lock);
		free(name);
	}

	location_free(&file->location);
	free(file->bytes);
	file->bytes = NULL;
	file->lock = -1;
}

/* Gives the new file @fd the owner, group and permissions of the file that it will replace. */
static void set_owner_and_mode(const struct locked_file *file, int fd)
{
	const struct stat *old = &file->old;
	bool shared = file->location.shared;

	/*
	 * Only root can keep another user as the owner, so fall back to keeping the group alone. If
	 * that fails too, carry on.
	 */
	if (file->bytes && fchown(fd, old->st_uid, old->st_gid) && fchown(fd, -1, old->st_gid))
		errno = 0;

	/* The service and the group must be able to read a shared file, whatever the umask. */
	if (file->bytes)
		fchmod(fd, (old->st_mode & 0777) | (shared ? 0044 : 0));
	else if (shared)
		fchmod(fd, 0664);
}

/* Creates the file @name next to @file, and syncs it to the disk. Returns 0 or an errno. */
static int write_and_sync(const struct locked_file *file, const char *name, const char *bytes,
			  size_t size)
{
	int dir = file->location.dir, fd, error = 0;
	FILE *stream;

	unlinkat(dir, name, 0);
	fd = openat(dir, name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
	if (fd < 0)
		return errno;

	set_owner_and_mode(file, fd);
	stream = check_alloc(fdopen(fd, "w"));
	if (fwrite(bytes, 1, size, stream) != size || fflush(stream) || fsync(fd))
		error = errno ?: EIO;
	if (fclose(stream) && !error)
		error = errno;

	return error;
}

static bool backup_holds(const struct locked_file *file, const char *text)
{
	char *path, *backup;
	bool same;

	file_read_backup(file->path, &path, &backup);
	same = backup && !strcmp(backup, text);
	free(backup);
	free(path);

	return same;
}

/*
 * Replaces the file with @text, and with @backup saves its old contents too. Returns 0 or an errno.
 *
 * Both new files are on the disk before either is renamed. The lock makes fixed temporary names
 * safe, and with fixed names repeated kills cannot pile up temporary files.
 *
 * If @text comes from the backup, a kill between the two renames would leave it in neither file.
 * The two files are then exchanged in one step, where the file system can do that.
 */
static int write_and_rename(const struct locked_file *file, const char *text, bool backup)
{
	int dir = openat(file->location.dir, ".", O_RDONLY | O_CLOEXEC), error;
	const char *name = file->location.name;
	char *new_name, *old_name, *backup_name;

	if (dir < 0)
		return errno;

	new_name = hidden_file_name(file, "new");
	old_name = hidden_file_name(file, "old");
	backup_name = xasprintf("%s" BACKUP_SUFFIX, name);

	if (backup && backup_holds(file, text) &&
	    !renameat2(dir, backup_name, dir, name, RENAME_EXCHANGE)) {
		error = fsync(dir) ? errno : 0;
		goto out;
	}

	error = write_and_sync(file, new_name, text, strlen(text));
	if (!error && backup)
		error = write_and_sync(file, old_name, file->bytes, file->size);
	if (!error && ((backup && renameat(dir, old_name, dir, backup_name)) ||
		       renameat(dir, new_name, dir, name) || fsync(dir)))
		error = errno;

out:
	unlinkat(dir, new_name, 0);
	unlinkat(dir, old_name, 0);
	close(dir);
	free(new_name);
	free(old_name);
	free(backup_name);

	return error;
}

/*
 * Replaces the contents of a locked file with @text. With @backup, the old contents go to FILE.bak,
 * unless the file was empty. A file that already holds @text is not rewritten, unless it is a
 * shared file that some users cannot read.
 */
int file_replace(struct locked_file *file, const char *text, bool backup)
{
	bool unreadable = file->location.shared && (file->old.st_mode & 0044) != 0044;
	size_t size = strlen(text);
	bool same = file->bytes && file->size == size && !memcmp(file->bytes, text, size);
	int error = 0;

	if (size > TEXT_MAX_SIZE)
		error = EFBIG;
	else if (!same || unreadable)
		error = write_and_rename(file, text, backup && file->size && !same);
	if (error)
		return fail("cannot write %s: %s", file->path, strerror(error));

	if (!file->bytes)
		fstatat(file->location.dir, file->location.name, &file->old, AT_SYMLINK_NOFOLLOW);
	free(file->bytes);
	file->bytes = xasprintf("%s", text);
	file->size = size;

	return 0;
}

/* Removes the file after file_lock(), even if that has failed. */
void file_remove(struct locked_file *file)
{
	unlink(file->path);
	free(file->bytes);
	file->bytes = NULL;
	file->size = 0;
}

/* Locks, replaces and unlocks @path. Use it when @text does not depend on the old contents. */
int file_write(const char *path, const char *text, bool backup)
{
	struct locked_file file;
	int ret;

	ret = file_lock(&file, path, LOCK_WAIT_MS);
	if (!ret)
		ret = file_replace(&file, text, backup);
	file_unlock(&file);

	return ret;
}

/*
 * Reads the backup that file_replace() made of @path, with the same safety checks as for @path
 * itself. The caller frees *@backup_path and *@text. *@text is NULL if there is no backup, or on
 * failure.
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
		ret = read_contents(&backup);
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
