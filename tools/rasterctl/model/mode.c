// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"
#include "model/mode.h"

#define MAX_PIXELS	65535
#define MAX_HZ		1000
#define DIGITS		"0123456789"

const struct mode base_mode;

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
	double val;

	/* A comma is a decimal one only before a digit. */
	len -= len && (*text)[len - 1] == ',';
	val = round(text_take_decimal(text, len));

	return val <= max ? val : 0;
}

static unsigned int take_rate(const char **text)
{
	return take_number(text, DIGITS ".,", MAX_HZ);
}

/* Skips any of the @letters, and notes an i among them. */
static void take_flags(const char **text, const char *letters, struct mode *mode)
{
	for (; **text && strchr(letters, tolower((unsigned char)**text)); ++*text)
		mode->interlaced |= tolower((unsigned char)**text) == 'i';
}

/* The kernel and X put a colour depth where others put the rate. */
static bool is_depth(unsigned int number)
{
	return number == 8 || number == 15 || number == 16 || number == 24 || number == 32;
}

/* After the height: M, R and -DEPTH are the kernel's, and the separator is anyone's. */
static void parse_rate(const char **text, struct mode *mode, bool *truncated)
{
	const char *after_height = *text;
	char separator;

	take_flags(text, " ipmr", mode);
	if (strchr(*text, '@') && skip(text, "-") && !is_depth(take_number(text, DIGITS, 32)))
		return;

	separator = tolower((unsigned char)**text);
	if (separator && strchr("@_-.x", separator))
		*text += 1 + strspn(*text + 1, " ");
	else if (*text == after_height)
		return;

	*truncated = separator == '_' && (*text)[strspn(*text, DIGITS)] != '.';
	mode->hz = take_rate(text);
	if ((separator == '-' || separator == 'x') && is_depth(mode->hz))
		mode->hz = 0;
}

static bool parse_tidy(const char *text, struct mode *mode, bool *truncated)
{
	/* video=VGA-1:640x480@60 */
	skip(&text, "video=");
	if (strcspn(text, ":") < strcspn(text, ",") && !isdigit((unsigned char)text[0]))
		text = strchr(text, ':') + 1;

	mode->width = take_number(&text, DIGITS, MAX_PIXELS);
	if (!skip(&text, "x"))
		return false;

	mode->height = take_number(&text, DIGITS, MAX_PIXELS);
	parse_rate(&text, mode, truncated);
	if (!mode->hz)
		return false;

	/* Then come the kernel's letters, and xrandr's marks on the present and best modes. */
	take_flags(&text, " ip", mode);
	skip(&text, "hz");
	take_flags(&text, " ipmred*+", mode);

	/* switchres goes on with both rates in full. */
	if (take_rate(&text)) {
		mode->hz = skip(&text, "khz") ? take_rate(&text) : 0;
		skip(&text, "hz");
		*truncated = false;
	}

	return mode->width && mode->height && mode->hz && (!*text || *text == ',');
}

/*
 * 640x480@60 or 720x480i@59.94, also as cvt, xrandr, modetest, switchres and the
 * kernel spell it. Sets @truncated if the spelling drops the fraction, where this rounds.
 */
bool mode_parse(const char *text, struct mode *mode, bool *truncated)
{
	char *tidy = xasprintf("%s", text);
	bool valid;

	*mode = (struct mode){ };
	*truncated = false;
	text_normalize(tidy);
	text_unquote(tidy);
	valid = parse_tidy(tidy, mode, truncated);
	free(tidy);

	/* These two are as good as always exact. */
	*truncated &= mode->hz != 50 && mode->hz != 60;

	return valid;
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
