// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>

#include "base/alloc.h"
#include "base/replace.h"
#include "base/report.h"
#include "profile/edit.h"
#include "profile/parse.h"
#include "settings/calibration.h"
#include "settings/catalog.h"
#include "settings/selection.h"
#include "settings/whites.h"

/* @dropped and @overriding are filled in: see whites_calibrate() and find_overrides(). */
struct calibration {
	const struct chip *amplifier;
	int point;
	unsigned int dropped;
	char *overriding;
};

/* Whether the result could be stored there, which is better known before the work than after */
int calibration_check(const char *path)
{
	struct profile *profile = NULL;
	struct locked_file file;
	int ret = file_lock(&file, path);

	if (!ret && file.exists) {
		profile = profile_read(path);
		ret = profile ? 0 : FAILED;
	}

	profile_free(profile);
	file_unlock(&file);

	return ret;
}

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

static int record(struct profile *profile, void *data)
{
	struct section *base = profile_add(profile, chip_key(KA2504, &base_scene));
	struct calibration *calibration = data;
	struct white white = amplifier_gains(calibration->amplifier, calibration->point);

	for (unsigned int i = 0; i < NUM_CODES; i++)
		entry_set(&base->entries[calibration_field(i)],
			  chip_field(calibration->amplifier, calibration_field(i))->val);

	calibration->dropped = whites_calibrate(profile, &white);
	calibration->overriding = find_overrides(profile);

	return 0;
}

/* Stores the six codes that the open amplifier has, and nothing else. @file may be NULL. */
int calibration_store(const struct chip *amplifier, const char *file, int point)
{
	struct calibration calibration = { amplifier, point };
	const char *path;
	struct own own;
	int ret;

	catalog_find(amplifier->monitor, &own);
	path = file ?: own.profile;
	ret = profile_edit(path, record, &calibration);
	if (!ret) {
		selection_end(amplifier);
		say("Saved as the calibrated white in %s\n", path);
		report_set("file", json_text(path));
		ret = file ? 0 : catalog_bind(amplifier->monitor, &own, NULL);
	}

	if (!ret && calibration.dropped)
		note("the other whites now follow this calibration; %s.bak has their old trims",
		     path);
	if (!ret && calibration.overriding)
		note("these have gains or cut-offs of their own, which win over it: %s",
		     calibration.overriding);
	free(calibration.overriding);
	own_free(&own);

	return ret;
}
