// SPDX-License-Identifier: GPL-2.0-only
/*
 * Like the gains themselves, this lasts until the driver binds again. Its file says
 * which boot and binding it is about.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/replace.h"
#include "base/sysfs.h"
#include "settings/selection.h"
#include "settings/whites.h"

#define LINE_SIZE	512

static char *path_of(const struct chip *amplifier)
{
	return format(PROFILE_DIR "/.%s.white", amplifier->name);
}

static char *token_of(const struct chip *amplifier)
{
	char boot[BOOT_ID_SIZE];

	read_boot_id(boot);

	return format("%s/%lu ", boot, chip_binding(amplifier));
}

static void parse_selection(const char *text, struct selection *selection)
{
	unsigned char r, g, b;
	int point, len;

	if (sscanf(text, "%9d%n", &point, &len) != 1)
		return;
	selection->point = point_is_valid(point) ? point : 0;

	while (sscanf(text += len, "%9d:%3hhu,%3hhu,%3hhu%n", &point, &r, &g, &b, &len) == 4) {
		if (point_is_valid(point))
			selection_keep_trim(selection, &(struct white){ { r, g, b }, point });
	}
}

void selection_read(const struct chip *amplifier, struct selection *selection)
{
	char *path = path_of(amplifier), *token = token_of(amplifier), line[LINE_SIZE];

	*selection = (struct selection){ };
	if (read_line(line, sizeof(line), "%s", path) && !strncmp(line, token, strlen(token)))
		parse_selection(line + strlen(token), selection);
	free(token);
	free(path);
}

/* Back to the saved white, with no trims */
void selection_end(const struct chip *amplifier)
{
	char *path = path_of(amplifier);

	unlink(path);
	free(path);
}

int selection_write(const struct chip *amplifier, const struct selection *selection)
{
	char *path = path_of(amplifier), *text = token_of(amplifier), word[48];
	bool any = selection->point;
	int ret = 0;

	snprintf(word, sizeof(word), "%d", selection->point);
	list_add(&text, "", word);
	for (const struct white *trim = selection->trims; trim < selection->trims + MAX_TRIMS;
	     trim++) {
		if (!trim->point)
			continue;

		snprintf(word, sizeof(word), "%d:%d,%d,%d", trim->point, trim->gains[0],
			 trim->gains[1], trim->gains[2]);
		list_add(&text, " ", word);
		any = true;
	}
	list_add(&text, "", "\n");

	if (any)
		ret = file_write(path, text);
	else
		selection_end(amplifier);
	free(text);
	free(path);

	return ret;
}

/* NULL if there is none */
struct white *selection_trim(struct selection *selection, int point)
{
	for (unsigned int i = 0; i < MAX_TRIMS; i++) {
		if (selection->trims[i].point == point)
			return &selection->trims[i];
	}

	return NULL;
}

void selection_drop_trim(struct selection *selection, int point)
{
	struct white *trim = selection_trim(selection, point);

	if (trim)
		trim->point = 0;
}

/* With no slot free, the first gives way. */
void selection_keep_trim(struct selection *selection, const struct white *white)
{
	*(selection_trim(selection, white->point) ?: selection_trim(selection, 0) ?:
	  selection->trims) = *white;
}

/* What an open amplifier holds */
struct white amplifier_gains(const struct chip *amplifier, int point)
{
	struct white white = { .point = point };

	for (unsigned int i = 0; i < 3; i++)
		white.gains[i] = chip_field(amplifier, KA2504_RED_GAIN + i)->val;

	return white;
}

/* For struct layers: @white, filled in, if an open chip is at another white than the saved one */
const struct white *selection_layer(const struct chip *chip, const struct profile *profile,
				    struct white *white)
{
	struct selection selection = { };
	struct whites whites;

	if (chip->kind == KA2504)
		selection_read(chip, &selection);
	if (!selection.point || !whites_read(profile, &whites) ||
	    selection.point == whites.saved.point)
		return NULL;

	*white = amplifier_gains(chip, selection.point);

	return white;
}
