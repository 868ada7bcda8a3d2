// SPDX-License-Identifier: GPL-2.0-only
/* The editor's life cycle, changes to single rows, undo and test patterns. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "ui/editor.h"

/*
 * Sets up the editor for the open @chips. With a @file, all chips share that profile; otherwise
 * each monitor uses its own. @file and @connector may be NULL.
 */
void editor_init(struct editor *editor, struct chip_list *chips, const char *file,
		 const char *connector)
{
	*editor = (struct editor){ chips };
	values_clear(&editor->written);

	if (file) {
		engine_init(&editor->monitors[editor->num_monitors++].engine, chips, file,
			    connector);
	} else {
		for_each_monitor(chips, monitor)
			engine_init(&editor->monitors[editor->num_monitors++].engine, &monitor,
				    NULL, connector);
	}
	observer_init(&editor->observer);

	rows_lay_out(chips, editor->pages);
	while (editor->page < SERVICE && !editor->pages[editor->page].count)
		editor->page++;
}

void editor_free(struct editor *editor)
{
	screen_release(&editor->screen);
	observer_free(&editor->observer);
	for_each_editor_monitor(editor, monitor)
		engine_free(&monitor->engine);
	free(editor->undos);
}

/* Returns the selected row of the current page, or NULL if the page is empty. */
const struct row *editor_selected_row(const struct editor *editor)
{
	const struct page_rows *page = &editor->pages[editor->page];

	return page->count ? &page->rows[page->selected] : NULL;
}

static bool same_values(struct row_values a, struct row_values b)
{
	return !memcmp(&a, &b, sizeof(a));
}

/* Returns the row that the next undo would change, or NULL if there is nothing to undo. */
const struct row *editor_last_changed_row(const struct editor *editor)
{
	const struct undo_entry *last;

	if (!editor->num_undos)
		return NULL;

	/* A change cannot be undone once something else has changed the row. */
	last = &editor->undos[editor->num_undos - 1];

	return same_values(row_values(last->row), last->after) ? last->row : NULL;
}

/* Returns the engine of the monitor that has a chip of this @kind, or NULL if none has. */
const struct engine *editor_engine(const struct editor *editor, enum chip_kind kind)
{
	for_each_editor_monitor(editor, monitor) {
		if (chips_first(&monitor->engine.chips, kind))
			return &monitor->engine;
	}

	return NULL;
}

bool editor_page_is_locked(const struct editor *editor, enum page page)
{
	for (int i = 0; i < editor->pages[page].count; i++) {
		if (control_is_locked(editor->pages[page].rows[i].controls[0]))
			return true;
	}

	return false;
}

/*
 * Returns the value that the control had before the editor changed it. Returns UNSET if its present
 * value is saved, or is not the editor's doing.
 */
int editor_earlier_value(const struct editor *editor, const struct control *control)
{
	enum chip_kind kind = control->chip->kind;

	if (!engine_is_unsaved(editor_engine(editor, kind), control) ||
	    control->val != editor->written.val[kind][control->field])
		return UNSET;

	return editor->earlier.val[kind][control->field];
}

bool editor_has_unsaved_changes(const struct editor *editor)
{
	for_each_editor_monitor(editor, monitor) {
		const struct engine *engine = &monitor->engine;

		if (choices_white_is_unsaved(&engine->state.choices, engine->profile))
			return true;

		for_each_chip(&engine->chips, chip) {
			for_each_control(chip, control) {
				if (engine_is_unsaved(engine, control))
					return true;
			}
		}
	}

	return false;
}

/* Fills in one entry of @fds for each chip, at most NUM_CHIP_KINDS, and returns their number. */
unsigned int editor_poll_fds(const struct editor *editor, struct pollfd *fds)
{
	for_each_chip(editor->chips, chip)
		fds[chip - editor->chips->list] = (struct pollfd){ chip->fd, POLLPRI };

	return editor->chips->count;
}

/* Updates the controls from the chips' events, after poll() on @fds. Fails if a chip has gone. */
int editor_take_events(struct editor *editor, const struct pollfd *fds)
{
	for_each_chip(editor->chips, chip) {
		if (fds++->revents & (POLLHUP | POLLERR))
			return fail("%s has gone", chip->name);
		while (chip_next_event(chip))
			;
	}

	return 0;
}

void editor_set_message(struct editor *editor, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vsnprintf(editor->message, sizeof(editor->message), fmt, args);
	va_end(args);
}

/*
 * Writes @values to the row's controls. Returns false, and sets the message, if that fails. A
 * service control rises by one code at most, whatever the reason for the write.
 */
