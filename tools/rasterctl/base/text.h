/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads and parses text files, whatever encoding and line endings an editor gave them. */

#ifndef RASTERCTL_TEXT_H
#define RASTERCTL_TEXT_H

#include <stdio.h>

#define TEXT_MAX_SIZE	(1024 * 1024)

/* These return a C string, which the caller frees. On failure they call fail() and return NULL. */
char *text_decode(const char *name, const char *bytes, size_t size);
char *text_read(const char *path, const char *what);
/* These return *@size undecoded bytes, which the caller frees; or NULL after calling fail(). */
char *text_read_bytes(const char *path, const char *what, size_t *size);
char *text_read_stream(FILE *stream, const char *name, const char *what, size_t *size);

char *text_next_line(char **text);
void text_normalize(char *line);
void text_unquote(char *text);
double text_take_decimal(const char **text, size_t len);
int text_wrap_length(const char *text, int fitting);

#endif
