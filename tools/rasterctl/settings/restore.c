// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "profile/parse.h"
#include "settings/present.h"
#include "settings/restore.h"
#include "settings/selection.h"

/* Reads @file, or else the monitor's @own profile; sets @profile to NULL if that has none yet. */
int recall_profile(const struct own *own, const char *file, struct profile **profile)
{
	*profile = NULL;
	if (!file && access(own->profile, F_OK) && errno == ENOENT)
		return 0;

	*profile = profile_read(file ?: own->profile);

	return *profile ? 0 : FAILED;
}

/* Without @file, @chips are one monitor. Call recall_free() afterwards, whatever the result. */
int recall_read(struct recall *recall, const struct chips *chips, const char *file,
		const char *connector)
{
	struct present present;
	int ret = 0;

	*recall = (struct recall){ };
	catalog_find(chips->list->monitor, &recall->own);

	if (recall_profile(&recall->own, file, &recall->profile))
		return FAILED;
	if (!recall->profile)
		return 0;

	profile_note_remarks(recall->profile);
	present_read(&present, chips, connector ?: recall->own.connector,
		     profile_layers(recall->profile));
	recall->layers = (struct layers){ recall->profile, present.scene };

	if (present.no_display && connector)
		ret = fail("%s", present.why);
	else if (present.unknown && scene_layer(&present.scene) == LAYER_BASE)
		note("using the base sections: %s", present.why);
	else if (present.unknown)
		note("leaving out the sections of %s: %s",
		     present.unknown & LAYER_BIT(LAYER_SIGNAL) ? "signals" : "modes", present.why);
	present_free(&present);

	return ret;
}

void recall_free(struct recall *recall)
{
	profile_free(recall->profile);
	own_free(&recall->own);
}

/* @missing is the first own profile that does not exist; @found says that any does. */
struct round {
	const char *file;
	const char *connector;
	int (*act)(struct chips *group, const struct recall *recall, void *data);
	void *data;
	char *missing;
	bool found;
};

static int recall_group(struct chips *group, void *data)
{
	struct round *round = data;
	struct recall recall;
	int ret = recall_read(&recall, group, round->file, round->connector);

	scene_report(&recall.layers.scene);
	if (!ret && recall.profile)
		ret = chips_open(group) ?: round->act(group, &recall, round->data);
	else if (!ret && !round->missing)
		round->missing = format("%s", recall.own.profile);
	round->found |= !!recall.profile;
	recall_free(&recall);

	return ret;
}

/*
 * Calls @act once for all chips with @file, or else for each monitor that has a profile,
 * whatever becomes of the others. If one is @needed, it is a failure that none has.
 */
int recall_each(struct chips *chips, const char *file, const char *connector, bool needed,
		int (*act)(struct chips *group, const struct recall *recall, void *data),
		void *data)
{
	struct round round = { file, connector, act, data };
	int ret;

	report_set("mode", json_null());
	ret = chips_each(chips, file, recall_group, &round);
	if (!ret && needed && !round.found)
		ret = fail("%s does not exist yet; 'rasterctl save' makes it", round.missing);
	free(round.missing);

	return ret;
}

/* Returns whether the profile has anything for this kind. */
static bool note_kind(const struct layers *layers, enum kind kind, const struct chip *chip,
		      bool service)
{
	char *locked = NULL;
	bool any = false;

	for_each_field(kind, i) {
		const char *name = tables[kind].fields[i].name;
		struct control *control = chip ? chip_field(chip, i) : NULL;

		if (layers_value(layers, kind, i) == UNSET)
			continue;

		any = true;
		if (chip && !control)
			note("%s is skipped: this board does not wire that pin", name);
		else if (control && control_is_service(control) && !service)
			list_add(&locked, ", ", name);
	}

	if (any && !chip)
		note("[%s] is skipped: there is no such chip here", tables[kind].name);
	if (locked)
		note("service controls are left alone unless root passes --service: %s", locked);
	free(locked);

	return any;
}

