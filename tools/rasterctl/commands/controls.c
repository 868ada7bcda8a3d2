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

static int report_all_controls(struct chip_list *chips)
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

/* Reports the controls that the arguments name. The caller has checked that they all exist. */
static void report_named_controls(const struct options *options, struct chip_list *chips)
{
	struct control *control;

	for (int i = 0; i < options->count; i++) {
		chips_find_control(chips, options->args[i], &control);
		report_control(control);
	}
}

int cmd_get(const struct options *options, struct chip_list *chips)
{
	struct control *control;
	int ret;

	ret = chips_select(chips, options->devices);
	if (ret)
		return ret;
	ret = chips_open(chips);
	if (ret)
		return ret;

	if (!options->count)
		return report_all_controls(chips);

	/* Check every name first, so that a failure prints no values. */
	for (int i = 0; i < options->count; i++) {
		ret = chips_find_control(chips, options->args[i], &control);
		if (ret)
			return ret;
		if (control->val == UNSET)
			return fail("%s does not answer", control->chip->name);
	}

	report_named_controls(options, chips);

	return 0;
}

/* Parses @text as a value or a step for @control, and stages the result for chips_commit(). */
static int stage_value(struct control *control, const char *text)
{
	const char *name = control->range.name;
	int val = control->val;
	bool stopped;
	char *remark;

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

	remark = value_ambiguity_remark(&control->range, text);
	if (remark)
		report_note("%s", remark);
	free(remark);

	return 0;
}

/* Stages the values in the arguments, which are now NAME, a NUL and VALUE, and writes them. */
static int stage_and_commit(const struct options *options, struct chip_list *chips)
{
	struct control *control;
	int ret;

	for (int i = 0; i < options->count; i++) {
		const char *name = options->args[i];

		chips_find_control(chips, name, &control);
		ret = stage_value(control, name + strlen(name) + 1);
		if (ret)
			return ret;
	}

	return chips_commit(chips);
}

/* Returns a mask of the fields of @chip that the arguments name. */
static uint32_t named_fields(const struct options *options, const struct chip_list *chips,
			     const struct chip *chip)
{
	struct control *control;
	uint32_t fields = 0;

	for (int i = 0; i < options->count; i++) {
		chips_find_control(chips, options->args[i], &control);
		if (control->chip == chip && control->field >= 0)
			fields |= 1U << control->field;
	}

	return fields;
}

/*
 * Sets the controls while their monitors are locked, so that a step starts from the latest value.
 * Each control's name is unique to one chip, so there is at most one monitor for each kind.
 */
static int set_under_lock(const struct options *options, struct chip_list *chips)
{
	struct engine engines[NUM_CHIP_KINDS];
	unsigned int count = 0;
	int ret = 0;

	for_each_monitor(chips, monitor) {
		uint32_t fields = 0;

		for_each_chip(&monitor, chip)
			fields |= named_fields(options, chips, chip);
		if (fields) {
			engine_init(&engines[count], &monitor, NULL, NULL);
			ret |= engine_lock(&engines[count++], LOCK_WAIT_MS);
		}
	}

	if (!ret)
		ret = stage_and_commit(options, chips);

	for (struct engine *engine = engines; engine < engines + count; engine++) {
		for_each_chip(&engine->chips, chip)
			engine_mark_named(engine, chip->kind,
					  ret ? 0 : named_fields(options, chips, chip));
		engine_free(engine);
	}

	return ret;
}

int cmd_set(const struct options *options, struct chip_list *chips)
{
	struct control *control;
	int ret;

	for (int i = 0; i < options->count; i++) {
		if (!strchr(options->args[i], '='))
			return fail_usage("'%s' is not NAME=VALUE", options->args[i]);
	}

	ret = chips_select(chips, options->devices);
	if (ret)
		return ret;
	ret = chips_open(chips);
	if (ret)
		return ret;

	for (int i = 0; i < options->count; i++) {
		*strchr(options->args[i], '=') = '\0';
		ret = chips_find_control(chips, options->args[i], &control);
		if (ret)
			return ret;
	}

	ret = set_under_lock(options, chips);
	if (ret)
		return ret;

	report_named_controls(options, chips);

	return 0;
}

/* @service: reset the service controls too. @changed counts the controls that have changed. */
struct reset_progress {
	bool service;
	unsigned int changed;
};

static int reset_monitor(struct engine *engine, void *data)
{
	struct reset_progress *progress = data;
	struct chip_list *chips = &engine->chips;

	if (chips_open(chips) || engine_lock(engine, LOCK_WAIT_MS))
		return FAILED;

	for_each_chip(chips, chip) {
		for_each_control(chip, control) {
			if (control_is_service(control) && !progress->service &&
			    control->val != control->range.def)
				report_note("%s is left alone unless root passes --service",
					    control->range.name);
		}
	}

	return write_and_count(engine, engine_reset, progress->service, &progress->changed);
}

int cmd_reset(const struct options *options, struct chip_list *chips)
{
	struct reset_progress progress = { options->service };
	int ret;

	if (options->service && geteuid())
		return fail("--service is for root alone");

	ret = select_unambiguous_chips(chips, options);
	if (ret)
		return ret;

	ret = engine_run_per_monitor(chips, false, NULL, NULL, reset_monitor, &progress);
	if (!ret || progress.changed)
		report_changed("Reset", progress.changed);

	return ret;
}

int cmd_degauss(const struct options *options, struct chip_list *chips)
{
	struct chip *chassis;
	int ret;

	ret = chips_select(chips, options->devices);
	if (ret)
		return ret;
	ret = chips_find_only(chips, CHASSIS, &chassis);
	if (ret)
		return ret;
	ret = chassis_degauss(chips);
	if (ret)
		return ret;

	report_text("Degaussing\n");
	report_set("chip", json_string(chassis->name));

	return 0;
}
