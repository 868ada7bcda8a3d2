// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "memory.h"
#include "report.h"
#include "store.h"

/* Reads @file for all kinds, or else each chip's monitor's own profile, if it has one. */
int memory_read(struct memory *memory, const struct chips *chips, const char *file)
{
	*memory = (struct memory){ };

	if (file) {
		struct profile *profile = profile_read(file);

		for_each_kind(kind)
			memory->profiles[kind] = profile;

		return profile ? 0 : FAILED;
	}

	for_each_chip(chips, chip) {
		char *path = chip_profile_path(chip);
		bool saved = !access(path, F_OK) || errno != ENOENT;

		if (saved)
			memory->profiles[chip->kind] = profile_read(path);
		free(path);

		if (saved && !memory->profiles[chip->kind]) {
			memory_free(memory);
			return FAILED;
		}
	}

	return 0;
}

bool memory_is_empty(const struct memory *memory)
{
	return !memory->profiles[KA2504] && !memory->profiles[KB2512] && !memory->profiles[ADD8502];
}

bool memory_has_modes(const struct memory *memory)
{
	for_each_kind(kind) {
		const struct profile *profile = memory->profiles[kind];

		if (profile && profile->count && profile->sections[profile->count - 1]->mode.width)
			return true;
	}

	return false;
}

void memory_free(struct memory *memory)
{
	for_each_kind(kind) {
		if (!kind || memory->profiles[kind] != memory->profiles[0])
			profile_free(memory->profiles[kind]);
	}

	*memory = (struct memory){ };
}

/* V4L2 would clamp a value that a board's limits rule out; this refuses it. */
static int stage_control(const struct profile *profile, struct control *control,
			 const struct mode *mode)
{
	struct entry entry = profile_lookup(profile, control->chip->kind, control->field, mode);
	const struct range *range = &control->range;

	/* No line gave it, so it stands for the default, which a board may change. */
	if (entry.val != UNSET && !entry.line)
		entry.val = range->def;

	if (entry.val != UNSET && (entry.val < range->min || entry.val > range->max))
		return fail("%s:%u: '%d' is out of range: on this board %s takes %d to %d",
			    profile->path, entry.line, entry.val, range->name, range->min,
			    range->max);

	control->staged = entry.val;

	return 0;
}

/* Stages the settings for @mode. After a failure nothing is staged. */
int memory_stage(const struct memory *memory, struct chips *chips, const struct mode *mode,
		 bool service)
{
	int ret = 0;

	for_each_chip(chips, chip) {
		const struct profile *profile = memory->profiles[chip->kind];

		for_each_control(chip, control) {
			if (!ret && profile && control->field >= 0 &&
			    (service || !control_is_service(control)))
				ret = stage_control(profile, control, mode);
		}
	}

	for_each_chip(chips, chip) {
		for_each_control(chip, control)
			control->staged = ret ? UNSET : control->staged;
	}

	return ret;
}

/* @monitor limits it to that one's chips. */
struct recording {
	const struct chips *chips;
	const char *monitor;
	const struct mode *mode;
	bool for_mode;
};

static int record(struct profile *profile, void *data)
{
	const struct recording *recording = data;
	int val[MAX_FIELDS];

	for_each_chip(recording->chips, chip) {
		if (recording->monitor && strcmp(chip->monitor, recording->monitor))
			continue;

		chip_values(chip, val);
		profile_record(profile, chip->kind, val, recording->mode, recording->for_mode);
	}

	return 0;
}

/* Saves to @file ("-" prints), or else to each monitor's own. See profile_record(). */
int memory_save(const struct chips *chips, const char *file, const struct mode *mode,
		bool for_mode)
{
	struct recording recording = { chips, NULL, mode, for_mode };
	int ret = 0;

	if (file && !strcmp(file, "-")) {
		struct profile *profile = profile_new(file);

		record(profile, &recording);
		profile_print(profile, stdout, false);
		profile_free(profile);
		return 0;
	}

	if (file)
		return store_edit(file, record, &recording);

	for_each_chip(chips, chip) {
		char *path = chip_profile_path(chip);

		recording.monitor = chip->monitor;
		if (!ret && chip_starts_monitor(chips, chip))
			ret = store_edit(path, record, &recording);
		free(path);
	}

	return ret;
}
