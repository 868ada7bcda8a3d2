// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "base/report.h"
#include "settings/catalog.h"
#include "ui/panel.h"

/* H drive and the ramp are no service controls, but no slip of a key should stop them. */
static enum page page_of(const struct control *control)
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
			struct page_rows *page = &panel->pages[page_of(control)];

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

static void tell(struct panel *panel, const char *text)
{
	snprintf(panel->message, sizeof(panel->message), "%s", text);
}

/* Sets the selected control. Returns whether it has the value now. */
static bool send(struct panel *panel, int val)
{
	if (panel_is_locked(panel, panel->page)) {
		tell(panel, "This page is locked outside service mode.");
		return false;
	}

	panel_selected(panel)->staged = val;
	if (chips_commit(panel->chips)) {
		tell(panel, last_failure());
		return false;
	}

	return true;
}

void panel_change(struct panel *panel, int val)
{
	struct control *control = panel_selected(panel);
	struct undo undo = { panel->page, panel->pages[panel->page].selected, control->val };

	val = clamp(val, control->range.min, control->range.max);
	if (!send(panel, val) || val == undo.val)
		return;

	panel->undos = checked(reallocarray(panel->undos, panel->num_undos + 1, sizeof(undo)));
	panel->undos[panel->num_undos++] = undo;
}

void panel_undo(struct panel *panel)
{
	const struct undo *last;

	if (!panel->num_undos) {
		tell(panel, "Nothing to undo.");
		return;
	}

	last = &panel->undos[panel->num_undos - 1];
	panel->page = last->page;
	panel->pages[last->page].selected = last->row;
	panel->num_undos -= send(panel, last->val);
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

	tell(panel, "");
	if (save_chips(panel->chips, &request)) {
		tell(panel, last_failure());
		return false;
	}

	mark_saved(panel);

	return true;
}

void panel_next_pattern(struct panel *panel)
{
	const struct pattern *shown = panel->pattern;
	struct own own;

	catalog_find(panel->chips->list->monitor, &own);
	panel->pattern = shown && shown[1].name ? shown + 1 : patterns;
	if (pattern_show(panel->pattern, &panel->screen, panel->connector ?: own.connector)) {
		panel->pattern = NULL;
		tell(panel, last_failure());
	}
	own_free(&own);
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
	tell(panel, "Save the changes?  y save  m save for this mode  n leave unsaved  Esc stay");
}
