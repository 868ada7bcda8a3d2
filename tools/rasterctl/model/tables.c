// SPDX-License-Identifier: GPL-2.0-only
/* Looks controls up in the drivers' field tables, and classifies them. */

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/alloc.h"
#include "model/tables.h"

const struct control_table control_tables[NUM_CHIP_KINDS] = {
	[KA2504] = { "ka2504", "i2c", ka2504_fields, KA2504_NUM_FIELDS, "ka2504" },
	[KB2512] = { "kb2512", "i2c", kb2512_fields, KB2512_NUM_FIELDS, "kb2512" },
	[ADD8502] = { "add8502", "spi", add8502_fields, ADD8502_NUM_FIELDS, "add8502" },
	[CHASSIS] = { "chassis", "platform", chassis_fields, CHASSIS_NUM_FIELDS, "raster-chassis" },
};

void values_clear(struct control_values *settings)
{
	for_each_chip_kind(kind) {
		for (unsigned int i = 0; i < MAX_FIELDS; i++)
			settings->val[kind][i] = UNSET;
	}
}

/* Sets every value that is UNSET to the default from its driver's table. */
void values_fill_defaults(struct control_values *settings)
{
	for_each_chip_kind(kind) {
		for_each_field(kind, i) {
			if (settings->val[kind][i] == UNSET)
				settings->val[kind][i] = control_tables[kind].fields[i].def;
		}
	}
}

/* Converts a control's title to its name as v4l2-ctl does: "Red Gain" or "red-gain" to red_gain. */
void normalize_name(char name[NAME_SIZE], const char *text)
{
	unsigned int len = 0;

	for (; *text && len < NAME_SIZE - 1; text++)
		name[len++] = *text == ' ' || *text == '-' ? '_' : tolower((unsigned char)*text);
	name[len] = '\0';
}

/* Returns the index of the field called @name in the table for @kind, or -1. */
int field_find(enum chip_kind kind, const char *name)
{
	for_each_field(kind, i) {
		if (!strcmp(control_tables[kind].fields[i].name, name))
			return i;
	}

	return -1;
}

/* Returns whether @field is a temporary state, such as blanking, that a boot should not restore. */
bool field_is_transient(const struct raster_field *field)
{
	return field->id == V4L2_CID_KA2504_BLANK || field->id == V4L2_CID_ADD8502_SHUTDOWN ||
	       field->id == V4L2_CID_KB2512_FORCED_FREQUENCY ||
	       field->id == V4L2_CID_KB2512_H_DRIVE || field->id == V4L2_CID_KB2512_V_RAMP;
}

/* Returns whether @field shapes the raster, and so needs a different value for each signal. */
bool field_is_geometry(const struct raster_field *field)
{
	switch (field->id) {
	case V4L2_CID_CHASSIS_H_SIZE:
	case V4L2_CID_CHASSIS_ROTATION:
	case V4L2_CID_KB2512_H_POSITION:
	case V4L2_CID_KB2512_V_SIZE ... V4L2_CID_KB2512_CORNER:
	case V4L2_CID_KB2512_PIN_BALANCE_ENABLE ... V4L2_CID_KB2512_PARALLELOGRAM:
		return true;
	default:
		return false;
	}
}

bool field_is_gain(enum chip_kind kind, unsigned int field)
{
	return kind == KA2504 && field >= KA2504_RED_GAIN && field <= KA2504_BLUE_GAIN;
}

/* Returns whether the device tree may give @field another range or default than its table does. */
bool field_depends_on_board(const struct raster_field *field)
{
	return field->kind == RASTER_SERVICE || field->id == V4L2_CID_ADD8502_VCOM ||
	       field->id == V4L2_CID_CHASSIS_H_SIZE || field->id == V4L2_CID_CHASSIS_ROTATION;
}

/* Returns the index of the switch that must be on for @field to have an effect, or -1 if none. */
int field_enable_switch(enum chip_kind kind, unsigned int field)
{
	char name[NAME_SIZE];

	if (kind == KB2512 && field == KB2512_V_SIZE)
		return KB2512_V_RAMP;

	snprintf(name, sizeof(name), "%s_enable", control_tables[kind].fields[field].name);

	return field_find(kind, name);
}

/*
 * Returns the names of the fields in the bit mask @fields, separated by commas. The caller frees
 * the result, which is NULL for an empty mask.
 */
char *field_names(enum chip_kind kind, unsigned int fields)
{
	char *names = NULL;

	for_each_field(kind, i) {
		if (fields & 1U << i)
			str_append(&names, ", ", control_tables[kind].fields[i].name);
	}

	return names;
}

/* Returns the kind of chip that has a control called @name, or -1. */
int chip_kind_with_field(const char *name)
{
	for_each_chip_kind(kind) {
		if (field_find(kind, name) >= 0)
			return kind;
	}

	return -1;
}

/* Returns the Levenshtein distance between @a and @b. @b must be shorter than NAME_SIZE. */
static size_t edit_distance(const char *a, const char *b)
{
	size_t len = strlen(b), row[NAME_SIZE];

	for (size_t j = 0; j <= len; j++)
		row[j] = j;

	for (size_t i = 0; a[i]; i++) {
		size_t diagonal = row[0]++;

		for (size_t j = 1; j <= len; j++) {
			size_t best = diagonal + (a[i] != b[j - 1]);

			diagonal = row[j];
			if (row[j] + 1 < best)
				best = row[j] + 1;
			if (row[j - 1] + 1 < best)
				best = row[j - 1] + 1;
			row[j] = best;
		}
	}

	return row[len];
}

/*
 * Returns "; did you mean X?" for the control whose name is closest to @name, or "" if none is
 * close. The next call overwrites the result.
 */
const char *field_suggest_name(const char *name)
{
	static char hint[NAME_SIZE + 20];
	size_t best = 2 + strlen(name) / 4;

	hint[0] = '\0';
	for_each_chip_kind(kind) {
		for_each_field(kind, i) {
			const char *known = control_tables[kind].fields[i].name;
			size_t distance = edit_distance(name, known);

			if (distance > 1 && strlen(name) > 2 && strstr(known, name))
				distance = 1;
			if (distance < best) {
				best = distance;
				snprintf(hint, sizeof(hint), "; did you mean %s?", known);
			}
		}
	}

	return hint;
}
