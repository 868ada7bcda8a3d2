// SPDX-License-Identifier: GPL-2.0-only
/* What holds for the values that apply, in any profile. */

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "properties.h"
#include "settings/plan.h"
#include "settings/record.h"
#include "settings/white-points.h"

static struct chip_snapshot random_chip(enum chip_kind kind)
{
	struct chip_snapshot chip = { kind };

	for_each_field(kind, i) {
		chip.range[i] = field_range(&tables[kind].fields[i]);
		chip.val[i] = pick(chip.range[i].max + 1);
	}

	return chip;
}

static int applies(const struct profile *profile, unsigned int mode, enum chip_kind kind,
		   unsigned int field)
{
	return layers_value(&(struct layers){ profile, selectors[mode] }, kind, field);
}

static void all_values(const struct profile *profile, struct control_values values[NUM_SELECTORS])
{
	for (unsigned int mode = 0; mode < NUM_SELECTORS; mode++) {
		settings_clear(&values[mode]);
		for_each_chip_kind(kind) {
			for_each_field(kind, i)
				values[mode].val[kind][i] = applies(profile, mode, kind, i);
		}
	}
}

/* By way of the file's text */
static struct profile *saved_copy(const struct profile *profile)
{
	char *text = profile_to_text(profile, true);
	struct profile *copy = check_alloc(parse_bytes(text, strlen(text)));

	free(text);

	return copy;
}

static bool is_never_saved(const char *name)
{
	return strstr(" blank shutdown forced_frequency h_drive v_ramp ", name);
}

/* For any layer that @selector has */
static struct save_scope any_scope(const struct profile_selector *selector)
{
	struct profile_selector part = selector_for_layer(selector, LAYER_BASE + pick(4));

	return (struct save_scope){ selector_layer(&part) };
}

static void test_save_then_load_is_the_identity(struct profile *profile, char *text)
{
	struct chip_snapshot chip = random_chip(pick(NUM_CHIP_KINDS));
	unsigned int mode = pick(NUM_SELECTORS);
	struct save_scope scope = any_scope(&selectors[mode]);
	struct record_result recorded = record_chip_values(profile, &chip, &selectors[mode], scope);
	struct profile *saved = saved_copy(profile);

	for_each_field(chip.kind, i) {
		const struct raster_field *field = &tables[chip.kind].fields[i];
		int val = applies(saved, mode, chip.kind, i);

		if (is_never_saved(field->name))
			assert(val == UNSET || val == field->def);
		else if (scope.into != LAYER_BASE && field->kind == RASTER_SERVICE)
			assert(!(recorded.left_out & 1U << i) ==
			       (chip.val[i] == (val == UNSET ? field->def : val)));
		else if (recorded.hidden & 1U << i)
			assert(scope.into != LAYER_BASE && val != chip.val[i]);
		else
			assert(val == chip.val[i] && !(recorded.left_out & 1U << i));
	}
	profile_free(saved);
}

static void test_a_save_changes_no_other_chip_or_mode(struct profile *profile, char *text)
{
	struct chip_snapshot chip = random_chip(pick(NUM_CHIP_KINDS));
	struct control_values before[NUM_SELECTORS], after[NUM_SELECTORS];

	all_values(profile, before);
	record_chip_values(profile, &chip, &selectors[1], (struct save_scope){ LAYER_MODE });
	all_values(profile, after);

	for (unsigned int mode = 0; mode < NUM_SELECTORS; mode++) {
		for_each_chip_kind(kind) {
			for_each_field(kind, i) {
				const struct raster_field *field = &tables[kind].fields[i];
				int was = before[mode].val[kind][i], is = after[mode].val[kind][i];

				if (kind != chip.kind)
					assert(is == was);
				else if (mode_compare(&selectors[mode].mode, &selectors[1].mode) &&
					 !is_never_saved(field->name))
					assert(is == was || (was == UNSET && is == field->def));
			}
		}
	}
}

/* Also in a section that another hides in every one of the selectors */
static bool is_stored(const struct profile *profile, const struct chip_snapshot *chip,
		      unsigned int i)
{
	for (unsigned int n = 0; n < profile->count; n++) {
		if (profile->sections[n]->key.kind == chip->kind &&
		    profile->sections[n]->entries[i].val == chip->val[i])
			return true;
	}

	return chip->val[i] == chip->range[i].def;
}

/* A signal's or a preset's values reach no selector without it. */
static void test_a_save_stays_in_its_layer(struct profile *profile, char *text)
{
	struct chip_snapshot chip = random_chip(pick(NUM_CHIP_KINDS));
	struct control_values before[NUM_SELECTORS], after[NUM_SELECTORS];
	bool preset = pick(2);

	all_values(profile, before);
	record_chip_values(profile, &chip, &selectors[preset ? 9 : 5],
			   (struct save_scope){ preset ? LAYER_PRESET : LAYER_SIGNAL });
	all_values(profile, after);

	for (unsigned int mode = 0; mode < NUM_SELECTORS; mode++) {
		for_each_field(chip.kind, i) {
			const struct raster_field *field = &tables[chip.kind].fields[i];
			int was = before[mode].val[chip.kind][i];
			int is = after[mode].val[chip.kind][i];

			if (mode != (preset ? 9 : 5) && !is_never_saved(field->name))
				assert(is == was || (was == UNSET && is == field->def));
		}
	}
}

