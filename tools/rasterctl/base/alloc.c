// SPDX-License-Identifier: GPL-2.0-only
/* Allocates memory and builds strings. Running out of memory ends the program. */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

/* Returns @pointer, the result of an allocation. Exits if it is NULL. */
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

/*
 * Appends @item to the string *@list, after @separator unless it is the first item. *@list starts
 * out as NULL, and the caller frees it.
 */
void str_append(char **list, const char *separator, const char *item)
{
	char *longer = xasprintf("%s%s%s", *list ?: "", *list ? separator : "", item);

	free(*list);
	*list = longer;
}

/* Appends @item as str_append() does, unless *@list already contains that item. */
void str_append_once(char **list, const char *separator, const char *item)
{
	char *padded_list = xasprintf("%s%s%s", separator, *list ?: "", separator);
	char *padded_item = xasprintf("%s%s%s", separator, item, separator);

	if (!strstr(padded_list, padded_item))
		str_append(list, separator, item);
	free(padded_list);
	free(padded_item);
}
