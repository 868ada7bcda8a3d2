/* SPDX-License-Identifier: GPL-2.0-only */
/* Turns a file's bytes into text. Every reader of text files does that through here. */

#ifndef RASTERCTL_ENCODING_H
#define RASTERCTL_ENCODING_H

#include <iconv.h>
#include <stdbool.h>
#include <stddef.h>

/* The text takes at most this many times the room of its bytes. */
#define ENCODING_GROWTH	2
#define NOT_TEXT	"not a text file: it holds a NUL byte; if it is UTF-16, save it as UTF-8"

/* The state of decoding one file. It starts as all zero. */
struct encoding {
	bool chosen;
	iconv_t converter;
};

int encoding_decode(struct encoding *encoding, const char *bytes, size_t *size, char **text);
void encoding_free(struct encoding *encoding);

#endif
