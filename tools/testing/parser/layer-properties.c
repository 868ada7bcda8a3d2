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

/* Returns a random one of the layers that @selector has. */
static enum layer random_layer(const struct profile_selector *selector)
{
	struct profile_selector part = random_part(selector);

	return selector_layer(&part);
}

/* Returns the snapshots of a monitor that has only this @chip. */
static struct chip_snapshots only_chip(const struct chip_snapshot *chip)
{
	struct chip_snapshots chips;

	for_each_chip_kind(kind) {
		chips.of[kind] = *chip;
		chips.of[kind].kind = kind;
		for (unsigned int i = 0; kind != chip->kind && i < MAX_FIELDS; i++)
			chips.of[kind].val[i] = UNSET;
	}

	return chips;
}

/*
 * Saves a random quarter of the chip's values, with the defaults for what the profile lacks, and
 * returns their mask. Leaves out the controls that are not saved, or not in every layer.
 */
static uint32_t save_some(struct profile *profile, const struct chip_snapshot *chip,
			  struct save_scope scope)
{
	const struct chip_snapshots chips = only_chip(chip);
	struct control_values values;
	uint32_t fields = 0;

	values_clear(&values);
	values_fill_defaults(&values);
	record_missing_values(profile, &chips, &values);

	values_clear(&values);
	for_each_field(chip->kind, i) {
		const struct raster_field *field = &control_tables[chip->kind].fields[i];

		if (!random_below(4) && !is_never_saved(field->name) &&
		    field->kind != RASTER_SERVICE) {
			values.val[chip->kind][i] = chip->val[i];
			fields |= 1U << i;
		}
	}
	record_values(profile, &chips, &values, &scope);

	return fields;
}

/* Returns whether a value is as it @was, or has only been added to the profile with its default. */
static bool is_kept(int was, int is, enum chip_kind kind, unsigned int field)
{
	return is == was || (was == UNSET && is == control_tables[kind].fields[field].def);
}

/* Returns whether selectors[@sel] gets no estimate from @profile. */
static bool is_exact(const struct profile *profile, unsigned int sel)
{
	return !layers_are_estimated(&(struct layers){ profile, selectors[sel] });
}

void test_a_save_stores_the_changes_and_keeps_the_rest(struct profile *profile, char *text)
{
	struct chip_snapshot chip = random_chip(random_below(NUM_CHIP_KINDS));
	struct control_values before[NUM_SELECTORS];
	unsigned int sel = random_below(NUM_SELECTORS);
	enum layer into = random_layer(&selectors[sel]);
	struct layers saved = { .selector = selectors[sel] };
	uint32_t fields;

	resolve_all(profile, before);
	fields = save_some(profile, &chip, (struct save_scope){ selectors[sel], into });
	saved.profile = saved_copy(profile);

	for_each_chip_kind(kind) {
		for_each_field(kind, i) {
			struct control_range range = field_range(&control_tables[kind].fields[i]);
			struct resolved_value now = layers_resolve(&saved, kind, i, &range);

			if (kind != chip.kind || !(fields & 1U << i))
				assert(is_kept(before[sel].val[kind][i], now.val, kind, i));
			else
				assert(now.val == chip.val[i] ||
				       (into != LAYER_BASE && now.layer > into));
		}
	}
	profile_free((struct profile *)saved.profile);
}

/* Values saved for a mode, a signal or a preset do not affect selectors without it. */
void test_a_save_stays_in_its_layer(struct profile *profile, char *text)
{
	static const struct {
		unsigned int sel;
		enum layer into;
	} saves[] = {
		{ VGA_MODE_ONLY, LAYER_MODE }, { UNIQUE_SIGNAL, LAYER_SIGNAL },
		{ UNIQUE_PRESET, LAYER_PRESET },
	};
	struct chip_snapshot chip = random_chip(random_below(NUM_CHIP_KINDS));
	struct control_values before[NUM_SELECTORS], after[NUM_SELECTORS];
	unsigned int n = random_below(ARRAY_SIZE(saves));
	const struct profile_selector *saved_for = &selectors[saves[n].sel];

	resolve_all(profile, before);
	save_some(profile, &chip, (struct save_scope){ *saved_for, saves[n].into });
	resolve_all(profile, after);

	for (unsigned int sel = 0; sel < NUM_SELECTORS; sel++) {
		struct profile_selector part = selector_for_layer(&selectors[sel], saves[n].into);
		struct profile_selector target = selector_for_layer(saved_for, saves[n].into);

		if (!selector_compare(&part, &target) || !is_exact(profile, sel))
			continue;

		for_each_chip_kind(kind) {
			for_each_field(kind, i)
				assert(is_kept(before[sel].val[kind][i], after[sel].val[kind][i],
					       kind, i));
		}
	}
}

/* A preset changes only through a plain save or a save as that preset. */
void test_a_save_for_a_signal_changes_no_preset(struct profile *profile, char *text)
{
	struct chip_snapshot chip = random_chip(random_below(NUM_CHIP_KINDS));
	struct profile *before = profile_copy(profile);

	save_some(profile, &chip, (struct save_scope){ selectors[ALL_LAYERS], LAYER_SIGNAL });
	for_each_section(profile, section)
		assert(!section->key.selector.preset[0] || !section_differences(section, before));
	profile_free(before);
}

