// SPDX-License-Identifier: GPL-2.0-only
/* Reads text files, and normalizes and splits their lines. */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/encoding.h"
#include "base/location.h"
#include "base/report.h"
#include "base/text.h"

/* Converts @bytes to a C string. @name is for messages. */
char *text_decode(const char *name, const char *bytes, size_t size)
{
	char *text = check_alloc(calloc(ENCODING_GROWTH, size + 1)), *end = text;
	struct encoding encoding = { };
	int ret = encoding_decode(&encoding, bytes, &size, &end);

	encoding_free(&encoding);
	if (!ret && size)
		ret = fail("not a text file, or a damaged one");
	if (!ret && text + strlen(text) != end)
		ret = fail(NOT_TEXT);
	if (!ret)
		return text;

	fail("%s: %s", name, last_failure());
	free(text);

	return NULL;
}

/* Reads all of @stream. @name and @what, such as "a profile", are for the error messages. */
char *text_read_stream(FILE *stream, const char *name, const char *what, size_t *size)
{
	char *bytes = check_alloc(malloc(TEXT_MAX_SIZE + 1));

	*size = fread(bytes, 1, TEXT_MAX_SIZE + 1, stream);
	if (ferror(stream))
		fail("%s: %s", name, strerror(errno));
	else if (*size > TEXT_MAX_SIZE)
		fail("%s: larger than 1 MiB, so not %s", name, what);
	else
		return bytes;

	free(bytes);

	return NULL;
}

/*
 * Opens @path, or calls fail() and returns NULL. A file in a shared directory gets the checks of
 * location_open(). Anywhere else the user may name any kind of file, such as a pipe.
 */
static FILE *open_for_reading(const char *path)
{
	struct location location;
	int error = location_find(&location, path), fd;
	FILE *stream = NULL;
	struct stat info;

	if (!location.shared) {
		stream = fopen(path, "re");
		if (!stream)
			fail("%s: %s", path, strerror(errno));
	} else if (error) {
		fail("%s: %s", path, strerror(error));
	} else {
		fd = location_open(&location, path, &info);
		if (fd >= 0)
			stream = check_alloc(fdopen(fd, "r"));
	}
	location_free(&location);

	return stream;
}

/* Reads the whole file at @path, or standard input if @path is "-". */
char *text_read_bytes(const char *path, const char *what, size_t *size)
{
	FILE *stream = strcmp(path, "-") ? open_for_reading(path) : stdin;
	char *bytes = stream ? text_read_stream(stream, path, what, size) : NULL;

	if (stream && stream != stdin)
		fclose(stream);

	return bytes;
}

char *text_read(const char *path, const char *what)
{
	size_t size;
	char *bytes = text_read_bytes(path, what, &size);
	char *text = bytes ? text_decode(path, bytes, size) : NULL;

	free(bytes);

	return text;
}

/*
 * Returns the next line of *@text, and moves *@text past it. The line ending (LF, CR or CR LF) is
 * overwritten with a NUL. Returns NULL when no line is left.
 */
char *text_next_line(char **text)
{
	char *line = *text, *end = line + strcspn(line, "\r\n");

	if (!*line)
		return NULL;

	if (end[0] == '\r' && end[1] == '\n')
		*text = end + 2;
	else if (*end)
		*text = end + 1;
	else
		*text = end;
	*end = '\0';

	return line;
}

/*
 * Normalizes @line in place: turns each run of any kind of white space into one space, trims both
 * ends, and replaces typographic quotes and the micro and times signs with ASCII.
 */
void text_normalize(char *line)
{
	static const struct {
		const char *from;
		char to;
	} replacements[] = {
		{ " ", ' ' }, { "\t", ' ' }, { "\f", ' ' }, { "\v", ' ' },
		{ "\x1a", ' ' },		/* the end of a DOS file */
		{ "\xef\xbb\xbf", ' ' },	/* a byte-order mark */
		{ "\xc2\xa0", ' ' }, { "\xa0", ' ' },	/* no-break spaces */
		{ "\xe2\x80\x8b", ' ' },	/* a zero-width space */
		{ "\xe2\x80\x9c", '"' }, { "\xe2\x80\x9d", '"' },
		{ "\xe2\x80\x98", '\'' }, { "\xe2\x80\x99", '\'' },
		{ "\xc2\xb5", 'u' }, { "\xce\xbc", 'u' }, { "\xb5", 'u' },	/* micro */
		{ "\xc3\x97", 'x' },	/* times */
	};
	char *out = line;

	for (const char *in = line; *in;) {
		/* Inside a UTF-8 character, A0 and B5 are not Latin-1's space and micro. */
		bool continuation = (*in & 0xc0) == 0x80 && out > line && out[-1] & 0x80;
		bool visible = *in > ' ' && *in < 0x7f;
		size_t len = 1;
		char c = *in;

		for (size_t i = 0; i < ARRAY_SIZE(replacements) && !continuation && !visible; i++) {
			const char *from = replacements[i].from;

			if (c == from[0] && !strncmp(in, from, strlen(from))) {
				len = strlen(from);
				c = replacements[i].to;
				break;
			}
		}

		in += len;
		if (c != ' ' || (out > line && out[-1] != ' '))
			*out++ = c;
	}

	if (out > line && out[-1] == ' ')
		out--;
	*out = '\0';
}

/* Removes one pair of quotes from around @text, which has been through text_normalize(). */
void text_unquote(char *text)
{
	size_t len = strlen(text);

	if (len >= 2 && strchr("\"'", text[0]) && text[len - 1] == text[0]) {
		text[0] = ' ';
		text[len - 1] = ' ';
		text_normalize(text);
	}
}

/*
 * Parses the first @len characters of *@text as a number with a decimal point or comma, and moves
 * *@text past them. Returns 0 if they are not a number. If @len is too long for any number, it
 * returns 0 and leaves *@text unchanged.
 */
double text_take_decimal(const char **text, size_t len)
{
	char digits[16], *comma, *end;
	double val;

	if (len >= sizeof(digits))
		return 0;

	snprintf(digits, sizeof(digits), "%.*s", (int)len, *text);
	comma = strchr(digits, ',');
	if (comma)
		*comma = '.';
	val = strtod(digits, &end);
	*text += len;

	return *end ? 0 : val;
}

/*
 * Returns the length of the first line of @text after word wrap, given that its first @fitting
 * characters fit on a line. The line breaks at a space if there is one.
 */
int text_wrap_length(const char *text, int fitting)
{
	const char *space = text[fitting] ? memrchr(text, ' ', fitting + 1) : NULL;

	return space && space > text ? space - text : fitting;
}
