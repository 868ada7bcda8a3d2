// SPDX-License-Identifier: GPL-2.0-only
/*
 * Property tests of rasterctl's settings/: rules for resolving, saving and planning that hold for
 * any profile.
 */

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
		chip.range[i] = field_range(&control_tables[kind].fields[i]);
		chip.val[i] = random_below(chip.range[i].max + 1);
	}

	return chip;
}

/* Returns the value that @profile gives a control for selectors[@sel]. */
static int value_for(const struct profile *profile, unsigned int sel, enum chip_kind kind,
		     unsigned int field)
{
	return layers_value(&(struct layers){ profile, selectors[sel] }, kind, field);
}

/* Resolves every control for every selector. */
static void resolve_all(const struct profile *profile, struct control_values values[NUM_SELECTORS])
{
	for (unsigned int sel = 0; sel < NUM_SELECTORS; sel++) {
		values_clear(&values[sel]);
		for_each_chip_kind(kind) {
			for_each_field(kind, i)
				values[sel].val[kind][i] = value_for(profile, sel, kind, i);
		}
	}
}

/* Returns a copy of @profile that has been through a save and a parse. The caller frees it. */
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

/* Returns the scope of a save into a random one of the layers that @selector has. */
static struct save_scope random_scope(const struct profile_selector *selector)
{
	struct profile_selector part = selector_for_layer(selector, LAYER_BASE + random_below(4));

	return (struct save_scope){ selector_layer(&part) };
}

static void test_save_then_load_is_the_identity(struct profile *profile, char *text)
{
	struct chip_snapshot chip = random_chip(random_below(NUM_CHIP_KINDS));
	unsigned int sel = random_below(NUM_SELECTORS);
	struct save_scope scope = random_scope(&selectors[sel]);
	struct record_result recorded = record_chip_values(profile, &chip, &selectors[sel], scope);
	struct profile *saved = saved_copy(profile);

	for_each_field(chip.kind, i) {
		const struct raster_field *field = &control_tables[chip.kind].fields[i];
		int val = value_for(saved, sel, chip.kind, i);

		if (is_never_saved(field->name))
			assert(val == UNSET || val == field->def);
		else if (scope.into != LAYER_BASE && field->kind == RASTER_SERVICE)
			assert(!(recorded.left_out & 1U << i) ==
			       (chip.val[i] == (val == UNSET ? field->def : val)));
		else if (recorded.overridden & 1U << i)
			assert(scope.into != LAYER_BASE && val != chip.val[i]);
		else
			assert(val == chip.val[i] && !(recorded.left_out & 1U << i));
	}
	profile_free(saved);
}

static void test_a_save_changes_no_other_chip_or_mode(struct profile *profile, char *text)
{
	struct chip_snapshot chip = random_chip(random_below(NUM_CHIP_KINDS));
	const struct profile_selector *saved_for = &selectors[VGA_MODE_ONLY];
	struct control_values before[NUM_SELECTORS], after[NUM_SELECTORS];

	resolve_all(profile, before);
	record_chip_values(profile, &chip, saved_for, (struct save_scope){ LAYER_MODE });
	resolve_all(profile, after);

	for (unsigned int sel = 0; sel < NUM_SELECTORS; sel++) {
		for_each_chip_kind(kind) {
			for_each_field(kind, i) {
				const struct raster_field *field = &control_tables[kind].fields[i];
				int was = before[sel].val[kind][i], is = after[sel].val[kind][i];

				if (kind != chip.kind)
					assert(is == was);
				else if (mode_compare(&selectors[sel].mode, &saved_for->mode) &&
					 !is_never_saved(field->name))
					assert(is == was || (was == UNSET && is == field->def));
			}
		}
	}
}

/*
 * Returns whether the chip's value is the default or is in any section, even in one that is
 * overridden for every selector.
 */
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

/* Values saved for a signal or a preset do not affect selectors without that signal or preset. */
static void test_a_save_stays_in_its_layer(struct profile *profile, char *text)
{
	struct chip_snapshot chip = random_chip(random_below(NUM_CHIP_KINDS));
	struct control_values before[NUM_SELECTORS], after[NUM_SELECTORS];
	bool preset = random_below(2);
	unsigned int saved_for = preset ? UNIQUE_PRESET : UNIQUE_SIGNAL;

	resolve_all(profile, before);
	record_chip_values(profile, &chip, &selectors[saved_for],
			   (struct save_scope){ preset ? LAYER_PRESET : LAYER_SIGNAL });
	resolve_all(profile, after);

	for (unsigned int sel = 0; sel < NUM_SELECTORS; sel++) {
		for_each_field(chip.kind, i) {
			const struct raster_field *field = &control_tables[chip.kind].fields[i];
			int was = before[sel].val[chip.kind][i];
			int is = after[sel].val[chip.kind][i];

			if (sel != saved_for && !is_never_saved(field->name))
				assert(is == was || (was == UNSET && is == field->def));
		}
	}
}