/* Tests Save in the editor, for a signal whose polarities no other selector has. */
void test_saved_geometry_reaches_no_other_signal(struct profile *profile, char *text)
{
	struct chip_snapshot chip = random_chip(random_below(2) ? KB2512 : CHASSIS);
	struct control_values before[NUM_SELECTORS], after[NUM_SELECTORS];

	resolve_all(profile, before);
	save_some(profile, &chip,
		  (struct save_scope){ selectors[UNIQUE_SIGNAL], LAYER_BASE, true });
	resolve_all(profile, after);

	for (unsigned int sel = 0; sel < NUM_SELECTORS; sel++) {
		for_each_field(chip.kind, i)
			assert(sel == UNIQUE_SIGNAL || !is_exact(profile, sel) ||
			       !field_is_geometry(&control_tables[chip.kind].fields[i]) ||
			       is_kept(before[sel].val[chip.kind][i], after[sel].val[chip.kind][i],
				       chip.kind, i));
	}
}

/* An estimate is for geometry alone, and stays among the values of the saved signals. */
void test_an_estimate_lies_between_saved_values(struct profile *profile, char *text)
{
	const struct signal signal = { 10000 + random_below(30000), 400 };
	const struct layers layers = { profile, { .signal = signal } };

	for_each_chip_kind(kind) {
		for_each_field(kind, i) {
			int val = layers_value(&layers, kind, i);
			bool any_lower = false, any_higher = false;

			if (val == layers_value(&(struct layers){ profile }, kind, i))
				continue;

			for_each_section(profile, section) {
				const struct layers saved = { profile, section->key.selector };

				if (saved.selector.signal.line_hz) {
					any_lower |= layers_value(&saved, kind, i) <= val;
					any_higher |= layers_value(&saved, kind, i) >= val;
				}
			}
			assert(any_lower && any_higher &&
			       field_is_geometry(&control_tables[kind].fields[i]));
		}
	}
}

/* Carries out a change of this @kind on @chip, as engine_apply() does on a real one. */
static void apply(enum change_kind kind, const struct layers *layers, const char *old_preset,
		  struct chip_snapshot *chip, struct given_values *given)
{
	struct chip_snapshot after = *chip;

	assert(!plan_chip(&(struct change){ kind }, layers, old_preset, chip, given, after.val));
	*chip = after;
}

/* After a change of preset or of signal, a chip has the values that a load would give it. */
void test_a_change_leaves_nothing_behind(struct profile *profile, char *text)
{
	struct chip_snapshot chip = random_chip(random_below(NUM_CHIP_KINDS)), loaded = chip;
	struct layers from = { profile, selectors[random_below(NUM_SELECTORS)] };
	struct layers to = { profile, selectors[random_below(NUM_SELECTORS)] }, between = from;
	struct given_values given;

	given_clear(&given);
	apply(CHANGE_LOAD, &from, "", &chip, &given);

	memcpy(between.selector.preset, to.selector.preset, PRESET_SIZE);
	apply(CHANGE_PRESET, &between, from.selector.preset, &chip, &given);
	apply(CHANGE_LOAD, &between, "", &loaded, &(struct given_values){ });
	assert(!memcmp(chip.val, loaded.val, sizeof(chip.val)));

	apply(CHANGE_UPDATE, &to, "", &chip, &given);
	apply(CHANGE_LOAD, &to, "", &loaded, &(struct given_values){ });
	assert(!memcmp(chip.val, loaded.val, sizeof(chip.val)));
}

/* Only a new value, or the section of the old or the new input, replaces an unsaved change. */
void test_an_update_keeps_other_unsaved_changes(struct profile *profile, char *text)
{
	struct chip_snapshot chip = random_chip(random_below(NUM_CHIP_KINDS));
	struct chip_snapshot changed = random_chip(chip.kind);
	struct layers from = { profile, selectors[random_below(NUM_SELECTORS)] }, to = from;
	struct given_values given;

	to.selector.signal = selectors[random_below(NUM_SELECTORS)].signal;
	given_clear(&given);
	apply(CHANGE_LOAD, &from, "", &chip, &given);

	chip = changed;
	apply(CHANGE_UPDATE, &from, "", &chip, &given);
	assert(!memcmp(chip.val, changed.val, control_tables[chip.kind].count * sizeof(int)));

	apply(CHANGE_UPDATE, &to, "", &chip, &given);
	for_each_field(chip.kind, i) {
		int val = layers_value(&to, chip.kind, i);

		if (control_tables[chip.kind].fields[i].kind == RASTER_SERVICE ||
		    !(profile_control_layers(profile, chip.kind, i) & LAYER_BIT(LAYER_SIGNAL)))
			assert(chip.val[i] == changed.val[i]);
		else if (val != layers_value(&from, chip.kind, i))
			assert(chip.val[i] == val);
	}
}

void test_a_white_point_sets_only_the_gains(struct profile *profile, char *text)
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
	struct profile *saved;

	white_points_save(profile, white);
	saved = saved_copy(profile);
	profile_free(profile);

	return saved;
}

/* Switches between white points at random, trims some of them, and saves after each switch. */
void test_trims_survive_any_other_white(struct profile *unused, char *text)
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

		/* Gains that the calibration gives anyway are no trim. */
		white_gains_convert(&white_points.calibrated, &white);
		if (i && same_gains(&white_points.saved, &white))
			trimmed[i] = false;
	}
	profile_free(profile);
}
