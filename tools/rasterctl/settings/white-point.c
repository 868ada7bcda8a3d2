// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>

#include "base/report.h"
#include "settings/white-point.h"
#include "settings/whites.h"

/* People also read --from as the white that they are leaving, and then it says nothing new. */
static bool relabels(const struct profile *profile, int from, int selected, int to)
{
	struct whites whites;

	return from && profile && whites_read(profile, &whites) &&
	       from != whites.calibrated.point && from != whites.saved.point &&
	       (from != selected || from == to);
}

static int relabel(struct profile *profile, bool is_new, void *data)
{
	return whites_relabel(profile, *(int *)data);
}

static int change_locked(struct context *context, int from_point, bool dry_run,
			 struct white_choice *choice)
{
	struct choices choices = context->state.choices;
	struct snapshot amplifier, *leaving = &amplifier;
	struct settings gains;
	struct layers layers;

	if (chip_refresh(chips_first(&context->chips, KA2504)) || context_read_profile(context))
		return FAILED;
	chip_snapshot(chips_first(&context->chips, KA2504), &amplifier);

	if (relabels(context->profile, from_point, choices.white.point, choice->to.point)) {
		if (dry_run ? whites_relabel(context->profile, from_point) :
			      context_edit(context, relabel, &from_point, NULL))
			return FAILED;
		choices_end_white(&choices);
		leaving = NULL;
	}

	if (context->profile)
		context_find_scene(context, profile_layers(context->profile));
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
int white_point_change(struct context *context, int from_point, bool dry_run,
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
int white_point_work_out(struct profile *profile, int from_point, struct white_choice *choice)
{
	if (relabels(profile, from_point, 0, choice->to.point) &&
	    whites_relabel(profile, from_point))
		return FAILED;

	return choices_select_white(&(struct choices){ }, &(struct layers){ profile }, NULL,
				    choice);
}