/* Returns the plan for @change on a monitor that has only this @chip. */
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

/* Returns the state after a boot, but with the preset of @selector in use. */
static struct monitor_state initial_state(const struct profile_selector *selector)
{
	struct monitor_state state = { };

	memcpy(state.choices.preset, selector->preset, PRESET_SIZE);
	values_fill(&state.applied, NOT_RECORDED);

	return state;
}

/* After a switch from one preset to another, a chip has the values that a load would give it. */
static void test_a_change_of_preset_leaves_nothing_behind(struct profile *profile, char *text)
{
	struct chip_snapshot chip = random_chip(random_below(NUM_CHIP_KINDS));
	struct layers from = { profile, selectors[random_below(NUM_SELECTORS)], .reset = true };
	struct monitor_state state = initial_state(&from.selector);
	struct monitor_state wanted = initial_state(&selectors[random_below(NUM_SELECTORS)]);
	struct layers to = from;
	struct plan plan;

	memcpy(to.selector.preset, wanted.choices.preset, PRESET_SIZE);
	for_each_field(chip.kind, i)
		chip.val[i] = layers_value(&from, chip.kind, i);

	plan = plan_for(&(struct change){ CHANGE_PRESET, &wanted.choices }, profile, &from.selector,
			&state, &chip);
	for_each_field(chip.kind, i) {
		int val = plan.write.val[chip.kind][i];

		if (control_tables[chip.kind].fields[i].kind == RASTER_SERVICE)
			assert(val == UNSET);
		else
			assert((val == UNSET ? chip.val[i] : val) ==
			       layers_value(&to, chip.kind, i));
	}
}

/* A preset changes only through a plain save or a save as that preset. */
static void test_a_save_for_a_signal_changes_no_preset(struct profile *profile, char *text)
{
	struct chip_snapshot chip = random_chip(random_below(NUM_CHIP_KINDS));
	struct profile *before = profile_copy(profile);

	record_chip_values(profile, &chip, &selectors[ALL_LAYERS],
			   (struct save_scope){ LAYER_SIGNAL });
	for_each_section(profile, section) {
		for_each_field(section->key.kind, i)
			assert(!section->key.selector.preset[0] ||
			       is_never_saved(control_tables[section->key.kind].fields[i].name) ||
			       !(section_differences(section, before) & 1U << i));
	}
	profile_free(before);
}

/* Tests Save in the editor, for a signal whose polarities no other selector has. */
static void test_saved_geometry_reaches_no_other_signal(struct profile *profile, char *text)
{
	struct control_values before[NUM_SELECTORS], after[NUM_SELECTORS], base_values;
	struct chip_snapshot chip = random_chip(random_below(2) ? KB2512 : CHASSIS);

	values_clear(&base_values);
	values_fill_defaults(&base_values);
	resolve_all(profile, before);
	record_chip_values(profile, &chip, &selectors[UNIQUE_SIGNAL],
			   (struct save_scope){ LAYER_BASE, .geometry = &base_values });
	resolve_all(profile, after);

	for (unsigned int sel = 0; sel < NUM_SELECTORS; sel++) {
		for_each_field(chip.kind, i) {
			const struct raster_field *field = &control_tables[chip.kind].fields[i];
			int was = before[sel].val[chip.kind][i];
			int other = was == UNSET ? field->def : was;

			assert(!field_is_geometry(field) ||
			       after[sel].val[chip.kind][i] ==
			       (sel == UNIQUE_SIGNAL ? chip.val[i] : other));
		}
	}
}

static void test_an_unknown_mode_never_reaches_the_base(struct profile *profile, char *text)
{
	struct chip_snapshot chip = random_chip(random_below(NUM_CHIP_KINDS));
	struct control_values before[NUM_SELECTORS], after[NUM_SELECTORS];
	struct record_result recorded;

	resolve_all(profile, before);
	recorded = record_chip_values(profile, &chip, &base_selector,
				      (struct save_scope){ LAYER_BASE, ~0U });
	resolve_all(profile, after);

	for_each_field(chip.kind, i) {
		int *base = &before[BASE_ONLY].val[chip.kind][i];
		bool varies = false, kept = false;

		if (is_never_saved(control_tables[chip.kind].fields[i].name))
			continue;

		for (unsigned int sel = 0; sel < NUM_SELECTORS; sel++) {
			varies |= before[sel].val[chip.kind][i] != *base;
			kept |= after[sel].val[chip.kind][i] == chip.val[i];
		}
		for (unsigned int sel = 0; varies && sel < NUM_SELECTORS; sel++)
			assert(after[sel].val[chip.kind][i] == before[sel].val[chip.kind][i]);
		assert(kept ? !(recorded.left_out & 1U << i) :
			      recorded.left_out & 1U << i || is_stored(profile, &chip, i));
	}
}

