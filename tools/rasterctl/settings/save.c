// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "profile/edit.h"
#include "profile/print.h"
#include "settings/catalog.h"
#include "settings/present.h"
#include "settings/preset.h"
#include "settings/record.h"
#include "settings/save.h"
#include "settings/selection.h"
#include "settings/whites.h"

/**
 * struct recording - one file's part of a save
 * @request: the whole
 * @chips: those whose settings go into the file
 * @connector: their monitor's
 * @keeps_name: an empty preset is stored too, so that using it is no error
 * @present: the scene that they were saved in
 * @scope: what for
 * @held: the sections of that layer hold something
 * @left_out: the names of the controls that found no place, or NULL
 * @point: the white that the gains were saved as, or 0
 * @moved: that is not the calibrated white
 */
struct recording {
	const struct save_request *request;
	const struct chips *chips;
	const char *connector;
	bool keeps_name;
	struct present present;
	struct save_scope scope;
	bool held;
	char *left_out;
	int point;
	bool moved;
};

static int find_scene(struct recording *recording, const struct profile *profile)
{
	const struct save_request *request = recording->request;
	enum layer named = scene_layer(&request->named);
	struct present *present = &recording->present;
	struct scene *scene = &present->scene;
	unsigned int layers = profile_layers(profile);
	bool no_signal;

	recording->scope.into = named == LAYER_BASE && request->for_mode ? LAYER_SIGNAL : named;
	if (request->base)
		return 0;

	if (named == LAYER_MODE || named == LAYER_SIGNAL) {
		*scene = request->named;
		preset_in_use(recording->chips->list->monitor, scene->preset);
		return 0;
	}

	if (request->for_mode)
		layers |= LAYER_BIT(LAYER_MODE) | LAYER_BIT(LAYER_SIGNAL);
	present_read(present, recording->chips, recording->connector, layers);

	/* A preset would take in the settings of a signal that has just gone. */
	no_signal = present->unknown & LAYER_BIT(LAYER_SIGNAL);
	if ((present->no_display && request->connector) || (request->for_mode && no_signal) ||
	    (named == LAYER_PRESET && no_signal && !present->no_display))
		return fail("%s", present->why);
	if (request->for_mode && !signal_rounded(&scene->signal).line_hz)
		return fail("no monitor runs at a line rate of %u Hz", scene->signal.line_hz);

	/* Only a plain save has to know which of the sections the values came from. */
	if (named == LAYER_PRESET)
		memcpy(scene->preset, request->named.preset, sizeof(scene->preset));
	else if (!request->for_mode)
		recording->scope.unknown = present->unknown;

	return 0;
}

static void record_controls(struct recording *recording, struct profile *profile,
			    const struct chip *chip)
{
	struct snapshot snapshot;
	struct recorded recorded;

	chip_snapshot(chip, &snapshot);
	recorded = record_chip(profile, &snapshot, &recording->present.scene, recording->scope);

	recording->held |= !!recorded.held;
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
	int saved_point = known ? before.saved.point : DEFAULT_KELVIN;
	struct white now;

	selection_read(chip, &selection);
	now = amplifier_gains(chip, selection.point ?: saved_point);

	record_controls(recording, profile, chip);
	/* A save for a mode leaves the base's gains, or gives it the defaults. */
	if (recording->scope.into == LAYER_BASE)
		whites_record(profile, known ? &before : NULL, now.point);

	if (whites_read(profile, &after) && same_gains(&after.saved, &now)) {
		recording->point = now.point;
		recording->moved = after.saved.point != after.calibrated.point;
	}
}

static int record(struct profile *profile, void *data)
{
	struct recording *recording = data;
	const struct scene *named = &recording->request->named;

	if (find_scene(recording, profile))
		return FAILED;

	for_each_chip(recording->chips, chip) {
		if (chip->kind == KA2504)
			record_amplifier(recording, profile, chip);
		else
			record_controls(recording, profile, chip);
	}

	if (recording->keeps_name && !profile_has_scene(profile, named))
		profile_add(profile, chip_key(recording->chips->list->kind, named));

	return 0;
}

/* The monitor's own profile now has the white that its amplifier is at. */
static void settle_white(const struct chip *amplifier, int point)
{
	struct selection selection;

	selection_read(amplifier, &selection);
	selection.point = 0;
	selection_drop_trim(&selection, point);
	selection_write(amplifier, &selection);
}

static int conclude(const struct recording *recording, const char *path)
{
	const struct save_request *request = recording->request;
	enum layer into = recording->scope.into;
	struct scene part = scene_part(&recording->present.scene, into);
	bool stored = into != LAYER_BASE && (recording->held || recording->keeps_name);
	char name[SCENE_NAME_SIZE], point[POINT_SIZE], *remark = NULL;

	if (recording->scope.unknown && recording->left_out)
		return fail("%s has all but %s: modes have their own, and %s. Use --mode MODE, --base or --connector",
			    path, recording->left_out, recording->present.why);

	scene_name(&part, name);
	if (recording->left_out)
		remark = format("no %s keeps service controls; a plain save stores %s",
				into == LAYER_PRESET ? "preset" : "mode", recording->left_out);
	else if (into != LAYER_BASE && !recording->held)
		remark = format("nothing differs from the %s, so nothing is stored for %s",
				into == LAYER_PRESET ? "saved settings" : "base", name);
	else if (recording->moved)
		remark = format("the gains are stored as the white of %s",
				point_name(recording->point, point));

	request->saved(path, stored ? &recording->present.scene : NULL, stored ? name : NULL,
		       remark, request->data);
	free(remark);

	return 0;
}

/* @first is the first chip of all. */
struct saving {
	const struct save_request *request;
	const struct chip *first;
};

static int save_group(struct chips *chips, void *data)
{
	const struct saving *saving = data;
	const struct save_request *request = saving->request;
	struct recording recording = { request, chips };
	const char *monitor = chips->list->monitor, *path;
	struct own own;
	int ret;

	catalog_find(monitor, &own);
	path = request->file ?: own.profile;
	recording.connector = request->connector ?: own.connector;
	recording.keeps_name = request->named.preset[0] && chips->list == saving->first;

	ret = chips_open(chips) ?: profile_edit(path, record, &recording);
	if (!ret && !strcmp(path, own.profile)) {
		if (recording.point)
			settle_white(chips_first(chips, KA2504), recording.point);
		ret = catalog_bind(monitor, &own, request->connector);
	}
	ret = ret ?: conclude(&recording, path);

	present_free(&recording.present);
	free(recording.left_out);
	own_free(&own);

	return ret;
}

int save_chips(struct chips *chips, const struct save_request *request)
{
	struct saving saving = { request, chips->list };

	return chips_each(chips, request->file, save_group, &saving);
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
