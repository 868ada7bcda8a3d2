// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/report.h"
#include "settings/catalog.h"
#include "settings/restore.h"
#include "ui/panel.h"

const char * const page_names[NUM_PAGES] = {
	"Picture", "Colour", "Geometry", "Grayscale", "Service",
};

/* H drive and the ramp are no service controls, but no slip of a key should stop them. */
enum page panel_page_of(const struct control *control)
{
	if (control->chip->kind == ADD8502)
		return GRAYSCALE;
	if (control_is_service(control))
		return SERVICE;

	switch (control->id) {
	case V4L2_CID_KB2512_H_DRIVE:
	case V4L2_CID_KB2512_V_RAMP:
		return SERVICE;
	case V4L2_CID_KA2504_CUTOFF_OFFSET ... V4L2_CID_KA2504_BLUE_CUTOFF:
		return COLOUR;
	case V4L2_CID_CHASSIS_H_SIZE:
	case V4L2_CID_CHASSIS_ROTATION:
	case V4L2_CID_KB2512_H_POSITION:
	case V4L2_CID_KB2512_V_SIZE ... V4L2_CID_KB2512_CORNER:
	case V4L2_CID_KB2512_PIN_BALANCE_ENABLE ... V4L2_CID_KB2512_PARALLELOGRAM:
		return GEOMETRY;
	default:
		return PICTURE;
	}
}

void panel_init(struct panel *panel, struct chips *chips, const char *file, const char *connector)
{
	*panel = (struct panel){ chips, file, connector };

	for_each_chip(chips, chip) {
		for_each_control(chip, control) {
			struct page_rows *page = &panel->pages[panel_page_of(control)];

			if (!control_is_status(control))
				page->rows[page->count++] = (struct row){ control, control->val };
		}
	}

	while (panel->page < SERVICE && !panel->pages[panel->page].count)
		panel->page++;
}

void panel_free(struct panel *panel)
{
	screen_release(&panel->screen);
	free(panel->undos);
}

/* NULL on an empty page */
struct control *panel_selected(const struct panel *panel)
{
	const struct page_rows *page = &panel->pages[panel->page];

	return page->count ? page->rows[page->selected].control : NULL;
}

/* The one that an undo would change, or NULL */
struct control *panel_last_changed(const struct panel *panel)
{
	const struct undo *last = panel->num_undos ? &panel->undos[panel->num_undos - 1] : NULL;

	return last ? panel->pages[last->page].rows[last->row].control : NULL;
}

void panel_select(struct panel *panel, const struct control *control)
{
	struct page_rows *page = &panel->pages[panel_page_of(control)];

	panel->page = panel_page_of(control);
	for (int i = 0; i < page->count; i++) {
		if (page->rows[i].control == control)
			page->selected = i;
	}
}

bool panel_is_locked(const struct panel *panel, enum page page)
{
	for (int i = 0; i < panel->pages[page].count; i++) {
		if (control_is_locked(panel->pages[page].rows[i].control))
			return true;
	}

	return false;
}

bool panel_is_unsaved(const struct panel *panel)
{
	for (enum page page = 0; page < NUM_PAGES; page++) {
		for (int i = 0; i < panel->pages[page].count; i++) {
			const struct row *row = &panel->pages[page].rows[i];
			const struct raster_field *field = control_field(row->control);

			if (row->control->val != row->saved && field && !field_is_passing(field))
				return true;
		}
	}

	return false;
}

static void mark_saved(struct panel *panel)
{
	for (enum page page = 0; page < NUM_PAGES; page++) {
		for (int i = 0; i < panel->pages[page].count; i++)
			panel->pages[page].rows[i].saved = panel->pages[page].rows[i].control->val;
	}
}

static int load(struct chips *chips, const struct recall *recall, void *data)
{
	unsigned int changed = 0;

	return restore(chips, &recall->layers, false, &changed);
}

