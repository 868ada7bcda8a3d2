/* SPDX-License-Identifier: GPL-2.0-only */
/* Allocation and string helpers that exit if memory runs out. */

#ifndef RASTERCTL_ALLOC_H
#define RASTERCTL_ALLOC_H

#include <stdarg.h>
#include <stddef.h>

#include "base/macros.h"

void *check_alloc(void *pointer);
__printf(1, 0) char *xvasprintf(const char *fmt, va_list args);
__printf(1, 2) char *xasprintf(const char *fmt, ...);
void str_append(char **list, const char *separator, const char *item);
void str_append_once(char **list, const char *separator, const char *item);

#endif
