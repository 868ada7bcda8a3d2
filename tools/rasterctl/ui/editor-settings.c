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

/* Appends the names of the changed sections to @places, and the save's remarks to @remarks. */
static void describe_save(const struct engine *engine, const struct save_result *result,
			  char **places, char **remarks)
{
	json_t *sections = differences_by_section(result->before, engine->profile), *section;
	size_t i;

	json_array_foreach(sections, i, section) {
		const char *name = json_string_value(json_object_get(section, "section"));
		char *place = strcmp(name, "base") ? xasprintf("for %s", name) :
						     xasprintf("in the base");

		str_append_once(places, ", ", place);
		free(place);
	}
	json_decref(sections);

	for (i = 0; result->remarks[i]; i++)
		str_append_once(remarks, "; ", result->remarks[i]);
}

/* Returns to the white point that was selected before the editor selected one, if it has. */
static int undo_white_point(struct editor_monitor *monitor)
{
	struct user_choices choices = monitor->earlier_choices;
	struct engine *engine = &monitor->engine;

	if (!monitor->white_point_changed)
		return 0;

	memcpy(choices.preset, engine->state.choices.preset, PRESET_SIZE);
	if (engine_apply(engine, &(struct change){ CHANGE_WHITE, &choices }))
		return FAILED;

	monitor->white_point_changed = false;

	return 0;
}

/* Fills in @values with editor_earlier_value() for the monitor's controls, and UNSET elsewhere. */
static void find_earlier_values(const struct editor *editor, const struct editor_monitor *monitor,
				struct control_values *values)
{
	values_clear(values);
	for_each_chip(&monitor->engine.chips, chip) {
		for_each_control(chip, control) {
			if (control->field >= 0)
				values->val[chip->kind][control->field] =
					editor_earlier_value(editor, control);
		}
	}
}

static int save_monitor(struct editor *editor, struct editor_monitor *monitor, bool for_mode,
			struct save_result *result)
{
	struct control_values earlier;
	const struct save_request request = {
		.for_mode = for_mode, .whole_geometry = true,
		.with_gains = monitor->white_point_changed, .earlier = &earlier,
	};
	int ret;

	find_earlier_values(editor, monitor, &earlier);
	ret = save_to_profile(&monitor->engine, &request, result);

	/* The signal's section now has the white point's gains. No other signal gets them. */
	if (!ret && for_mode && monitor->white_point_changed) {
		monitor->earlier_choices.white = (struct white_gains){ };
		ret = engine_lock(&monitor->engine, LOCK_WAIT_MS) ?: undo_white_point(monitor);
		engine_unlock(&monitor->engine);
	}
	if (!ret)
		monitor->white_point_changed = false;

	return ret;
}

/*
 * Saves every monitor's settings, and returns whether all saves succeeded. The geometry is stored
 * for the current signal. With @for_mode, so is every other unsaved change.
 */
bool editor_save(struct editor *editor, bool for_mode)
{
	char *places = NULL, *remarks = NULL, *failures = NULL;
	bool saved;

	for_each_editor_monitor(editor, monitor) {
		struct save_result result;

		if (save_monitor(editor, monitor, for_mode, &result))
			str_append(&failures, "; ", last_failure());
		else
			describe_save(&monitor->engine, &result, &places, &remarks);
		save_result_free(&result);
	}

	saved = !failures;
	if (saved)
		editor_set_message(editor, "Saved%s%s%s%s.", places ? " " : ", with no change",
				   places ?: "", remarks ? "; " : "", remarks ?: "");
	else
		editor_set_message(editor, "%s", failures);
	free(places);
	free(remarks);
	free(failures);

	return saved;
}

/*
 * Takes back the editor's unsaved changes to a locked monitor. A service control that was lowered
 * stays so, and the message then says that.
 */
static int undo_changes(struct editor *editor, struct editor_monitor *monitor)
{
	struct control_values values;

	find_earlier_values(editor, monitor, &values);
	if (monitor->white_point_changed)
		memcpy(&values.val[KA2504][KA2504_RED_GAIN], monitor->earlier_gains,
		       sizeof(monitor->earlier_gains));

	for_each_chip(&monitor->engine.chips, chip) {
		for_each_control(chip, control) {
			int *val = control_is_service(control) ?
				   &values.val[chip->kind][control->field] : NULL;

			if (val && *val > control->val)
				editor_set_message(editor, EDITOR_NOT_RAISED_MESSAGE,
						   control->range.name, control->val);
			if (val && (*val > control->val || control_is_locked(control)))
				*val = UNSET;
		}
	}

	return undo_white_point(monitor) ?: engine_write(&monitor->engine, &values);
}

static int undo_monitor(struct editor *editor, struct editor_monitor *monitor)
{
	int ret = engine_lock(&monitor->engine, LOCK_WAIT_MS) ?: undo_changes(editor, monitor);

	engine_unlock(&monitor->engine);

	return ret;
}

/*
 * Calls @revert for every monitor, even if it fails for one, and empties the undo list. Shows the
 * user the message @success, unless @revert sets another or fails.
 */
