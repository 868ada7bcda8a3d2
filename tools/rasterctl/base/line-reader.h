/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads a text file of any size, one line at a time. */

#ifndef RASTERCTL_LINE_READER_H
#define RASTERCTL_LINE_READER_H

#include <stdbool.h>
#include <stdio.h>

#include "base/encoding.h"

#define LINE_MAX_LENGTH		4095
#define LINE_READER_BLOCK	16384

/**
 * struct line_reader - the state of reading one text file
 * @file: the open file, which the caller closes
 * @bytes_left: how many more bytes may be read before the limit is exceeded
 * @will_be_too_big: the file's size already exceeds the limit; never set for a pipe
 * @encoding: converts @raw to @text
 * @raw: bytes that have been read but not yet converted
 * @raw_size: the number of bytes in @raw
 * @text: the converted bytes
 * @text_next: the next unread byte in @text
 * @text_end: the end of the valid bytes in @text
 * @after_cr: the previous line ended with a carriage return
 * @line: the current line, without its line ending
 * @number: the current line's number, from 1
 * @unfinished: the current line is the last, and has no line ending
 */
struct line_reader {
	FILE *file;
	long long bytes_left;
	bool will_be_too_big;
	struct encoding encoding;
	char raw[LINE_READER_BLOCK];
	size_t raw_size;
	char text[ENCODING_GROWTH * LINE_READER_BLOCK];
	char *text_next;
	char *text_end;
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
