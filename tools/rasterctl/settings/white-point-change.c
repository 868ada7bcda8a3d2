// SPDX-License-Identifier: GPL-2.0-only
/* Writes a white point's gains to the amplifier, and a calibration to the profile. */

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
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

	if (!from || !profile || !white_points_read(profile, &white_points))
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

/* Does the work of white_point_change(), which holds the lock unless this is a dry run. */
static int select_and_write_gains(struct monitor_context *context, int from_point, bool dry_run,
				  struct white_choice *choice)
{
	struct user_choices choices = context->state.choices;
	struct chip_snapshot amplifier, *old_values = &amplifier;
	struct control_values gains;
	struct layers layers;
	int ret;

	if (chip_refresh(chips_first(&context->chips, KA2504)) || context_read_profile(context))
		return FAILED;
	chip_snapshot(chips_first(&context->chips, KA2504), &amplifier);

	if (should_relabel(context->profile, from_point, choices.white.point, choice->to.point)) {
		if (dry_run)
			ret = white_points_relabel(context->profile, from_point);
		else
			ret = context_edit(context, relabel_calibration, &from_point, NULL);
		if (ret)
			return FAILED;

		choices_deselect_white(&choices);
		old_values = NULL;
	}

	if (context->profile)
		context_detect_input(context, profile_layers(context->profile));
	layers = context_layers(context);
	if (choices_select_white(&choices, &layers, old_values, choice))
		return FAILED;
	if (dry_run)
		return 0;

	values_clear(&gains);
	memcpy(&gains.val[KA2504][KA2504_RED_GAIN], choice->to.gains, sizeof(choice->to.gains));

	return context_commit(context, &(struct change){
		CHANGE_VALUES, &choices, .values = &gains,
	}, NULL);
}

/*
 * Switches the amplifier to the white point @choice->to.point, and fills in the rest of @choice.
 * The context must be unlocked, and its amplifier open. @from_point is what the user says the
 * calibrated white point is, or 0. A @dry_run changes neither the chip nor any file.
 */
int white_point_change(struct monitor_context *context, int from_point, bool dry_run,
		       struct white_choice *choice)
{
	int ret;

	if (!dry_run)
		context_lock(context, LOCK_WAIT_MS);
	ret = select_and_write_gains(context, from_point, dry_run, choice);
	context_unlock(context);

	return ret;
}

/* Works out @choice like a dry run, but needs no device. May rename the calibration in @profile. */
int white_point_compute(struct profile *profile, int from_point, struct white_choice *choice)
{
	if (should_relabel(profile, from_point, 0, choice->to.point) &&
	    white_points_relabel(profile, from_point))
		return FAILED;

	return choices_select_white(&(struct user_choices){ }, &(struct layers){ profile }, NULL,
				    choice);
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
	struct white_gains white = amplifier_gains(&calibration->amplifier, calibration->point);

	for (unsigned int i = 0; i < NUM_CODES; i++)
		entry_set(&base->entries[calibration_field(i)],
			  calibration->amplifier.val[calibration_field(i)]);

	calibration->dropped = white_points_calibrate(profile, &white);
	calibration->overriding = list_overriding_sections(profile);

	return 0;
}

/* Writes the calibration to the profile of a locked context, and deselects any white point. */
static int save_calibration(struct monitor_context *context, struct calibration *calibration)
{
	struct user_choices choices = context->state.choices;
	struct profile *before;
	int ret = context_edit(context, record_calibration, calibration, &before);

	if (!ret) {
		report_text("Saved as the calibrated white in %s\n", context_profile_path(context));
		report_set("file", json_text(context_profile_path(context)));

		context_detect_input(context, profile_layers(context->profile));
		choices_deselect_white(&choices);
		ret = context_commit(context, &(struct change){
			CHANGE_SAVED, &choices, .before = before,
		}, NULL);
	}
	profile_free(before);

	if (ret)
		return ret;
	if (context->file)
		return 0;

	return monitor_files_save_place(context->monitor_name, &context->own_files, NULL);
}

/*
 * Saves the amplifier's three gains and three cut-offs as the calibration for the white point
 * @point. Other unsaved changes stay unsaved. The context must be unlocked, and its amplifier open.
 */
int calibration_store(struct monitor_context *context, int point)
{
	struct calibration calibration = { .point = point };
	int ret;

	chip_snapshot(chips_first(&context->chips, KA2504), &calibration.amplifier);
	context_lock(context, LOCK_WAIT_MS);
	ret = save_calibration(context, &calibration);
	context_unlock(context);

	if (!ret && calibration.dropped)
		report_note("the other white points are now worked out from this calibration; %s.bak has their old trims",
			    context_profile_path(context));
	if (!ret && calibration.overriding)
		report_note("these sections have gains or cut-offs of their own, which win over the calibration: %s",
			    calibration.overriding);
	free(calibration.overriding);

	return ret;
}