static int revert_monitors(struct editor *editor,
			   int (*revert)(struct editor *editor, struct editor_monitor *monitor),
			   const char *success)
{
	int ret = 0;

	editor_set_message(editor, "%s", success);
	for_each_editor_monitor(editor, monitor) {
		int error = revert(editor, monitor);

		if (error)
			ret = error;
	}

	editor->num_undos = 0;
	if (ret)
		editor_set_message(editor, "%s", last_failure());

	return ret;
}

/* Undoes all of the editor's unsaved changes. Changes made by other programs are kept. */
int editor_undo_all(struct editor *editor)
{
	return revert_monitors(editor, undo_monitor, "All changes are undone.");
}

bool editor_has_factory_copy(const struct editor *editor)
{
	for_each_editor_monitor(editor, monitor) {
		if (engine_uses_own_profile(&monitor->engine) &&
		    !access(monitor->engine.own_files.factory, F_OK))
			return true;
	}

	return false;
}

static int restore_monitor(struct editor *editor, struct editor_monitor *monitor)
{
	struct engine *engine = &monitor->engine;
	struct profile_source factory;
	int ret = profile_source_read_factory(&factory, engine);
	bool replaced;

	if (!ret && factory.profile) {
		ret = restore_profile(engine, &factory, 0, &replaced);
		if (!ret)
			monitor->white_point_changed = false;
	}
	profile_source_free(&factory);

	return ret;
}

/* Restores each monitor's factory copy, as 'rasterctl restore --factory' does. */
void editor_restore_factory(struct editor *editor)
{
	revert_monitors(editor, restore_monitor, "The factory settings are back.");
}

/*
 * Resets a row to the factory copy's values for the current signal, or to the driver's defaults
 * where the factory copy has none. Any member of the group video may write that copy, so a service
 * control takes the board's default, and only if that does not raise it.
 */
void editor_set_default(struct editor *editor, const struct row *row)
{
	const struct control *first = row->controls[0];
	const struct engine *engine = editor_engine(editor, first->chip->kind);
	struct row_values values = { };
	struct profile_source factory;
	struct layers layers;

	if (control_is_service(first) && !control_is_locked(first) &&
	    first->range.def > first->val) {
		editor_set_message(editor, EDITOR_NOT_RAISED_MESSAGE, row_name(row), first->val);
		return;
	}

	if (profile_source_read_factory(&factory, engine)) {
		editor_set_message(editor, "%s", last_failure());
		profile_source_free(&factory);
		return;
	}

	layers = (struct layers){ factory.profile, engine->input.selector };
	for_each_row_control(row, i) {
		const struct control *control = row->controls[i];
		int val = control->field < 0 || control_is_service(control) ? UNSET :
			  layers_resolve(&layers, control->chip->kind, control->field,
					 &control->range).val;

		values.val[i] = val == UNSET ? control->range.def : val;
	}
	profile_source_free(&factory);

	editor_change(editor, row, row_values_for_target(row, values));
}

/* Notes what undo_changes() needs to return from a white point that is about to be selected. */
static void remember_white_point(const struct editor *editor, struct editor_monitor *monitor)
{
	const struct engine *engine = &monitor->engine;

	monitor->earlier_choices = engine->state.choices;
	for (unsigned int gun = 0; gun < 3; gun++) {
		const struct control *gain = chip_field_control(chips_first(&engine->chips, KA2504),
								KA2504_RED_GAIN + gun);
		int *val = &monitor->earlier_gains[gun];

		*val = editor_earlier_value(editor, gain);
		if (*val == UNSET && engine_is_unsaved(engine, gain))
			*val = gain->val;
	}
}

/*
 * Selects a white point, and clears the undo history. Undoing an earlier change would bring back
 * the gains of another white point, which would then count as a trim of the new one.
 */
void editor_select_white_point(struct editor *editor, int point)
{
	for_each_editor_monitor(editor, monitor) {
		struct white_choice choice = { .to.point = point };

		if (!chips_first(&monitor->engine.chips, KA2504))
			continue;

		if (!monitor->white_point_changed)
			remember_white_point(editor, monitor);
		if (white_point_change(&monitor->engine, 0, false, &choice)) {
			editor_set_message(editor, "%s", last_failure());
		} else {
			monitor->white_point_changed = true;
			editor->num_undos = 0;
		}
	}
}

/*
 * Switches to the preset @name, or to none if @name is empty, as 'rasterctl use' does. This does
 * not count as an unsaved change.
 */
void editor_use_preset(struct editor *editor, const char *name)
{
	/* @name may point into a profile, which engine_lock() may free and read again. */
	char *copy = xasprintf("%s", name);

	for_each_editor_monitor(editor, monitor) {
		if (engine_lock(&monitor->engine, LOCK_WAIT_MS) ||
		    engine_use_preset(&monitor->engine, copy))
			editor_set_message(editor, "%s", last_failure());
		engine_unlock(&monitor->engine);
	}

	editor->num_undos = 0;
	free(copy);
}
