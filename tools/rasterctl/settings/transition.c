// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/report.h"
#include "settings/preset.h"
#include "settings/restore.h"
#include "settings/selection.h"
#include "settings/transition.h"

static int stage(struct chip *chip, const struct profile *profile, struct transition *transition)
{
	struct layers before = { profile, transition->from }, after = { profile, transition->to };
	struct snapshot snapshot;
	int applied[MAX_FIELDS];
	struct white white;
	uint32_t changes;

	preset_in_use(chip->monitor, before.scene.preset);
	memcpy(after.scene.preset, before.scene.preset, PRESET_SIZE);
	after.white = selection_layer(chip, profile, &white);
	for (unsigned int i = 0; i < MAX_FIELDS; i++)
		applied[i] = UNSET;

	chip_snapshot(chip, &snapshot);
	layers_changes(&before, &snapshot, applied);
	changes = layers_changes(&after, &snapshot, applied);
	transition->moved[chip->kind] = changes;

	for_each_control(chip, control) {
		if (control->field >= 0 && changes & 1U << control->field &&
		    restore_check(&after, control, &control->staged))
			return FAILED;
	}

	return 0;
}

static int apply_group(struct chips *chips, void *data)
{
	struct transition *transition = data;
	struct profile *profile = NULL;
	struct own own;
	int ret = 0;

	catalog_find(chips->list->monitor, &own);
	if (!access(transition->file ?: own.profile, F_OK) || errno != ENOENT)
		ret = recall_profile(&own, transition->file, &profile);

	for_each_chip(chips, chip) {
		if (profile)
			ret = ret ?: stage(chip, profile, transition);
	}
	ret = ret ?: chips_commit(chips);

	for_each_chip(chips, chip) {
		chip_unstage(chip, false);
		if (ret)
			transition->moved[chip->kind] = 0;
	}
	profile_free(profile);
	own_free(&own);

	return ret;
}

/* Sets only the controls for which the profile has another value in the new scene. */
int transition_apply(struct chips *chips, struct transition *transition)
{
	return chips_each(chips, transition->file, apply_group, transition);
}
