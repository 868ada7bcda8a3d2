// SPDX-License-Identifier: GPL-2.0-only
/* Helpers that the commands which read, apply or save a profile share. */

#include <stdlib.h>

#include "base/alloc.h"
#include "base/report.h"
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

static int read_and_act(struct monitor_context *context, void *data)
{
	struct action_progress *progress = data;
	const struct profile_action *action = progress->action;
	struct layers layers;

	if (action->lock)
		context_lock(context, LOCK_WAIT_MS);
	if (context_read(context))
		return FAILED;

	if (!context->profile) {
		if (!progress->missing)
			progress->missing = xasprintf("%s", context->own_files.profile);
		return 0;
	}

	progress->found = true;
	layers = context_layers(context);
	selector_report(&layers.selector);

	if (chips_open(&context->chips))
		return FAILED;

	return action->act(context, action->data);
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
	ret = context_run_per_monitor(chips, action->file, action->file, action->connector,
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
int note_unapplied_settings(const struct monitor_context *context, bool service)
{
	struct layers layers = context_layers(context);
	bool usable = false, absent = false;

	layers.white = NULL;
	for_each_chip_kind(kind) {
		const struct chip *chip = chips_first(&context->chips, kind);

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

void note_service_values(const struct monitor_context *context)
{
	const struct layers layers = context_layers(context);
	char *remark = service_values_remark(&layers, &context->chips);

	if (remark)
		report_note("%s", remark);
	free(remark);
}

/*
 * Applies @change, and adds the number of controls that it changed to @changed. If @change
 * includes the service controls, also reports each changed value.
 */
int commit_and_count(struct monitor_context *context, const struct change *change,
		     unsigned int *changed)
{
	struct chip_snapshots before;
	struct plan plan;

	chips_snapshot(&context->chips, &before);
	if (context_commit(context, change, &plan))
		return FAILED;

	*changed += plan.changed;
	for_each_chip(&context->chips, chip) {
		for_each_control(chip, control) {
			if (change->service && control->field >= 0 &&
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
