// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "display/connector.h"
#include "profile/edit.h"
#include "profile/print.h"
#include "settings/catalog.h"
#include "settings/save.h"
#include "settings/selection.h"
#include "settings/whites.h"

/**
 * struct recording - one file's part of a save
 * @request: the whole
 * @chips: those whose settings go into the file
 * @connector: their monitor's
 * @mode: the mode that they were saved in
 * @unknown: why that could not be read, or NULL
 * @in_mode: the mode's sections hold something
 * @left_out: the names of the controls that found no place, or NULL
 * @kelvin: the white that the gains were saved as, or 0
 * @moved: that is not the calibrated white
 */
struct recording {
	const struct save_request *request;
	const struct chips *chips;
	const char *connector;
	struct mode mode;
	char *unknown;
	bool in_mode;
	char *left_out;
	int kelvin;
	bool moved;
};

/* Opening the display has side effects, so it is done only where the mode matters. */
static int find_mode(struct recording *recording, const struct profile *profile)
{
	const struct save_request *request = recording->request;

	recording->mode = request->base ? base_mode : request->mode;
	if (request->base || request->mode.width ||
	    !(request->for_mode || profile_has_modes(profile)) ||
	    !display_current_mode(recording->connector, &recording->mode))
		return 0;

	if (request->for_mode || request->connector)
		return FAILED;

	recording->unknown = format("%s", last_failure());

	return 0;
}

static void record_chip(struct recording *recording, struct profile *profile,
			const struct chip *chip)
{
	enum save_scope scope = recording->unknown ? SAVE_MODE_UNKNOWN :
				recording->request->for_mode ? SAVE_FOR_MODE :
				SAVE_WHERE_IT_APPLIES;
	struct snapshot snapshot;
	struct recorded recorded;

	chip_snapshot(chip, &snapshot);
	recorded = layers_record(profile, &snapshot, &recording->mode, scope);

	recording->in_mode |= !!recorded.in_mode;
	for_each_field(chip->kind, i) {
		if (recorded.left_out & 1U << i)
			list_add(&recording->left_out, ", ", tables[chip->kind].fields[i].name);
	}
}

static void record_amplifier(struct recording *recording, struct profile *profile,
			     const struct chip *chip)
{
	struct selection selection;
	struct whites before, after;
	bool known = whites_read(profile, &before);
	int saved_kelvin = known ? before.saved.kelvin : DEFAULT_KELVIN;
	struct white now;

	selection_read(chip, &selection);
	now = amplifier_gains(chip, selection.kelvin ?: saved_kelvin);

	record_chip(recording, profile, chip);
	/* A save for a mode leaves the base's gains, or gives it the defaults. */
	if (!recording->request->for_mode)
		whites_record(profile, known ? &before : NULL, now.kelvin);

	if (whites_read(profile, &after) && same_gains(&after.saved, &now)) {
		recording->kelvin = now.kelvin;
		recording->moved = after.saved.kelvin != after.calibrated.kelvin;
	}
}

static int record(struct profile *profile, void *data)
{
	struct recording *recording = data;

	if (find_mode(recording, profile))
		return FAILED;

	for_each_chip(recording->chips, chip) {
		if (chip->kind == KA2504)
			record_amplifier(recording, profile, chip);
		else
			record_chip(recording, profile, chip);
	}

	return 0;
}

/* The monitor's own profile now has the white that its amplifier is at. */
static void settle_white(const struct chip *amplifier, int kelvin)
{
	struct selection selection;

	selection_read(amplifier, &selection);
	selection.kelvin = 0;
	selection_drop_trim(&selection, kelvin);
	selection_write(amplifier, &selection);
}

static int conclude(const struct recording *recording, const char *path)
{
	const struct save_request *request = recording->request;
	char name[MODE_NAME_SIZE], *remark = NULL;

	if (recording->unknown && recording->left_out)
		return fail("%s has all but %s: modes have their own, and %s. Use --mode MODE, --base or --connector",
			    path, recording->left_out, recording->unknown);

	mode_name(&recording->mode, name);
	if (recording->left_out)
		remark = format("no mode keeps service controls; a plain save stores %s",
				recording->left_out);
	else if (request->for_mode && !recording->in_mode)
		remark = format("nothing differs from the base, so nothing is stored for %s", name);
	else if (recording->moved)
		remark = format("the gains are stored as the white of %d K", recording->kelvin);

	request->saved(path, request->for_mode && recording->in_mode ? name : NULL, remark,
		       request->data);
	free(remark);

	return 0;
}

static int save_group(struct chips *chips, void *data)
{
	const struct save_request *request = data;
	struct recording recording = { request, chips };
	const char *monitor = chips->list->monitor, *path;
	struct own own;
	int ret;

	catalog_find(monitor, &own);
	path = request->file ?: own.profile;
	recording.connector = request->connector ?: own.connector;

	ret = chips_open(chips) ?: profile_edit(path, record, &recording);
	if (!ret && !strcmp(path, own.profile)) {
		if (recording.kelvin)
			settle_white(chips_first(chips, KA2504), recording.kelvin);
		ret = catalog_bind(monitor, &own, request->connector);
	}
	ret = ret ?: conclude(&recording, path);

	free(recording.unknown);
	free(recording.left_out);
	own_free(&own);

	return ret;
}

int save_chips(struct chips *chips, const struct save_request *request)
{
	return chips_each(chips, request->file, save_group, (void *)request);
}

/* What a new file would hold, for open chips. To be freed. */
char *save_to_text(const struct chips *chips)
{
	struct recording recording = { &(struct save_request){ .base = true }, chips };
	struct profile *profile = profile_new("-");
	char *text;

	record(profile, &recording);
	text = profile_text(profile, false);
	profile_free(profile);

	return text;
}
