// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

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

/* Appends to a text that starts out as NULL, and is to be freed. */
void list_add(char **list, const char *separator, const char *item)
{
	char *longer = format("%s%s%s", *list ?: "", *list ? separator : "", item);

	free(*list);
	*list = longer;
}

/* The same, unless the text has that item already */
void list_add_once(char **list, const char *separator, const char *item)
{
	char *all = format("%s%s%s", separator, *list ?: "", separator);
	char *one = format("%s%s%s", separator, item, separator);

	if (!strstr(all, one))
		list_add(list, separator, item);
	free(all);
	free(one);
}
