// SPDX-License-Identifier: GPL-2.0-only
/* The fuzz target for the profile parser: checks what must hold for arbitrary bytes. */

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "base/text.h"
#include "profile/syntax.h"
#include "round-trip.h"

/* Decodes and parses @bytes as a file named "input". Returns a new profile, or NULL. */
struct profile *parse_bytes(const void *bytes, size_t size)
{
	char *text = text_decode("input", bytes, size);
	struct profile *profile = text ? profile_parse("input", text) : NULL;

	free(text);

	return profile;
}

/*
 * Checks that the input is either refused with a message that names the file, or can be saved and
 * parsed again to give the same profile.
 */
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
