/* SPDX-License-Identifier: GPL-2.0-only */
/* The front panel of 'rasterctl tune': its state, and what can be done to it. */

#ifndef RASTERCTL_PANEL_H
#define RASTERCTL_PANEL_H

#include "settings/save.h"
#include "ui/patterns.h"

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

struct undo {
	enum page page;
	int row;
	int val;
};

/**
 * struct panel - all that a face shows
 * @chips: open, at most one of each kind
 * @file: where to save; NULL for each monitor's own profile
 * @connector: the user's choice, or NULL
 * @pages: the controls
 * @page: the one in view
 * @undos: the changes so far, the newest last
 * @num_undos: how many
 * @pattern: the one on @screen, or NULL
 * @screen: the display, while it is borrowed
 * @message: replaces the help until the next key
 * @asking: it is the question about unsaved changes
 * @done: the user has left
 */
struct panel {
	struct chips *chips;
	const char *file;
	const char *connector;
	struct page_rows pages[NUM_PAGES];
	enum page page;
	struct undo *undos;
	size_t num_undos;
	const struct pattern *pattern;
	struct screen screen;
	char message[256];
	bool asking;
	bool done;
};

void panel_init(struct panel *panel, struct chips *chips, const char *file, const char *connector);
void panel_free(struct panel *panel);
struct control *panel_selected(const struct panel *panel);
bool panel_is_locked(const struct panel *panel, enum page page);
bool panel_is_unsaved(const struct panel *panel);

void panel_change(struct panel *panel, int val);
void panel_undo(struct panel *panel);
bool panel_save(struct panel *panel, bool for_mode);
void panel_next_pattern(struct panel *panel);
void panel_no_pattern(struct panel *panel);
void panel_quit(struct panel *panel);

#endif