static struct plan plan_for(const struct change *change, const struct profile *profile,
			    const struct profile_selector *selector,
			    const struct monitor_state *state, const struct chip_snapshot *chip)
{
	struct chip_snapshots chips;
	struct plan plan;

	for_each_chip_kind(kind) {
		chips.of[kind] = *chip;
		chips.of[kind].kind = kind;
		for (unsigned int i = 0; kind != chip->kind && i < MAX_FIELDS; i++)
			chips.of[kind].val[i] = UNSET;
	}
	assert(!plan_change(change, profile, selector, state, &chips, &plan));

	return plan;
}

static struct monitor_state state_in(const struct profile_selector *selector)
{
	struct monitor_state state = { };

	memcpy(state.choices.preset, selector->preset, PRESET_SIZE);
	settings_fill(&state.applied, NOT_RECORDED);

	return state;
}

/* From one preset to another, a chip ends where a load would have put it. */
static void test_a_change_of_preset_leaves_nothing_behind(struct profile *profile, char *text)
{
	struct chip_snapshot chip = random_chip(pick(NUM_CHIP_KINDS));
	struct layers from = { profile, selectors[pick(NUM_SELECTORS)], .reset = true }, to = from;
	struct monitor_state state = state_in(&from.selector),
			     wanted = state_in(&selectors[pick(NUM_SELECTORS)]);
	struct plan plan;

	memcpy(to.selector.preset, wanted.choices.preset, PRESET_SIZE);
	for_each_field(chip.kind, i)
		chip.val[i] = layers_value(&from, chip.kind, i);

	plan = plan_for(&(struct change){ CHANGE_PRESET, &wanted.choices }, profile, &from.selector,
			&state, &chip);
	for_each_field(chip.kind, i) {
		int val = plan.write.val[chip.kind][i];

		if (tables[chip.kind].fields[i].kind == RASTER_SERVICE)
			assert(val == UNSET);
		else
			assert((val == UNSET ? chip.val[i] : val) ==
			       layers_value(&to, chip.kind, i));
	}
}

/* Only a save as that preset, or a plain one, changes a preset. */
static void test_a_save_for_a_signal_changes_no_preset(struct profile *profile, char *text)
{
	struct chip_snapshot chip = random_chip(pick(NUM_CHIP_KINDS));
	struct profile *before = profile_copy(profile);

	record_chip_values(profile, &chip, &selectors[3], (struct save_scope){ LAYER_SIGNAL });
	for_each_section(profile, section) {
		for_each_field(section->key.kind, i)
			assert(!section->key.selector.preset[0] ||
			       is_never_saved(tables[section->key.kind].fields[i].name) ||
			       !(section_differences(section, before) & 1U << i));
	}
	profile_free(before);
}

/* The panel's Save, at a signal whose polarities no other selector has */
static void test_saved_geometry_reaches_no_other_signal(struct profile *profile, char *text)
{
	struct control_values before[NUM_SELECTORS], after[NUM_SELECTORS], for_base;
	struct chip_snapshot chip = random_chip(pick(2) ? KB2512 : CHASSIS);

	settings_clear(&for_base);
	settings_fill_defaults(&for_base);
	all_values(profile, before);
	record_chip_values(profile, &chip, &selectors[5],
			   (struct save_scope){ LAYER_BASE, .geometry = &for_base });
	all_values(profile, after);

	for (unsigned int mode = 0; mode < NUM_SELECTORS; mode++) {
		for_each_field(chip.kind, i) {
			const struct raster_field *field = &tables[chip.kind].fields[i];
			int was = before[mode].val[chip.kind][i];
			int other = was == UNSET ? field->def : was;

			assert(!field_is_geometry(field) ||
			       after[mode].val[chip.kind][i] == (mode == 5 ? chip.val[i] : other));
		}
	}
}

static void test_an_unknown_mode_never_reaches_the_base(struct profile *profile, char *text)
{
	struct chip_snapshot chip = random_chip(pick(NUM_CHIP_KINDS));
	struct control_values before[NUM_SELECTORS], after[NUM_SELECTORS];
	struct record_result recorded;

	all_values(profile, before);
	recorded = record_chip_values(profile, &chip, &base_selector,
				      (struct save_scope){ LAYER_BASE, ~0U });
	all_values(profile, after);

	for_each_field(chip.kind, i) {
		int *base = &before[0].val[chip.kind][i];
		bool varies = false, kept = false;

		if (is_never_saved(tables[chip.kind].fields[i].name))
			continue;

		for (unsigned int mode = 0; mode < NUM_SELECTORS; mode++) {
			varies |= before[mode].val[chip.kind][i] != *base;
			kept |= after[mode].val[chip.kind][i] == chip.val[i];
		}
		for (unsigned int mode = 0; varies && mode < NUM_SELECTORS; mode++)
			assert(after[mode].val[chip.kind][i] == before[mode].val[chip.kind][i]);
		assert(kept ? !(recorded.left_out & 1U << i) :
			      recorded.left_out & 1U << i || is_stored(profile, &chip, i));
	}
}

