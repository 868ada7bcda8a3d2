// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "settings/white-point-change.h"
#include "settings/white-points.h"

/* People also read --from as the white that they are leaving, and then it says nothing new. */
static bool relabels(const struct profile *profile, int from, int selected, int to)
{
	struct white_points white_points;

	return from && profile && white_points_read(profile, &white_points) &&
	       from != white_points.calibrated.point && from != white_points.saved.point &&
	       (from != selected || from == to);
}

static int relabel(struct profile *profile, bool is_new, void *data)
{
	return white_points_relabel(profile, *(int *)data);
}

static int change_locked(struct monitor_context *context, int from_point, bool dry_run,
			 struct white_choice *choice)
{
	struct user_choices choices = context->state.choices;
	struct chip_snapshot amplifier, *leaving = &amplifier;
	struct control_values gains;
	struct layers layers;

	if (chip_refresh(chips_first(&context->chips, KA2504)) || context_read_profile(context))
		return FAILED;
	chip_snapshot(chips_first(&context->chips, KA2504), &amplifier);

	if (relabels(context->profile, from_point, choices.white.point, choice->to.point)) {
		if (dry_run ? white_points_relabel(context->profile, from_point) :
			      context_edit(context, relabel, &from_point, NULL))
			return FAILED;
		choices_end_white(&choices);
		leaving = NULL;
	}

	if (context->profile)
		context_detect_input(context, profile_layers(context->profile));
	layers = context_layers(context);
	if (choices_select_white(&choices, &layers, leaving, choice))
		return FAILED;

	settings_clear(&gains);
	memcpy(&gains.val[KA2504][KA2504_RED_GAIN], choice->to.gains, sizeof(choice->to.gains));

	return dry_run ? 0 : context_commit(context, &(struct change){
		CHANGE_VALUES, &choices, .values = &gains,
	}, NULL);
}

/*
 * For an unlocked context whose amplifier is open. @from_point is what the user says that the
 * calibrated white is, or 0. A @dry_run changes neither chip nor file.
 */
int white_point_change(struct monitor_context *context, int from_point, bool dry_run,
		       struct white_choice *choice)
{
	int ret;

	if (!dry_run)
		context_lock(context, LOCK_WAIT_MS);
	ret = change_locked(context, from_point, dry_run, choice);
	context_unlock(context);

	return ret;
}

/* A dry run without a device */
int white_point_compute(struct profile *profile, int from_point, struct white_choice *choice)
{
	if (relabels(profile, from_point, 0, choice->to.point) &&
	    white_points_relabel(profile, from_point))
		return FAILED;

	return choices_select_white(&(struct user_choices){ }, &(struct layers){ profile }, NULL,
				    choice);
}

/* @dropped and @overriding are filled in: see white_points_calibrate() and find_overrides(). */
struct calibration {
	struct chip_snapshot amplifier;
	int point;
	unsigned int dropped;
	char *overriding;
};

/* The names of the modes and presets that have gains or cut-offs of their own, or NULL */
static char *find_overrides(const struct profile *profile)
{
	char *names = NULL, name[SELECTOR_NAME_SIZE];

	for (unsigned int n = 0; n < profile->count; n++) {
		const struct section *section = profile->sections[n];
		bool any = false;

		for (unsigned int i = 0; i < NUM_CODES; i++)
			any |= section->entries[calibration_field(i)].val != UNSET;
		if (any && section->key.kind == KA2504 &&
		    selector_name(&section->key.selector, name))
			str_append(&names, ", ", name);
	}

	return names;
}

static int record(struct profile *profile, bool is_new, void *data)
{
	struct section *base = profile_add_section(profile,
						   chip_section_key(KA2504, &base_selector));
	struct calibration *calibration = data;
	struct white_gains white = amplifier_gains(&calibration->amplifier, calibration->point);

	for (unsigned int i = 0; i < NUM_CODES; i++)
		entry_set(&base->entries[calibration_field(i)],
			  calibration->amplifier.val[calibration_field(i)]);

	calibration->dropped = white_points_calibrate(profile, &white);
	calibration->overriding = find_overrides(profile);

	return 0;
}

static int store(struct monitor_context *context, struct calibration *calibration)
{
	struct user_choices choices = context->state.choices;
	struct profile *before;
	int ret = context_edit(context, record, calibration, &before);

	if (!ret) {
		report_text("Saved as the calibrated white in %s\n", context_profile_path(context));
		report_set("file", json_text(context_profile_path(context)));

		context_detect_input(context, profile_layers(context->profile));
		choices_end_white(&choices);
		ret = context_commit(context, &(struct change){
			CHANGE_SAVED, &choices, .before = before,
		}, NULL);
	}
	profile_free(before);

	return ret ?: context->file ? 0 :
	       monitor_files_bind(context->monitor_name, &context->own_files, NULL);
}

/* Stores the six codes that the context's open amplifier has, and nothing else. */
int calibration_store(struct monitor_context *context, int point)
{
	struct calibration calibration = { .point = point };
	int ret;

	chip_snapshot(chips_first(&context->chips, KA2504), &calibration.amplifier);
	context_lock(context, LOCK_WAIT_MS);
	ret = store(context, &calibration);
	context_unlock(context);

	if (!ret && calibration.dropped)
		report_note("the other whites now follow this calibration; %s.bak has their old trims",
			    context_profile_path(context));
	if (!ret && calibration.overriding)
		report_note("these have gains or cut-offs of their own, which win over it: %s",
			    calibration.overriding);
	free(calibration.overriding);

	return ret;
}
