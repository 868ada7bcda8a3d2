// SPDX-License-Identifier: GPL-2.0-only
/* load, diff and reset */

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "commands.h"
#include "display.h"
#include "meaning.h"
#include "memory.h"
#include "report.h"

/* With @service, inside service mode, which is then put back as it was. */
static int commit(struct chips *chips, bool service)
{
	struct chip *chip = NULL;
	sigset_t all, before;
	char was[4];
	int ret;

	if (service)
		chips_one(chips, KB2512, &chip);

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

static int commit_and_count(struct chips *chips, bool service, const char *done)
{
	unsigned int changed = 0;

	for_each_chip(chips, chip) {
		for_each_control(chip, control)
			changed += control->staged != UNSET && control->staged != control->val;
	}

	if (commit(chips, service))
		return FAILED;

	say("%s: %u control%s changed\n", done, changed, changed == 1 ? "" : "s");
	report_set("changed", json_integer(changed));

	return 0;
}

static int open_chips(const struct options *options, struct chips *chips)
{
	if (options->service && geteuid())
		return fail("--service is for root alone");

	return chips_open_selected(chips, options->devices);
}

/* Reads the profiles, and the video mode if they care about it. */
static int recall(const struct options *options, struct chips *chips, struct memory *memory,
		  struct mode *mode)
{
	char name[MODE_NAME_SIZE], *path;
	int ret;

	*mode = base_mode;
	ret = open_chips(options, chips) ?: memory_read(memory, chips, options->args[0]);
	if (ret)
		return ret;

	if (memory_is_empty(memory) && !options->if_saved) {
		path = chip_profile_path(chips->list);
		ret = fail("%s does not exist yet; 'rasterctl save' makes it", path);
		free(path);
		return ret;
	}

	if (memory_has_modes(memory) && display_current_mode(options->connector, mode)) {
		if (options->connector)
			return FAILED;
		note("using the base sections: %s", last_failure());
	}
	report_set("mode", json_text(mode_name(mode, name)));

	return 0;
}

/* Says what the profile holds that will not be applied. */
static int note_leftovers(const struct memory *memory, const struct chips *chips,
			  const struct mode *mode, bool service)
{
	unsigned int usable = 0, absent = 0;

	for_each_kind(kind) {
		const struct profile *profile = memory->profiles[kind];
		char locked[NAME_SIZE * 4] = "";
		struct chip *chip;
		bool any = false;

		chips_one(chips, kind, &chip);
		for_each_field(kind, i) {
			const char *name = tables[kind].fields[i].name;
			struct control *control = chip ? chip_control(chip, name) : NULL;
			size_t len = strlen(locked);

			if (!profile || profile_lookup(profile, kind, i, mode).val == UNSET)
				continue;

			any = true;
			if (chip && !control)
				note("%s is skipped: this board does not wire that pin", name);
			else if (control && control_is_service(control) && !service)
				snprintf(locked + len, sizeof(locked) - len, "%s%s",
					 len ? ", " : "", name);
		}

		if (any && !chip)
			note("[%s] is skipped: there is no such chip here", tables[kind].name);
		if (locked[0])
			note("service controls are left alone unless root passes --service: %s",
			     locked);
		usable += any && chip;
		absent += any && !chip;
	}

	return absent && !usable ? fail("the profile has nothing for the chips that are here") : 0;
}

int cmd_load(const struct options *options, struct chips *chips)
{
	struct memory memory = { };
	struct mode mode;
	int ret;

	ret = recall(options, chips, &memory, &mode) ?:
	      memory_stage(&memory, chips, &mode, options->service) ?:
	      note_leftovers(&memory, chips, &mode, options->service) ?:
	      commit_and_count(chips, options->service, "Loaded");
	memory_free(&memory);

	return ret;
}

static bool report_difference(const struct memory *memory, const struct control *control,
			      const struct mode *mode)
{
	const struct profile *profile = memory->profiles[control->chip->kind];
	char now[MEANING_SIZE], then[MEANING_SIZE];
	int saved;

	if (!profile || control->field < 0)
		return false;

	saved = profile_lookup(profile, control->chip->kind, control->field, mode).val;
	if (saved == UNSET || saved == control->val)
		return false;

	say("%-22s %4d (%s), saved %d (%s)\n", control->range.name, control->val,
	    meaning(control, control->val, now), saved, meaning(control, saved, then));
	report_append("differences",
		      json_pack("{ss ss si si}", "chip", control->chip->name, "name",
				control->range.name, "value", control->val, "saved", saved));

	return true;
}

int cmd_diff(const struct options *options, struct chips *chips)
{
	struct memory memory = { };
	bool differs = false;
	struct mode mode;
	int ret;

	ret = recall(options, chips, &memory, &mode) ?: note_leftovers(&memory, chips, &mode, true);
	if (!ret) {
		report_set("differences", json_array());
		for_each_chip(chips, chip) {
			for_each_control(chip, control)
				differs |= report_difference(&memory, control, &mode);
		}
		if (!differs)
			say("No differences\n");
	}
	memory_free(&memory);

	return ret;
}

int cmd_reset(const struct options *options, struct chips *chips)
{
	int ret = open_chips(options, chips);

	if (ret)
		return ret;

	for_each_chip(chips, chip) {
		for_each_control(chip, control) {
			if (control_is_service(control) && !options->service) {
				if (control->val != control->range.def)
					note("%s is left alone unless root passes --service",
					     control->range.name);
			} else if (control_is_service(control) || !control_is_locked(control)) {
				control->staged = control->range.def;
			}
		}
	}

	return commit_and_count(chips, options->service, "Reset");
}
