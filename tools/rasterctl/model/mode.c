// SPDX-License-Identifier: GPL-2.0-only
/* Parses, prints and compares the names of video modes, such as 640x480@60. */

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

/* Moves *@text past @word and the spaces around it, ignoring case. Returns whether it was there. */
static bool skip_word(const char **text, const char *word)
{
	const char *at = *text + strspn(*text, " ");

	if (strncasecmp(at, word, strlen(word)))
		return false;

	at += strlen(word);
	*text = at + strspn(at, " ");

	return true;
}

/*
 * Parses a number made of the characters in @alphabet, and moves *@text past it. Returns the number
 * rounded, or 0 if there is none or it exceeds @max.
 */
static unsigned int take_number(const char **text, const char *alphabet, unsigned int max)
{
	size_t len = strspn(*text, alphabet);
	double val;

	/* A trailing comma is a separator, not a decimal comma. */
	if (len && (*text)[len - 1] == ',')
		len--;
	val = round(text_take_decimal(text, len));

	return val <= max ? val : 0;
}

static unsigned int take_rate(const char **text)
{
	return take_number(text, DIGITS ".,", MAX_HZ);
}

/* Moves *@text past any of the @letters. An i among them marks @mode as interlaced. */
static void take_flags(const char **text, const char *letters, struct mode *mode)
{
	for (; **text && strchr(letters, tolower((unsigned char)**text)); ++*text)
		mode->interlaced |= tolower((unsigned char)**text) == 'i';
}

/* Returns whether @number is a colour depth, which the kernel and X put where others put a rate. */
static bool is_depth(unsigned int number)
{
	return number == 8 || number == 15 || number == 16 || number == 24 || number == 32;
}

/*
 * Parses what follows the height, up to and including the rate. The kernel's video= option may have
 * M, R and -DEPTH there. The separator before the rate differs from program to program.
 */
static void parse_rate(const char **text, struct mode *mode, bool *truncated)
{
	const char *after_height = *text;
	char separator;

	take_flags(text, " ipmr", mode);
	if (strchr(*text, '@') && skip_word(text, "-") && !is_depth(take_number(text, DIGITS, 32)))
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

static bool parse_normalized_mode(const char *text, struct mode *mode, bool *truncated)
{
	/* Skip the prefix and the connector in the kernel's form, video=VGA-1:640x480@60. */
	skip_word(&text, "video=");
	if (strcspn(text, ":") < strcspn(text, ",") && !isdigit((unsigned char)text[0]))
		text = strchr(text, ':') + 1;

	mode->width = take_number(&text, DIGITS, MAX_PIXELS);
	if (!skip_word(&text, "x"))
		return false;

	mode->height = take_number(&text, DIGITS, MAX_PIXELS);
	parse_rate(&text, mode, truncated);
	if (!mode->hz)
		return false;

	/* Skip the kernel's flag letters, and xrandr's marks for current (*) and preferred (+). */
	take_flags(&text, " ip", mode);
	skip_word(&text, "hz");
	take_flags(&text, " ipmred*+", mode);

	/* switchres appends the exact line rate and frame rate. Use that frame rate. */
	if (take_rate(&text)) {
		mode->hz = skip_word(&text, "khz") ? take_rate(&text) : 0;
		skip_word(&text, "hz");
		*truncated = false;
	}

	return mode->width && mode->height && mode->hz && (!*text || *text == ',');
}

/*
 * Parses a mode such as 640x480@60 or 720x480i@59.94, and rounds its rate. The spellings of cvt,
 * xrandr, modetest, switchres and the kernel are accepted too. Returns false if @text is not a
 * mode. Sets *@truncated if the spelling is one that cuts off the rate's fraction, so that the
 * rounded rate may really be 1 higher.
 */
bool mode_parse(const char *text, struct mode *mode, bool *truncated)
{
	char *copy = xasprintf("%s", text);
	bool valid;

	*mode = (struct mode){ };
	*truncated = false;
	text_normalize(copy);
	text_unquote(copy);
	valid = parse_normalized_mode(copy, mode, truncated);
	free(copy);

	/* Rates of 50 and 60 are nearly always exact, so they need no warning. */
	if (mode->hz == 50 || mode->hz == 60)
		*truncated = false;

	return valid;
}

/* Formats @mode into @name, and returns @name. Returns NULL if @mode is empty. */
const char *mode_name(const struct mode *mode, char name[MODE_NAME_SIZE])
{
	snprintf(name, MODE_NAME_SIZE, "%ux%u%s@%u", mode->width, mode->height,
		 mode->interlaced ? "i" : "", mode->hz);

	return mode->width ? name : NULL;
}

int mode_compare(const struct mode *a, const struct mode *b)
{
	if (a->width != b->width)
		return (int)(a->width - b->width);
	if (a->height != b->height)
		return (int)(a->height - b->height);
	if (a->interlaced != b->interlaced)
		return (int)(a->interlaced - b->interlaced);

	return (int)(a->hz - b->hz);
}
