// SPDX-License-Identifier: GPL-2.0-only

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

/* Decimal (010 is ten), 0x80 or 80h, without a sign. A huge number saturates. */
bool parse_number(const char *text, long *val)
{
	static const char hex_digits[] = "0123456789abcdefABCDEF";
	bool prefix = !strncasecmp(text, "0x", 2);
	const char *digits = text + 2 * prefix;
	size_t len = strspn(digits, hex_digits);
	bool suffix = !prefix && !strcasecmp(digits + len, "h");

	if (!prefix && !suffix)
		len = strspn(digits, "0123456789");
	if (!len || digits[len + suffix])
		return false;

	*val = strtol(digits, NULL, prefix || suffix ? 16 : 10);

	return true;
}

/* "2 x F0" is "2xf0". */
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

static int refuse(const struct control_range *range, const char *text, const char *problem)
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

/* Returns the codes in "75%", or -1 if @text is no share, or INFINITY for more than all. */
static double parse_share(const struct control_range *range, const char *text)
{
	size_t digits = strspn(text, "0123456789.");
	double percent;
	char *end;

	percent = strtod(text, &end);
	if (!digits || end != text + digits || strcmp(end + (*end == ' '), "%"))
		return -1;

	return percent > 100 ? INFINITY : round(percent * (range->max - range->min) / 100);
}

/* "1 (separate)", as v4l2-ctl prints a menu. Returns the code, or -1 unless both halves agree. */
static int parse_labelled(const struct control_range *range, const char *text)
{
	char label[NAME_SIZE];
	int code, len = 0;

	if (sscanf(text, "%3d (%47[^)])%n", &code, label, &len) != 2 || !len || text[len])
		return -1;

	return find_word(range, label) == code ? code : -1;
}

static int parse_tidy(const struct control_range *range, const char *text, int *val)
{
	double share = parse_share(range, text);
	long number = find_word(range, text);
	bool negative = text[0] == '-';

	if (!strcasecmp(text, "default"))
		number = range->def;
	else if (share >= 0)
		number = fmin(range->min + share, range->max + 1);
	else if (number < 0)
		number = parse_labelled(range, text);

	if (number < 0 && !parse_number(text + negative, &number))
		return refuse(range, text, "not a value");
	if (negative || number < range->min || number > range->max)
		return refuse(range, text, "out of range");

	*val = number;

	return 0;
}

static char *tidy_copy(const char *text)
{
	char *copy = xasprintf("%s", text);

	text_normalize(copy);
	text_unquote(copy);

	return copy;
}

/* What a profile and 'set' both take: a number, a switch word, a menu item, 50% or default */
int parse_value(const struct control_range *range, const char *text, int *val)
{
	char *tidy = tidy_copy(text);
	int ret = parse_tidy(range, tidy, val);

	free(tidy);

	return ret;
}

/* Also +5, -5 and +5%. @val holds the present value; @stopped tells that a step was cut short. */
int parse_value_or_step(const struct control_range *range, const char *text, int *val,
			bool *stopped)
{
	int sign = text[0] == '+' ? 1 : text[0] == '-' ? -1 : 0;
	double steps = sign ? parse_share(range, text + 1) : -1;
	long number;

	*stopped = false;
	if (sign && parse_number(text + 1, &number))
		steps = number;
	if (steps < 0)
		return parse_value(range, text, val);
	if (isinf(steps))
		return refuse(range, text, "out of range");

	*stopped = *val + sign * steps < range->min || *val + sign * steps > range->max;
	*val = clamp(*val + sign * steps, range->min, range->max);

	return 0;
}

/* Whether a tidy value that parses depends on the control's range or default */
bool value_is_relative(const char *text)
{
	return !strcasecmp(text, "default") || strchr(text, '%');
}

/* For an index that also begins another item's name: a remark, to be freed. Otherwise NULL. */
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
