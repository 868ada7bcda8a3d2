// SPDX-License-Identifier: GPL-2.0-only
/*
 * Prints and parses a monitor's state file.
 *
 * The first line holds the boot ID, so that a file from an earlier boot is ignored on a system that
 * does not clear /run. Each other line is "preset NAME", "white POINT RED GREEN BLUE", "trim POINT
 * RED GREEN BLUE", or a control's name and its applied value.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "settings/state-text.h"

static void print_white(FILE *file, const char *key, const struct white_gains *white)
{
	if (white->point)
		fprintf(file, "%s %d %d %d %d\n", key, white->point, white->gains[0],
			white->gains[1], white->gains[2]);
}

/* Returns the text of the state file. The caller frees it. */
char *state_to_text(const struct monitor_state *state)
{
	const struct user_choices *choices = &state->choices;
	char boot[BOOT_ID_SIZE], *text;
	size_t size;
	FILE *file = check_alloc(open_memstream(&text, &size));

	read_boot_id(boot);
	fprintf(file, "boot-%s\n", boot);
	if (choices->preset[0])
		fprintf(file, "preset %s\n", choices->preset);
	print_white(file, "white", &choices->white);
	for (unsigned int i = 0; i < MAX_TRIMS; i++)
		print_white(file, "trim", &choices->trims[i]);

	for_each_chip_kind(kind) {
		for_each_field(kind, i) {
			if (state->applied.val[kind][i] != NOT_RECORDED)
				fprintf(file, "%s %d\n", control_tables[kind].fields[i].name,
					state->applied.val[kind][i]);
		}
	}

	return check_alloc(fclose(file) ? NULL : text);
}

static bool parse_white(const char *text, struct white_gains *white)
{
	unsigned char red, green, blue;
	int point;

	if (sscanf(text, "%9d %3hhu %3hhu %3hhu", &point, &red, &green, &blue) != 4 ||
	    !white_point_is_valid(point))
		return false;

	*white = (struct white_gains){ { red, green, blue }, point };

	return true;
}

static void parse_line(const char *key, const char *value, struct monitor_state *state)
{
	int kind = chip_kind_with_field(key), val;
	struct white_gains trim;

	if (!strcmp(key, "preset"))
		preset_parse(value, state->choices.preset);
	else if (!strcmp(key, "white"))
		parse_white(value, &state->choices.white);
	else if (!strcmp(key, "trim") && parse_white(value, &trim))
		choices_keep_trim(&state->choices, &trim);
	else if (kind >= 0 && sscanf(value, "%9d", &val) == 1 && val >= UNSET)
		state->applied.val[kind][field_find(kind, key)] = val;
}

/*
 * Parses @text into @state, skipping invalid lines. Modifies @text. If @text is NULL or from an
 * earlier boot, @state is as after a boot.
 */
void state_from_text(char *text, struct monitor_state *state)
{
	char boot[BOOT_ID_SIZE], *line = text ? text_next_line(&text) : NULL;

	*state = (struct monitor_state){ };
	values_fill(&state->applied, NOT_RECORDED);

	read_boot_id(boot);
	if (!line || strncmp(line, "boot-", 5) || strcmp(line + 5, boot))
		return;

	while ((line = text_next_line(&text))) {
		const char *key = strsep(&line, " ");

		if (line)
			parse_line(key, line, state);
	}
}
