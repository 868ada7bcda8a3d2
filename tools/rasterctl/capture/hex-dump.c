// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds a block of bytes with a known signature in a hex dump.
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
/* Enough bytes for the block, and for anything that comes before it on the same line */
#define MAX_RUN		1024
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
	struct run run = { };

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
		if (run.size > longest->size)
			*longest = run;
		word += len;
	}
}

/*
 * Tries each layout on @line. If one gives a run that contains @signature, sets @layout and @run,
 * and returns the signature's position in @run. Otherwise returns NULL.
 */
static const uint8_t *find_layout(const char *line, const uint8_t *signature,
				  struct dump_layout *layout, struct run *run)
{
	static const struct dump_layout candidates[] = {
		{ 1 }, { 2 }, { 2, true }, { 4 }, { 4, true }, { ANY_WIDTH },
	};

	for (size_t i = 0; i < ARRAY_SIZE(candidates); i++) {
		const uint8_t *start;
		const char *rest;
		size_t before;

		*layout = candidates[i];
		find_longest_run(line, layout, run);
		start = memmem(run->bytes, run->size, signature, HEX_SIGNATURE_SIZE);
		if (!start)
			continue;

		/* A few zeros before the block are the first line's offset. */
		before = start - run->bytes;
		if (before <= 4 && !memcmp(run->bytes, "\0\0\0\0", before))
			layout->offset_size = before;
		layout->line_size = run->size - layout->offset_size;

		/* Text after the run is a text column, unless it is punctuation or a comment. */
		rest = run->end + strspn(run->end, " ,\\\"'");
		layout->has_text_column = *rest && !strchr("/#;", *rest);

		return start;
	}

	return NULL;
}

/* Returns the base of the offsets, judging by the second @line. od counts in octal. */
static int offset_base(const char *line, size_t line_size)
{
	if (strtoul(line, NULL, 8) == line_size)
		return 8;

	return strtoul(line, NULL, 10) == line_size ? 10 : 16;
}

static void append_bytes(uint8_t *block, size_t size, size_t *filled, const uint8_t *bytes,
			 size_t count)
{
	for (size_t i = 0; i < count && *filled < size; i++)
		block[(*filled)++] = bytes[i];
}

/*
 * Reads the lines after the first into @block, which already holds @filled bytes. Returns the new
 * number of bytes.
 */
static size_t read_further_lines(char *text, const struct dump_layout *layout, uint8_t *block,
				 size_t size, size_t filled)
{
	bool repeating = false;
	struct run run;
	int base = 0;
	char *line;

	while (filled < size && (line = text_next_line(&text))) {
		text_normalize(line);
		if (!*line)
			continue;
		if (!base)
			base = offset_base(line, layout->line_size);

		/* hexdump and od print * for copies of the line above, up to the next offset. */
		while (repeating && filled < size && filled < strtoul(line, NULL, base))
			append_bytes(block, size, &filled, block + filled - layout->line_size, 1);
		repeating = !strcmp(line, "*") && filled >= layout->line_size;

		find_longest_run(line, layout, &run);
		if (layout->has_text_column && run.size > layout->offset_size + layout->line_size)
			run.size = layout->offset_size + layout->line_size;
		if (run.size > layout->offset_size)
			append_bytes(block, size, &filled, run.bytes + layout->offset_size,
				     run.size - layout->offset_size);
	}

	return filled;
}

/* Finds the line with @signature, and reads @block from there on. Modifies @text. */
static size_t read_lines(char *text, const uint8_t *signature, uint8_t *block, size_t size)
{
	struct dump_layout layout;
	struct run run;
	char *line;

	while ((line = text_next_line(&text))) {
		const uint8_t *start;
		size_t filled = 0;

		text_normalize(line);
		start = find_layout(line, signature, &layout, &run);
		if (start) {
			append_bytes(block, size, &filled, start, run.bytes + run.size - start);
			return read_further_lines(text, &layout, block, size, filled);
		}
	}

	return 0;
}

/*
 * Fills @block with up to @size bytes, starting at the first occurrence of @signature in the hex
 * dump @text. Returns the number of bytes, or 0 if the signature does not occur.
 */
size_t hex_dump_read(const char *text, const uint8_t signature[HEX_SIGNATURE_SIZE],
		     uint8_t *block, size_t size)
{
	char *copy = xasprintf("%s", text);
	size_t filled = read_lines(copy, signature, block, size);

	/* The lines may be shorter than the signature, so try the text as one line. */
	if (!filled) {
		for (size_t i = 0; text[i]; i++)
			copy[i] = strchr("\r\n", text[i]) ? ' ' : text[i];
		filled = read_lines(copy, signature, block, size);
	}
	free(copy);

	return filled;
}
