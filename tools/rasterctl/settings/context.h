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
 * struct monitor_context - one monitor, or several that share a file under the first one's name
 * @monitor_name: its name
 * @chips: the caller's; only those that are open are written
 * @file: the user's choice of profile, or NULL
 * @connector: the user's choice, or NULL
 * @own_files: its own files
 * @profile: as it was last read; NULL if it has not been, or the monitor has none yet
 * @input: its mode and signal
 * @caller_updates_input: the caller keeps @input up to date, so nothing else reads it
 * @state: as its file had it, with this program's changes
 * @stored_state: as that file was last read or written
 * @state_path: of that file
 * @lock: on that file, which orders all programs' changes to the monitor
 * @lock_failure: why the lock could not be had, or NULL
 */
struct monitor_context {
	char *monitor_name;
	struct chip_list chips;
	const char *file;
	const char *connector;
	struct monitor_files own_files;
	struct profile *profile;
	struct current_input input;
	bool caller_updates_input;
	struct monitor_state state;
	struct monitor_state stored_state;
	char *state_path;
	struct locked_file lock;
	char *lock_failure;
};

void context_init(struct monitor_context *context, const struct chip_list *chips, const char *file,
		  const char *connector);
void context_free(struct monitor_context *context);
int context_run_per_monitor(struct chip_list *chips, bool together, const char *file,
			    const char *connector,
			    int (*act)(struct monitor_context *context, void *data), void *data);

const char *context_profile_path(const struct monitor_context *context);
const char *context_connector(const struct monitor_context *context);
bool context_uses_own_profile(const struct monitor_context *context);
struct layers context_layers(const struct monitor_context *context);
int context_white_point(const struct monitor_context *context);

bool context_read_state(struct monitor_context *context);
int context_read_profile(struct monitor_context *context);
int context_check_values(const struct monitor_context *context, const struct profile *profile);
int context_check_profile(struct monitor_context *context);
void context_detect_input(struct monitor_context *context, unsigned int layers);
int context_read_input(struct monitor_context *context);
int context_read(struct monitor_context *context);

bool context_lock(struct monitor_context *context, int wait_ms);
int context_edit(struct monitor_context *context, profile_edit_fn edit, void *data,
		 struct profile **before);
int context_commit(struct monitor_context *context, const struct change *change, struct plan *plan);
void context_unlock(struct monitor_context *context);

#endif
