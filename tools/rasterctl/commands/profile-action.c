// SPDX-License-Identifier: GPL-2.0-only
/* Helpers that the commands which read, apply or save a profile share. */

#include <stdlib.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/text.h"
#include "commands/profile-action.h"
#include "settings/service-values.h"
#include "ui/control-text.h"

/**
 * struct action_progress - the state of act_on_profiles() as it goes through the monitors
 * @action: what to do with each profile
 * @missing: the path of the first profile that does not exist, or NULL
 * @found: at least one profile exists
 */
struct action_progress {
	const struct profile_action *action;
	char *missing;
	bool found;
};

/* Finds the chips that --device selects. Fails if it is unclear which monitor is meant. */
int select_unambiguous_chips(struct chip_list *chips, const struct options *options)
{
	int ret = chips_select(chips, options->devices);

	if (ret)
		return ret;

	return chips_check_unambiguous(chips);
}

/* Parses @word, the argument of --mode: a video mode or a signal. */
int parse_mode_argument(const char *word, struct profile_selector *selector)
{
	char name[SELECTOR_NAME_SIZE], *normalized = xasprintf("%s", word);
	bool truncated;
	int ret;

	text_normalize(normalized);
	ret = selector_parse(normalized, selector, &truncated);
	free(normalized);

	if (ret)
		return fail_usage("%s", last_failure());
	if (selector->preset[0])
		return fail_usage("a preset is saved with 'rasterctl save --as NAME'");
	if (truncated)
		report_note("%s " MODE_TRUNCATED_REMARK, word, selector_name(selector, name));

	return 0;
}

/*
 * Opens the chips and calls engine_begin(). A chip that cannot be opened is an error only if the
 * monitor has a profile.
 */
int open_and_begin(struct engine *engine, bool lock)
{
	chips_open(&engine->chips);
	if (engine_begin(engine, lock))
		return FAILED;

	return engine->profile ? chips_open(&engine->chips) : 0;
}

static int read_and_act(struct engine *engine, void *data)
{
	struct action_progress *progress = data;
	const struct profile_action *action = progress->action;
	struct layers layers;

	if (open_and_begin(engine, action->lock))
		return FAILED;

	if (!engine->profile) {
		if (!progress->missing)
			progress->missing = xasprintf("%s", engine->own_files.profile);
		return 0;
	}

	progress->found = true;
	layers = engine_layers(engine);
	selector_report(&layers.selector);

	return action->act(engine, action->data);
}

/*
 * Runs @action once for all chips if it names a file, or else once for each monitor that has a
 * profile. A failure for one monitor does not stop the others.
 */
int act_on_profiles(struct chip_list *chips, const struct profile_action *action)
{
	struct action_progress progress = { action };
	int ret;

	report_set("mode", json_null());
	ret = engine_run_per_monitor(chips, action->file, action->file, action->connector,
				     read_and_act, &progress);
	if (!ret && action->required && !progress.found)
		ret = fail("%s does not exist yet; 'rasterctl save' makes it", progress.missing);
	free(progress.missing);

	return ret;
}

/*
 * Tells the user which of the profile's values for this @kind of chip will be skipped. @chip is
 * NULL if there is no such chip. Returns whether the profile has any value for that kind.
 */
static bool note_unapplied_for_kind(const struct layers *layers, enum chip_kind kind,
				    const struct chip *chip, bool service)
{
	char *locked = NULL;
	bool any = false;

	for_each_field(kind, i) {
		const char *name = control_tables[kind].fields[i].name;
		struct control *control = chip ? chip_field_control(chip, i) : NULL;

		if (layers_value(layers, kind, i) == UNSET)
			continue;

		any = true;
		if (chip && !control)
			report_note("%s is skipped: this board does not wire that pin", name);
		else if (control && control_is_service(control) && !service)
			str_append(&locked, ", ", name);
	}

	if (any && !chip)
		report_note("[%s] is skipped: there is no such chip here",
			    control_tables[kind].name);
	if (locked)
		report_note("service controls are left alone unless root passes --service: %s",
			    locked);
	free(locked);

	return any;
}

/*
 * Tells the user which of the profile's values will not be applied. Fails if all of its values are
 * for chips that are absent. @service says that the service controls are applied too.
 */
int note_unapplied_settings(const struct engine *engine, bool service)
{
	struct layers layers = engine_layers(engine);
	bool usable = false, absent = false;

	layers.white = NULL;
	for_each_chip_kind(kind) {
		const struct chip *chip = chips_first(&engine->chips, kind);

		if (!note_unapplied_for_kind(&layers, kind, chip, service))
			continue;

		if (chip)
			usable = true;
		else
			absent = true;
	}

	if (absent && !usable)
		return fail("the profile has nothing for the chips that are here");

	return 0;
}

void note_service_values(const struct engine *engine)
{
	const struct layers layers = engine_layers(engine);
	char *remark = service_values_remark(&layers, &engine->chips);

	if (remark)
		report_note("%s", remark);
	free(remark);
}

/*
 * Calls @write, which is engine_load() or engine_reset(), and adds the number of controls that it
 * has changed to @changed. With @service, also reports each changed value.
 */
int write_and_count(struct engine *engine, int (*write)(struct engine *engine, bool service),
		    bool service, unsigned int *changed)
{
	struct chip_snapshots before;

	chips_snapshot(&engine->chips, &before);
	if (write(engine, service))
		return FAILED;

	*changed += engine->num_changed;
	for_each_chip(&engine->chips, chip) {
		for_each_control(chip, control) {
			if (service && control->field >= 0 &&
			    control->val != before.of[chip->kind].val[control->field])
				report_control_change(control,
						      before.of[chip->kind].val[control->field]);
		}
	}

	return 0;
}

void report_changed(const char *verb, unsigned int changed)
{
	report_text("%s: %u control%s changed\n", verb, changed, changed == 1 ? "" : "s");
	report_set("changed", json_integer(changed));
}