static bool write_row(struct editor *editor, const struct row *row, struct row_values values)
{
	const struct control *first = row->controls[0];
	const struct row_values before = row_values(row);
	struct row_values earlier;

	if (control_is_service(first) && values.val[0] > first->val + 1) {
		editor_set_message(editor, EDITOR_NOT_RAISED_MESSAGE, row_name(row), first->val);
		return false;
	}

	for_each_row_control(row, i) {
		row->controls[i]->staged = values.val[i];
		earlier.val[i] = editor_earlier_value(editor, row->controls[i]);
	}

	if (chips_commit(editor->chips)) {
		editor_set_message(editor, "%s", last_failure());
		return false;
	}

	for_each_row_control(row, i) {
		enum chip_kind kind = row->controls[i]->chip->kind;
		int field = row->controls[i]->field;

		if (field < 0)
			continue;

		editor->written.val[kind][field] = values.val[i];
		editor->earlier.val[kind][field] = earlier.val[i] == UNSET ? before.val[i] :
									     earlier.val[i];
	}

	return true;
}

static bool write_row_if_unlocked(struct editor *editor, const struct row *row,
				  struct row_values values)
{
	if (editor_page_is_locked(editor, row->page)) {
		editor_set_message(editor, EDITOR_LOCKED_MESSAGE);
		return false;
	}

	return write_row(editor, row, values);
}

/*
 * Writes @values to the row, records the old values for undo, and returns whether it succeeded. A
 * @continued change, as from a held button, shares the undo entry of the change before it.
 */
static bool change_row(struct editor *editor, const struct row *row, struct row_values values,
		       bool continued)
{
	const struct undo_entry undo = { row, row_values(row), values };

	continued = continued && editor_last_changed_row(editor) == row;
	if (!write_row_if_unlocked(editor, row, values))
		return false;

	if (continued) {
		editor->undos[editor->num_undos - 1].after = values;
	} else if (!same_values(values, undo.before)) {
		editor->undos = check_alloc(reallocarray(editor->undos, editor->num_undos + 1,
							 sizeof(undo)));
		editor->undos[editor->num_undos++] = undo;
	}

	return true;
}

void editor_change(struct editor *editor, const struct row *row, struct row_values values)
{
	change_row(editor, row, values, false);
}

/* Moves a row by @steps codes, and tells the user if the board's limit has stopped it. */
void editor_step(struct editor *editor, const struct row *row, int steps, bool continued)
{
	const struct control *control = row->controls[0];
	int wanted = control->val + steps;

	if (change_row(editor, row, row_values_after_steps(row, steps), continued) &&
	    row->kind == ROW_PLAIN && control->val != wanted &&
	    control_has_board_limit(control, control->val))
		editor_set_message(editor, "%s stops at %d, the board's limit.", row_name(row),
				   control->val);
}

/* Undoes the last change, and selects the row that it affected. */
void editor_undo(struct editor *editor)
{
	const struct undo_entry *last;

	if (!editor_last_changed_row(editor)) {
		editor->num_undos = 0;
		editor_set_message(editor, "Nothing to undo.");
		return;
	}

	last = &editor->undos[editor->num_undos - 1];
	editor->page = last->row->page;
	editor->pages[editor->page].selected = last->row - editor->pages[editor->page].rows;
	if (write_row_if_unlocked(editor, last->row, last->before))
		editor->num_undos--;
}

/*
 * Puts the row back to @values, even if its page has been locked since the change. Drops the
 * change's undo entry, if it has one. This may happen unattended, so it raises no service control.
 */
void editor_revert_change(struct editor *editor, const struct row *row, struct row_values values)
{
	bool undoable = editor_last_changed_row(editor) == row &&
			same_values(editor->undos[editor->num_undos - 1].before, values);

	if (control_is_service(row->controls[0]) && values.val[0] > row->controls[0]->val)
		return;

	if (write_row(editor, row, values) && undoable)
		editor->num_undos--;
}

/* Takes over the video output of the first monitor. */
int editor_acquire_screen(struct editor *editor)
{
	return screen_acquire(&editor->screen, engine_connector(&editor->monitors->engine));
}

void editor_next_pattern(struct editor *editor)
{
	const struct pattern *shown = editor->pattern;

	editor->pattern = shown && shown[1].name ? shown + 1 : patterns;
	if (editor_acquire_screen(editor) || pattern_show(editor->pattern, &editor->screen, NULL)) {
		editor->pattern = NULL;
		editor_set_message(editor, "%s", last_failure());
	}
}

void editor_hide_pattern(struct editor *editor)
{
	screen_release(&editor->screen);
	editor->pattern = NULL;
}

/* Ends the editor, or asks whether to save if there are unsaved changes. */
void editor_quit(struct editor *editor)
{
	editor->asking_to_save = editor_has_unsaved_changes(editor);
	editor->done = !editor->asking_to_save;
	editor_set_message(editor,
			   "Save the changes?  y save  m save for this mode  n leave unsaved  Esc stay");
}
