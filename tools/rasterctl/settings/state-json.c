// SPDX-License-Identifier: GPL-2.0-only
/*
 * Converts the user's choices and the record of given values to and from JSON. Each file holds the
 * boot ID, so that one from an earlier boot is ignored on a system that does not clear /run.
 */

#include <jansson.h>
#include <string.h>

#include "base/alloc.h"
#include "base/sysfs.h"
#include "settings/state-json.h"

/* Adds the boot ID to @object, and returns it as text. Drops the reference to @object. */
static char *dump_for_this_boot(json_t *object)
{
	char boot[BOOT_ID_SIZE], *text;

	read_boot_id(boot);
	json_object_set_new(object, "boot", json_string(boot));
	text = check_alloc(json_dumps(object, JSON_COMPACT));
	json_decref(object);

	return text;
}

/* Returns the object in @text, or NULL if @text is NULL, invalid or from another boot. */
static json_t *load_for_this_boot(const char *text)
{
	json_t *object = text ? json_loads(text, 0, NULL) : NULL;
	char boot[BOOT_ID_SIZE];

	read_boot_id(boot);
	if (!strcmp(json_string_value(json_object_get(object, "boot")) ?: "-", boot))
		return object;

	json_decref(object);

	return NULL;
}

static json_t *white_to_json(const struct white_gains *white)
{
	return json_pack("[iiii]", white->point, white->gains[0], white->gains[1], white->gains[2]);
}

static struct white_gains white_from_json(json_t *array)
{
	int point, red, green, blue;

	if (json_unpack(array, "[iiii]", &point, &red, &green, &blue) ||
	    !white_point_is_valid(point) || (red | green | blue) & ~0xff)
		return (struct white_gains){ };

	return (struct white_gains){ { red, green, blue }, point };
}

char *choices_to_text(const struct user_choices *choices)
{
	json_t *preset = json_array(), *trims = json_array();

	/* A preset's name need not be UTF-8, so store its bytes. */
	for (const char *at = choices->preset; *at; at++)
		json_array_append_new(preset, json_integer((unsigned char)*at));
	for (unsigned int i = 0; i < MAX_TRIMS; i++)
		json_array_append_new(trims, white_to_json(&choices->trims[i]));

	return dump_for_this_boot(json_pack("{so so so}", "preset", preset, "white",
					    white_to_json(&choices->white), "trims", trims));
}

/* Whatever @text lacks is as it is after a boot. @text may be NULL. */
void choices_from_text(const char *text, struct user_choices *choices)
{
	json_t *object = load_for_this_boot(text), *preset = json_object_get(object, "preset");
	json_t *trims = json_object_get(object, "trims");
	char name[PRESET_SIZE] = { };

	*choices = (struct user_choices){ };
	for (unsigned int i = 0; i < PRESET_SIZE - 1; i++)
		name[i] = json_integer_value(json_array_get(preset, i));
	if (name[0])
		preset_parse(name, choices->preset);

	choices->white = white_from_json(json_object_get(object, "white"));
	for (unsigned int i = 0; i < MAX_TRIMS; i++)
		choices->trims[i] = white_from_json(json_array_get(trims, i));
	json_decref(object);
}

static json_t *given_to_json(const struct given_values *given, enum chip_kind kind)
{
	const struct signal *signal = &given->input.signal;
	const struct mode *mode = &given->input.mode;
	json_t *values = json_array();

	for_each_field(kind, i)
		json_array_append_new(values, json_integer(given->val[i]));

	return json_pack("{sI s[iiii] s[ifbb] so si}", "binding", (json_int_t)given->binding,
			 "mode", mode->width, mode->height, mode->interlaced, mode->hz,
			 "signal", signal->line_hz, signal->lines, signal->h_negative,
			 signal->v_negative, "values", values, "named", given->named);
}

static bool given_from_json(json_t *object, enum chip_kind kind, struct given_values *given)
{
	struct signal *signal = &given->input.signal;
	struct mode *mode = &given->input.mode;
	int h_negative, v_negative;
	json_int_t binding;
	json_t *values;

	given_clear(given);
	if (json_unpack(object, "{sI s[iiii] s[ifbb] so si}", "binding", &binding,
			"mode", &mode->width, &mode->height, &mode->interlaced, &mode->hz,
			"signal", &signal->line_hz, &signal->lines, &h_negative, &v_negative,
			"values", &values, "named", &given->named) ||
	    json_array_size(values) != control_tables[kind].count)
		return false;

	given->binding = binding;
	signal->h_negative = h_negative;
	signal->v_negative = v_negative;
	for_each_field(kind, i)
		given->val[i] = json_integer_value(json_array_get(values, i));

	return true;
}

char *record_to_text(const struct given_record *record)
{
	json_t *object = json_pack("{si}", "other_id", record->other_id);

	for_each_chip_kind(kind)
		json_object_set_new(object, control_tables[kind].name,
				    json_pack("[oo]", given_to_json(&record->own[kind], kind),
					      given_to_json(&record->other[kind], kind)));

	return dump_for_this_boot(object);
}

/* Returns false, and leaves @record as it is, unless @text is a whole record from this boot. */
bool record_from_text(const char *text, struct given_record *record)
{
	json_t *object = load_for_this_boot(text);
	struct given_record read = {
		.other_id = json_integer_value(json_object_get(object, "other_id")),
	};
	bool whole = true;

	for_each_chip_kind(kind) {
		json_t *both = json_object_get(object, control_tables[kind].name);

		whole = whole && given_from_json(json_array_get(both, 0), kind, &read.own[kind]) &&
			given_from_json(json_array_get(both, 1), kind, &read.other[kind]);
	}
	json_decref(object);
	if (whole)
		*record = read;

	return whole;
}