/* Says what the profile holds that will not be applied. */
int recall_note_leftovers(const struct recall *recall, const struct chips *chips, bool service)
{
	bool usable = false, absent = false;

	for_each_kind(kind) {
		const struct chip *chip = chips_first(chips, kind);

		if (note_kind(&recall->layers, kind, chip, service))
			*(chip ? &usable : &absent) = true;
	}

	return absent && !usable ? fail("the profile has nothing for the chips that are here") : 0;
}

/* Sets @val to what applies, or UNSET. V4L2 would clamp what the board rules out; this refuses. */
int restore_check(const struct layers *layers, const struct control *control, int *val)
{
	const struct range *range = &control->range;
	struct answer answer = layers_resolve(layers, control->chip->kind, control->field, range);

	*val = answer.val;
	if (*val != UNSET && (*val < range->min || *val > range->max))
		return fail("%s:%u: '%d' is out of range: on this board %s takes %d to %d",
			    layers->profile->path, answer.line, *val, range->name, range->min,
			    range->max);

	return 0;
}

static int stage(struct chips *chips, const struct layers *layers, bool service,
		 unsigned int *changed)
{
	for_each_chip(chips, chip) {
		for_each_control(chip, control) {
			if (control->field < 0 || (control_is_service(control) && !service))
				continue;
			if (restore_check(layers, control, &control->staged))
				return FAILED;

			*changed += control->staged != UNSET && control->staged != control->val;
		}
	}

	return 0;
}

/* With @service, inside service mode, which is then put back as it was. */
static int commit(struct chips *chips, bool service)
{
	struct chip *chip = service ? chips_first(chips, KB2512) : NULL;
	sigset_t all, before;
	char was[4];
	int ret;

	/* An interrupt must leave neither service mode on nor half of a profile. */
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);

	if (chip && !(read_line(was, sizeof(was), "%s/service_mode", chip->dir) &&
		      write_line(chip->dir, "service_mode", "1"))) {
		ret = fail("%s: cannot enter service mode: %s", chip->name, strerror(errno));
	} else {
		ret = chips_commit(chips);
		if (chip && !write_line(chip->dir, "service_mode", was))
			ret = fail("%s: cannot leave service mode: %s", chip->name,
				   strerror(errno));
	}

	sigprocmask(SIG_SETMASK, &before, NULL);

	return ret;
}

/* Gives open chips all that the layers say, or nothing. Adds to @changed. */
int restore(struct chips *chips, const struct layers *layers, bool service, unsigned int *changed)
{
	struct chip *amplifier = chips_first(chips, KA2504);
	unsigned int count = 0;

	if (stage(chips, layers, service, &count) || commit(chips, service)) {
		for_each_chip(chips, chip)
			chip_unstage(chip, false);
		return FAILED;
	}

	*changed += count;

	/* All three gains are new, so they are no longer those of a selected white. */
	if (amplifier && !layers->white && layers_value(layers, KA2504, KA2504_RED_GAIN) != UNSET &&
	    layers_value(layers, KA2504, KA2504_GREEN_GAIN) != UNSET &&
	    layers_value(layers, KA2504, KA2504_BLUE_GAIN) != UNSET)
		selection_end(amplifier);

	return 0;
}

/* Goes from @old_preset to that of @layers, and leaves all other controls as they are. */
int restore_preset(struct chips *chips, const struct layers *layers, const char *old_preset,
		   unsigned int *changed)
{
	unsigned int count = 0;

	for_each_chip(chips, chip) {
		struct layers all = *layers;
		struct snapshot snapshot;
		struct white white;
		uint32_t changes;

		all.white = selection_layer(chip, layers->profile, &white);
		chip_snapshot(chip, &snapshot);
		changes = layers_switch(&all, old_preset, &snapshot);

		for_each_control(chip, control) {
			if (control->field < 0 || !(changes & 1U << control->field))
				continue;
			if (restore_check(&all, control, &control->staged))
				return FAILED;

			count += control->staged != control->val;
		}
	}

	if (commit(chips, false))
		return FAILED;

	*changed += count;

	return 0;
}

void restore_report(const char *done, unsigned int changed)
{
	say("%s: %u control%s changed\n", done, changed, changed == 1 ? "" : "s");
	report_set("changed", json_integer(changed));
}
