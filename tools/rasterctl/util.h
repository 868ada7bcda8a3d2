/* SPDX-License-Identifier: GPL-2.0-only */
/* Small helpers. */

#ifndef RASTERCTL_UTIL_H
#define RASTERCTL_UTIL_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define __printf(a, b)		__attribute__((__format__(printf, a, b)))

/* These end the program if memory runs out. */
void *checked(void *pointer);
__printf(1, 0) char *vformat(const char *fmt, va_list args);
__printf(1, 2) char *format(const char *fmt, ...);

/* The first line of a small file, without its end; false and errno on failure */
__printf(3, 4) bool read_line(char *buf, size_t size, const char *path, ...);
bool write_line(const char *dir, const char *file, const char *text);
/* The first path that a pattern matches, to be freed; or NULL */
__printf(1, 2) char *find_path(const char *pattern, ...);

int open_signals(void);

static inline double clamp(double val, double low, double high)
{
	return val < low ? low : val > high ? high : val;
}

#endif
