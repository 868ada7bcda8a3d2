/* SPDX-License-Identifier: GPL-2.0-only */
/* The front panel that tune and menu both show: its state, and what can be done to a row. */

#ifndef RASTERCTL_EDITOR_H
#define RASTERCTL_EDITOR_H

#include <poll.h>

#include "base/macros.h"
#include "display/observer.h"
#include "settings/context.h"
#include "ui/patterns.h"
#include "ui/rows.h"

#define PANEL_LOCKED	"This page is locked outside service mode."
/* How often a face looks for a new signal: within the time for which that is kept dark */
#define PANEL_TICK_MS	200

struct undo {
	const struct row *row;
	struct row_values values;
};

/**
 * struct panel_monitor - one of the panel's contexts
 * @context: has the mode and the signal whose settings the chips have
 * @saved_choices: its choices when the panel opened or last saved
 * @white_touched: the panel has selected a white since then
 * @file: its profile's properties when that was last read
 * @fault: why it could not be read then, or NULL
 */
struct panel_monitor {
	struct context context;
	struct choices saved_choices;
	bool white_touched;
	struct stat file;
	char *fault;
};

/**
 * struct panel - all that a face shows
 * @chips: open, at most one of each kind
 * @monitors: one for each, or one for all if the user has named a file
 * @num_monitors: how many
 * @observer: follows their connectors, but for that of @screen
 * @pages: the rows
 * @page: the one in view
 * @saved: each control's value when the panel opened or last saved, or its signal's saved value
 * @touched: for each kind, a mask of the controls that the panel has changed since then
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
	struct panel_monitor monitors[NUM_KINDS];
	unsigned int num_monitors;
	struct observer observer;
	struct page_rows pages[NUM_PAGES];
	enum page page;
	struct settings saved;
	uint32_t touched[NUM_KINDS];
	struct undo *undos;
	size_t num_undos;
	const struct pattern *pattern;
	struct screen screen;
	char message[256];
	bool asking;
	bool done;
};

#define for_each_panel_monitor(panel, each)		\
	for (typeof(&(panel)->monitors[0]) each = (panel)->monitors;	\
	     each < (panel)->monitors + (panel)->num_monitors; each++)

void panel_init(struct panel *panel, struct chips *chips, const char *file, const char *connector);
unsigned int panel_poll_fds(const struct panel *panel, struct pollfd *fds);
int panel_take_events(struct panel *panel, const struct pollfd *fds);
void panel_free(struct panel *panel);

const struct row *panel_selected(const struct panel *panel);
const struct row *panel_last_changed(const struct panel *panel);
const struct context *panel_context(const struct panel *panel, enum kind kind);
bool panel_is_locked(const struct panel *panel, enum page page);
bool panel_is_unsaved(const struct panel *panel);

__printf(2, 3) void panel_tell(struct panel *panel, const char *fmt, ...);
void panel_step(struct panel *panel, const struct row *row, int steps, bool continued);
void panel_change(struct panel *panel, const struct row *row, struct row_values values);
void panel_retract(struct panel *panel, const struct row *row, struct row_values values);
void panel_undo(struct panel *panel);

int panel_borrow_screen(struct panel *panel);
void panel_next_pattern(struct panel *panel);
void panel_no_pattern(struct panel *panel);
void panel_quit(struct panel *panel);

/* editor-sync.c: these keep the editor in step with the signal, the profile and other programs. */
int panel_start(struct panel *panel);
void panel_follow(struct panel *panel);
int panel_expect_scene(struct panel *panel, const struct scene *scene);
int panel_commit(struct panel *panel, struct panel_monitor *monitor, const struct change *change);
void panel_mark_saved(struct panel *panel, struct panel_monitor *monitor);

/* editor-settings.c: these act on all of a monitor's settings, and tell the user how it went. */
bool panel_save(struct panel *panel, bool for_mode);
int panel_undo_all(struct panel *panel);
bool panel_has_factory_copy(const struct panel *panel);
void panel_restore_factory(struct panel *panel);
void panel_set_default(struct panel *panel, const struct row *row);
void panel_select_white(struct panel *panel, int point);
void panel_use_preset(struct panel *panel, const char *name);

#endif
