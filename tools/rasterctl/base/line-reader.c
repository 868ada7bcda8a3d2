// SPDX-License-Identifier: GPL-2.0-only
/* Splits a text file into lines as it is read. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/line-reader.h"
#include "base/report.h"

/* Returns a reader for at most @limit bytes of @file. Free it with line_reader_free(). */
struct line_reader *line_reader_new(FILE *file, long long limit)
{
	struct line_reader *reader = check_alloc(calloc(1, sizeof(*reader)));
	struct stat info;

	reader->file = file;
	reader->bytes_left = limit;
	reader->will_be_too_big = !fstat(fileno(file), &info) && info.st_size > limit;

	return reader;
}

void line_reader_free(struct line_reader *reader)
{
	encoding_free(&reader->encoding);
	free(reader);
}

static enum line_result read_block(struct line_reader *reader)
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
	reader->bytes_left -= size;
	if (reader->bytes_left < 0)
		return LINE_FILE_TOO_BIG;

	size = reader->raw_size;
	reader->text_next = reader->text;
	reader->text_end = reader->text;
	if (encoding_decode(&reader->encoding, reader->raw, &reader->raw_size, &reader->text_end))
		return LINE_FAILED;

	/* Keep the first bytes of a character that the next block completes. */
	memmove(reader->raw, reader->raw + size - reader->raw_size, reader->raw_size);

	return LINE_OK;
}

/*
 * Reads the next line into @reader->line. A line may end with LF, CR or CR LF. If the result is
 * LINE_FAILED, last_failure() has the reason.
 */
enum line_result line_reader_next(struct line_reader *reader)
{
	enum line_result result = LINE_OK;
	size_t len = 0;

	reader->number++;
	while (result == LINE_OK) {
		bool after_cr = reader->after_cr;
		char c;

		if (reader->text_next == reader->text_end) {
			result = read_block(reader);
			continue;
		}

		c = *reader->text_next++;
		reader->after_cr = c == '\r';
		if (c == '\n' && after_cr)
			continue;
		if (c == '\n' || c == '\r')
			break;

		if (!c) {
			fail(NOT_TEXT);
			return LINE_FAILED;
		}
		if (len == LINE_MAX_LENGTH) {
			fail("the line is far too long");
			return LINE_FAILED;
		}
		reader->line[len++] = c;
	}

	reader->line[len] = '\0';
	reader->unfinished = result == LINE_END_OF_FILE && len;

	return reader->unfinished ? LINE_OK : result;
}
