/* SPDX-License-Identifier: GPL-2.0-only */
/* Text files as editors really save them. */

#ifndef RASTERCTL_TEXT_H
#define RASTERCTL_TEXT_H

#include <stdio.h>

#define TEXT_MAX_SIZE	(1024 * 1024)

/* These return text to be freed, without NULs, or NULL after fail(). */
char *text_decode(const char *name, const char *bytes, size_t size);
char *text_read(const char *path, const char *what);
/* Likewise, but as they are */
char *text_read_bytes(const char *path, const char *what, size_t *size);
char *text_read_stream(FILE *stream, const char *name, const char *what, size_t *size);

const char *text_wide_encoding(const char *bytes, size_t size);
char *text_next_line(char **text);
void text_normalize(char *line);
void text_unquote(char *text);
double text_take_decimal(const char **text, size_t len);
int text_wrap_length(const char *text, int fitting);

#endif
