// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "ui/editor.h"

void editor_init(struct editor *editor, struct chip_list *chips, const char *file,
		 const char *connector)
{
	*editor = (struct editor){ chips };

	if (file) {
		context_init(&editor->monitors[editor->num_monitors++].context, chips, file,
			     connector);
	} else {
		for_each_monitor(chips, monitor)
			context_init(&editor->monitors[editor->num_monitors++].context, &monitor,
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
	for_each_editor_monitor(editor, monitor) {
		context_free(&monitor->context);
		free(monitor->fault);
	}
	free(editor->undos);
}

/* NULL on an empty page */
const struct row *editor_selected_row(const struct editor *editor)
{
	const struct page_rows *page = &editor->pages[editor->page];

	return page->count ? &page->rows[page->selected] : NULL;
}

/* The one that an undo would change, or NULL */
const struct row *editor_last_changed_row(const struct editor *editor)
{
	return editor->num_undos ? editor->undos[editor->num_undos - 1].row : NULL;
}

/* That of a chip, or NULL if there is no such chip */
const struct monitor_context *editor_context(const struct editor *editor, enum chip_kind kind)
{
	for_each_editor_monitor(editor, monitor) {
		if (chips_first(&monitor->context.chips, kind))
			return &monitor->context;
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

bool editor_has_unsaved_changes(const struct editor *editor)
{
	for_each_chip(editor->chips, chip) {
		for_each_control(chip, control) {
			if (control->field >= 0 && !field_is_transient(control_field(control)) &&
			    control->val != editor->saved.val[chip->kind][control->field])
				return true;
		}
	}

	return false;
}

/* Fills in up to NUM_CHIP_KINDS, for poll(), and returns how many. */
unsigned int editor_poll_fds(const struct editor *editor, struct pollfd *fds)
{
	for_each_chip(editor->chips, chip)
		fds[chip - editor->chips->list] = (struct pollfd){ chip->fd, POLLPRI };

	return editor->chips->count;
}

/* After poll(): brings the controls up to date. */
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

static bool same_values(struct row_values a, struct row_values b)
{
	return !memcmp(&a, &b, sizeof(a));
}

/* Returns whether the row has the values now. */
static bool commit(struct editor *editor, const struct row *row, struct row_values values)
{
	for_each_row_control(row, i) {
		struct control *control = row->controls[i];

		control->staged = values.val[i];
		if (control->field >= 0 && control->val != values.val[i])
			editor->touched[control->chip->kind] |= 1U << control->field;
	}

	if (chips_commit(editor->chips)) {
		editor_set_message(editor, "%s", last_failure());
		return false;
	}

	return true;
}

static bool send(struct editor *editor, const struct row *row, struct row_values values)
{
	bool locked = editor_page_is_locked(editor, row->page);

	if (locked)
		editor_set_message(editor, EDITOR_LOCKED_MESSAGE);

	return !locked && commit(editor, row, values);
}

/* One undo takes back a change together with those that have @continued it. */
static bool change(struct editor *editor, const struct row *row, struct row_values values,
		   bool continued)
{
	const struct undo_entry undo = { row, row_values(row) };

	if (!send(editor, row, values))
		return false;

	if (!same_values(values, undo.values) &&
	    !(continued && editor_last_changed_row(editor) == row)) {
		editor->undos = check_alloc(reallocarray(editor->undos, editor->num_undos + 1,
							 sizeof(undo)));
		editor->undos[editor->num_undos++] = undo;
	}

	return true;
}

void editor_change(struct editor *editor, const struct row *row, struct row_values values)
{
	change(editor, row, values, false);
}

void editor_step(struct editor *editor, const struct row *row, int steps, bool continued)
{
	const struct control *control = row->controls[0];
	int wanted = control->val + steps;

	if (change(editor, row, row_values_after_steps(row, steps), continued) &&
	    row->kind == ROW_PLAIN && control->val != wanted &&
	    control_has_board_limit(control, control->val))
		editor_set_message(editor, "%s stops at %d, the board's limit.", row_name(row),
				   control->val);
}

void editor_undo(struct editor *editor)
{
	const struct undo_entry *last;

	if (!editor->num_undos) {
		editor_set_message(editor, "Nothing to undo.");
		return;
	}

	last = &editor->undos[editor->num_undos - 1];
	editor->page = last->row->page;
	editor->pages[editor->page].selected = last->row - editor->pages[editor->page].rows;
	editor->num_undos -= send(editor, last->row, last->values);
}

/* Takes the last change back, to @values, even if its page has been locked since. */
void editor_revert_change(struct editor *editor, const struct row *row, struct row_values values)
{
	bool undoable = editor_last_changed_row(editor) == row &&
			same_values(editor->undos[editor->num_undos - 1].values, values);

	editor->num_undos -= commit(editor, row, values) && undoable;
}

/* It is the first monitor's. */
int editor_acquire_screen(struct editor *editor)
{
	return screen_acquire(&editor->screen, context_connector(&editor->monitors->context));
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

void editor_quit(struct editor *editor)
{
	editor->asking_to_save = editor_has_unsaved_changes(editor);
	editor->done = !editor->asking_to_save;
	editor_set_message(editor,
			   "Save the changes?  y save  m save for this mode  n leave unsaved  Esc stay");
}
