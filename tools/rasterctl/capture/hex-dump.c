// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads hex dumps of blocks that begin with a known signature.
 *
 * Labels, offsets, time stamps and text columns can all look like hex. So the line that has the
 * signature decides how the dump is laid out. From each later line, the longest run of hex words in
 * that layout is taken as the data.
 */

#include <ctype.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"
#include "capture/hex-dump.h"

#define HEX_DIGITS	"0123456789abcdefABCDEF"
/* The most bytes on one line, and the most that the * lines of all dumps stand for */
#define MAX_RUN		16384
/* The width of a dump that does not divide its bytes into words */
#define ANY_WIDTH	0

/* Consecutive hex words on one line. @end points to the text after the last word. */
struct run {
	uint8_t bytes[MAX_RUN];
	size_t size;
	const char *end;
};

/**
 * struct dump_layout - how a dump is printed
 * @width: the number of bytes in a word, or ANY_WIDTH
 * @little_endian: each word has its last byte first, as hexdump and od print by default
 * @offset_size: how many bytes at the start of each run are really the line's offset
 * @line_size: the number of bytes on the first line
 * @has_text_column: the first line ends with its bytes shown as characters
 */
struct dump_layout {
	size_t width;
	bool little_endian;
	size_t offset_size;
	size_t line_size;
	bool has_text_column;
};

static bool is_word_character(char c)
{
	return isascii(c) && isalnum(c);
}

/* Appends the @len characters at @word to @run, if they are a hex word of the layout's width. */
static bool append_word(struct run *run, const char *word, size_t len,
			const struct dump_layout *layout)
{
	size_t prefix = 0, digits, size;

	if (!strncasecmp(word, "0x", 2))
		prefix = 2;
	else if (*word == 'x')
		prefix = 1;
	word += prefix;
	digits = len - prefix;
	size = (digits + 1) / 2;

	/* Digits come in pairs, except that C source may omit a leading zero, as in 0xf. */
	if (!digits || strspn(word, HEX_DIGITS) < digits ||
	    (digits % 2 && !(prefix && digits == 1)))
		return false;
	if (layout->width != ANY_WIDTH && size != layout->width)
		return false;

	for (size_t i = 0; i < size && run->size < MAX_RUN; i++) {
		const char *pair = word + 2 * (layout->little_endian ? size - 1 - i : i);

		run->bytes[run->size++] = strtol((char[]){ pair[0], digits > 1 ? pair[1] : 0, 0 },
						 NULL, 16);
	}
	run->end = word + digits;

	return true;
}

/*
 * Returns whether @gap, the text between two words, can separate two data bytes. ": " and " | "
 * cannot, since they follow an offset.
 */
static bool is_separator(const char *gap, size_t len)
{
	return strspn(gap, " ,-\\$\"'") >= len || (len == 1 && *gap == ':');
}

static void find_longest_run(const char *line, const struct dump_layout *layout,
			     struct run *longest)
{
	struct run run;

	run.size = 0;
	longest->size = 0;
	for (const char *word = line; *word;) {
		size_t len = 0;

		while (is_word_character(word[len]))
			len++;
		if (!len) {
			word++;
			continue;
		}

		if (run.size && !is_separator(run.end, word - run.end))
			run.size = 0;
		if (!append_word(&run, word, len, layout))
			run.size = 0;
		if (run.size > longest->size) {
			longest->size = run.size;
			longest->end = run.end;
			memcpy(longest->bytes, run.bytes, run.size);
		}
		word += len;
	}
}

/* Tries each layout on @line. Sets @layout if one gives a run that contains @signature. */
static bool find_layout(const char *line, const uint8_t *signature, struct dump_layout *layout,
			struct run *run)
{
	static const struct dump_layout candidates[] = {
		{ 1 }, { 2 }, { 2, true }, { 4 }, { 4, true }, { ANY_WIDTH },
	};

