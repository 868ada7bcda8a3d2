// SPDX-License-Identifier: GPL-2.0-only
/* Parses the text of a profile. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/text.h"
#include "model/colour.h"
#include "model/value.h"
#include "profile/syntax.h"

/* The longest line, not counting its comment */
#define MAX_LINE	200
/* A header may be longer, since each character of a preset's name may be escaped as %XX. */
#define MAX_HEADER	(MAX_LINE + 3 * PRESET_SIZE)

/**
 * struct parser - the state of parsing one file
 * @profile: the result so far
 * @rest: the text that has not been parsed yet
 * @number: the current line's number
 * @line: the current line, normalized and without its comment
 * @beside: the comment at the end of the current line, or NULL
 * @above: a memory stream that collects the comment lines since the last setting
 * @above_text: the buffer of @above
 * @above_size: the number of bytes in @above_text
 * @section: the section that settings go into; NULL before the first header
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
};

/* Adds a warning about the current line to the profile, and frees @text. NULL adds nothing. */
static void add_remark(struct parser *parser, char *text)
{
	struct profile *profile = parser->profile;
	size_t count = 0;

	while (profile->remarks[count])
		count++;
	if (text && count < ARRAY_SIZE(profile->remarks) - 1)
		profile->remarks[count] = xasprintf("%s:%u: %s", profile->path, parser->number,
						    text);
	free(text);
}

/* Returns the comment lines collected so far, or NULL, and starts afresh. The caller frees them. */
static char *take_comment_lines(struct parser *parser)
{
	char *text = NULL;

	fflush(parser->above);
	if (parser->above_size)
		text = xasprintf("%.*s", (int)parser->above_size, parser->above_text);
	rewind(parser->above);

	return text;
}

/*
 * Stores the comments above and beside the current line in @comments. If the line repeats an
 * earlier one that has comments already, the new ones are kept for the next line instead.
 */
static void attach_comments(struct parser *parser, struct comments *comments)
{
	if (!comments->above)
		comments->above = take_comment_lines(parser);

	if (parser->beside && comments->beside)
		fprintf(parser->above, "%s\n", parser->beside);
	else if (parser->beside)
		comments->beside = xasprintf("%s", parser->beside);
}

static int parse_header(struct parser *parser)
{
	char name[SELECTOR_NAME_SIZE];
	struct section_key key;
	bool truncated;

	if (section_header_parse(parser->line, &key, &truncated))
		return FAILED;
	if (truncated)
		add_remark(parser, xasprintf("%s " MODE_TRUNCATED_REMARK, parser->line,
					     selector_name(&key.selector, name)));

	parser->section = profile_add_section(parser->profile, key);
	attach_comments(parser, &parser->section->comments);

	return 0;
}

static int parse_version(struct parser *parser, const char *value)
{
	long version;

	if (!parse_number(value, &version) || !version)
		return fail("'%s' is not a version number", value);
	if (version > PROFILE_VERSION)
		return fail("profile version %s is newer than this rasterctl, which reads up to version %d",
			    value, PROFILE_VERSION);
	if (parser->section)
		return fail("version belongs at the top, before the first section");

	attach_comments(parser, &parser->profile->version);

	return 0;
}

static int fail_unknown_key(const char *name)
{
	int kind = chip_kind_with_field(name);

	if (kind >= 0)
		return fail("%s belongs in the section [%s]", name, control_tables[kind].name);

	return fail("unknown key '%s'%s", name, field_suggest_name(name));
}

/* Returns the index of the field called @name in @section, or -1. */
static int find_field(const struct section *section, const char *name)
{
	const struct control_table *table = section_table(section->key.kind);
	/* A [white POINT] section has only the gains, since its header gives the white point. */
	unsigned int count = section->key.white_point ? WHITE_POINT : table->count;

	if (section->key.kind == WHITE && !section->key.white_point && !strcmp(name, WHITE_XY_KEY))
		return WHITE_POINT;

	for (unsigned int i = 0; i < count; i++) {
		if (!strcmp(table->fields[i].name, name))
			return i;
	}

	return -1;
}

static int parse_setting(struct parser *parser, struct section *section, const char *name,
			 const char *value)
{
	int i = section ? find_field(section, name) : -1, val, ret;
	const struct raster_field *field;
	struct profile_entry *entry;
	struct control_range range;

	if (i < 0)
		return fail_unknown_key(name);

	field = &section_table(section->key.kind)->fields[i];
	range = field_range(field);
	if (section->key.kind == WHITE && i == WHITE_POINT)
		range.min = MIN_KELVIN;
	if (value[0] == '+')
		return fail("'%s' is a step, which only 'rasterctl set' takes", value);

	if (!strcmp(name, WHITE_XY_KEY))
		ret = white_point_parse(value, &val);
	else
		ret = parse_value(&range, value, &val);
	if (ret)
		return FAILED;

	entry = &section->entries[i];
	if (entry->val != UNSET && entry->val != val)
		return fail("%s is given twice: %d here, and %d on line %u", name, val, entry->val,
			    entry->line);

	entry_set(entry, val);
	if (field_depends_on_board(field) && value_is_relative(value))
		entry->relative = xasprintf("%s", value);
	entry->line = parser->number;
	attach_comments(parser, &entry->comments);
	add_remark(parser, value_ambiguity_remark(&range, value));

	return 0;
}

