// SPDX-License-Identifier: GPL-2.0-only
/* Splits a row of CSV text into cells, and parses the bytes, booleans and times in them. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "base/text.h"
#include "capture/cells.h"
#include "model/value.h"

#define BYTE_ORDER_MARK	"\xef\xbb\xbf"

/* Returns the closing quote of a quoted @cell, or NULL if the cell is not properly quoted. */
static char *closing_quote(char *cell)
{
	char *quote = *cell == '"' ? strchr(cell + 1, '"') : NULL;

	while (quote && quote[1] == '"')
		quote = strchr(quote + 2, '"');

	return quote;
}

/* Returns the next cell of *@rest, unquoted in place. Sets *@rest to NULL after the last cell. */
static char *take_cell(char **rest, char separator)
{
	char *cell = *rest + strspn(*rest, " "), *quote = closing_quote(cell), *out = cell;

	*rest = strchr(quote ?: cell, separator);
	if (*rest)
		*(*rest)++ = '\0';
	if (!quote)
		return cell;

	for (char *in = cell + 1; *in; in++) {
		if (in == quote)
			continue;

		/* Between the quotes, "" stands for one quote. */
		if (in < quote && *in == '"')
			in++;
		*out++ = *in;
	}
	*out = '\0';

	return cell;
}

static void split_cells(struct row *row, char *line, char separator)
{
	row->count = 0;
	row->filled = 0;

	while (line && row->count < MAX_CELLS) {
		char *cell = take_cell(&line, separator);

		if (*cell)
			row->filled++;
		row->cells[row->count++] = cell;
	}
}

/* Splits @line into normalized cells, in place. @row points into @line afterwards. */
void row_split(struct row *row, char *line, char separator)
{
	if (!strncmp(line, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)))
		line += strlen(BYTE_ORDER_MARK);

	split_cells(row, line, separator);

	/* A spreadsheet that expected another separator saves the whole row as one cell. */
	if (row->filled == 1 && strchr(row->cells[0], separator))
		split_cells(row, row->cells[0], separator);

	row->filled = 0;
	for (int i = 0; i < row->count; i++) {
		text_normalize(row->cells[i]);
		if (row->cells[i][0])
			row->filled++;
	}
}

/* Returns the text in @column, or "" if the row has no such column. */
const char *row_cell(const struct row *row, int column)
{
	return column >= 0 && column < row->count ? row->cells[column] : "";
}

static bool parse_binary(const char *text, long *val)
{
	int digits = 0;

	if (strncmp(text, "0b", 2))
		return false;

	for (*val = 0, text += 2; *text && strchr("01 ", *text) && digits < 16; text++) {
		if (*text != ' ') {
			*val = 2 * *val + *text - '0';
			digits++;
		}
	}

	return digits >= 7 && !*text;
}

/*
 * Parses a byte as Saleae shows it (0x46, 70, "0b 0100 0110" or "F (0x46)"), or as a spreadsheet
 * saves it (70.0).
 */
int cell_parse_byte(const char *text, int *byte)
{
	const char *bracket = strrchr(text, '(');
	char number[8];
	int len = 0;
	long val;

	if (bracket && sscanf(bracket, "(%7[^)])%n", number, &len) == 1 && len && !bracket[len])
		text = number;
	else if (sscanf(text, "%7[0-9]%*1[.,]%*[0]%n", number, &len) == 1 && len && !text[len])
		text = number;

	if (!parse_binary(text, &val) && !parse_number(text, &val))
		return fail("'%s' is not a number such as 0x46 or 70; export with the radix set to hex",
			    text);
	if (val > 0xff)
		return fail("'%s' is more than a byte", text);

	*byte = val;

	return 0;
}

/* Returns the length of the first number in a cell that may hold several. */
static size_t first_number_length(const char *text)
{
	const char *hex = strstr(text, "(0x");

	/* The forms "F (0x46)" and "0b 0100 0110" contain spaces, so a space does not end them. */
	if (hex && strchr(hex, ')'))
		return strchr(hex, ')') + 1 - text;
	if (!strncmp(text, "0b", 2) && strstr(text, " 0b"))
		return strstr(text, " 0b") - text;
	if (!strncmp(text, "0b", 2) || strchr(text, '('))
		return strlen(text);

	return strcspn(text, " ");
}

/* Parses the first of the bytes at @text, such as "0x04 0x3A", and moves @text on to the next. */
int cell_next_byte(const char **text, int *byte)
{
	size_t len = first_number_length(*text);
	char number[40];

	snprintf(number, sizeof(number), "%.*s", (int)len, *text);
	*text += len + strspn(*text + len, " ");

	return cell_parse_byte(number, byte);
}

/* Parses true or false, also in the languages into which a spreadsheet may have translated it. */
int cell_parse_bool(const char *text, bool *truth)
{
	static const char * const words[][2] = {
		{ "false", "true" }, { "0", "1" }, { "falsch", "wahr" }, { "faux", "vrai" },
		{ "falso", "verdadero" }, { "falso", "vero" }, { "falso", "verdadeiro" },
		{ "onwaar", "waar" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		if (!strcasecmp(text, words[i][0]) || !strcasecmp(text, words[i][1])) {
			*truth = !strcasecmp(text, words[i][1]);
			return 0;
		}
	}

	return fail("'%s' is neither true nor false", text);
}

/* Parses a time in any unit, with a decimal point or comma. Returns NAN for anything else. */
double cell_parse_time(const char *text)
{
	char copy[40], *end;
	double time;

	snprintf(copy, sizeof(copy), "%s", text);
	if (strchr(copy, ','))
		*strchr(copy, ',') = '.';
	time = strtod(copy, &end);

	return end == copy || *end ? NAN : time;
}
