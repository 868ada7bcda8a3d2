// SPDX-License-Identifier: GPL-2.0-only
/* What holds for the values that apply, in any profile. */

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "properties.h"
#include "settings/layers.h"
#include "settings/whites.h"

static struct snapshot random_chip(enum kind kind)
{
	struct snapshot chip = { kind };

	for_each_field(kind, i) {
		chip.range[i] = range_of(&tables[kind].fields[i]);
		chip.val[i] = pick(chip.range[i].max + 1);
	}

	return chip;
}

static int applies(const struct profile *profile, unsigned int mode, enum kind kind,
		   unsigned int field)
{
	return layers_value(&(struct layers){ profile, modes[mode] }, kind, field);
}

static void all_values(const struct profile *profile, struct settings values[NUM_MODES])
{
	for (unsigned int mode = 0; mode < NUM_MODES; mode++) {
		settings_clear(&values[mode]);
		for_each_kind(kind) {
			for_each_field(kind, i)
				values[mode].val[kind][i] = applies(profile, mode, kind, i);
		}
	}
}

/* By way of the file's text */
static struct profile *saved_copy(const struct profile *profile)
{
	char *text = profile_text(profile, true);
	struct profile *copy = checked(parse_bytes(text, strlen(text)));

	free(text);

	return copy;
}

static bool is_never_saved(const char *name)
{
	return strstr(" blank shutdown forced_frequency h_drive v_ramp ", name);
}

static void test_save_then_load_is_the_identity(struct profile *profile, char *text)
{
	struct snapshot chip = random_chip(pick(NUM_KINDS));
	enum save_scope scope = pick(2) ? SAVE_FOR_MODE : SAVE_WHERE_IT_APPLIES;
	unsigned int mode = scope == SAVE_FOR_MODE ? 1 + pick(NUM_MODES - 1) : pick(NUM_MODES);
	struct recorded recorded = layers_record(profile, &chip, &modes[mode], scope);
	struct profile *saved = saved_copy(profile);

	for_each_field(chip.kind, i) {
		const struct raster_field *field = &tables[chip.kind].fields[i];
		int val = applies(saved, mode, chip.kind, i);

		if (is_never_saved(field->name))
			assert(val == UNSET || val == field->def);
		else if (scope == SAVE_FOR_MODE && field->kind == RASTER_SERVICE)
			assert(!(recorded.left_out & 1U << i) ==
			       (chip.val[i] == (val == UNSET ? field->def : val)));
		else
			assert(val == chip.val[i] && !(recorded.left_out & 1U << i));
	}
	profile_free(saved);
}

static void test_a_save_changes_no_other_chip_or_mode(struct profile *profile, char *text)
{
	struct snapshot chip = random_chip(pick(NUM_KINDS));
	struct settings before[NUM_MODES], after[NUM_MODES];

	all_values(profile, before);
	layers_record(profile, &chip, &modes[1], SAVE_FOR_MODE);
	all_values(profile, after);

	for (unsigned int mode = 0; mode < NUM_MODES; mode++) {
		for_each_kind(kind) {
			for_each_field(kind, i) {
				const struct raster_field *field = &tables[kind].fields[i];
				int was = before[mode].val[kind][i], is = after[mode].val[kind][i];

				if (kind != chip.kind)
					assert(is == was);
				else if (mode != 1 && !is_never_saved(field->name))
					assert(is == was || (was == UNSET && is == field->def));
			}
		}
	}
}

static void test_an_unknown_mode_never_reaches_the_base(struct profile *profile, char *text)
{
	struct snapshot chip = random_chip(pick(NUM_KINDS));
	struct settings before[NUM_MODES], after[NUM_MODES];
	struct recorded recorded;

	all_values(profile, before);
	recorded = layers_record(profile, &chip, &base_mode, SAVE_MODE_UNKNOWN);
	all_values(profile, after);

	for_each_field(chip.kind, i) {
		int *base = &before[0].val[chip.kind][i];
		bool varies = false, kept = false;

		if (is_never_saved(tables[chip.kind].fields[i].name))
			continue;

		for (unsigned int mode = 0; mode < NUM_MODES; mode++) {
			varies |= before[mode].val[chip.kind][i] != *base;
			kept |= after[mode].val[chip.kind][i] == chip.val[i];
		}
		for (unsigned int mode = 0; varies && mode < NUM_MODES; mode++)
			assert(after[mode].val[chip.kind][i] == before[mode].val[chip.kind][i]);
		assert(kept == !(recorded.left_out & 1U << i));
	}
}

