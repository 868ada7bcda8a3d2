// SPDX-License-Identifier: GPL-2.0-only
/* What must hold for any bytes at all. It is also the fuzzer's target. */

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "base/text.h"
#include "profile/syntax.h"
#include "round-trip.h"

struct profile *parse_bytes(const void *bytes, size_t size)
{
	char *text = text_decode("input", bytes, size);
	struct profile *profile = text ? profile_parse("input", text) : NULL;

	free(text);

	return profile;
}

/* Input is refused by name; or what a save writes of it reads back the same. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	struct profile *first = parse_bytes(bytes, size), *second;
	char *saved, *before, *after;

	if (!first) {
		assert(!strncmp(last_failure(), "input:", 6));
		return 0;
	}

	saved = profile_to_text(first, true);
	second = parse_bytes(saved, strlen(saved));
	assert(second);

	before = profile_to_text(first, false);
	after = profile_to_text(second, false);
	assert(!strcmp(before, after));

	/* Two names that print alike would have become one section. */
	assert(first->count == second->count);
	for (unsigned int i = 0; i < first->count; i++)
		assert(!selector_compare(&first->sections[i]->key.selector,
					 &second->sections[i]->key.selector));

	free(saved);
	free(before);
	free(after);
	profile_free(first);
	profile_free(second);

	return 0;
}
