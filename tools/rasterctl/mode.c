// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "mode.h"

#define MAX_PIXELS	65535
#define MAX_HZ		1000

/* Skips @word, in any case and with spaces around it. */
static bool skip(const char **text, const char *word)
{
	const char *at = *text + strspn(*text, " ");

	if (strncasecmp(at, word, strlen(word)))
		return false;

	at += strlen(word);
	*text = at + strspn(at, " ");

	return true;
}

/* Returns a positive number up to @max, rounded; or 0. */
static unsigned int take_number(const char **text, const char *alphabet, unsigned int max)
{
	size_t len = strspn(*text, alphabet);
	char digits[16], *end;
	double val;

	if (!len || len >= sizeof(digits))
		return 0;

	snprintf(digits, sizeof(digits), "%.*s", (int)len, *text);
	*text += len;
	val = round(strtod(digits, &end));

	return !*end && val <= max ? val : 0;
}

/* 640x480@60 or 720x480i@59.94 */
bool mode_parse(const char *text, struct mode *mode)
{
	*mode = (struct mode){ .width = take_number(&text, "0123456789", MAX_PIXELS) };
	if (!skip(&text, "x"))
		return false;

	mode->height = take_number(&text, "0123456789", MAX_PIXELS);
	mode->interlaced = !skip(&text, "p") && skip(&text, "i");
	if (!skip(&text, "@"))
		return false;

	mode->hz = take_number(&text, "0123456789.", MAX_HZ);
	skip(&text, "hz");

	return mode->width && mode->height && mode->hz && !*text;
}

/* Returns @name, or NULL for no mode. */
const char *mode_name(const struct mode *mode, char name[MODE_NAME_SIZE])
{
	snprintf(name, MODE_NAME_SIZE, "%ux%u%s@%u", mode->width, mode->height,
		 mode->interlaced ? "i" : "", mode->hz);

	return mode->width ? name : NULL;
}

int mode_compare(const struct mode *a, const struct mode *b)
{
	return (int)(a->width - b->width) ?: (int)(a->height - b->height) ?:
	       (int)(a->interlaced - b->interlaced) ?: (int)(a->hz - b->hz);
}
