// SPDX-License-Identifier: GPL-2.0-only
/* The editor's actions on a monitor's settings as a whole, such as saving. */

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/report.h"
#include "settings/differences.h"
#include "settings/restore.h"
#include "settings/save.h"
#include "settings/white-point-change.h"
#include "ui/editor.h"

/* Adds where the values went to @places, and the remarks to @remarks. */
static void describe_save(const struct context *context, const struct save_result *result,
			  char **places, char **remarks)
{
	json_t *sections = differences_by_section(result->before, context->profile), *section;
	size_t i;

	json_array_foreach(sections, i, section) {
		const char *name = json_string_value(json_object_get(section, "section"));
		char *place = strcmp(name, "base") ? format("for %s", name) : format("in the base");

		list_add_once(places, ", ", place);
		free(place);
	}
	json_decref(sections);

	for (i = 0; result->remarks[i]; i++)
		list_add_once(remarks, "; ", result->remarks[i]);
}

/* The geometry goes to the present signal; with @for_mode so does all else that differs. */
bool panel_save(struct panel *panel, bool for_mode)
{
	const struct settings geometry = panel->saved;
	const struct save_request request = { .for_mode = for_mode, .geometry = &geometry };
	char *places = NULL, *remarks = NULL, *failures = NULL;
	bool saved;

	for_each_panel_monitor(panel, monitor) {
		struct save_result result;

		if (save_context(&monitor->context, &request, &result)) {
			list_add(&failures, "; ", last_failure());
		} else {
			describe_save(&monitor->context, &result, &places, &remarks);
			panel_mark_saved(panel, monitor);
		}
		save_result_free(&result);
	}

	saved = !failures;
	if (saved)
		panel_tell(panel, "Saved%s%s%s%s.", places ? " " : ", with no change", places ?: "",
			   remarks ? "; " : "", remarks ?: "");
	else
		panel_tell(panel, "%s", failures);
	free(places);
	free(remarks);
	free(failures);

	return saved;
}

static int undo_monitor(struct panel *panel, struct panel_monitor *monitor)
{
	struct choices choices = monitor->saved_choices;
	struct settings values;
	const struct change change = {
		CHANGE_VALUES, monitor->white_touched ? &choices : NULL, .values = &values,
	};

	settings_clear(&values);
	for_each_chip(&monitor->context.chips, chip) {
		for_each_control(chip, control) {
			int i = control->field;

			if (i >= 0 && !control_is_locked(control) &&
			    !field_is_passing(control_field(control)) &&
			    (panel->touched[chip->kind] & 1U << i ||
			     (monitor->white_touched && field_is_gain(chip->kind, i))))
				values.val[chip->kind][i] = panel->saved.val[chip->kind][i];
		}
	}

	memcpy(choices.preset, monitor->context.state.choices.preset, PRESET_SIZE);
	if (panel_commit(panel, monitor, &change))
		return FAILED;

	monitor->white_touched = false;
	for_each_chip(&monitor->context.chips, chip)
		panel->touched[chip->kind] = 0;

	return 0;
}

/*
 * Calls @revert for every monitor, even if it fails for one, and empties the undo list. Shows the
 * user the message @success, or the last failure.
 */
static int revert_monitors(struct panel *panel,
			   int (*revert)(struct panel *panel, struct panel_monitor *monitor),
			   const char *success)
{
	int ret = 0;

	for_each_panel_monitor(panel, monitor) {
		int error = revert(panel, monitor);

		if (error)
			ret = error;
	}

	panel->num_undos = 0;
	panel_tell(panel, "%s", ret ? last_failure() : success);

	return ret;
}

/* Takes back all that the panel has changed and not saved. What other programs did stays. */
int panel_undo_all(struct panel *panel)
{
	return revert_monitors(panel, undo_monitor, "All changes are undone.");
}

bool panel_has_factory_copy(const struct panel *panel)
{
	for_each_panel_monitor(panel, monitor) {
		if (context_is_own(&monitor->context) &&
		    !access(monitor->context.own.factory, F_OK))
			return true;
	}

	return false;
}

static int restore_monitor(struct panel *panel, struct panel_monitor *monitor)
{
	struct context *context = &monitor->context;
	struct profile_source factory;
	int ret = source_read_factory(&factory, context);
	bool replaced;

	if (!ret && factory.profile) {
		ret = restore_profile(context, &factory, 0, &replaced, NULL);
		if (!ret)
			panel_mark_saved(panel, monitor);
	}
	source_free(&factory);

	return ret;
}

/* As 'rasterctl restore --factory' does */
void panel_restore_factory(struct panel *panel)
{
	revert_monitors(panel, restore_monitor, "The factory settings are back.");
}

/* The factory's values for the present signal where there are any, and otherwise the driver's */
void panel_set_default(struct panel *panel, const struct row *row)
{
	const struct context *context = panel_context(panel, row->controls[0]->chip->kind);
	struct row_values values = { };
	struct profile_source factory;
	struct layers layers;

	if (source_read_factory(&factory, context)) {
		panel_tell(panel, "%s", last_failure());
		source_free(&factory);
		return;
	}

	layers = (struct layers){ factory.profile, context->present.scene, .reset = true };
	for_each_row_control(row, i) {
		const struct control *control = row->controls[i];

		values.val[i] = control->field < 0 ? control->range.def :
				layers_resolve(&layers, control->chip->kind, control->field,
					       &control->range).val;
	}
	source_free(&factory);

	panel_change(panel, row, row_go_to(row, values));
}

/* An undo from before this would take another white's gains for a trim of this one. */
void panel_select_white(struct panel *panel, int point)
{
	for_each_panel_monitor(panel, monitor) {
		struct white_choice choice = { .to.point = point };

		if (!chips_first(&monitor->context.chips, KA2504))
			continue;

		if (white_point_change(&monitor->context, 0, false, &choice)) {
			panel_tell(panel, "%s", last_failure());
		} else {
			monitor->white_touched = true;
			panel->num_undos = 0;
		}
	}
}

/* As 'rasterctl use' does; an empty @name is none. It is no change that could be saved. */
void panel_use_preset(struct panel *panel, const char *name)
{
	/* @name may be part of a profile, and those are read again. */
	char *copy = format("%s", name);

	for_each_panel_monitor(panel, monitor) {
		struct choices choices = monitor->context.state.choices;

		choices_use_preset(&choices, monitor->context.profile, copy);
		if (panel_commit(panel, monitor, &(struct change){ CHANGE_PRESET, &choices }))
			panel_tell(panel, "%s", last_failure());
	}

	panel->num_undos = 0;
	free(copy);
}
