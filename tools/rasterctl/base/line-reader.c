// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/line-reader.h"
#include "base/report.h"
#include "base/text.h"

struct lines *lines_new(FILE *file, long long limit)
{
	struct lines *lines = checked(calloc(1, sizeof(*lines)));
	struct stat info;

	lines->file = file;
	lines->left = limit;
	lines->will_be_too_big = !fstat(fileno(file), &info) && info.st_size > limit;

	return lines;
}

void lines_free(struct lines *lines)
{
	if (lines->converter)
		iconv_close(lines->converter);
	free(lines);
}

static int choose_encoding(struct lines *lines)
{
	const char *encoding = text_wide_encoding(lines->raw, lines->raw_size);
	iconv_t converter = encoding ? iconv_open("UTF-8", encoding) : NULL;

	if (converter == (iconv_t)-1)
		return fail("this system cannot read %s; save it as UTF-8", encoding);

	lines->converter = converter;

	return 0;
}

/* A character that the block cuts in two waits for the next. */
static int convert(struct lines *lines)
{
	size_t room = sizeof(lines->text);
	char *in = lines->raw;

	lines->at = lines->text;
	lines->end = lines->text;

	if (!lines->converter) {
		lines->end = mempcpy(lines->text, in, lines->raw_size);
		lines->raw_size = 0;
		return 0;
	}

	if (iconv(lines->converter, &in, &lines->raw_size, &lines->end, &room) == (size_t)-1 &&
	    errno != EINVAL)
		return fail("not a text file, or a damaged one");
	memmove(lines->raw, in, lines->raw_size);

	return 0;
}

static enum lines_result refill(struct lines *lines)
{
	size_t size = fread(lines->raw + lines->raw_size, 1, LINES_BLOCK - lines->raw_size,
			    lines->file);

	if (ferror(lines->file)) {
		fail("%s", strerror(errno));
		return LINES_FAILED;
	}
	if (!size)
		return LINES_END;

	lines->raw_size += size;
	lines->left -= size;
	if (lines->left < 0)
		return LINES_TOO_BIG;

	return (!lines->at && choose_encoding(lines)) || convert(lines) ? LINES_FAILED : LINES_LINE;
}

/* Moves to the next line, however it ends. LINES_FAILED comes after fail(). */
enum lines_result lines_next(struct lines *lines)
{
	enum lines_result result = LINES_LINE;
	size_t len = 0;

	lines->number++;
	while (result == LINES_LINE) {
		bool after_cr = lines->after_cr;
		char c;

		if (lines->at == lines->end) {
			result = refill(lines);
			continue;
		}

		c = *lines->at++;
		lines->after_cr = c == '\r';
		if (c == '\n' && after_cr)
			continue;
		if (c == '\n' || c == '\r')
			break;

		if (!c || len == LINES_MAX_LENGTH) {
			fail(c ? "the line is far too long" : "not a text file: it holds a NUL byte");
			return LINES_FAILED;
		}
		lines->line[len++] = c;
	}

	lines->line[len] = '\0';
	lines->unfinished = result == LINES_END && len;

	return lines->unfinished ? LINES_LINE : result;
}
