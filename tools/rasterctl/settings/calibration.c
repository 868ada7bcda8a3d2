// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>

#include "base/alloc.h"
#include "base/report.h"
#include "settings/calibration.h"
#include "settings/whites.h"

/* @dropped and @overriding are filled in: see whites_calibrate() and find_overrides(). */
struct calibration {
	struct snapshot amplifier;
	int point;
	unsigned int dropped;
	char *overriding;
};

/* The names of the modes and presets that have gains or cut-offs of their own, or NULL */
static char *find_overrides(const struct profile *profile)
{
	char *names = NULL, name[SCENE_NAME_SIZE];

	for (unsigned int n = 0; n < profile->count; n++) {
		const struct section *section = profile->sections[n];
		bool any = false;

		for (unsigned int i = 0; i < NUM_CODES; i++)
			any |= section->entries[calibration_field(i)].val != UNSET;
		if (any && section->key.kind == KA2504 && scene_name(&section->key.scene, name))
			list_add(&names, ", ", name);
	}

	return names;
}

static int record(struct profile *profile, bool is_new, void *data)
{
	struct section *base = profile_add(profile, chip_key(KA2504, &base_scene));
	struct calibration *calibration = data;
	struct white white = amplifier_gains(&calibration->amplifier, calibration->point);

	for (unsigned int i = 0; i < NUM_CODES; i++)
		entry_set(&base->entries[calibration_field(i)],
			  calibration->amplifier.val[calibration_field(i)]);

	calibration->dropped = whites_calibrate(profile, &white);
	calibration->overriding = find_overrides(profile);

	return 0;
}

static int store(struct context *context, struct calibration *calibration)
{
	struct choices choices = context->state.choices;
	struct profile *before;
	int ret = context_edit(context, record, calibration, &before);

	if (!ret) {
		say("Saved as the calibrated white in %s\n", context_path(context));
		report_set("file", json_text(context_path(context)));

		context_find_scene(context, profile_layers(context->profile));
		choices_end_white(&choices);
		ret = context_commit(context, &(struct change){
			CHANGE_SAVED, &choices, .before = before,
		}, NULL);
	}
	profile_free(before);

	return ret ?: context->file ? 0 : catalog_bind(context->monitor, &context->own, NULL);
}

/* Stores the six codes that the context's open amplifier has, and nothing else. */
int calibration_store(struct context *context, int point)
{
	struct calibration calibration = { .point = point };
	int ret;

	chip_snapshot(chips_first(&context->chips, KA2504), &calibration.amplifier);
	context_lock(context, LOCK_WAIT_MS);
	ret = store(context, &calibration);
	context_unlock(context);

	if (!ret && calibration.dropped)
		note("the other whites now follow this calibration; %s.bak has their old trims",
		     context_path(context));
	if (!ret && calibration.overriding)
		note("these have gains or cut-offs of their own, which win over it: %s",
		     calibration.overriding);
	free(calibration.overriding);

	return ret;
}
