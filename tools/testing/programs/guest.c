// SPDX-License-Identifier: GPL-2.0-only
/* Access to sysfs, debugfs and the V4L2 nodes, for the programs that run in the guest. */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "guest.h"

const char * const chip_names[NUM_CHIPS] = { "ka2504", "kb2512", "add8502" };

const char * const chip_dirs[NUM_CHIPS] = {
	"/sys/bus/i2c/devices/100-006e",
	"/sys/bus/i2c/devices/100-0046",
	"/sys/bus/spi/devices/spi100.0",
};

#define FORMAT_PATH(name, path) do {			\
	va_list args;					\
							\
	va_start(args, path);				\
	vsnprintf(name, PATH_MAX, path, args);		\
	va_end(args);					\
} while (0)

int write_text(const char *text, const char *path, ...)
{
	char name[PATH_MAX];
	int fd, ret;

	FORMAT_PATH(name, path);
	fd = open(name, O_WRONLY);
	if (fd < 0)
		return -errno;

	ret = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	close(fd);

	return ret;
}

int write_number(long val, const char *path, ...)
{
	char name[PATH_MAX], text[24];

	FORMAT_PATH(name, path);
	snprintf(text, sizeof(text), "%ld", val);

	return write_text(text, "%s", name);
}

/* Reads the whole file, or as much as fits, into @buf as a string. */
int read_text(char *buf, size_t size, const char *path, ...)
{
	char name[PATH_MAX];
	size_t len = 0;
	ssize_t got;
	int fd;

	FORMAT_PATH(name, path);
	buf[0] = '\0';
	fd = open(name, O_RDONLY);
	if (fd < 0)
		return -errno;

	while ((got = read(fd, buf + len, size - 1 - len)) > 0)
		len += got;
	buf[len] = '\0';
	got = got < 0 ? -errno : 0;
	close(fd);

	return got;
}

/* Returns the number that follows @key in the file. Pass "" for a file with only a number. */
long read_number(const char *key, const char *path, ...)
{
	char name[PATH_MAX], text[4096], *at;
	int ret;

	FORMAT_PATH(name, path);
	ret = read_text(text, sizeof(text), "%s", name);
	if (ret)
		return ret;

	at = strstr(text, key);

	return at ? strtol(at + strlen(key), NULL, 10) : -ENODATA;
}

/* Opens the chip's V4L2 node. Returns the descriptor, which the caller closes. */
int open_node(enum chip chip)
{
	char name[PATH_MAX];
	glob_t found;
	int fd;

	snprintf(name, sizeof(name), "%s/video4linux/v4l-subdev*", chip_dirs[chip]);
	if (glob(name, 0, NULL, &found))
		return -ENODEV;

	snprintf(name, sizeof(name), "/dev%s", strrchr(found.gl_pathv[0], '/'));
	globfree(&found);
	fd = open(name, O_RDWR);

	return fd < 0 ? -errno : fd;
}

int set_controls(int fd, struct v4l2_ext_control *controls, unsigned int count)
{
	struct v4l2_ext_controls request = { .count = count, .controls = controls };

	return ioctl(fd, VIDIOC_S_EXT_CTRLS, &request) ? -errno : 0;
}

void sleep_us(long us)
{
	struct timespec left = { us / 1000000, us % 1000000 * 1000 };

	while (nanosleep(&left, &left))
		;
}
