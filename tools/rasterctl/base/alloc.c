// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

void *check_alloc(void *pointer)
{
	if (!pointer)
		errx(1, "out of memory");

	return pointer;
}

char *xvasprintf(const char *fmt, va_list args)
{
	char *text;

	return check_alloc(vasprintf(&text, fmt, args) < 0 ? NULL : text);
}

char *xasprintf(const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	text = xvasprintf(fmt, args);
	va_end(args);

	return text;
}

/* Appends to a text that starts out as NULL, and is to be freed. */
void str_append(char **list, const char *separator, const char *item)
{
	char *longer = xasprintf("%s%s%s", *list ?: "", *list ? separator : "", item);

	free(*list);
	*list = longer;
}

/* The same, unless the text has that item already */
void str_append_once(char **list, const char *separator, const char *item)
{
	char *all = xasprintf("%s%s%s", separator, *list ?: "", separator);
	char *one = xasprintf("%s%s%s", separator, item, separator);

	if (!strstr(all, one))
		str_append(list, separator, item);
	free(all);
	free(one);
}
