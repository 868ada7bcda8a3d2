/* SPDX-License-Identifier: GPL-2.0-only */
/* A text file of any size, one line at a time. */

#ifndef RASTERCTL_LINE_READER_H
#define RASTERCTL_LINE_READER_H

#include <iconv.h>
#include <stdbool.h>
#include <stdio.h>

#define LINES_MAX_LENGTH	4095
#define LINES_BLOCK		16384

/**
 * struct lines - how far a file has been read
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
struct lines {
	FILE *file;
	long long left;
	bool will_be_too_big;
	iconv_t converter;
	char raw[LINES_BLOCK];
	size_t raw_size;
	char text[2 * LINES_BLOCK];
	char *at;
	char *end;
	bool after_cr;
	char line[LINES_MAX_LENGTH + 1];
	unsigned long number;
	bool unfinished;
};

enum lines_result { LINES_END, LINES_LINE, LINES_FAILED, LINES_TOO_BIG };

struct lines *lines_new(FILE *file, long long limit);
enum lines_result lines_next(struct lines *lines);
void lines_free(struct lines *lines);

#endif
