// SPDX-License-Identifier: GPL-2.0-only
/* Runs each property on seeded random profiles. It prints "ok NAME", or aborts. */

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "properties.h"

#define ROUNDS		1000
#define ONE_OF(...)	({ const char *all[] = { __VA_ARGS__ }; all[pick(ARRAY_SIZE(all))]; })

const struct mode modes[NUM_MODES] = {
	{ }, { 640, 480, 0, 60 }, { 720, 480, 1, 60 }, { 800, 600, 0, 56 },
};

static unsigned int seed = 1;

unsigned int pick(unsigned int count)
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
		const struct mode *mode = &modes[pick(NUM_MODES - 1)];
		enum kind kind = pick(NUM_KINDS);
		struct section *section = profile_add(profile, chip_key(kind, mode));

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
			fputs(ONE_OF("=", " = ", ": ", "\t=  "), file);
			put_value(file, field, section->entries[i].val);
			end_line(file);
		}
	}
	fclose(file);

	return profile;
}

void run(const char *name, void (*test)(struct profile *profile, char *text))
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

int main(void)
{
	format_properties();
	layer_properties();

	return 0;
}
