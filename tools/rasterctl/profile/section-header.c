// SPDX-License-Identifier: GPL-2.0-only
/* Parses and prints what stands between a section's brackets. */

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/text.h"
#include "model/colour.h"
#include "profile/syntax.h"

/*
 * Returns the chip kind that @word names, WHITE, or -1. A device's name is accepted too, such as
 * kb2512-1-0046, since 'rasterctl get' prints that as a heading.
 */
static int find_kind(const char *word)
{
	if (!strcasecmp(word, "s1d2504a01"))
		return KA2504;
	if (!strcasecmp(word, section_table(WHITE)->name))
		return WHITE;

	for_each_chip_kind(kind) {
		size_t len = strlen(control_tables[kind].name);
		const char *device = kind == ADD8502 ? "-spi[0-9]*.[0-9]*" : "-[0-9]*-[0-9]???";

		if (!strncasecmp(word, control_tables[kind].name, len) &&
		    (!word[len] || !fnmatch(device, word + len, FNM_CASEFOLD)))
			return kind;
	}

	return -1;
}

/* Returns whether @text starts with a %XX escape. %00 is not one, since a name cannot hold NUL. */
static bool is_escape(const char *text)
{
	return text[0] == '%' && isxdigit((unsigned char)text[1]) &&
	       isxdigit((unsigned char)text[2]) && strncmp(text, "%00", 3);
}

static void unescape(char *text)
{
	char *out = text;

	for (; *text; text++) {
		if (is_escape(text)) {
			*out++ = strtol((char[]){ text[1], text[2], '\0' }, NULL, 16);
			text += 2;
		} else {
			*out++ = *text;
		}
	}
	*out = '\0';
}

static int parse_header_words(char *rest, struct section_key *key, bool *truncated)
{
	const char *word = strsep(&rest, " ");
	int kind = find_kind(word);

	if (kind < 0)
		return fail("unknown section [%s]; there are [ka2504], [kb2512], [add8502], [chassis] and [white]",
			    word);

	key->kind = kind;
	if (!rest)
		return 0;
	if (kind == WHITE)
		return white_point_parse(rest, &key->white_point);

	unescape(rest);

	return selector_parse(rest, &key->selector, truncated);
}

/* Parses a section header, with or without its brackets. See mode_parse() for @truncated. */
int section_header_parse(const char *text, struct section_key *key, bool *truncated)
{
	bool brackets = text[0] == '[';
	const char *end = strchrnul(text, ']');
	char *words;
	int ret;

	*key = (struct section_key){ };
	*truncated = false;
	if (strcmp(end, brackets ? "]" : ""))
		return fail("'%s' is not a section such as [kb2512]", text);

	if (brackets)
		text++;
	words = xasprintf("%.*s", (int)(end - text), text);
	text_normalize(words);
	ret = parse_header_words(words, key, truncated);
	free(words);

	return ret;
}

void section_header_print(FILE *file, const struct section_key *key)
{
	char name[SELECTOR_NAME_SIZE], point[WHITE_POINT_TEXT_SIZE];
	const char *text = selector_name(&key->selector, name) ?: "";

	fprintf(file, "[%s%s", section_table(key->kind)->name, *text ? " " : "");
	if (key->white_point)
		fprintf(file, " %s", white_point_text(key->white_point, point));

	/*
	 * Escape whatever in a preset's name would end the header, start a comment or be unescaped.
	 */
	for (; *text; text++) {
		if (strchr("]#;", *text) || is_escape(text))
			fprintf(file, "%%%02X", *text);
		else
			fputc(*text, file);
	}
	fputc(']', file);
}