static void test_an_update_writes_only_new_values(struct profile *profile, char *text)
{
	struct chip_snapshot chip = random_chip(random_below(NUM_CHIP_KINDS));
	unsigned int from = random_below(NUM_SELECTORS), to = random_below(NUM_SELECTORS);
	struct monitor_state state = initial_state(&selectors[from]);
	struct monitor_state new_state = initial_state(&selectors[to]);
	struct change update = { CHANGE_UPDATE };
	struct plan plan;

	if (random_below(2))
		state.choices.white = (struct white_gains){ { 1, 2, 3 }, 9300 };
	new_state.choices.white = state.choices.white;

	/*
	 * While no applied value is recorded, nothing is written: the chip may have unsaved
	 * changes.
	 */
	plan = plan_for(&update, profile, &selectors[from], &state, &chip);
	assert(!plan.written);
	state = plan.state;
	assert(!plan_for(&update, profile, &selectors[from], &state, &chip).written);

	update.choices = &new_state.choices;
	plan = plan_for(&update, profile, &selectors[to], &state, &chip);
	for_each_field(chip.kind, i) {
		const struct raster_field *field = &control_tables[chip.kind].fields[i];
		int val = value_for(profile, to, chip.kind, i);
		bool due = val != value_for(profile, from, chip.kind, i) &&
			   field->kind != RASTER_SERVICE &&
			   !(state.choices.white.point && strstr(field->name, "_gain"));

		assert(plan.write.val[chip.kind][i] == (due ? val : UNSET));
	}
}

static void test_a_white_point_sets_only_the_gains(struct profile *profile, char *text)
{
	const struct layers white_only = { .white = &(struct white_gains){ { 1, 2, 3 }, 9300 } };
	struct layers with_white = {
		profile, selectors[random_below(NUM_SELECTORS)], white_only.white,
	};
	struct layers without_white = with_white;

	without_white.white = NULL;
	for_each_chip_kind(kind) {
		for_each_field(kind, i) {
			int val = layers_value(&white_only, kind, i);

			assert((val != UNSET) ==
			       !!strstr(control_tables[kind].fields[i].name, "_gain"));
			assert(layers_value(&with_white, kind, i) ==
			       (val == UNSET ? layers_value(&without_white, kind, i) : val));
		}
	}
}

/* Saves @white in @profile, which this frees. Returns the profile as it is read back. */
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

/* Switches between white points at random, trims some of them, and saves after each switch. */
static void test_trims_survive_any_other_white(struct profile *unused, char *text)
{
	struct white_gains expected[] = {
		{
			{ 100 + random_below(60), 100 + random_below(60), 100 + random_below(60) },
			6500,
		},
		{ .point = 9300 }, { .point = 5000 }, { .point = 7000 + random_below(2000) },
	};
	struct profile *profile = save_white(profile_new("whites"), &expected[0]);
	bool trimmed[ARRAY_SIZE(expected)] = { true };

	for (int step = 0; step < 8; step++) {
		unsigned int i = random_below(ARRAY_SIZE(expected));
		struct white_gains white = { .point = expected[i].point };
		struct white_points white_points;

		assert(white_points_read(profile, &white_points) &&
		       white_points_find_gains(profile, &white_points, &white));
		assert(!trimmed[i] || same_gains(&white, &expected[i]));

		if (random_below(2)) {
			white.gains[random_below(3)] += 1 + random_below(3);
			expected[i] = white;
			trimmed[i] = true;
		}
		profile = save_white(profile, &white);
		assert(white_points_read(profile, &white_points) &&
		       same_gains(&white_points.saved, &white));
	}
	profile_free(profile);
}

void run_layer_properties(void)
{
	RUN(save_then_load_is_the_identity);
	RUN(a_save_changes_no_other_chip_or_mode);
	RUN(a_save_stays_in_its_layer);
	RUN(a_change_of_preset_leaves_nothing_behind);
	RUN(a_save_for_a_signal_changes_no_preset);
	RUN(saved_geometry_reaches_no_other_signal);
	RUN(an_unknown_mode_never_reaches_the_base);
	RUN(an_update_writes_only_new_values);
	RUN(a_white_point_sets_only_the_gains);
	RUN(trims_survive_any_other_white);
}
