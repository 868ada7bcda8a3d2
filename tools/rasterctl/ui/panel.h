/* SPDX-License-Identifier: GPL-2.0-only */
/* The front panel that tune and menu both show: its state, and what can be done to it. */

#ifndef RASTERCTL_PANEL_H
#define RASTERCTL_PANEL_H

#include <poll.h>

#include "settings/save.h"
#include "ui/patterns.h"

#define PANEL_LOCKED	"This page is locked outside service mode."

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

extern const char * const page_names[NUM_PAGES];

void panel_init(struct panel *panel, struct chips *chips, const char *file, const char *connector);
int panel_start(struct panel *panel);
unsigned int panel_poll_fds(const struct panel *panel, struct pollfd *fds);
int panel_take_events(struct panel *panel, const struct pollfd *fds);
void panel_free(struct panel *panel);

enum page panel_page_of(const struct control *control);
struct control *panel_selected(const struct panel *panel);
struct control *panel_last_changed(const struct panel *panel);
bool panel_is_locked(const struct panel *panel, enum page page);
bool panel_is_unsaved(const struct panel *panel);

void panel_tell(struct panel *panel, const char *text);
void panel_select(struct panel *panel, const struct control *control);
void panel_change(struct panel *panel, int val, bool continued);
void panel_retract(struct panel *panel, const struct control *control, int val);
void panel_rebase(struct panel *panel, const uint32_t moved[NUM_KINDS]);
void panel_undo(struct panel *panel);
bool panel_save(struct panel *panel, bool for_mode);
int panel_borrow_screen(struct panel *panel);
void panel_next_pattern(struct panel *panel);
void panel_no_pattern(struct panel *panel);
void panel_quit(struct panel *panel);

#endif
