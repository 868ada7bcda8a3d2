// SPDX-License-Identifier: GPL-2.0-only
/* Writes a white point's gains to the amplifier, and a calibration to the profile. */

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "settings/apply.h"
#include "settings/white-point-change.h"
#include "settings/white-points.h"

/*
 * Returns whether "--from @from" renames the calibrated white point. It does not if it names the
 * calibrated or the saved white point. Nor does it if it names the @selected one on the way @to
 * another, because users also take --from to mean the white point that they are leaving.
 */
static bool should_relabel(const struct profile *profile, int from, int selected, int to)
{
	struct white_points white_points;

	if (!from || !white_points_read(profile, &white_points))
		return false;
	if (from == white_points.calibrated.point || from == white_points.saved.point)
		return false;

	return from != selected || from == to;
}

/* Renames the calibrated white point to the one at @data. This is a profile_edit_fn. */
static int relabel_calibration(struct profile *profile, bool is_new, void *data)
{
	return white_points_relabel(profile, *(int *)data);
}

/* Does the work of white_point_change(), after engine_begin(). */
static int select_and_write_gains(struct engine *engine, int from_point, bool dry_run,
				  struct white_choice *choice)
{
	struct user_choices choices = engine->state.choices;
	struct chip *amplifier = chips_first(&engine->chips, KA2504);
	int changed[3] = { UNSET, UNSET, UNSET };
	struct layers layers;

	if (should_relabel(engine->profile, from_point, choices.white.point, choice->to.point)) {
		if (dry_run ? white_points_relabel(engine->profile, from_point) :
			      engine_edit(engine, relabel_calibration, &from_point, NULL))
			return FAILED;

		choices_deselect_white(&choices);
	} else {
		for (unsigned int gun = 0; gun < 3; gun++) {
			const struct control *gain = chip_field_control(amplifier,
									KA2504_RED_GAIN + gun);

			if (engine_is_unsaved(engine, gain))
				changed[gun] = gain->val;
		}
	}

	layers = choices_layers(&choices, engine->profile, &engine->input.selector);
	if (choices_select_white(&choices, &layers, changed, choice))
		return FAILED;

	return dry_run ? 0 : engine_apply(engine, &(struct change){ CHANGE_WHITE, &choices });
}

/*
 * Switches the amplifier to the white point @choice->to.point, and fills in the rest of @choice.
 * The engine must be unlocked, and its amplifier open. @from_point is what the user says the
 * calibrated white point is, or 0. A @dry_run changes neither the chip nor any file.
 */
int white_point_change(struct engine *engine, int from_point, bool dry_run,
		       struct white_choice *choice)
{
	int ret = engine_begin(engine, !dry_run);

	if (!ret)
		ret = select_and_write_gains(engine, from_point, dry_run, choice);
	engine_unlock(engine);

	return ret;
}

/* Works out @choice like a dry run, but needs no device. May rename the calibration in @profile. */
int white_point_compute(struct profile *profile, int from_point, struct white_choice *choice)
{
	if (should_relabel(profile, from_point, 0, choice->to.point) &&
	    white_points_relabel(profile, from_point))
		return FAILED;

	return choices_select_white(&(struct user_choices){ }, &(struct layers){ profile },
				    (int[]){ UNSET, UNSET, UNSET }, choice);
}

/**
 * struct calibration - a measured calibration that is being stored
 * @amplifier: the amplifier's values, with the calibrated gains and cut-offs
 * @point: the white point that they were calibrated to
 * @dropped: result: the number of other white points' sections that were removed
 * @overriding: result: the names from list_overriding_sections()
 */
struct calibration {
	struct chip_snapshot amplifier;
	int point;
	unsigned int dropped;
	char *overriding;
};

/*
 * Returns the names of the modes, signals and presets that set a gain or a cut-off, or NULL. The
 * caller frees the names.
 */
static char *list_overriding_sections(const struct profile *profile)
{
	char *names = NULL, name[SELECTOR_NAME_SIZE];

	for (unsigned int n = 0; n < profile->count; n++) {
		const struct section *section = profile->sections[n];
		bool sets_code = false;

		for (unsigned int i = 0; i < NUM_CODES; i++)
			sets_code |= section->entries[calibration_field(i)].val != UNSET;
		if (sets_code && section->key.kind == KA2504 &&
		    selector_name(&section->key.selector, name))
			str_append(&names, ", ", name);
	}

	return names;
}

/* Stores the struct calibration at @data in @profile. This is a profile_edit_fn. */
static int record_calibration(struct profile *profile, bool is_new, void *data)
{
	struct section *base = profile_add_section(profile,
						   chip_section_key(KA2504, &base_selector));
	struct calibration *calibration = data;
	struct white_gains white = { .point = calibration->point };

	memcpy(white.gains, &calibration->amplifier.val[KA2504_RED_GAIN], sizeof(white.gains));
	for (unsigned int i = 0; i < NUM_CODES; i++)
		entry_set(&base->entries[calibration_field(i)],
			  calibration->amplifier.val[calibration_field(i)]);

	calibration->dropped = white_points_calibrate(profile, &white);
	calibration->overriding = list_overriding_sections(profile);

	return 0;
}

/* Writes the calibration to the profile of a locked engine, and deselects any white point. */
static int save_calibration(struct engine *engine, struct calibration *calibration)
{
	struct user_choices choices = engine->state.choices;

	if (engine_edit(engine, record_calibration, calibration, NULL))
		return FAILED;

	report_text("Saved as the calibrated white in %s\n", engine_profile_path(engine));
	report_set("file", json_text(engine_profile_path(engine)));

	choices_deselect_white(&choices);
	if (state_set_choices(&engine->state, &choices))
		return FAILED;

	engine_detect_input(engine, 0);
	engine_match_saved(engine);

	return engine->file ? 0 : monitor_files_save_place(engine->monitor_name, &engine->own_files,
							   NULL);
}

/*
 * Saves the amplifier's three gains and three cut-offs as the calibration for the white point
 * @point. Other unsaved changes stay unsaved. The engine must be unlocked, and its amplifier open.
 */
int calibration_store(struct engine *engine, int point)
{
	struct calibration calibration = { .point = point };
	int ret;

	chip_snapshot(chips_first(&engine->chips, KA2504), &calibration.amplifier);
	ret = engine_lock(engine, LOCK_WAIT_MS) ?: save_calibration(engine, &calibration);
	engine_unlock(engine);

	if (!ret && calibration.dropped)
		report_note("the other white points are now worked out from this calibration; %s.bak has their old trims",
			    engine_profile_path(engine));
	if (!ret && calibration.overriding)
		report_note("these sections have gains or cut-offs of their own, which win over the calibration: %s",
			    calibration.overriding);
	free(calibration.overriding);

	return ret;
}
