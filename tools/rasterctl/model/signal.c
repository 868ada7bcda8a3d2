// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "model/signal.h"

#define MIN_LINE_HZ	1000
#define MAX_LINE_HZ	999990
#define MAX_LINES	65535

/* Settings serve a signal this near to theirs ... */
#define NEAR_RATE	0.02
#define NEAR_LINES	0.03
/* ... and are updated for one this near. */
#define SAME_RATE	0.004
#define SAME_LINES	1

/* Skips @word, in any case, and the spaces and commas after it. */
static bool skip(const char **text, const char *word)
{
	if (strncasecmp(*text, word, strlen(word)))
		return false;

	*text += strlen(word);
	*text += strspn(*text, " ,");

	return true;
}

/* With a point or a comma. Returns 0 if there is no number. */
static double take_number(const char **text)
{
	double val = text_take_decimal(text, strspn(*text, "0123456789.,"));

	*text += strspn(*text, " ");

	return val;
}

/* -h, or -hsync as in a modeline. @seen has a bit for each axis. */
static bool take_polarity(const char **text, struct signal *signal, unsigned int *seen)
{
	bool negative = skip(text, "-");
	unsigned int axis;

	if (!negative && !skip(text, "+"))
		return false;

	axis = skip(text, "h") ? 1 : skip(text, "v") ? 2 : 0;
	if (!axis || *seen & axis)
		return false;

	skip(text, "sync");
	*(axis == 1 ? &signal->h_negative : &signal->v_negative) = negative;
	*seen |= axis;

	return true;
}

/* @text is tidy. The result has whole hertz and whole lines. */
bool signal_parse(const char *text, struct signal *signal)
{
	double hz = take_number(&text), lines;
	unsigned int seen = 0;

	if (skip(&text, "khz"))
		hz *= 1000;
	else if (!skip(&text, "hz"))
		return false;

	lines = round(take_number(&text));
	if (!skip(&text, "lines") || hz < MIN_LINE_HZ || hz > MAX_LINE_HZ || lines < 1 ||
	    lines > MAX_LINES)
		return false;

	*signal = (struct signal){ lround(hz), lines };

	return take_polarity(&text, signal, &seen) && take_polarity(&text, signal, &seen) && !*text;
}

/* Returns @name, or NULL for no signal. */
const char *signal_name(const struct signal *signal, char name[SIGNAL_NAME_SIZE])
{
	snprintf(name, SIGNAL_NAME_SIZE, "%.*fkHz %.0flines %ch %cv", signal->line_hz % 10 ? 3 : 2,
		 signal->line_hz / 1000.0, signal->lines, signal->h_negative ? '-' : '+',
		 signal->v_negative ? '-' : '+');

	return signal->line_hz ? name : NULL;
}

/* As a new section names it; none if no section could. */
struct signal signal_rounded(const struct signal *signal)
{
	struct signal rounded = *signal;

	rounded.line_hz = (signal->line_hz + 5) / 10 * 10;
	rounded.lines = round(signal->lines);
	if (rounded.line_hz < MIN_LINE_HZ || rounded.line_hz > MAX_LINE_HZ || rounded.lines < 1 ||
	    rounded.lines > MAX_LINES)
		return (struct signal){ };

	return rounded;
}

int signal_compare(const struct signal *a, const struct signal *b)
{
	return (int)(a->line_hz - b->line_hz) ?: (a->lines > b->lines) - (a->lines < b->lines) ?:
	       a->h_negative - b->h_negative ?: a->v_negative - b->v_negative;
}

static double rate_gap(const struct signal *saved, const struct signal *present)
{
	return fabs((double)present->line_hz - saved->line_hz) / saved->line_hz;
}

/* How far apart they are, or INFINITY if the settings of one do not serve the other */
double signal_distance(const struct signal *saved, const struct signal *present)
{
	double lines_gap;

	if (!saved->line_hz || saved->h_negative != present->h_negative ||
	    saved->v_negative != present->v_negative)
		return INFINITY;

	lines_gap = fabs(present->lines - saved->lines) / saved->lines;
	if (rate_gap(saved, present) > NEAR_RATE || lines_gap > NEAR_LINES)
		return INFINITY;

	return rate_gap(saved, present) + lines_gap;
}

/* Whether they differ by no more than two measurements of one source do */
bool signal_is_same(const struct signal *saved, const struct signal *present)
{
	return isfinite(signal_distance(saved, present)) && rate_gap(saved, present) <= SAME_RATE &&
	       fabs(round(present->lines) - round(saved->lines)) <= SAME_LINES;
}
