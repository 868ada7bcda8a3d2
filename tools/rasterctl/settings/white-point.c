// SPDX-License-Identifier: GPL-2.0-only

#include "base/report.h"
#include "profile/edit.h"
#include "profile/parse.h"
#include "settings/restore.h"
#include "settings/selection.h"
#include "settings/white-point.h"

static int read_whites(const struct profile *profile, struct whites *whites)
{
	if (whites_read(profile, whites))
		return 0;

	return fail("%s does not hold the three gains; 'rasterctl save' stores them",
		    profile->path);
}

static int relabel(struct profile *profile, void *data)
{
	const struct white_change *change = data;
	struct whites whites;

	return read_whites(profile, &whites) ?:
	       whites_relabel(profile, &whites, change->from_point);
}

/* People also read --from as the white that they are leaving, and then it says nothing new. */
static bool relabels(const struct white_change *change, const struct whites *whites, int selected)
{
	int from = change->from_point;

	return from && from != whites->calibrated.point && from != whites->saved.point &&
	       (from != selected || from == change->to.point);
}

static bool are_defaults(const struct white *white)
{
	for (unsigned int i = 0; i < 3; i++) {
		if (white->gains[i] != ka2504_fields[KA2504_RED_GAIN + i].def)
			return false;
	}

	return true;
}

/* Keeps the gains of the white that is being left. Asking for it again drops its trim. */
static void leave(struct selection *selection, const struct white *left, const struct white *saved,
		  int to_point)
{
	selection_drop_trim(selection, left->point);
	if (left->point != to_point && !same_gains(left, saved) && !are_defaults(left))
		selection_keep_trim(selection, left);
}

static int move(struct chip *amplifier, struct white_change *change, const struct profile *profile,
		const struct whites *whites, struct selection *selection)
{
	const struct layers layers = { .white = &change->to };
	const struct white *trim = selection_trim(selection, change->to.point);
	unsigned int changed = 0;
	char name[POINT_SIZE];

	change->calibrated = whites->calibrated;
	change->scale = trim ? 1 : whites_gains(profile, whites, &change->to);
	if (trim) {
		change->to = *trim;
		note("these gains are a trim that is not saved; the same command again drops it");
	}

	if (!change->scale)
		return fail("%s needs gains further apart than the amplifier can set",
			    point_name(change->to.point, name));
	if (change->dry_run)
		return 0;
	if (restore(&(struct chips){ amplifier, 1 }, &layers, false, &changed))
		return FAILED;

	selection->point = change->to.point;
	if (selection_write(amplifier, selection))
		note("%s, so a save will take these gains for the white of %s", last_failure(),
		     point_name(whites->saved.point, name));

	return 0;
}

static int change_with(struct chip *amplifier, struct white_change *change,
		       struct profile *profile)
{
	struct selection selection = { };
	struct whites whites;

	if (read_whites(profile, &whites))
		return FAILED;
	if (amplifier)
		selection_read(amplifier, &selection);

	if (relabels(change, &whites, selection.point)) {
		if (whites_relabel(profile, &whites, change->from_point) ||
		    (!change->dry_run && profile_edit(change->path, relabel, change)))
			return FAILED;
		selection = (struct selection){ };
	} else if (amplifier) {
		struct white left = amplifier_gains(amplifier,
						    selection.point ?: whites.saved.point);
		struct white saved = left;

		whites_gains(profile, &whites, &saved);
		leave(&selection, &left, &saved, change->to.point);
	}

	return move(amplifier, change, profile, &whites, &selection);
}

/* @amplifier is open. A dry run may do without. */
int white_point_change(struct chip *amplifier, struct white_change *change)
{
	struct profile *profile = profile_read(change->path);
	int ret;

	if (!profile)
		return fail("%s; adjust the gains to a known white and 'rasterctl save' first",
			    last_failure());

	ret = change_with(amplifier, change, profile);
	profile_free(profile);

	return ret;
}
