/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The settings engine: gathers everything that decides a monitor's settings, for the commands,
 * watch and the editor.
 *
 * A command calls engine_init(), engine_begin(), a function of apply.h or save.h, and
 * engine_free(). A program that keeps running calls engine_lock() and engine_unlock() around each
 * change instead.
 */

#ifndef RASTERCTL_ENGINE_H
#define RASTERCTL_ENGINE_H

#include "profile/edit.h"
#include "settings/current-input.h"
#include "settings/monitor-files.h"
#include "settings/state.h"

/**
 * struct engine - one monitor, or several that share a profile
 * @monitor_name: the name of the monitor, or of the first one if there are several
 * @chips: the monitor's chips, which the caller owns; only those that are open are used
 * @file: the profile that the user has named, or NULL for the monitor's own in @own_files
 * @connector: the DRM connector that the user has named, or NULL
 * @own_files: the monitor's files in PROFILE_DIR
 * @file_id: identifies @file in the record of given values; 0 for the monitor's own profile
 * @profile: the profile in force, which is the last good one that was read; or NULL
 * @profile_text: the text that @profile was read from
 * @profile_error: why the file was refused when it was last read, or NULL
 * @profile_is_new: set whenever another profile comes into force
 * @input: the monitor's present mode and signal
 * @keeps_running: the caller keeps @input up to date, and @file may come and go
 * @state: the user's choices, and the record of given values
 * @num_changed: the number of controls that the functions of apply.h have changed
 */
struct engine {
	char *monitor_name;
	struct chip_list chips;
	const char *file;
	const char *connector;
	struct monitor_files own_files;
	uint32_t file_id;
	struct profile *profile;
	char *profile_text;
	char *profile_error;
	bool profile_is_new;
	struct current_input input;
	bool keeps_running;
	struct monitor_state state;
	unsigned int num_changed;
};

void engine_init(struct engine *engine, const struct chip_list *chips, const char *file,
		 const char *connector);
void engine_free(struct engine *engine);
int engine_run_per_monitor(struct chip_list *chips, bool together, const char *file,
			   const char *connector, int (*act)(struct engine *engine, void *data),
			   void *data);

const char *engine_profile_path(const struct engine *engine);
const char *engine_connector(const struct engine *engine);
bool engine_uses_own_profile(const struct engine *engine);
struct layers engine_layers(const struct engine *engine);
int engine_white_point(const struct engine *engine);
const struct given_values *engine_given(const struct engine *engine, enum chip_kind kind);
bool engine_is_unsaved(const struct engine *engine, const struct control *control);

int engine_load_profile(struct engine *engine);
int engine_edit(struct engine *engine, profile_edit_fn edit, void *data, struct profile **before);
int engine_check_editable(const struct engine *engine);
void engine_mark_named(struct engine *engine, enum chip_kind kind, uint32_t fields);
void engine_match_saved(struct engine *engine);

void engine_wait_for_signal(const struct engine *engine);
void engine_detect_input(struct engine *engine, unsigned int layers);
int engine_read_input(struct engine *engine);

int engine_read(struct engine *engine);
int engine_lock(struct engine *engine, int wait_ms);
void engine_unlock(struct engine *engine);
int engine_begin(struct engine *engine, bool lock);

#endif