static void test_following_changes_only_what_has_changed(struct profile *profile, char *text)
{
	struct chip_snapshot chip = random_chip(pick(NUM_CHIP_KINDS));
	unsigned int from = pick(NUM_SELECTORS), to = pick(NUM_SELECTORS);
	struct monitor_state state = state_in(&selectors[from]), moved = state_in(&selectors[to]);
	struct change follow = { CHANGE_UPDATE };
	struct plan plan;

	if (pick(2))
		state.choices.white = (struct white_gains){ { 1, 2, 3 }, 9300 };
	moved.choices.white = state.choices.white;

	/* Where nothing is noted, the chip may have unsaved changes. */
	plan = plan_for(&follow, profile, &selectors[from], &state, &chip);
	assert(!plan.written);
	state = plan.state;
	assert(!plan_for(&follow, profile, &selectors[from], &state, &chip).written);

	follow.choices = &moved.choices;
	plan = plan_for(&follow, profile, &selectors[to], &state, &chip);
	for_each_field(chip.kind, i) {
		const struct raster_field *field = &tables[chip.kind].fields[i];
		int val = applies(profile, to, chip.kind, i);
		bool due = val != applies(profile, from, chip.kind, i) &&
			   field->kind != RASTER_SERVICE &&
			   !(state.choices.white.point && strstr(field->name, "_gain"));

		assert(plan.write.val[chip.kind][i] == (due ? val : UNSET));
	}
}

static void test_a_white_point_speaks_for_the_gains_alone(struct profile *profile, char *text)
{
	const struct layers layers = { .white = &(struct white_gains){ { 1, 2, 3 }, 9300 } };
	struct layers over = { profile, selectors[pick(NUM_SELECTORS)], layers.white },
		      under = over;

	under.white = NULL;
	for_each_chip_kind(kind) {
		for_each_field(kind, i) {
			int val = layers_value(&layers, kind, i);

			assert((val != UNSET) == !!strstr(tables[kind].fields[i].name, "_gain"));
			assert(layers_value(&over, kind, i) ==
			       (val == UNSET ? layers_value(&under, kind, i) : val));
		}
	}
}

/* Returns the profile as it is read back. */
static struct profile *save_white(struct profile *profile, const struct white_gains *white)
{
	struct chip_snapshot chip = random_chip(KA2504);
	struct profile *saved;

	memcpy(&chip.val[KA2504_RED_GAIN], white->gains, sizeof(white->gains));
	record_chip_values(profile, &chip, &base_selector,
			   (struct save_scope){ LAYER_BASE, .white = white->point });
	saved = saved_copy(profile);
	profile_free(profile);

	return saved;
}

/* Goes from white to white, trims some, and saves at each. */
static void test_trims_survive_any_other_white(struct profile *unused, char *text)
{
	struct white_gains made[] = {
		{ { 100 + pick(60), 100 + pick(60), 100 + pick(60) }, 6500 },
		{ .point = 9300 }, { .point = 5000 }, { .point = 7000 + pick(2000) },
	};
	struct profile *profile = save_white(profile_new("whites"), &made[0]);
	bool trimmed[ARRAY_SIZE(made)] = { true };

	for (int step = 0; step < 8; step++) {
		unsigned int i = pick(ARRAY_SIZE(made));
		struct white_gains white = { .point = made[i].point };
		struct white_points white_points;

		assert(white_points_read(profile, &white_points) &&
		       white_points_find_gains(profile, &white_points, &white));
		assert(!trimmed[i] || same_gains(&white, &made[i]));

		if (pick(2)) {
			white.gains[pick(3)] += 1 + pick(3);
			made[i] = white;
			trimmed[i] = true;
		}
		profile = save_white(profile, &white);
		assert(white_points_read(profile, &white_points) &&
		       same_gains(&white_points.saved, &white));
	}
	profile_free(profile);
}

void layer_properties(void)
{
	RUN(save_then_load_is_the_identity);
	RUN(a_save_changes_no_other_chip_or_mode);
	RUN(a_save_stays_in_its_layer);
	RUN(a_change_of_preset_leaves_nothing_behind);
	RUN(a_save_for_a_signal_changes_no_preset);
	RUN(saved_geometry_reaches_no_other_signal);
	RUN(an_unknown_mode_never_reaches_the_base);
	RUN(following_changes_only_what_has_changed);
	RUN(a_white_point_speaks_for_the_gains_alone);
	RUN(trims_survive_any_other_white);
}
