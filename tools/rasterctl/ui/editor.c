// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "ui/editor.h"

void panel_init(struct panel *panel, struct chips *chips, const char *file, const char *connector)
{
	*panel = (struct panel){ chips };

	if (file) {
		context_init(&panel->monitors[panel->num_monitors++].context, chips, file,
			     connector);
	} else {
		for_each_monitor(chips, monitor)
			context_init(&panel->monitors[panel->num_monitors++].context, &monitor,
				     NULL, connector);
	}
	observer_init(&panel->observer);

	rows_lay_out(chips, panel->pages);
	while (panel->page < SERVICE && !panel->pages[panel->page].count)
		panel->page++;
}

void panel_free(struct panel *panel)
{
	screen_release(&panel->screen);
	observer_free(&panel->observer);
	for_each_panel_monitor(panel, monitor) {
		context_free(&monitor->context);
		free(monitor->fault);
	}
	free(panel->undos);
}

/* NULL on an empty page */
const struct row *panel_selected(const struct panel *panel)
{
	const struct page_rows *page = &panel->pages[panel->page];

	return page->count ? &page->rows[page->selected] : NULL;
}

/* The one that an undo would change, or NULL */
const struct row *panel_last_changed(const struct panel *panel)
{
	return panel->num_undos ? panel->undos[panel->num_undos - 1].row : NULL;
}

/* That of a chip, or NULL if there is no such chip */
const struct context *panel_context(const struct panel *panel, enum kind kind)
{
	for_each_panel_monitor(panel, monitor) {
		if (chips_first(&monitor->context.chips, kind))
			return &monitor->context;
	}

	return NULL;
}

bool panel_is_locked(const struct panel *panel, enum page page)
{
	for (int i = 0; i < panel->pages[page].count; i++) {
		if (control_is_locked(panel->pages[page].rows[i].controls[0]))
			return true;
	}

	return false;
}

bool panel_is_unsaved(const struct panel *panel)
{
	for_each_chip(panel->chips, chip) {
		for_each_control(chip, control) {
			if (control->field >= 0 && !field_is_passing(control_field(control)) &&
			    control->val != panel->saved.val[chip->kind][control->field])
				return true;
		}
	}

	return false;
}

/* Fills in up to NUM_KINDS, for poll(), and returns how many. */
unsigned int panel_poll_fds(const struct panel *panel, struct pollfd *fds)
{
	for_each_chip(panel->chips, chip)
		fds[chip - panel->chips->list] = (struct pollfd){ chip->fd, POLLPRI };

	return panel->chips->count;
}

/* After poll(): brings the controls up to date. */
int panel_take_events(struct panel *panel, const struct pollfd *fds)
{
	for_each_chip(panel->chips, chip) {
		if (fds++->revents & (POLLHUP | POLLERR))
			return fail("%s has gone", chip->name);
		while (chip_next_event(chip))
			;
	}

	return 0;
}

void panel_tell(struct panel *panel, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vsnprintf(panel->message, sizeof(panel->message), fmt, args);
	va_end(args);
}

static bool same_values(struct row_values a, struct row_values b)
{
	return !memcmp(&a, &b, sizeof(a));
}

/* Returns whether the row has the values now. */
static bool commit(struct panel *panel, const struct row *row, struct row_values values)
{
	for_each_row_control(row, i) {
		struct control *control = row->controls[i];

		control->staged = values.val[i];
		if (control->field >= 0 && control->val != values.val[i])
			panel->touched[control->chip->kind] |= 1U << control->field;
	}

	if (chips_commit(panel->chips)) {
		panel_tell(panel, "%s", last_failure());
		return false;
	}

	return true;
}

static bool send(struct panel *panel, const struct row *row, struct row_values values)
{
	bool locked = panel_is_locked(panel, row->page);

	if (locked)
		panel_tell(panel, PANEL_LOCKED);

	return !locked && commit(panel, row, values);
}

/* One undo takes back a change together with those that have @continued it. */
static bool change(struct panel *panel, const struct row *row, struct row_values values,
		   bool continued)
{
	const struct undo undo = { row, row_values(row) };

	if (!send(panel, row, values))
		return false;

	if (!same_values(values, undo.values) && !(continued && panel_last_changed(panel) == row)) {
		panel->undos = checked(reallocarray(panel->undos, panel->num_undos + 1,
						    sizeof(undo)));
		panel->undos[panel->num_undos++] = undo;
	}

	return true;
}

void panel_change(struct panel *panel, const struct row *row, struct row_values values)
{
	change(panel, row, values, false);
}

void panel_step(struct panel *panel, const struct row *row, int steps, bool continued)
{
	const struct control *control = row->controls[0];
	int wanted = control->val + steps;

	if (change(panel, row, row_step(row, steps), continued) && row->kind == ROW_PLAIN &&
	    control->val != wanted && control_has_board_limit(control, control->val))
		panel_tell(panel, "%s stops at %d, the board's limit.", row_name(row),
			   control->val);
}

void panel_undo(struct panel *panel)
{
	const struct undo *last;

	if (!panel->num_undos) {
		panel_tell(panel, "Nothing to undo.");
		return;
	}

	last = &panel->undos[panel->num_undos - 1];
	panel->page = last->row->page;
	panel->pages[panel->page].selected = last->row - panel->pages[panel->page].rows;
	panel->num_undos -= send(panel, last->row, last->values);
}

/* Takes the last change back, to @values, even if its page has been locked since. */
void panel_retract(struct panel *panel, const struct row *row, struct row_values values)
{
	bool undoable = panel_last_changed(panel) == row &&
			same_values(panel->undos[panel->num_undos - 1].values, values);

	panel->num_undos -= commit(panel, row, values) && undoable;
}

/* It is the first monitor's. */
int panel_borrow_screen(struct panel *panel)
{
	return screen_borrow(&panel->screen, context_connector(&panel->monitors->context));
}

void panel_next_pattern(struct panel *panel)
{
	const struct pattern *shown = panel->pattern;

	panel->pattern = shown && shown[1].name ? shown + 1 : patterns;
	if (panel_borrow_screen(panel) || pattern_show(panel->pattern, &panel->screen, NULL)) {
		panel->pattern = NULL;
		panel_tell(panel, "%s", last_failure());
	}
}

void panel_no_pattern(struct panel *panel)
{
	screen_release(&panel->screen);
	panel->pattern = NULL;
}

void panel_quit(struct panel *panel)
{
	panel->asking = panel_is_unsaved(panel);
	panel->done = !panel->asking;
	panel_tell(panel,
		   "Save the changes?  y save  m save for this mode  n leave unsaved  Esc stay");
}
