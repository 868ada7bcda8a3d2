/* SPDX-License-Identifier: GPL-2.0-only */
/* Draws the on-screen menu over its test pattern. */

#ifndef RASTERCTL_OSD_H
#define RASTERCTL_OSD_H

#include "ui/font.h"
#include "ui/menu-view.h"

/**
 * struct osd - the on-screen display's drawing state
 * @font: the font, which the caller owns
 * @shown: the view that was drawn last
 * @backdrop: that view's pattern, without the menu
 * @draft: an off-screen copy with the menu, since drawing on the screen itself would flicker
 * @box: the rectangle that the menu covers
 * @top: the index of the first visible item of the list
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