static bool is_status_name(const char *name)
{
	for (unsigned int i = 0; i < KB2512_NUM_STATUS; i++) {
		if (!strcmp(kb2512_status_fields[i].name, name))
			return true;
	}

	return false;
}

/*
 * Parses a setting that was pasted from the output of v4l2-ctl or rasterctl. Such text may have no
 * section header, so the setting goes into its chip's base section. It may also include read-only
 * status values, which are skipped.
 */
static int parse_pasted_setting(struct parser *parser, const char *name, const char *value)
{
	struct section *section = parser->section;
	int kind = chip_kind_with_field(name);

	if (is_status_name(name)) {
		if (parser->beside)
			fprintf(parser->above, "%s\n", parser->beside);
		return 0;
	}

	if (!section && kind >= 0)
		section = profile_add_section(parser->profile,
					      chip_section_key(kind, &base_selector));

	return parse_setting(parser, section, name, value);
}

/* Parses a line as 'rasterctl get' prints it: "v_size 64 3.00 Vpp" or "sync_source 0 auto". */
static int parse_get_output(struct parser *parser)
{
	char word[NAME_SIZE], name[NAME_SIZE], code[8], meaning[NAME_SIZE], *value;
	const struct raster_field *field;
	int kind, ret;

	if (sscanf(parser->line, "%47s %7[-0-9] %47[^(]", word, code, meaning) != 3 ||
	    !meaning[strspn(meaning, "0123456789. ")])
		return fail("'%s' is not KEY = VALUE, a [section] or a comment", parser->line);

	normalize_name(name, word);
	text_normalize(meaning);
	kind = chip_kind_with_field(name);
	field = kind < 0 ? NULL : &control_tables[kind].fields[field_find(kind, name)];

	/*
	 * For a menu or a switch, the user may have edited the word and not the code. Pass both on,
	 * so that a mismatch is an error.
	 */
	if (field && (field->menu || field->max == 1))
		value = xasprintf("%s (%s)", code, meaning);
	else
		value = xasprintf("%s", code);
	ret = parse_pasted_setting(parser, name, value);
	free(value);

	return ret;
}

static int parse_line(struct parser *parser)
{
	char *value = strpbrk(parser->line, "=:"), name[NAME_SIZE];
	bool colon = value && *value == ':';

	if (strlen(parser->line) > (parser->line[0] == '[' ? MAX_HEADER : MAX_LINE))
		return fail("the line is too long for a setting");
	if (parser->line[0] == '[')
		return parse_header(parser);
	if (!value)
		return parse_get_output(parser);

	*value++ = '\0';
	text_normalize(parser->line);
	normalize_name(name, parser->line);
	text_normalize(value);
	text_unquote(value);

	if (!strcmp(name, "version"))
		return parse_version(parser, value);
	if (colon)
		return parse_pasted_setting(parser, name, value);

	return parse_setting(parser, parser->section, name, value);
}

/* Warns about a line like "v_size=3; keystone=4", where the semicolon starts a comment. */
static void warn_of_hidden_setting(struct parser *parser)
{
	char word[NAME_SIZE], name[NAME_SIZE], sign[2];

	if (!parser->beside || sscanf(parser->beside, "; %47[^=:;#]%1[=:]", word, sign) != 2)
		return;

	text_normalize(word);
	normalize_name(name, word);
	if (chip_kind_with_field(name) >= 0)
		add_remark(parser,
			   xasprintf("%s is not set, since ; starts a comment: give it a line of its own",
				     name));
}

/* Moves to the next line that is not blank or only a comment. Returns false at the end. */
static bool next_line(struct parser *parser)
{
	while ((parser->line = text_next_line(&parser->rest))) {
		char *comment = strpbrk(parser->line, "#;");

		parser->number++;
		free(parser->beside);
		parser->beside = comment ? xasprintf("%s", comment) : NULL;
		if (comment)
			*comment = '\0';

		text_normalize(parser->line);
		if (parser->line[0])
			return true;
		if (parser->beside)
			fprintf(parser->above, "%s\n", parser->beside);
	}

	return false;
}

/* Parses @text, and modifies it in doing so. @path is for messages. */
struct profile *profile_parse(const char *path, char *text)
{
	struct parser parser = { .profile = profile_new(path), .rest = text };
	int ret = 0;

	parser.above = check_alloc(open_memstream(&parser.above_text, &parser.above_size));
	while (!ret && next_line(&parser)) {
		warn_of_hidden_setting(&parser);
		ret = parse_line(&parser);
		if (!ret && parser.profile->count > PROFILE_MAX_SECTIONS)
			ret = fail("more than %d sections", PROFILE_MAX_SECTIONS);
	}

	parser.profile->trailing_comments = take_comment_lines(&parser);
	fclose(parser.above);
	free(parser.above_text);
	free(parser.beside);

	if (!ret)
		return parser.profile;

	fail("%s:%u: %s", path, parser.number, last_failure());
	profile_free(parser.profile);

	return NULL;
}

struct profile *profile_read(const char *path)
{
	char *text = text_read(path, "a profile");
	struct profile *profile = text ? profile_parse(path, text) : NULL;

	free(text);

	return profile;
}
