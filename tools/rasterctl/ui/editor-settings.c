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
static void describe_save(const struct monitor_context *context, const struct save_result *result,
			  char **places, char **remarks)
{
	json_t *sections = differences_by_section(result->before, context->profile), *section;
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

/*
 * Saves every monitor's settings, and returns whether all saves succeeded. The geometry is stored
 * for the current signal. With @for_mode, so is every other control that differs.
 */
bool editor_save(struct editor *editor, bool for_mode)
{
	const struct control_values geometry = editor->saved;
	const struct save_request request = { .for_mode = for_mode, .geometry = &geometry };
	char *places = NULL, *remarks = NULL, *failures = NULL;
	bool saved;

	for_each_editor_monitor(editor, monitor) {
		struct save_result result;

		if (save_to_profile(&monitor->context, &request, &result)) {
			str_append(&failures, "; ", last_failure());
		} else {
			describe_save(&monitor->context, &result, &places, &remarks);
			editor_mark_saved(editor, monitor);
		}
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

/* Restores the saved value of each control, and the white point, that the editor has changed. */
static int undo_monitor(struct editor *editor, struct editor_monitor *monitor)
{
	struct user_choices choices = monitor->saved_choices;
	struct control_values values;
	const struct change change = {
		CHANGE_VALUES, monitor->white_point_changed ? &choices : NULL, .values = &values,
	};

	values_clear(&values);
	for_each_chip(&monitor->context.chips, chip) {
		for_each_control(chip, control) {
			int i = control->field;

			if (i >= 0 && !control_is_locked(control) &&
			    !field_is_transient(control_field(control)) &&
			    (editor->touched[chip->kind] & 1U << i ||
			     (monitor->white_point_changed && field_is_gain(chip->kind, i))))
				values.val[chip->kind][i] = editor->saved.val[chip->kind][i];
		}
	}

	memcpy(choices.preset, monitor->context.state.choices.preset, PRESET_SIZE);
	if (editor_commit(editor, monitor, &change))
		return FAILED;

	monitor->white_point_changed = false;
	for_each_chip(&monitor->context.chips, chip)
		editor->touched[chip->kind] = 0;

	return 0;
}

/*
 * Calls @revert for every monitor, even if it fails for one, and empties the undo list. Shows the
 * user the message @success, or the last failure.
 */
static int revert_monitors(struct editor *editor,
			   int (*revert)(struct editor *editor, struct editor_monitor *monitor),
			   const char *success)
{
	int ret = 0;

	for_each_editor_monitor(editor, monitor) {
		int error = revert(editor, monitor);

		if (error)
			ret = error;
	}

	editor->num_undos = 0;
	editor_set_message(editor, "%s", ret ? last_failure() : success);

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
		if (context_uses_own_profile(&monitor->context) &&
		    !access(monitor->context.own_files.factory, F_OK))
			return true;
	}

	return false;
}

static int restore_monitor(struct editor *editor, struct editor_monitor *monitor)
{
	struct monitor_context *context = &monitor->context;
	struct profile_source factory;
	int ret = profile_source_read_factory(&factory, context);
	bool replaced;

	if (!ret && factory.profile) {
		ret = restore_profile(context, &factory, 0, &replaced, NULL);
		if (!ret)
			editor_mark_saved(editor, monitor);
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
 * where the factory copy has none.
 */
void editor_set_default(struct editor *editor, const struct row *row)
{
	const struct monitor_context *context = editor_context(editor,
							       row->controls[0]->chip->kind);
	struct row_values values = { };
	struct profile_source factory;
	struct layers layers;

	if (profile_source_read_factory(&factory, context)) {
		editor_set_message(editor, "%s", last_failure());
		profile_source_free(&factory);
		return;
	}

	layers = (struct layers){ factory.profile, context->input.selector, .reset = true };
	for_each_row_control(row, i) {
		const struct control *control = row->controls[i];

		values.val[i] = control->field < 0 ? control->range.def :
				layers_resolve(&layers, control->chip->kind, control->field,
					       &control->range).val;
	}
	profile_source_free(&factory);

	editor_change(editor, row, row_values_for_target(row, values));
}

/*
 * Selects a white point, and clears the undo history. Undoing an earlier change would bring back
 * the gains of another white point, which would then count as a trim of the new one.
 */
void editor_select_white_point(struct editor *editor, int point)
{
	for_each_editor_monitor(editor, monitor) {
		struct white_choice choice = { .to.point = point };

		if (!chips_first(&monitor->context.chips, KA2504))
			continue;

		if (white_point_change(&monitor->context, 0, false, &choice)) {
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
	/* @name may point into a profile, which editor_commit() may free and read again. */
	char *copy = xasprintf("%s", name);

	for_each_editor_monitor(editor, monitor) {
		struct user_choices choices = monitor->context.state.choices;

		choices_use_preset(&choices, monitor->context.profile, copy);
		if (editor_commit(editor, monitor, &(struct change){ CHANGE_PRESET, &choices }))
			editor_set_message(editor, "%s", last_failure());
	}

	editor->num_undos = 0;
	free(copy);
}
