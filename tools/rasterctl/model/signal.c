// SPDX-License-Identifier: GPL-2.0-only
/* Parses and prints signals such as "31.47kHz 525lines -h -v", and decides when two match. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "model/signal.h"

#define MIN_LINE_HZ	1000
#define MAX_LINE_HZ	999990
#define MAX_LINES	65535

/* Saved settings apply to a signal whose line rate and line count are within these fractions. */
#define NEAR_RATE	0.02
#define NEAR_LINES	0.03
/* Within this fraction of the line rate and this many lines, a save updates the same section. */
#define SAME_RATE	0.004
#define SAME_LINES	1
/* Blanking adds at most this much to a mode's height: 262 lines may show as few as 192. */
#define MAX_LINES_PER_VISIBLE	1.4

#define AXIS_H		1
#define AXIS_V		2

/*
 * Moves *@text past @word, ignoring case, and past the spaces and commas after it. Returns whether
 * the word was there.
 */
static bool skip_word(const char **text, const char *word)
{
	if (strncasecmp(*text, word, strlen(word)))
		return false;

	*text += strlen(word);
	*text += strspn(*text, " ,");

	return true;
}

/* Parses a number with a decimal point or comma, and moves past it. Returns 0 if there is none. */
static double take_number(const char **text)
{
	double val = text_take_decimal(text, strspn(*text, "0123456789.,"));

	*text += strspn(*text, " ");

	return val;
}

/*
 * Parses one sync polarity, such as -h or a modeline's -hsync. @seen collects the AXIS_* bits, so
 * that an axis cannot be given twice.
 */
static bool take_polarity(const char **text, struct signal *signal, unsigned int *seen)
{
	bool negative = skip_word(text, "-");
	unsigned int axis;

	if (!negative && !skip_word(text, "+"))
		return false;

	if (skip_word(text, "h"))
		axis = AXIS_H;
	else if (skip_word(text, "v"))
		axis = AXIS_V;
	else
		return false;
	if (*seen & axis)
		return false;

	skip_word(text, "sync");
	if (axis == AXIS_H)
		signal->h_negative = negative;
	else
		signal->v_negative = negative;
	*seen |= axis;

	return true;
}

/*
 * Parses the normalized @text, rounding to whole hertz and lines. Returns false if it is invalid.
 */
bool signal_parse(const char *text, struct signal *signal)
{
	double hz = take_number(&text), lines;
	unsigned int seen = 0;

	if (skip_word(&text, "khz"))
		hz *= 1000;
	else if (!skip_word(&text, "hz"))
		return false;

	lines = round(take_number(&text));
	if (!skip_word(&text, "lines") || hz < MIN_LINE_HZ || hz > MAX_LINE_HZ || lines < 1 ||
	    lines > MAX_LINES)
		return false;

	*signal = (struct signal){ lround(hz), lines };

	return take_polarity(&text, signal, &seen) && take_polarity(&text, signal, &seen) && !*text;
}

/* Formats @signal into @name, and returns @name. Returns NULL if @signal is empty. */
const char *signal_name(const struct signal *signal, char name[SIGNAL_NAME_SIZE])
{
	snprintf(name, SIGNAL_NAME_SIZE, "%.*fkHz %.0flines %ch %cv", signal->line_hz % 10 ? 3 : 2,
		 signal->line_hz / 1000.0, signal->lines, signal->h_negative ? '-' : '+',
		 signal->v_negative ? '-' : '+');

	return signal->line_hz ? name : NULL;
}

/*
 * Returns @signal rounded to 10 Hz and whole lines, as the header of a new section gives it.
 * Returns an empty signal if it is outside the range that a header can hold.
 */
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
	if (a->line_hz != b->line_hz)
		return (int)(a->line_hz - b->line_hz);
	if (a->lines < b->lines)
		return -1;
	if (a->lines > b->lines)
		return 1;
	if (a->h_negative != b->h_negative)
		return a->h_negative - b->h_negative;

	return a->v_negative - b->v_negative;
}

static double rate_error(const struct signal *saved, const struct signal *actual)
{
	return fabs((double)actual->line_hz - saved->line_hz) / saved->line_hz;
}

/*
 * Returns the relative difference in line rate plus that in line count. Returns INFINITY if the
 * settings for @saved do not apply to @actual.
 */
double signal_distance(const struct signal *saved, const struct signal *actual)
{
	double lines_error;

	if (!saved->line_hz || saved->h_negative != actual->h_negative ||
	    saved->v_negative != actual->v_negative)
		return INFINITY;

	lines_error = fabs(actual->lines - saved->lines) / saved->lines;
	if (rate_error(saved, actual) > NEAR_RATE || lines_error > NEAR_LINES)
		return INFINITY;

	return rate_error(saved, actual) + lines_error;
}

/* Returns whether the signals differ by no more than two measurements of one source can. */
bool signal_is_same(const struct signal *saved, const struct signal *actual)
{
	return isfinite(signal_distance(saved, actual)) && rate_error(saved, actual) <= SAME_RATE &&
	       fabs(round(actual->lines) - round(saved->lines)) <= SAME_LINES;
}

/* Returns whether a video mode of this name may have @signal, judging by its rate and height. */
bool signal_fits_mode(const struct signal *signal, const struct mode *mode)
{
	double visible = mode->interlaced ? mode->height / 2.0 : mode->height;

	return signal->lines >= visible && signal->lines <= visible * MAX_LINES_PER_VISIBLE &&
	       fabs(signal->line_hz / signal->lines - mode->hz) < 1;
}
