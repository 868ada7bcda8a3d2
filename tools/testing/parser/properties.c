// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs the property tests, which check a rule on many random profiles from a fixed seed.
 *
 * Usage: properties FUNCTION. Aborts unless the property that this function checks holds.
 */

#include <assert.h>
#include <ctype.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "properties.h"

#define ROUNDS		300
#define ONE_OF(...) \
	({ const char *all[] = { __VA_ARGS__ }; all[random_below(ARRAY_SIZE(all))]; })

#define VGA		{ 640, 480, 0, 60 }
#define TV		{ 720, 480, 1, 60 }
#define AWKWARD_NAME	"../Mr. Do! [a] #2; 100%41 \xc3\xa9"

/*
 * These include signals that count as the same, signals that are near enough to match each other's
 * sections, and distant ones. No random profile has a section for the last selector.
 */
const struct profile_selector selectors[NUM_SELECTORS] = {
	[BASE_ONLY] = { },
	[VGA_MODE_ONLY] = { VGA },
	{ VGA, { 31469, 525, true, true } },
	[ALL_LAYERS] = { VGA, { 31500, 524.5, true, true }, "fighter" },
	{ TV, { 31800, 530, true, true } },
	[UNIQUE_SIGNAL] = { .signal = { 31469, 525, true, false } },
	{ TV, { 15734, 262.5, true, true }, AWKWARD_NAME },
	{ .signal = { 15700, 264, true, true } },
	{ .signal = { 31900, 518, true, true }, "Fighter" },
	[UNIQUE_PRESET] = { TV, .preset = "racer" },
	{ .preset = "fighter" },
	{ { 800, 600, 0, 56 }, { 35156, 625 }, "none of them" },
};

static unsigned int seed = 1;

unsigned int random_below(unsigned int count)
{
	return rand_r(&seed) % count;
}

/* Returns the part of @selector for a random layer, or the base selector if it has none there. */
struct profile_selector random_part(const struct profile_selector *selector)
{
	static const enum layer layers[] = { LAYER_BASE, LAYER_MODE, LAYER_SIGNAL, LAYER_PRESET };

	return selector_for_layer(selector, layers[random_below(ARRAY_SIZE(layers))]);
}

static void put_in_any_case(FILE *file, const char *text)
{
	for (; *text; text++)
		fputc(random_below(3) ? *text : toupper(*text), file);
}

/* Ends a line in a random way, with or without comments. */
static void end_line(FILE *file)
{
	fputs(ONE_OF("", " ", "\t", " # x = 1", ";[y]", " ; Gr\xf6\xdf"), file);
	fputs(ONE_OF("\n", "\r\n", "\n\n", "\n# above\n", "\n   ", "\r\n\t"), file);
}

/* Writes @val in a random one of the spellings that the format allows. */
static void put_value(FILE *file, const struct raster_field *field, int val)
{
	const char *quote = ONE_OF("", "", "\"", "'");

	fputs(quote, file);
	if (field->menu && random_below(2))
		put_in_any_case(file, field->menu[val]);
	else if (!field->menu && field->max == 1 && random_below(2))
		put_in_any_case(file, val ? ONE_OF("on", "true", "yes") :
					    ONE_OF("off", "false", "no"));
	else
		fprintf(file, ONE_OF("%d", "%04d", "0x%x", "0X%X", "%xh", "%02XH"), val);
	fputs(quote, file);
}

/* Writes the selector of a section's heading in a random spelling. */
static void put_selector(FILE *file, const struct profile_selector *selector)
{
	const struct signal *signal = &selector->signal;
	char name[MODE_NAME_SIZE];

	if (selector->preset[0]) {
		fprintf(file, ONE_OF("preset %s", "Preset  \"%s\""),
			strcmp(selector->preset, AWKWARD_NAME) ? selector->preset :
			"../Mr. Do! [a%5d %232%3B 100%2541 \xc3\xa9");
	} else if (signal->line_hz) {
		if (random_below(2))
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

/* Returns a random profile, and sets @text to a random spelling of it. The caller frees both. */
static struct profile *random_profile(char **text)
{
	struct profile *profile = profile_new("random");
	size_t size;
	FILE *file = check_alloc(open_memstream(text, &size));

	fputs(ONE_OF("", "\xef\xbb\xbf", "Version=1\n"), file);

	for (unsigned int sections = random_below(16); sections; sections--) {
		struct profile_selector selector =
			random_part(&selectors[random_below(NUM_SELECTORS - 1)]);
		enum chip_kind kind = random_below(NUM_CHIP_KINDS);
		struct section *section = profile_add_section(profile,
							      chip_section_key(kind, &selector));

		fputs(ONE_OF("[", "[ "), file);
		put_in_any_case(file, control_tables[kind].name);
		fputc(' ', file);
		put_selector(file, &selector);
		fputc(']', file);
		end_line(file);

		for (unsigned int keys = random_below(12); keys; keys--) {
			unsigned int i = random_below(control_tables[kind].count);
			const struct raster_field *field = &control_tables[kind].fields[i];

			if (section->entries[i].val == UNSET)
				section->entries[i].val = random_below(field->max + 1);
			put_in_any_case(file, field->name);
			fputs(ONE_OF("=", " = ", ": ", "\t=  "), file);
			put_value(file, field, section->entries[i].val);
			end_line(file);
		}
	}
	fclose(file);

	return profile;
}

int main(int argc, char **argv)
{
	void (*test)(struct profile *profile, char *text) = dlsym(RTLD_DEFAULT, argv[argc - 1]);

	assert(test);
	for (int round = 0; round < ROUNDS; round++) {
		char *text;
		struct profile *profile = random_profile(&text);

		test(profile, text);
		profile_free(profile);
		free(text);
	}

	return 0;
}
