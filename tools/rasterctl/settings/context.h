/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * All that decides a monitor's settings: its files, its profile, what it is showing and its
 * state. Every command that goes by those opens a context, and changes the chips through it.
 */

#ifndef RASTERCTL_CONTEXT_H
#define RASTERCTL_CONTEXT_H

#include "base/replace.h"
#include "profile/edit.h"
#include "settings/current-input.h"
#include "settings/monitor-files.h"
#include "settings/plan.h"

/**
 * struct context - one monitor; or several that the user has given one file, under the first's name
 * @monitor: its name
 * @chips: the caller's; only those that are open are written
 * @file: the user's choice of profile, or NULL
 * @connector: the user's choice, or NULL
 * @own: its own files
 * @profile: as it was last read; NULL if it has not been, or the monitor has none yet
 * @present: its mode and signal
 * @follows: the caller keeps @present up to date, so nothing else reads it
 * @state: as its file had it, with this program's changes
 * @stored: as that file was last read or written
 * @state_path: of that file
 * @lock: on that file, which orders all programs' changes to the monitor
 * @lock_failure: why the lock could not be had, or NULL
 */
struct context {
	char *monitor;
	struct chips chips;
	const char *file;
	const char *connector;
	struct monitor_files own;
	struct profile *profile;
	struct present present;
	bool follows;
	struct state state;
	struct state stored;
	char *state_path;
	struct locked_file lock;
	char *lock_failure;
};

void context_init(struct context *context, const struct chips *chips, const char *file,
		  const char *connector);
void context_free(struct context *context);
int context_each(struct chips *chips, bool together, const char *file, const char *connector,
		 int (*act)(struct context *context, void *data), void *data);

const char *context_path(const struct context *context);
const char *context_connector(const struct context *context);
bool context_is_own(const struct context *context);
struct layers context_layers(const struct context *context);
int context_white(const struct context *context);

bool context_read_state(struct context *context);
int context_read_profile(struct context *context);
int context_check_values(const struct context *context, const struct profile *profile);
int context_check_profile(struct context *context);
void context_find_scene(struct context *context, unsigned int layers);
int context_read_scene(struct context *context);
int context_read(struct context *context);

bool context_lock(struct context *context, int wait_ms);
int context_edit(struct context *context, profile_editor edit, void *data, struct profile **before);
int context_commit(struct context *context, const struct change *change, struct plan *plan);
void context_unlock(struct context *context);

#endif
