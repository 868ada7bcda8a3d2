// SPDX-License-Identifier: GPL-2.0-only
/* Which control is on which page, and what has not been saved. */

#include "panel.h"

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
	case V4L2_CID_KB2512_H_POSITION:
	case V4L2_CID_KB2512_V_SIZE ... V4L2_CID_KB2512_CORNER:
	case V4L2_CID_KB2512_PIN_BALANCE_ENABLE ... V4L2_CID_KB2512_PARALLELOGRAM:
		return GEOMETRY;
	default:
		return PICTURE;
	}
}

void panel_init(struct panel *panel, struct chips *chips)
{
	panel->chips = chips;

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

void panel_mark_saved(struct panel *panel)
{
	for (enum page page = 0; page < NUM_PAGES; page++) {
		for (int i = 0; i < panel->pages[page].count; i++)
			panel->pages[page].rows[i].saved = panel->pages[page].rows[i].control->val;
	}
}
