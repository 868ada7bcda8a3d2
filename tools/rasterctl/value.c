// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "report.h"
#include "value.h"

struct range range_of(const struct raster_field *field)
{
	return (struct range){ field->name, 0, field->max, field->def, field->menu };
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

static bool is_switch(const struct range *range)
{
	return !range->menu && range->min == 0 && range->max == 1;
}

static int find_word(const struct range *range, const char *text)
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

static int refuse(const struct range *range, const char *text, const char *problem)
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

/* A number, a switch word or a menu item */
int parse_value(const struct range *range, const char *text, int *val)
{
	long number = find_word(range, text);
	bool negative = text[0] == '-';

	if (number < 0 && !parse_number(text + negative, &number))
		return refuse(range, text, "not a value");
	if (negative || number < range->min || number > range->max)
		return refuse(range, text, "out of range");

	*val = number;

	return 0;
}

/* Also +5, -5, 50%, +5% and default. @val holds the present value; steps stop at the ends. */
int parse_change(const struct range *range, const char *text, int *val)
{
	int sign = text[0] == '+' ? 1 : text[0] == '-' ? -1 : 0;
	const char *amount = text + abs(sign);
	size_t digits = strspn(amount, "0123456789.");
	double steps;
	long number;
	char *end;

	if (!strcasecmp(text, "default")) {
		*val = range->def;
		return 0;
	}

	if (digits && !strcmp(amount + digits, "%")) {
		steps = strtod(amount, &end);
		if (*end != '%')
			return refuse(range, text, "not a value");
		if (steps > 100)
			return refuse(range, text, "out of range");
		steps = round(steps * (range->max - range->min) / 100);
	} else if (sign && parse_number(amount, &number)) {
		steps = number;
	} else {
		return parse_value(range, text, val);
	}

	*val = sign ? clamp(*val + sign * steps, range->min, range->max) : range->min + steps;

	return 0;
}
