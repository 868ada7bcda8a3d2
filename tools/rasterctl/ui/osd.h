/* SPDX-License-Identifier: GPL-2.0-only */
/* The editor's face on the tube. */

#ifndef RASTERCTL_OSD_H
#define RASTERCTL_OSD_H

#include "ui/font.h"
#include "ui/menu-view.h"

/**
 * struct osd - what has been drawn
 * @font: the caller's
 * @shown: the last view
 * @backdrop: its pattern alone
 * @draft: the same with the menu. Drawing in view would flicker.
 * @box: where the menu is
 * @top: the first line of the list that is in view
 */
struct osd {
	struct font *font;
	struct menu_view shown;
	struct image backdrop;
	struct image draft;
	struct rect box;
	int top;
};

int osd_draw(struct osd *osd, const struct menu_view *view, struct screen *screen);
void osd_free(struct osd *osd);

#endif
