/* SPDX-License-Identifier: GPL-2.0-only */
/* The editor: the state and the actions that the tune and menu commands share. */

#ifndef RASTERCTL_EDITOR_H
#define RASTERCTL_EDITOR_H

#include <poll.h>

#include "base/macros.h"
#include "display/observer.h"
#include "settings/apply.h"
#include "ui/patterns.h"
#include "ui/rows.h"

#define EDITOR_LOCKED_MESSAGE	"This page is locked outside service mode."
#define EDITOR_NOT_RAISED_MESSAGE	"%s stays at %d: a service control is raised only step by step."
/*
 * The interval at which tune and menu check for a new signal. It is shorter than the time for
 * which the video stays blanked after the signal changes.
 */
#define EDITOR_TICK_MS	200

/* A row, and its values before and after a change */
struct undo_entry {
	const struct row *row;
	struct row_values before;
	struct row_values after;
};

/**
 * struct editor_monitor - the editor's state for one monitor
 * @engine: the monitor's profile, and the mode and signal whose settings the chips have
 * @white_point_changed: the editor has selected a white point since it opened or last saved
 * @earlier_choices: the user's choices before that
 * @earlier_gains: each gain before that if it was unsaved, or else UNSET
 */
struct editor_monitor {
	struct engine engine;
	bool white_point_changed;
	struct user_choices earlier_choices;
	int earlier_gains[3];
};

/**
 * struct editor - the state that tune and menu display
 * @chips: the open chips, at most one of each kind
 * @monitors: one entry for each monitor, or one for all if the user has named a profile
 * @num_monitors: the number of entries in @monitors
 * @observer: tracks the video mode of the monitors' connectors, except that of @screen
 * @pages: the rows of each page
 * @page: the page that is shown
 * @written: the value that the editor last wrote to each control, or UNSET
 * @earlier: the control's value before that series of changes: see editor_earlier_value()
 * @undos: the undo history, oldest first
 * @num_undos: the number of entries in @undos
 * @pattern: the test pattern on @screen, or NULL
 * @screen: the video output, while the editor has taken it over
 * @message: shown in place of the help until the next key
 * @asking_to_save: @message asks whether to save, and the next key answers it
 * @done: the user has quit
 */
struct editor {
	struct chip_list *chips;
	struct editor_monitor monitors[NUM_CHIP_KINDS];
	unsigned int num_monitors;
	struct display_observer observer;
	struct page_rows pages[NUM_PAGES];
	enum page page;
	struct control_values written;
	struct control_values earlier;
	struct undo_entry *undos;
	size_t num_undos;
	const struct pattern *pattern;
	struct screen screen;
	char message[256];
	bool asking_to_save;
	bool done;
};

#define for_each_editor_monitor(editor, each)				\
	for (typeof(&(editor)->monitors[0]) each = (editor)->monitors;	\
	     each < (editor)->monitors + (editor)->num_monitors; each++)

void editor_init(struct editor *editor, struct chip_list *chips, const char *file,
		 const char *connector);
unsigned int editor_poll_fds(const struct editor *editor, struct pollfd *fds);
int editor_take_events(struct editor *editor, const struct pollfd *fds);
void editor_free(struct editor *editor);

const struct row *editor_selected_row(const struct editor *editor);
const struct row *editor_last_changed_row(const struct editor *editor);
const struct engine *editor_engine(const struct editor *editor, enum chip_kind kind);
bool editor_page_is_locked(const struct editor *editor, enum page page);
int editor_earlier_value(const struct editor *editor, const struct control *control);
bool editor_has_unsaved_changes(const struct editor *editor);

__printf(2, 3) void editor_set_message(struct editor *editor, const char *fmt, ...);
void editor_step(struct editor *editor, const struct row *row, int steps, bool continued);
void editor_change(struct editor *editor, const struct row *row, struct row_values values);
void editor_revert_change(struct editor *editor, const struct row *row, struct row_values values);
void editor_undo(struct editor *editor);

int editor_acquire_screen(struct editor *editor);
void editor_next_pattern(struct editor *editor);
void editor_hide_pattern(struct editor *editor);
void editor_quit(struct editor *editor);

/* editor-sync.c: these keep the editor in step with the signal, the profile and other programs. */
int editor_start(struct editor *editor);
void editor_sync(struct editor *editor);
int editor_prepare_for_mode(struct editor *editor, const struct profile_selector *selector);

/* editor-settings.c: these act on all of a monitor's settings, and tell the user how it went. */
bool editor_save(struct editor *editor, bool for_mode);
int editor_undo_all(struct editor *editor);
bool editor_has_factory_copy(const struct editor *editor);
void editor_restore_factory(struct editor *editor);
void editor_set_default(struct editor *editor, const struct row *row);
void editor_select_white_point(struct editor *editor, int point);
void editor_use_preset(struct editor *editor, const char *name);

#endif
