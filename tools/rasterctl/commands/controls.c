// SPDX-License-Identifier: GPL-2.0-only
/* The commands that act directly on the controls: get, set, reset and degauss. */

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/report.h"
#include "commands/commands.h"
#include "commands/profile-action.h"
#include "monitor/chassis.h"
#include "ui/control-text.h"

static int get_all(struct chip_list *chips)
{
	if (chips_check_unambiguous(chips))
		return BAD_USAGE;

	for_each_chip(chips, chip) {
		report_text("%s[%s]\n", chip == chips->list ? "" : "\n", chip->name);
		for_each_control(chip, control)
			report_control(control);
	}

	return 0;
}

int cmd_get(const struct options *options, struct chip_list *chips)
{
	int ret = chips_select(chips, options->devices) ?: chips_open(chips);
	struct control *control;

	if (!options->count)
		return ret ?: get_all(chips);

	for (int i = 0; i < options->count && !ret; i++) {
		ret = chips_find_control(chips, options->args[i], &control);
		if (!ret && control->val == UNSET)
			ret = fail("%s does not answer", control->chip->name);
	}

	for (int i = 0; i < options->count && !ret; i++) {
		chips_find_control(chips, options->args[i], &control);
		report_control(control);
	}

	return ret;
}

static int stage(struct control *control, const char *text)
{
	const char *name = control->range.name;
	int val = control->val;
	bool stopped;
	char *doubt;

	if (control_is_status(control))
		return fail("%s is a status, and cannot be set", name);
	if (control_is_locked(control))
		return fail("%s is a service control, which can damage the monitor; to unlock it, as root: echo 1 > %s/service_mode",
			    name, control->chip->dir);
	if (parse_value_or_step(&control->range, text, &val, &stopped))
		return FAILED;
	if (control->staged != UNSET && control->staged != val)
		return fail_usage("%s is given twice", name);

	control->staged = val;
	if (stopped)
		report_note("%s stops at %d, %s", name, val, control_has_board_limit(control, val) ?
			    "the board's limit" : "the end of its range");

	doubt = value_ambiguity_remark(&control->range, text);
	if (doubt)
		report_note("%s", doubt);
	free(doubt);

	return 0;
}

int cmd_set(const struct options *options, struct chip_list *chips)
{
	struct control *control;
	int ret;

	for (int i = 0; i < options->count; i++) {
		if (!strchr(options->args[i], '='))
			return fail_usage("'%s' is not NAME=VALUE", options->args[i]);
	}

	ret = chips_select(chips, options->devices) ?: chips_open(chips);

	/* This cuts each argument down to its name. */
	for (int i = 0; i < options->count && !ret; i++) {
		char *value = options->args[i];

		ret = chips_find_control(chips, strsep(&value, "="), &control) ?:
		      stage(control, value);
	}

	ret = ret ?: chips_commit(chips);

	for (int i = 0; i < options->count && !ret; i++) {
		chips_find_control(chips, options->args[i], &control);
		report_control(control);
	}

	return ret;
}

struct resetting {
	bool service;
	unsigned int changed;
};

static int reset(struct monitor_context *context, void *data)
{
	struct resetting *resetting = data;
	const struct change change = { CHANGE_RESET, .service = resetting->service };
	struct chip_list *chips = &context->chips;

	context_lock(context, LOCK_WAIT_MS);
	if (chips_open(chips))
		return FAILED;

	for_each_chip(chips, chip) {
		for_each_control(chip, control) {
			if (control_is_service(control) && !resetting->service &&
			    control->val != control->range.def)
				report_note("%s is left alone unless root passes --service",
					    control->range.name);
		}
	}

	return commit_and_count(context, &change, &resetting->changed);
}

int cmd_reset(const struct options *options, struct chip_list *chips)
{
	struct resetting resetting = { options->service };
	int ret;

	if (options->service && geteuid())
		return fail("--service is for root alone");

	ret = chips_select(chips, options->devices) ?: chips_check_unambiguous(chips) ?:
	      context_run_per_monitor(chips, false, NULL, NULL, reset, &resetting);
	if (!ret || resetting.changed)
		report_changed("Reset", resetting.changed);

	return ret;
}

int cmd_degauss(const struct options *options, struct chip_list *chips)
{
	struct chip *chassis;
	int ret;

	ret = chips_select(chips, options->devices) ?: chips_find_only(chips, CHASSIS, &chassis);
	ret = ret ?: chassis_degauss(chips);
	if (ret)
		return ret;

	report_text("Degaussing\n");
	report_set("chip", json_string(chassis->name));

	return 0;
}
