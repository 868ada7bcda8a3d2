// SPDX-License-Identifier: GPL-2.0-only
/*
 * Converts UTF-16 and UTF-32 with a byte-order mark, as Windows writes them, to UTF-8.
 *
 * Any other file is copied unchanged. Outside comments, the only characters beyond ASCII that
 * matter are those that text_normalize() replaces.
 */

#include <errno.h>
#include <string.h>

#include "base/encoding.h"
#include "base/report.h"

/* Returns iconv's name for the encoding whose byte-order mark @bytes begin with, or NULL. */
static const char *marked_encoding(const char *bytes, size_t size)
{
	if (size >= 4 && (!memcmp(bytes, "\xff\xfe\0\0", 4) || !memcmp(bytes, "\0\0\xfe\xff", 4)))
		return "UTF-32";
	if (size >= 2 && (!memcmp(bytes, "\xff\xfe", 2) || !memcmp(bytes, "\xfe\xff", 2)))
		return "UTF-16";

	return NULL;
}

/*
 * Decodes the next *@size @bytes of a file to *@text, and moves *@text past the result. If they end
 * in the middle of a character, *@size is left as the number of its bytes; otherwise as 0.
 */
int encoding_decode(struct encoding *encoding, const char *bytes, size_t *size, char **text)
{
	const char *name = encoding->chosen ? NULL : marked_encoding(bytes, *size);
	iconv_t converter = name ? iconv_open("UTF-8", name) : encoding->converter;
	size_t room = ENCODING_GROWTH * *size;
	char *in = (char *)bytes;

	if (converter == (iconv_t)-1)
		return fail("this system cannot read %s; save it as UTF-8", name);

	*encoding = (struct encoding){ true, converter };
	if (!converter) {
		*text = mempcpy(*text, bytes, *size);
		*size = 0;
	} else if (iconv(converter, &in, size, text, &room) == (size_t)-1 && errno != EINVAL) {
		return fail("not a text file, or a damaged one");
	}

	return 0;
}

void encoding_free(struct encoding *encoding)
{
	if (encoding->converter)
		iconv_close(encoding->converter);
}
