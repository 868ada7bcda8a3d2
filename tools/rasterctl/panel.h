/* SPDX-License-Identifier: GPL-2.0-only */
/* The front panel of 'rasterctl tune': its state, and how it is drawn. */

#ifndef RASTERCTL_PANEL_H
#define RASTERCTL_PANEL_H

#include "control.h"
#include "screen.h"

enum page { PICTURE, COLOUR, GEOMETRY, GRAYSCALE, SERVICE, NUM_PAGES };

/* @saved is the value when the panel opened or last saved. */
struct row {
	struct control *control;
	int saved;
};

struct page_rows {
	struct row rows[NUM_KINDS * MAX_CONTROLS];
	int count;
	int selected;
	int top;
};

/* @message replaces the help line until the next key; @asking means that it is a question. */
struct panel {
	struct chips *chips;
	struct page_rows pages[NUM_PAGES];
	enum page page;
	const struct pattern *pattern;
	char message[256];
	bool asking;
};

/* panel.c */
void panel_init(struct panel *panel, struct chips *chips);
bool panel_is_locked(const struct panel *panel, enum page page);
bool panel_is_unsaved(const struct panel *panel);
void panel_mark_saved(struct panel *panel);

/* panel-draw.c */
int panel_open_terminal(void);
void panel_close_terminal(void);
void panel_draw(struct panel *panel);

#endif
