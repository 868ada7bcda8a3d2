// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "util.h"

void *checked(void *pointer)
{
	if (!pointer)
		errx(1, "out of memory");

	return pointer;
}

char *vformat(const char *fmt, va_list args)
{
	char *text;

	return checked(vasprintf(&text, fmt, args) < 0 ? NULL : text);
}

char *format(const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	text = vformat(fmt, args);
	va_end(args);

	return text;
}

bool read_line(char *buf, size_t size, const char *path, ...)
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

bool write_line(const char *dir, const char *file, const char *text)
{
	char *path = format("%s/%s", dir, file);
	int fd = open(path, O_WRONLY | O_CLOEXEC);
	bool done = fd >= 0 && write(fd, text, strlen(text)) >= 0;

	if (fd >= 0)
		close(fd);
	free(path);

	return done;
}

char *find_path(const char *pattern, ...)
{
	char name[PATH_MAX], *path;
	va_list args;
	glob_t found;

	va_start(args, pattern);
	vsnprintf(name, sizeof(name), pattern, args);
	va_end(args);

	if (glob(name, 0, NULL, &found))
		return NULL;

	path = format("%s", found.gl_pathv[0]);
	globfree(&found);

	return path;
}

/* Turns the signals that end a program into input, so that it can tidy up first. */
int open_signals(void)
{
	sigset_t signals;
	int fd;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGHUP);
	sigaddset(&signals, SIGQUIT);
	sigprocmask(SIG_BLOCK, &signals, NULL);

	fd = signalfd(-1, &signals, SFD_CLOEXEC);
	if (fd < 0)
		err(1, "signalfd");

	return fd;
}