/* Starts from the file that it will save to, unless that is a new one, and follows the chips. */
int panel_start(struct panel *panel)
{
	const char *file = panel->file;
	int ret = 0;

	if (file && !strcmp(file, "-"))
		return misuse("--profile needs a file to save to");
	if (file && (!access(file, F_OK) || errno != ENOENT))
		ret = recall_each(panel->chips, file, panel->connector, true, load, NULL);

	for_each_chip(panel->chips, chip)
		ret = ret ?: chip_subscribe(chip, false);
	mark_saved(panel);

	return ret;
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

/* The fields in @moved now have another mode's saved values, in which no undo makes sense. */
void panel_rebase(struct panel *panel, const uint32_t moved[NUM_KINDS])
{
	panel->num_undos = 0;

	for (enum page page = 0; page < NUM_PAGES; page++) {
		for (int i = 0; i < panel->pages[page].count; i++) {
			struct row *row = &panel->pages[page].rows[i];
			const struct control *control = row->control;

			if (control->field >= 0 &&
			    moved[control->chip->kind] & 1U << control->field)
				row->saved = control->val;
		}
	}
}

void panel_tell(struct panel *panel, const char *text)
{
	snprintf(panel->message, sizeof(panel->message), "%s", text);
}

/* Sets the selected control. Returns whether it has the value now. */
static bool commit(struct panel *panel, int val)
{
	panel_selected(panel)->staged = val;
	if (chips_commit(panel->chips)) {
		panel_tell(panel, last_failure());
		return false;
	}

	return true;
}

static bool send(struct panel *panel, int val)
{
	bool locked = panel_is_locked(panel, panel->page);

	if (locked)
		panel_tell(panel, PANEL_LOCKED);

	return !locked && commit(panel, val);
}

/* One undo takes back a change together with those that have @continued it. */
void panel_change(struct panel *panel, int val, bool continued)
{
	struct control *control = panel_selected(panel);
	struct undo undo = { panel->page, panel->pages[panel->page].selected, control->val };

	val = clamp(val, control->range.min, control->range.max);
	if (!send(panel, val) || val == undo.val ||
	    (continued && panel_last_changed(panel) == control))
		return;

	panel->undos = checked(reallocarray(panel->undos, panel->num_undos + 1, sizeof(undo)));
	panel->undos[panel->num_undos++] = undo;
}

void panel_undo(struct panel *panel)
{
	const struct undo *last;

	if (!panel->num_undos) {
		panel_tell(panel, "Nothing to undo.");
		return;
	}

	last = &panel->undos[panel->num_undos - 1];
	panel->page = last->page;
	panel->pages[last->page].selected = last->row;
	panel->num_undos -= send(panel, last->val);
}

/* Takes the last change back, to @val, even if its page has been locked since. */
void panel_retract(struct panel *panel, const struct control *control, int val)
{
	bool undoable = panel_last_changed(panel) == control &&
			panel->undos[panel->num_undos - 1].val == val;

	panel_select(panel, control);
	panel->num_undos -= commit(panel, val) && undoable;
}

/* Of a CRT's file and a panel's, one that stored something for the mode has the last word. */
static void tell_saved(const char *path, const struct scene *scene, const char *mode,
		       const char *remark, void *data)
{
	struct panel *panel = data;

	if (mode || !panel->message[0])
		snprintf(panel->message, sizeof(panel->message), "Saved%s%s%s%s.",
			 mode ? " for " : "", mode ?: "", remark ? "; " : "", remark ?: "");
}

bool panel_save(struct panel *panel, bool for_mode)
{
	const struct save_request request = {
		panel->file, panel->connector, .for_mode = for_mode,
		.saved = tell_saved, .data = panel,
	};

	panel_tell(panel, "");
	if (save_chips(panel->chips, &request)) {
		panel_tell(panel, last_failure());
		return false;
	}

	mark_saved(panel);

	return true;
}

int panel_borrow_screen(struct panel *panel)
{
	struct own own;
	int ret;

	catalog_find(panel->chips->list->monitor, &own);
	ret = screen_borrow(&panel->screen, panel->connector ?: own.connector);
	own_free(&own);

	return ret;
}

void panel_next_pattern(struct panel *panel)
{
	const struct pattern *shown = panel->pattern;

	panel->pattern = shown && shown[1].name ? shown + 1 : patterns;
	if (panel_borrow_screen(panel) || pattern_show(panel->pattern, &panel->screen, NULL)) {
		panel->pattern = NULL;
		panel_tell(panel, last_failure());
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
