// SPDX-License-Identifier: GPL-2.0-only
/* Property tests of the profile format: rules that hold for the text of any profile. */

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "properties.h"

static unsigned int count_comment_marks(const char *text)
{
	unsigned int count = 0;

	for (; *text; text++)
		if (*text == '#' || *text == ';')
			count++;

	return count;
}

void test_any_spelling_gives_the_same_profile(struct profile *profile, char *text)
{
	struct profile *parsed = check_alloc(parse_bytes(text, strlen(text)));
	char *want = profile_to_text(profile, false), *got = profile_to_text(parsed, false);

	assert(!strcmp(got, want));
	free(want);
	free(got);
	profile_free(parsed);
}

void test_saving_keeps_every_comment(struct profile *profile, char *text)
{
	struct profile *parsed = check_alloc(parse_bytes(text, strlen(text)));
	char *saved = profile_to_text(parsed, true);

	assert(count_comment_marks(saved) == count_comment_marks(text));
	free(saved);
	profile_free(parsed);
}

void test_damaged_files_round_trip_or_are_refused(struct profile *profile, char *text)
{
	size_t size = strlen(text);

	/* Each round damages one more byte, and the last also truncates the file. */
	for (int i = 0; i < 4; i++) {
		LLVMFuzzerTestOneInput((uint8_t *)text, i == 3 ? random_below(size + 1) : size);
		text[random_below(size + 1)] = random_below(256);
	}
}
