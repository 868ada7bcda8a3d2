/* SPDX-License-Identifier: GPL-2.0-only */
/* A text file of any size, one line at a time. */

#ifndef RASTERCTL_LINE_READER_H
#define RASTERCTL_LINE_READER_H

#include <iconv.h>
#include <stdbool.h>
#include <stdio.h>

#define LINE_MAX_LENGTH		4095
#define LINE_READER_BLOCK	16384

/**
 * struct line_reader - how far a file has been read
 * @file: the caller's
 * @left: how many more bytes of it may be read
 * @will_be_too_big: its size already shows that it is past the limit; never set for a pipe
 * @converter: from UTF-16 or UTF-32; NULL for an encoding that ASCII is part of
 * @raw: bytes that are yet to be converted
 * @raw_size: how many
 * @text: bytes that have been
 * @at: the next of them
 * @end: their end
 * @after_cr: the last line ended with a carriage return
 * @line: the present line, without its end
 * @number: its number
 * @unfinished: the file ends within it
 */
struct line_reader {
	FILE *file;
	long long left;
	bool will_be_too_big;
	iconv_t converter;
	char raw[LINE_READER_BLOCK];
	size_t raw_size;
	char text[2 * LINE_READER_BLOCK];
	char *at;
	char *end;
	bool after_cr;
	char line[LINE_MAX_LENGTH + 1];
	unsigned long number;
	bool unfinished;
};

enum line_result { LINE_END_OF_FILE, LINE_OK, LINE_FAILED, LINE_FILE_TOO_BIG };

struct line_reader *line_reader_new(FILE *file, long long limit);
enum line_result line_reader_next(struct line_reader *reader);
void line_reader_free(struct line_reader *reader);

#endif
