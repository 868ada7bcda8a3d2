// SPDX-License-Identifier: GPL-2.0-only
/* Parses a control's value: a number, a switch word, a menu item, a percentage or a step. */

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/text.h"
#include "model/value.h"

struct control_range field_range(const struct raster_field *field)
{
	return (struct control_range){ field->name, 0, field->max, field->def, field->menu };
}

/*
 * Parses an unsigned number in decimal (010 is ten) or hex (0x80 or 80h). A number that is too
 * large for a long gives LONG_MAX.
 */
bool parse_number(const char *text, long *val)
{
	static const char hex_digits[] = "0123456789abcdefABCDEF";
	bool prefix = !strncasecmp(text, "0x", 2);
	const char *digits = prefix ? text + 2 : text;
	size_t len = strspn(digits, hex_digits);
	bool suffix = !prefix && !strcasecmp(digits + len, "h");

	if (!prefix && !suffix)
		len = strspn(digits, "0123456789");
	if (!len || digits[suffix ? len + 1 : len])
		return false;

	*val = strtol(digits, NULL, prefix || suffix ? 16 : 10);

	return true;
}

/* Compares two words, ignoring case, spaces, _ and -. So "2 x F0" equals "2xf0". */
static bool same_word(const char *a, const char *b)
{
	for (;; a++, b++) {
		a += strspn(a, " _-");
		b += strspn(b, " _-");
		if (tolower((unsigned char)*a) != tolower((unsigned char)*b))
			return false;
		if (!*a)
			return true;
	}
}

static bool is_switch(const struct control_range *range)
{
	return !range->menu && range->min == 0 && range->max == 1;
}

/* Returns the value that @text names as a menu item or a switch word, or -1. */
static int find_word(const struct control_range *range, const char *text)
{
	static const char * const switches[] = { "off", "on", "false", "true", "no", "yes" };

	for (int i = range->min; range->menu && i <= range->max; i++) {
		if (text[0] != '-' && same_word(range->menu[i], text))
			return i;
	}

	for (size_t i = 0; is_switch(range) && i < ARRAY_SIZE(switches); i++) {
		if (!strcasecmp(switches[i], text))
			return i % 2;
	}

	return -1;
}

/* Fails with a message that states the @problem and lists the values that the control takes. */
static int fail_bad_value(const struct control_range *range, const char *text, const char *problem)
{
	char choices[160] = "";

	if (is_switch(range))
		snprintf(choices, sizeof(choices), "0 or 1 (off or on)");
	else if (!range->menu)
		snprintf(choices, sizeof(choices), "%d to %d", range->min, range->max);

	for (int i = range->min; range->menu && i <= range->max; i++) {
		size_t len = strlen(choices);

		snprintf(choices + len, sizeof(choices) - len, "%s%s (%d)", len ? ", " : "",
			 range->menu[i], i);
	}

	return fail("'%s' is %s: %s takes %s", text, problem, range->name, choices);
}

/*
 * Converts a percentage such as "75%" to that part of the control's range, in codes. Returns -1 if
 * @text is not a percentage, and INFINITY if it is above 100%.
 */
static double parse_percentage(const struct control_range *range, const char *text)
{
	size_t digits = strspn(text, "0123456789.");
	double percent;
	char *end;

	percent = strtod(text, &end);
	if (!digits || end != text + digits || (strcmp(end, "%") && strcmp(end, " %")))
		return -1;

	return percent > 100 ? INFINITY : round(percent * (range->max - range->min) / 100);
}

/*
 * Parses a code with its label, as v4l2-ctl prints a menu's value: "1 (separate)". Returns the
 * code, or -1 if @text has another form or the code and the label disagree.
 */
static int parse_labelled(const struct control_range *range, const char *text)
{
	char label[NAME_SIZE];
	int code, len = 0;

	if (sscanf(text, "%3d (%47[^)])%n", &code, label, &len) != 2 || !len || text[len])
		return -1;

	return find_word(range, label) == code ? code : -1;
}

static int parse_normalized_value(const struct control_range *range, const char *text, int *val)
{
	double offset = parse_percentage(range, text);
	long number = find_word(range, text);
	bool negative = text[0] == '-';

	if (!strcasecmp(text, "default"))
		number = range->def;
	else if (offset >= 0)
		number = fmin(range->min + offset, range->max + 1);
	else if (number < 0)
		number = parse_labelled(range, text);

	if (number < 0 && !parse_number(negative ? text + 1 : text, &number))
		return fail_bad_value(range, text, "not a value");
	if (negative || number < range->min || number > range->max)
		return fail_bad_value(range, text, "out of range");

	*val = number;

	return 0;
}

static char *normalized_copy(const char *text)
{
	char *copy = xasprintf("%s", text);

	text_normalize(copy);
	text_unquote(copy);

	return copy;
}

/*
 * Parses a value as both a profile and 'rasterctl set' accept it: a number, a switch word such as
 * "on", a menu item, a percentage or "default".
 */
int parse_value(const struct control_range *range, const char *text, int *val)
{
	char *copy = normalized_copy(text);
	int ret = parse_normalized_value(range, copy, val);

	free(copy);

	return ret;
}

/*
 * Parses a value as parse_value() does, or a step such as +5, -5 or +5%. On entry *@val is the
 * current value. Sets *@stopped if a step was cut short at the end of the range.
 */
int parse_value_or_step(const struct control_range *range, const char *text, int *val,
			bool *stopped)
{
	double steps, target;
	long number;

	*stopped = false;
	if (text[0] != '+' && text[0] != '-')
		return parse_value(range, text, val);

	if (parse_number(text + 1, &number))
		steps = number;
	else
		steps = parse_percentage(range, text + 1);
	if (steps < 0)
		return parse_value(range, text, val);
	if (isinf(steps))
		return fail_bad_value(range, text, "out of range");

	target = text[0] == '+' ? *val + steps : *val - steps;
	*stopped = target < range->min || target > range->max;
	*val = clamp(target, range->min, range->max);

	return 0;
}

/* Returns whether the valid, normalized value @text depends on the control's range or default. */
bool value_is_relative(const char *text)
{
	return !strcasecmp(text, "default") || strchr(text, '%');
}

/*
 * Returns a warning if @text is the index of one menu item but also the number with which another
 * item's name begins. Otherwise returns NULL. The caller frees the result.
 */
char *value_ambiguity_remark(const struct control_range *range, const char *text)
{
	long index;

	if (!range->menu || !parse_number(text, &index) || index < range->min || index > range->max)
		return NULL;

	for (int i = range->min; i <= range->max; i++) {
		const char *item = range->menu[i];

		if (i != index && isdigit((unsigned char)item[0]) && atoi(item) == index)
			return xasprintf("%s=%s is item %ld, %s; for %s write that, or %d",
					 range->name, text, index, range->menu[index], item, i);
	}

	return NULL;
}
