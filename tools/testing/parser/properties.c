// SPDX-License-Identifier: GPL-2.0-only
/* Seeded properties of the profile code. Each prints "ok NAME", or aborts. */

#include <assert.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "round-trip.h"
#include "util.h"

#define ROUNDS		1000
#define ONE_OF(...)	({ const char *all[] = { __VA_ARGS__ }; all[pick(ARRAY_SIZE(all))]; })

static const struct mode modes[] = { { }, { 640, 480, 0, 60 }, { 720, 480, 1, 60 } };
static unsigned int seed = 1;

static unsigned int pick(unsigned int count)
{
	return rand_r(&seed) % count;
}

static void put_in_any_case(FILE *file, const char *text)
{
	for (; *text; text++)
		fputc(pick(3) ? *text : toupper(*text), file);
}

static void end_line(FILE *file)
{
	fputs(ONE_OF("", " ", "\t", " # x = 1", ";[y]", " ; Gr\xf6\xdf"), file);
	fputs(ONE_OF("\n", "\r\n", "\n\n", "\n# above\n", "\n   ", "\r\n\t"), file);
}

static void put_value(FILE *file, const struct raster_field *field, int val)
{
	const char *quote = ONE_OF("", "", "\"", "'");

	fputs(quote, file);
	if (field->menu && pick(2))
		put_in_any_case(file, field->menu[val]);
	else if (!field->menu && field->max == 1 && pick(2))
		put_in_any_case(file, val ? ONE_OF("on", "true", "yes") :
					    ONE_OF("off", "false", "no"));
	else
		fprintf(file, ONE_OF("%d", "%04d", "0x%x", "0X%X", "%xh", "%02XH"), val);
	fputs(quote, file);
}

/* Returns a random profile, and in @text one of the ways to spell it. */
static struct profile *random_profile(char **text)
{
	struct profile *profile = profile_new("random");
	char name[MODE_NAME_SIZE];
	size_t size;
	FILE *file = checked(open_memstream(text, &size));

	fputs(ONE_OF("", "\xef\xbb\xbf", "Version=1\n"), file);

	for (unsigned int sections = pick(6); sections; sections--) {
		const struct mode *mode = &modes[pick(ARRAY_SIZE(modes))];
		enum kind kind = pick(NUM_KINDS);
		struct section *section = profile_add(profile, kind, mode);

		fputs(ONE_OF("[", "[ "), file);
		put_in_any_case(file, tables[kind].name);
		fprintf(file, " %s]", mode_name(mode, name) ?: "");
		end_line(file);

		for (unsigned int keys = pick(12); keys; keys--) {
			unsigned int i = pick(tables[kind].count);
			const struct raster_field *field = &tables[kind].fields[i];

			if (section->entries[i].val == UNSET)
				section->entries[i].val = pick(field->max + 1);
			put_in_any_case(file, field->name);
			fputs(ONE_OF("=", " = ", "\t=  "), file);
			put_value(file, field, section->entries[i].val);
			end_line(file);
		}
	}
	fclose(file);

	return profile;
}

static unsigned int count_comments(const char *text)
{
	unsigned int count = 0;

	for (; *text; text++)
		count += *text == '#' || *text == ';';

	return count;
}

static void test_any_spelling_gives_the_same_profile(struct profile *profile, char *text)
{
	struct profile *parsed = checked(parse_bytes(text, strlen(text)));
	char *want = print_to_text(profile, false), *got = print_to_text(parsed, false);

	assert(!strcmp(got, want));
	free(want);
	free(got);
	profile_free(parsed);
}

static void test_saving_keeps_every_comment(struct profile *profile, char *text)
{
	struct profile *parsed = checked(parse_bytes(text, strlen(text)));
	char *saved = print_to_text(parsed, true);

	assert(count_comments(saved) == count_comments(text));
	free(saved);
	profile_free(parsed);
}

static void test_damaged_files_round_trip_or_are_refused(struct profile *profile, char *text)
{
	size_t size = strlen(text);

	for (int i = 0; i < 4; i++) {
		LLVMFuzzerTestOneInput((uint8_t *)text, i == 3 ? pick(size + 1) : size);
		text[pick(size + 1)] = pick(256);
	}
}

/* And saving for one mode changes nothing that the profile said of another. */
static void test_what_is_saved_is_what_loads(struct profile *profile, char *text)
{
	enum kind kind = pick(NUM_KINDS);
	int val[MAX_FIELDS], other[MAX_FIELDS];
	bool for_mode = pick(2);

	for_each_field(kind, i) {
		val[i] = pick(tables[kind].fields[i].max + 1);
		other[i] = profile_lookup(profile, kind, i, &modes[2]).val;
	}

	profile_record(profile, kind, val, &modes[1], for_mode);

	for_each_field(kind, i) {
		const struct raster_field *field = &tables[kind].fields[i];

		if (field_is_passing(field) || (for_mode && field->kind == RASTER_SERVICE))
			continue;

		assert(profile_lookup(profile, kind, i, &modes[1]).val == val[i]);
		assert(!for_mode || other[i] == UNSET ||
		       profile_lookup(profile, kind, i, &modes[2]).val == other[i]);
	}
}

static void run(const char *name, void (*test)(struct profile *profile, char *text))
{
	for (int round = 0; round < ROUNDS; round++) {
		char *text;
		struct profile *profile = random_profile(&text);

		test(profile, text);
		profile_free(profile);
		free(text);
	}

	printf("ok parser.%s\n", name);
	fflush(stdout);
}

#define RUN(name) run(#name, test_##name)

int main(void)
{
	RUN(any_spelling_gives_the_same_profile);
	RUN(saving_keeps_every_comment);
	RUN(damaged_files_round_trip_or_are_refused);
	RUN(what_is_saved_is_what_loads);

	return 0;
}
