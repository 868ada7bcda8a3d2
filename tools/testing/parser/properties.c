// SPDX-License-Identifier: GPL-2.0-only
/* properties NAME: checks that property on seeded random profiles. Prints "ok NAME", or aborts. */

#include <assert.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "properties.h"

#define ROUNDS		300
#define ONE_OF(...)	({ const char *all[] = { __VA_ARGS__ }; all[pick(ARRAY_SIZE(all))]; })

#define VGA		{ 640, 480, 0, 60 }
#define TV		{ 720, 480, 1, 60 }
#define ODD_NAME	"../Mr. Do! [a] #2; 100%41 \xc3\xa9"

/* Signals that are the same, near and far; the last has no section in any profile. */
const struct profile_selector selectors[NUM_SELECTORS] = {
	{ },
	{ VGA },
	{ VGA, { 31469, 525, true, true } },
	{ VGA, { 31500, 524.5, true, true }, "fighter" },
	{ TV, { 31800, 530, true, true } },
	{ .signal = { 31469, 525, true, false } },
	{ TV, { 15734, 262.5, true, true }, ODD_NAME },
	{ .signal = { 15700, 264, true, true } },
	{ .signal = { 31900, 518, true, true }, "Fighter" },
	{ TV, .preset = "racer" },
	{ .preset = "fighter" },
	{ { 800, 600, 0, 56 }, { 35156, 625 }, "none of them" },
};

static unsigned int seed = 1;
static const char *chosen;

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

static void put_selector(FILE *file, const struct profile_selector *selector)
{
	const struct signal *signal = &selector->signal;
	char name[MODE_NAME_SIZE];

	if (selector->preset[0]) {
		fprintf(file, ONE_OF("preset %s", "Preset  \"%s\""),
			strcmp(selector->preset, ODD_NAME) ? selector->preset :
			"../Mr. Do! [a%5d %232%3B 100%2541 \xc3\xa9");
	} else if (signal->line_hz) {
		if (pick(2))
			fprintf(file, "%u Hz ", signal->line_hz);
		else
			fprintf(file, ONE_OF("%u.%03ukHz ", "%u,%03u KHZ, "),
				signal->line_hz / 1000, signal->line_hz % 1000);
		fprintf(file, ONE_OF("%.0flines ", "%.1f Lines  "), signal->lines);
		fprintf(file, ONE_OF("%1$ch %2$cv", "%2$cVSync %1$cHSync"),
			signal->h_negative ? '-' : '+', signal->v_negative ? '-' : '+');
	} else {
		fputs(mode_name(&selector->mode, name) ?: "", file);
	}
}

/* Returns a random profile, and in @text one of the ways to spell it. */
static struct profile *random_profile(char **text)
{
	struct profile *profile = profile_new("random");
	size_t size;
	FILE *file = check_alloc(open_memstream(text, &size));

	fputs(ONE_OF("", "\xef\xbb\xbf", "Version=1\n"), file);

	for (unsigned int sections = pick(16); sections; sections--) {
		struct profile_selector selector =
			selector_for_layer(&selectors[pick(NUM_SELECTORS - 1)],
					   LAYER_BASE + pick(4));
		enum chip_kind kind = pick(NUM_CHIP_KINDS);
		struct section *section = profile_add_section(profile,
							      chip_section_key(kind, &selector));

		fputs(ONE_OF("[", "[ "), file);
		put_in_any_case(file, tables[kind].name);
		fputc(' ', file);
		put_selector(file, &selector);
		fputc(']', file);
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
	if (strcmp(name, chosen))
		return;

	for (int round = 0; round < ROUNDS; round++) {
		char *text;
		struct profile *profile = random_profile(&text);

		test(profile, text);
		profile_free(profile);
		free(text);
	}

	printf("ok parser.%s\n", name);
}

int main(int argc, char **argv)
{
	assert(argc == 2);
	chosen = argv[1];

	format_properties();
	layer_properties();

	return 0;
}
