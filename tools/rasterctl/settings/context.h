/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The entry point to settings/: gathers everything that decides a monitor's settings.
 *
 * A context holds the monitor's file names (monitor-files.h), its profile, its present mode and
 * signal (current-input.h) and its state (plan.h). A command that changes settings calls
 * context_init(), context_lock(), context_read(), context_commit() and context_free(), in that
 * order. context_commit() has plan_change() decide what to write, and then writes it.
 */

#ifndef RASTERCTL_CONTEXT_H
#define RASTERCTL_CONTEXT_H

#include "base/replace.h"
#include "profile/edit.h"
#include "settings/current-input.h"
#include "settings/monitor-files.h"
#include "settings/plan.h"

/**
 * struct monitor_context - one monitor, or several that share a profile
 * @monitor_name: the name of the monitor, or of the first one if there are several
 * @chips: the monitor's chips, which the caller owns; only those that are open are written
 * @file: the profile that the user has named, or NULL for the monitor's own in @own_files
 * @connector: the DRM connector that the user has named, or NULL
 * @own_files: the monitor's files in PROFILE_DIR
 * @profile: the profile as last read; NULL if it has not been read, or the monitor has none
 *	yet
 * @input: the monitor's present mode and signal
 * @caller_updates_input: the caller keeps @input up to date, so the context never detects it
 * @state: the contents of the state file, plus the changes that this program has made
 * @stored_state: the contents of the state file when it was last read or written
 * @state_path: the path of the state file, in STATE_DIR
 * @lock: the lock on the state file, which serialises all programs' changes to the monitor
 * @lock_failure: the error message if the lock could not be taken, or NULL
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
