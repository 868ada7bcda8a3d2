// SPDX-License-Identifier: GPL-2.0-only
/* Carries out a plan: stores the user's choices, writes the chips and updates the record. */

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "monitor/status.h"
#include "settings/apply.h"

/* By this time the driver has retried a failed write twice. */
#define DRIVER_RETRIES_US	50000

/* Stages @values for chips_commit(), and returns how many of them differ from the chips'. */
static unsigned int stage_values(struct chip_list *chips, const struct control_values *values)
{
	unsigned int count = 0;

	for_each_chip(chips, chip) {
		for_each_control(chip, control) {
			if (control->field < 0)
				continue;

			control->staged = values->val[chip->kind][control->field];
			count += control->staged != UNSET && control->staged != control->val;
		}
	}

	return count;
}

/*
 * Writes the staged values. With @service, switches the KB2512's service mode on for the write, and
 * then restores its previous setting.
 */
static int write_chips(struct chip_list *chips, bool service)
{
	struct chip *deflection = service ? chips_first(chips, KB2512) : NULL;
	char old_mode[4];
	int ret;

	if (deflection &&
	    (!read_first_line(old_mode, sizeof(old_mode), "%s/service_mode", deflection->dir) ||
	     !write_small_file(deflection->dir, "service_mode", "1")))
		return fail("%s: cannot enter service mode: %s", deflection->name, strerror(errno));

	ret = chips_commit(chips);
	if (deflection && !write_small_file(deflection->dir, "service_mode", old_mode))
		ret = fail("%s: cannot leave service mode: %s", deflection->name, strerror(errno));

	return ret;
}

/* Writes @values. If that succeeds, @choices and @record become the monitor's state. */
static int commit(struct engine *engine, const struct control_values *values, bool service,
		  const struct user_choices *choices, const struct given_record *record)
{
	struct monitor_state *state = &engine->state;
	const struct user_choices old_choices = state->choices;
	sigset_t all_signals, old_mask;
	unsigned int count;
	char *cause;
	int ret;

	/* Block signals, so that Ctrl-C cannot leave service mode on or a change half made. */
	sigfillset(&all_signals);
	sigprocmask(SIG_BLOCK, &all_signals, &old_mask);

	/* Store the choices first, so that no chip changes for a choice that cannot be stored. */
	ret = state_set_choices(state, choices);
	if (ret) {
		fail("%s; nothing was changed", last_failure());
		goto out;
	}

	count = stage_values(&engine->chips, values);
	if (count && record != &state->record)
		state_remove_record(state);

	ret = write_chips(&engine->chips, service);
	if (ret) {
		cause = xasprintf("%s", last_failure());
		state_set_choices(state, &old_choices);
		fail("%s", cause);
		free(cause);
		goto out;
	}

	state->record = *record;
	engine->num_changed += count;
out:
	sigprocmask(SIG_SETMASK, &old_mask, NULL);

	return ret;
}

/*
 * Returns a copy of the record for a change to @choices. If that ends the selected white point, its
 * gains no longer count as given. Those that stay in the chip are then unsaved, and not due.
 */
static struct given_record record_for_choices(const struct engine *engine,
					      const struct user_choices *choices)
{
	struct given_record record = engine->state.record;

	if (!engine->state.choices.white.point || choices->white.point)
		return record;

	for (unsigned int i = KA2504_RED_GAIN; i <= KA2504_BLUE_GAIN; i++) {
		record.own[KA2504].val[i] = UNSET;
		record.other[KA2504].val[i] = UNSET;
	}

	return record;
}

int engine_apply(struct engine *engine, const struct change *change)
{
	const struct user_choices *choices = change->choices ?: &engine->state.choices;
	const struct profile_selector input = engine_layers(engine).selector;
	const struct layers layers = choices_layers(choices, engine->profile, &input);
	struct given_record record = record_for_choices(engine, choices);
	struct given_values *given = engine->file_id ? record.other : record.own;
	struct control_values values;

	/* The record has room for one file besides the monitor's own profile. */
	if (engine->file_id && engine->file_id != record.other_id) {
		record.other_id = engine->file_id;
		for_each_chip_kind(kind) {
			given_clear(&given[kind]);
			given[kind].binding = engine->state.record.other[kind].binding;
		}
	}

	values_clear(&values);
	for_each_chip(&engine->chips, chip) {
		struct chip_snapshot snapshot;

		chip_snapshot(chip, &snapshot);
		if (chip->fd >= 0 && !(change->skipped & 1U << chip->kind) &&
		    plan_chip(change, &layers, engine->state.choices.preset, &snapshot,
			      &given[chip->kind], values.val[chip->kind]))
			return FAILED;
	}

	return commit(engine, &values, change->service, choices, &record);
}

/* Writes every control that the profile sets. If that includes a gain, the white point ends. */
int engine_load(struct engine *engine, bool service)
{
	struct user_choices choices = engine->state.choices;
	struct layers layers = engine_layers(engine);

	layers.white = NULL;
	for (unsigned int i = KA2504_RED_GAIN; i <= KA2504_BLUE_GAIN; i++) {
		if (chips_first(&engine->chips, KA2504) &&
		    layers_value(&layers, KA2504, i) != UNSET)
			choices_deselect_white(&choices);
	}

	return engine_apply(engine, &(struct change){ CHANGE_LOAD, &choices, .service = service });
}

/* After a failed write: returns whether a chip keeps failing, as when the monitor is off. */
static bool monitor_is_off(const struct chip_list *chips)
{
	usleep(DRIVER_RETRIES_US);
	for_each_chip(chips, chip) {
		if (status_bus_error(chip))
			return true;
	}

	return false;
}

/*
 * Switches to the preset @name, or to none if the profile has no such preset. If the monitor is
 * off, only the choice is stored, and its controls stay due.
 */
int engine_use_preset(struct engine *engine, const char *name)
{
	struct user_choices choices = engine->state.choices;

	choices_use_preset(&choices, engine->profile, name);
	if (!engine_apply(engine, &(struct change){ CHANGE_PRESET, &choices }))
		return 0;
	if (!monitor_is_off(&engine->chips) || state_set_choices(&engine->state, &choices))
		return FAILED;

	report_note("%s does not answer; %s once it is on", engine->monitor_name,
		    chip_is_watched(engine->chips.list) ? "watch applies the change" :
		    "watch is not running, so run 'rasterctl load'");

	return 0;
}

/* Writes the values of @values that are not UNSET. */
int engine_write(struct engine *engine, const struct control_values *values)
{
	return commit(engine, values, false, &engine->state.choices, &engine->state.record);
}

/* Sets the controls to their defaults, and ends the selected white point. */
int engine_reset(struct engine *engine, bool service)
{
	struct user_choices choices = engine->state.choices;
	struct control_values values;
	struct given_record record;

	values_clear(&values);
	for_each_chip(&engine->chips, chip) {
		for_each_control(chip, control) {
			if (control->field >= 0 && (service || !control_is_service(control)))
				values.val[chip->kind][control->field] = control->range.def;
		}
	}

	choices_deselect_white(&choices);
	record = record_for_choices(engine, &choices);

	return commit(engine, &values, service, &choices, &record);
}
