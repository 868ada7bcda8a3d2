// SPDX-License-Identifier: GPL-2.0-only
/*
 * From text to a profile. inih splits the lines; it gets each one tidied and
 * without its comment, since it would take indentation for a continuation and
 * a long comment for two lines.
 */

#include <ini.h>
#include <stdlib.h>
#include <string.h>

#include "profile.h"
#include "report.h"
#include "text.h"
#include "value.h"

/* inih reports no section headers, so each is followed by a line with this key. */
#define SECTION_MARK	"\x01"
#define MAX_HEADER	48

/**
 * struct parser - the state that inih's two callbacks share
 * @profile: the result so far
 * @rest: the text that has not been read
 * @number: the present line's number
 * @line: that line, tidied
 * @beside: its comment, or NULL
 * @above: a stream of the comment lines since the last setting
 * @above_text: its buffer
 * @above_size: its size
 * @section: where settings go; NULL before the first header
 * @mark_due: a header was the last thing read
 * @unclaimed: inih has not made sense of the last line
 * @failed: fail() has the cause
 */
struct parser {
	struct profile *profile;
	char *rest;
	unsigned int number;
	char *line;
	char *beside;
	FILE *above;
	char *above_text;
	size_t above_size;
	struct section *section;
	bool mark_due;
	bool unclaimed;
	bool failed;
};

/* Returns the comment lines gathered so far, or NULL. */
static char *take_above(struct parser *parser)
{
	char *text;

	fflush(parser->above);
	text = parser->above_size ? format("%.*s", (int)parser->above_size, parser->above_text) :
				    NULL;
	rewind(parser->above);

	return text;
}

/* A line that is repeated leaves its comments to the next one. */
static void take_comments(struct parser *parser, struct comments *comments)
{
	if (!comments->above)
		comments->above = take_above(parser);

	if (parser->beside && comments->beside)
		fprintf(parser->above, "%s\n", parser->beside);
	else if (parser->beside)
		comments->beside = format("%s", parser->beside);
}

static int parse_header(struct parser *parser, const char *header)
{
	struct mode mode = base_mode;
	char text[MAX_HEADER + 1];
	unsigned int kind = 0;
	char *rest = text;

	snprintf(text, sizeof(text), "%s", header);
	text_tidy(text);
	strsep(&rest, " ");

	while (kind <= WHITE && strcasecmp(text, section_table(kind)->name))
		kind++;
	if (!strcasecmp(text, "s1d2504a01"))
		kind = KA2504;

	if (kind > WHITE || (kind == WHITE && rest))
		return fail("unknown section [%s]; there are [ka2504], [kb2512], [add8502] and [white]",
			    header);
	if (rest && !mode_parse(rest, &mode))
		return fail("'%s' is not a mode such as 640x480@60 or 720x480i@60", rest);

	parser->section = profile_add(parser->profile, kind, &mode);
	if (parser->profile->count > PROFILE_MAX_SECTIONS)
		return fail("more than %d sections", PROFILE_MAX_SECTIONS);

	take_comments(parser, &parser->section->comments);

	return 0;
}

static int parse_version(struct parser *parser, const char *value)
{
	long version;

	if (!parse_number(value, &version) || !version)
		return fail("'%s' is not a version number", value);
	if (version > PROFILE_VERSION)
		return fail("profile version %s is newer than this rasterctl, which reads version %d",
			    value, PROFILE_VERSION);
	if (parser->section)
		return fail("version belongs at the top, before the first section");

	take_comments(parser, &parser->profile->version);

	return 0;
}

static int refuse_key(const char *name)
{
	for_each_kind(kind) {
		if (field_find(kind, name) >= 0)
			return fail("%s belongs in the section [%s]", name, tables[kind].name);
	}

	return fail("unknown key '%s'%s", name, field_suggest(name));
}