static void test_following_changes_only_what_has_changed(struct profile *profile, char *text)
{
	struct white white = { { 1, 2, 3 }, 9300 };
	struct snapshot chip = random_chip(pick(NUM_KINDS));
	unsigned int from = pick(NUM_MODES), to = pick(NUM_MODES);
	struct layers layers = { profile, modes[from], pick(2) ? &white : NULL };
	struct settings applied;
	uint32_t changes;

	settings_clear(&applied);
	layers_changes(&layers, &chip, applied.val[0]);
	assert(!layers_changes(&layers, &chip, applied.val[0]));

	layers.mode = modes[to];
	changes = layers_changes(&layers, &chip, applied.val[0]);
	for_each_field(chip.kind, i) {
		const struct raster_field *field = &tables[chip.kind].fields[i];
		int val = applies(profile, to, chip.kind, i);
		bool due = val != applies(profile, from, chip.kind, i) &&
			   field->kind != RASTER_SERVICE &&
			   !(layers.white && strstr(field->name, "_gain"));

		assert(!!(changes & 1U << i) == due);
		assert(!due || applied.val[0][i] == val);
	}
}

static void test_a_white_point_speaks_for_the_gains_alone(struct profile *profile, char *text)
{
	const struct layers layers = { .white = &(struct white){ { 1, 2, 3 }, 9300 } };
	struct layers over = { profile, modes[pick(NUM_MODES)], layers.white }, under = over;

	under.white = NULL;
	for_each_kind(kind) {
		for_each_field(kind, i) {
			int val = layers_value(&layers, kind, i);

			assert((val != UNSET) == !!strstr(tables[kind].fields[i].name, "_gain"));
			assert(layers_value(&over, kind, i) ==
			       (val == UNSET ? layers_value(&under, kind, i) : val));
		}
	}
}

/* Returns the profile as it is read back. */
static struct profile *save_white(struct profile *profile, const struct white *white)
{
	struct snapshot chip = random_chip(KA2504);
	struct whites before;
	bool known = whites_read(profile, &before);
	struct profile *saved;

	memcpy(&chip.val[KA2504_RED_GAIN], white->gains, sizeof(white->gains));
	layers_record(profile, &chip, &base_mode, SAVE_WHERE_IT_APPLIES);
	whites_record(profile, known ? &before : NULL, white->kelvin);
	saved = saved_copy(profile);
	profile_free(profile);

	return saved;
}

/* Goes from white to white, trims some, and saves at each. */
static void test_trims_survive_any_other_white(struct profile *unused, char *text)
{
	struct white made[] = {
		{ { 100 + pick(60), 100 + pick(60), 100 + pick(60) }, 6500 },
		{ .kelvin = 9300 }, { .kelvin = 5000 }, { .kelvin = 7000 + pick(2000) },
	};
	struct profile *profile = save_white(profile_new("whites"), &made[0]);
	bool trimmed[ARRAY_SIZE(made)] = { true };

	for (int step = 0; step < 8; step++) {
		unsigned int i = pick(ARRAY_SIZE(made));
		struct white white = { .kelvin = made[i].kelvin };
		struct whites whites;

		assert(whites_read(profile, &whites) && whites_gains(profile, &whites, &white));
		assert(!trimmed[i] || same_gains(&white, &made[i]));

		if (pick(2)) {
			white.gains[pick(3)] += 1 + pick(3);
			made[i] = white;
			trimmed[i] = true;
		}
		profile = save_white(profile, &white);
		assert(whites_read(profile, &whites) && same_gains(&whites.saved, &white));
	}
	profile_free(profile);
}

void layer_properties(void)
{
	RUN(save_then_load_is_the_identity);
	RUN(a_save_changes_no_other_chip_or_mode);
	RUN(an_unknown_mode_never_reaches_the_base);
	RUN(following_changes_only_what_has_changed);
	RUN(a_white_point_speaks_for_the_gains_alone);
	RUN(trims_survive_any_other_white);
}