	for (size_t i = 0; i < ARRAY_SIZE(candidates); i++) {
		const uint8_t *start;
		const char *rest;
		size_t before;

		find_longest_run(line, &candidates[i], run);
		start = memmem(run->bytes, run->size, signature, HEX_SIGNATURE_SIZE);
		if (!start)
			continue;

		*layout = candidates[i];
		/* A few zeros before the block are the first line's offset. */
		before = start - run->bytes;
		if (before <= 4 && !memcmp(run->bytes, "\0\0\0\0", before))
			layout->offset_size = before;
		layout->line_size = run->size - layout->offset_size;

		/* Text after the run is a text column, unless it is punctuation or a comment. */
		rest = run->end + strspn(run->end, " ,\\\"'");
		layout->has_text_column = *rest && !strchr("/#;", *rest);

		return true;
	}

	return false;
}

/* Returns the base of the offsets, judging by the second @line. od counts in octal. */
static int offset_base(const char *line, size_t line_size)
{
	if (strtoul(line, NULL, 8) == line_size)
		return 8;

	return strtoul(line, NULL, 10) == line_size ? 10 : 16;
}

/**
 * struct dump - the state of reading the text
 * @bytes: the result so far
 * @size: the number of @bytes
 * @room: the most that @bytes can hold
 * @layout: the layout of the present dump; its line_size is 0 before the first
 * @base: the base of its offsets, or 0 before its second line
 * @last_line: its last line, other than a *
 * @repeating: a * has followed that line
 */
struct dump {
	uint8_t *bytes;
	size_t size;
	size_t room;
	struct dump_layout layout;
	int base;
	const char *last_line;
	bool repeating;
};

static void append_bytes(struct dump *dump, const uint8_t *bytes, size_t count)
{
	for (size_t i = 0; i < count && dump->size < dump->room; i++)
		dump->bytes[dump->size++] = bytes[i];
}

/* hexdump and od print * for copies of the line above, up to the offset of the next @line. */
static void append_repeats(struct dump *dump, const char *line)
{
	size_t line_size = dump->layout.line_size;
	size_t gap = strtoul(line, NULL, dump->base) - strtoul(dump->last_line, NULL, dump->base);

	if (gap > line_size && gap < MAX_RUN && dump->size >= line_size)
		append_bytes(dump, dump->bytes + dump->size - line_size, gap - line_size);
}

static void read_line(struct dump *dump, const char *line, const uint8_t *signature)
{
	struct dump_layout *layout = &dump->layout;
	struct run run;

	if (layout->line_size && !dump->base)
		dump->base = offset_base(line, layout->line_size);
	if (dump->repeating)
		append_repeats(dump, line);
	dump->repeating = layout->line_size && !strcmp(line, "*");
	if (dump->repeating)
		return;

	/* A further block keeps the layout, unless another program has printed it. */
	find_longest_run(line, layout, &run);
	if ((!layout->line_size || !memmem(run.bytes, run.size, signature, HEX_SIGNATURE_SIZE)) &&
	    find_layout(line, signature, layout, &run))
		dump->base = 0;
	if (!layout->line_size)
		return;

	find_longest_run(line, layout, &run);
	if (layout->has_text_column && run.size > layout->offset_size + layout->line_size)
		run.size = layout->offset_size + layout->line_size;
	if (run.size > layout->offset_size)
		append_bytes(dump, run.bytes + layout->offset_size, run.size - layout->offset_size);
	dump->last_line = line;
}

/* Modifies @text. */
static void read_lines(struct dump *dump, char *text, const uint8_t *signature)
{
	char *line;

	while ((line = text_next_line(&text))) {
		text_normalize(line);
		if (*line)
			read_line(dump, line, signature);
	}
}

/*
 * Returns the bytes of all hex dumps in @text, from the first line with @signature on. Text between
 * two dumps may add a few stray bytes. *@size is 0 if there is no signature. The caller frees them.
 */
uint8_t *hex_dump_read(const char *text, const uint8_t signature[HEX_SIGNATURE_SIZE], size_t *size)
{
	struct dump dump = { .room = strlen(text) + MAX_RUN };
	char *copy = xasprintf("%s", text);

	dump.bytes = check_alloc(malloc(dump.room));
	read_lines(&dump, copy, signature);

	/* The lines may be shorter than the signature, so try the text as one line. */
	if (!dump.size) {
		for (size_t i = 0; text[i]; i++)
			copy[i] = strchr("\r\n", text[i]) ? ' ' : text[i];
		read_lines(&dump, copy, signature);
	}
	free(copy);
	*size = dump.size;

	return dump.bytes;
}