static int parse_setting(struct parser *parser, const char *name, const char *value)
{
	struct section *section = parser->section;
	const struct table *table = section ? section_table(section->kind) : NULL;
	struct entry *entry;
	struct range range;
	unsigned int i = 0;
	int val;

	while (table && i < table->count && strcmp(table->fields[i].name, name))
		i++;
	if (!table || i == table->count)
		return refuse_key(name);

	range = range_of(&table->fields[i]);
	if (section->kind == WHITE && i == WHITE_KELVIN)
		range.min = MIN_KELVIN;
	if (parse_value(&range, value, &val))
		return FAILED;

	entry = &section->entries[i];
	if (entry->val != UNSET && entry->val != val)
		return fail("%s is given twice: %d here, and %d on line %u", name, val, entry->val,
			    entry->line);

	entry->val = val;
	entry->line = parser->number;
	take_comments(parser, &entry->comments);

	return 0;
}

static void unquote(char *text)
{
	size_t len = strlen(text);

	if (len >= 2 && strchr("\"'", text[0]) && text[len - 1] == text[0]) {
		text[0] = ' ';
		text[len - 1] = ' ';
		text_tidy(text);
	}
}

static int on_pair(void *data, const char *header, const char *key, const char *quoted)
{
	char *value = format("%s", quoted ?: "");
	struct parser *parser = data;
	char name[NAME_SIZE];

	unquote(value);
	normalize_name(name, key);
	parser->unclaimed = false;

	if (!strcmp(name, SECTION_MARK) && parser->line[0] == '[')
		parser->failed = parse_header(parser, header);
	else if (!strcmp(name, "version"))
		parser->failed = parse_version(parser, value);
	else
		parser->failed = parse_setting(parser, name, value);
	free(value);

	return !parser->failed;
}

/* Moves to the next line that holds more than a comment. */
static bool advance(struct parser *parser)
{
	while ((parser->line = text_next_line(&parser->rest))) {
		char *comment = strpbrk(parser->line, "#;");

		parser->number++;
		free(parser->beside);
		parser->beside = comment ? format("%s", comment) : NULL;
		if (comment)
			*comment = '\0';

		text_tidy(parser->line);
		if (parser->line[0])
			return true;
		if (parser->beside)
			fprintf(parser->above, "%s\n", parser->beside);
	}

	return false;
}

static char *on_read(char *buf, int size, void *data)
{
	struct parser *parser = data;
	const char *line;
	size_t len;

	if (parser->mark_due) {
		parser->mark_due = false;
		snprintf(buf, size, SECTION_MARK "=");
		return buf;
	}

	if (parser->unclaimed)
		parser->failed = fail("'%s' is not KEY = VALUE, a [section] or a comment",
				      parser->line);
	if (parser->failed || !advance(parser))
		return NULL;

	line = parser->line;
	len = strlen(line);
	if (len + 3 > (size_t)size)
		parser->failed = fail("the line is too long for a setting");
	else if (line[0] == '[' && (strchr(line, ']') != line + len - 1 || len > MAX_HEADER))
		parser->failed = fail("'%s' is not a section such as [kb2512]", line);
	if (parser->failed)
		return NULL;

	parser->mark_due = line[0] == '[';
	parser->unclaimed = true;

	return memcpy(buf, line, len + 1);
}

/* Cuts @text up as it goes. */
struct profile *profile_parse(const char *path, char *text)
{
	struct parser parser = { .profile = profile_new(path), .rest = text };

	parser.above = checked(open_memstream(&parser.above_text, &parser.above_size));
	if (ini_parse_stream(on_read, &parser, on_pair, &parser) && !parser.failed)
		parser.failed = fail("cannot be parsed");

	parser.profile->last_words = take_above(&parser);
	fclose(parser.above);
	free(parser.above_text);
	free(parser.beside);

	if (!parser.failed)
		return parser.profile;

	fail("%s:%u: %s", path, parser.number, last_failure());
	profile_free(parser.profile);

	return NULL;
}

struct profile *profile_read(const char *path)
{
	char *text = text_read(path);
	struct profile *profile = text ? profile_parse(path, text) : NULL;

	free(text);

	return profile;
}
