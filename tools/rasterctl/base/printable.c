// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/printable.h"

/* The length of the UTF-8 character at @text; 0 for a control character or a stray byte */
static size_t character_length(const unsigned char *text)
{
	static const unsigned int least[] = { [2] = 0xa0, [3] = 0x800, [4] = 0x10000 };
	size_t len = text[0] >= 0xf0 ? 4 : text[0] >= 0xe0 ? 3 : 2;
	unsigned int code = text[0] & (0xff >> (len + 1));

	if (text[0] < 0xc0 || text[0] > 0xf4)
		return text[0] >= ' ' && text[0] < 0x7f;

	for (size_t i = 1; i < len; i++) {
		if ((text[i] & 0xc0) != 0x80)
			return 0;
		code = code << 6 | (text[i] & 0x3f);
	}

	if (code < least[len] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
		return 0;

	return len;
}

/* Returns valid UTF-8, to be freed, with \xNN for all else. @lines lets line ends pass. */
char *printable(const char *text, bool lines)
{
	char *result = checked(calloc(strlen(text) + 1, 4)), *out = result;

	while (*text) {
		size_t len = lines && *text == '\n' ? 1 :
			     character_length((const unsigned char *)text);

		if (len)
			out = mempcpy(out, text, len);
		else
			out += sprintf(out, "\\x%02x", (unsigned char)*text);
		text += len ?: 1;
	}

	return result;
}
