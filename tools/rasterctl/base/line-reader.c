// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/line-reader.h"
#include "base/report.h"
#include "base/text.h"

struct line_reader *line_reader_new(FILE *file, long long limit)
{
	struct line_reader *reader = check_alloc(calloc(1, sizeof(*reader)));
	struct stat info;

	reader->file = file;
	reader->left = limit;
	reader->will_be_too_big = !fstat(fileno(file), &info) && info.st_size > limit;

	return reader;
}

void line_reader_free(struct line_reader *reader)
{
	if (reader->converter)
		iconv_close(reader->converter);
	free(reader);
}

static int choose_encoding(struct line_reader *reader)
{
	const char *encoding = text_wide_encoding(reader->raw, reader->raw_size);
	iconv_t converter = encoding ? iconv_open("UTF-8", encoding) : NULL;

	if (converter == (iconv_t)-1)
		return fail("this system cannot read %s; save it as UTF-8", encoding);

	reader->converter = converter;

	return 0;
}

/* A character that the block cuts in two waits for the next. */
static int convert(struct line_reader *reader)
{
	size_t room = sizeof(reader->text);
	char *in = reader->raw;

	reader->at = reader->text;
	reader->end = reader->text;

	if (!reader->converter) {
		reader->end = mempcpy(reader->text, in, reader->raw_size);
		reader->raw_size = 0;
		return 0;
	}

	if (iconv(reader->converter, &in, &reader->raw_size, &reader->end, &room) == (size_t)-1 &&
	    errno != EINVAL)
		return fail("not a text file, or a damaged one");
	memmove(reader->raw, in, reader->raw_size);

	return 0;
}

static enum line_result refill(struct line_reader *reader)
{
	size_t size = fread(reader->raw + reader->raw_size, 1, LINE_READER_BLOCK - reader->raw_size,
			    reader->file);

	if (ferror(reader->file)) {
		fail("%s", strerror(errno));
		return LINE_FAILED;
	}
	if (!size)
		return LINE_END_OF_FILE;

	reader->raw_size += size;
	reader->left -= size;
	if (reader->left < 0)
		return LINE_FILE_TOO_BIG;

	return (!reader->at && choose_encoding(reader)) || convert(reader) ? LINE_FAILED : LINE_OK;
}

/* Moves to the next line, however it ends. LINE_FAILED comes after fail(). */
enum line_result line_reader_next(struct line_reader *reader)
{
	enum line_result result = LINE_OK;
	size_t len = 0;

	reader->number++;
	while (result == LINE_OK) {
		bool after_cr = reader->after_cr;
		char c;

		if (reader->at == reader->end) {
			result = refill(reader);
			continue;
		}

		c = *reader->at++;
		reader->after_cr = c == '\r';
		if (c == '\n' && after_cr)
			continue;
		if (c == '\n' || c == '\r')
			break;

		if (!c || len == LINE_MAX_LENGTH) {
			fail(c ? "the line is far too long" :
				 "not a text file: it holds a NUL byte");
			return LINE_FAILED;
		}
		reader->line[len++] = c;
	}

	reader->line[len] = '\0';
	reader->unfinished = result == LINE_END_OF_FILE && len;

	return reader->unfinished ? LINE_OK : result;
}
