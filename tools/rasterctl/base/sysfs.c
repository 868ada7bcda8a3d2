// SPDX-License-Identifier: GPL-2.0-only
/* Reads, writes, finds and polls files in sysfs and procfs. */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/sysfs.h"

bool read_first_line(char *buf, size_t size, const char *path, ...)
{
	char name[PATH_MAX];
	va_list args;
	ssize_t len;
	int fd;

	va_start(args, path);
	vsnprintf(name, sizeof(name), path, args);
	va_end(args);

	memset(buf, 0, size);
	fd = open(name, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return false;

	len = read(fd, buf, size - 1);
	close(fd);
	buf[strcspn(buf, "\n")] = '\0';

	return len >= 0;
}

bool write_small_file(const char *dir, const char *file, const char *text)
{
	char *path = xasprintf("%s/%s", dir, file);
	int fd = open(path, O_WRONLY | O_CLOEXEC);
	bool done = fd >= 0 && write(fd, text, strlen(text)) >= 0;

	if (fd >= 0)
		close(fd);
	free(path);

	return done;
}

void read_boot_id(char id[BOOT_ID_SIZE])
{
	read_first_line(id, BOOT_ID_SIZE, "/proc/sys/kernel/random/boot_id");
}

char *glob_first_path(const char *pattern, ...)
{
	char name[PATH_MAX], *path;
	va_list args;
	glob_t found;

	va_start(args, pattern);
	vsnprintf(name, sizeof(name), pattern, args);
	va_end(args);

	if (glob(name, 0, NULL, &found))
		return NULL;

	path = xasprintf("%s", found.gl_pathv[0]);
	globfree(&found);

	return path;
}

/* Opens a sysfs file for poll(). It counts as changed at first; fd->fd is -1 if there is none. */
void sysfs_subscribe(struct pollfd *fd, const char *dir, const char *file)
{
	char *path = xasprintf("%s/%s", dir, file);

	*fd = (struct pollfd){ open(path, O_RDONLY | O_CLOEXEC), POLLPRI, POLLPRI };
	free(path);
}

/*
 * Handles the result of poll() on a sysfs file, and returns whether the file may have changed. It
 * reads the file, since poll() keeps reporting it until then, and closes it if its device has gone.
 */
bool sysfs_handle_poll(struct pollfd *fd)
{
	char byte;

	if (fd->fd < 0 || !fd->revents)
		return false;

	fd->revents = 0;
	if (pread(fd->fd, &byte, 1, 0) < 0 && errno == ENODEV)
		sysfs_unsubscribe(fd);

	return true;
}

void sysfs_unsubscribe(struct pollfd *fd)
{
	if (fd->fd >= 0)
		close(fd->fd);
	fd->fd = -1;
}
