// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>

#include "base/alloc.h"
#include "base/report.h"
#include "commands/profile-action.h"
#include "settings/service-values.h"
#include "ui/control-text.h"

/* @missing is the first own profile that does not exist; @found says that any does. */
struct progress {
	const struct profile_action *action;
	char *missing;
	bool found;
};

static int read_and_act(struct monitor_context *context, void *data)
{
	struct progress *progress = data;
	const struct profile_action *action = progress->action;
	struct layers layers;

	if (action->lock)
		context_lock(context, LOCK_WAIT_MS);
	if (context_read(context))
		return FAILED;

	if (!context->profile) {
		progress->missing = progress->missing ?:
				    xasprintf("%s", context->own_files.profile);
		return 0;
	}

	progress->found = true;
	layers = context_layers(context);
	selector_report(&layers.selector);

	return chips_open(&context->chips) ?: action->act(context, action->data);
}

/*
 * Acts once for all chips with a file, or else for each monitor that has a profile, whatever
 * becomes of the others.
 */
int act_on_profiles(struct chip_list *chips, const struct profile_action *action)
{
	struct progress progress = { action };
	int ret;

	report_set("mode", json_null());
	ret = context_run_per_monitor(chips, action->file, action->file, action->connector,
				      read_and_act, &progress);
	if (!ret && action->needed && !progress.found)
		ret = fail("%s does not exist yet; 'rasterctl save' makes it", progress.missing);
	free(progress.missing);

	return ret;
}

/* Returns whether the profile has anything for this kind. */
static bool note_kind(const struct layers *layers, enum chip_kind kind, const struct chip *chip,
		      bool service)
{
	char *locked = NULL;
	bool any = false;

	for_each_field(kind, i) {
		const char *name = tables[kind].fields[i].name;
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
		report_note("[%s] is skipped: there is no such chip here", tables[kind].name);
	if (locked)
		report_note("service controls are left alone unless root passes --service: %s",
			    locked);
	free(locked);

	return any;
}

/* Says what the profile holds that will not be applied. */
int note_unapplied_settings(const struct monitor_context *context, bool service)
{
	struct layers layers = context_layers(context);
	bool usable = false, absent = false;

	layers.white = NULL;
	for_each_chip_kind(kind) {
		const struct chip *chip = chips_first(&context->chips, kind);

		if (note_kind(&layers, kind, chip, service))
			*(chip ? &usable : &absent) = true;
	}

	return absent && !usable ? fail("the profile has nothing for the chips that are here") : 0;
}

void note_service_values(const struct monitor_context *context)
{
	const struct layers layers = context_layers(context);
	char *remark = service_values_remark(&layers, &context->chips);

	if (remark)
		report_note("%s", remark);
	free(remark);
}

/* Adds to @changed. With the service controls it prints each value that it has changed. */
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

void report_changed(const char *done, unsigned int changed)
{
	report_text("%s: %u control%s changed\n", done, changed, changed == 1 ? "" : "s");
	report_set("changed", json_integer(changed));
}
