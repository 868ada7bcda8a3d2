/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What all programs share about a monitor until the next boot, in STATE_DIR. NAME.choices has the
 * user's choices, and NAME.state the record of given values.
 *
 * A record that is out of date would make saved values look unsaved. So it is removed before the
 * chips get new values, and written again afterwards. If that fails, or the program is killed, the
 * next one finds no record rather than a wrong one: see given_rebuild().
 */

#ifndef RASTERCTL_STATE_H
#define RASTERCTL_STATE_H

#include "base/replace.h"
#include "settings/state-json.h"

/**
 * struct monitor_state - a monitor's files in STATE_DIR, and their contents
 * @choices: the preset and the white point that the user has selected
 * @record: the given values, with this program's changes
 * @record_text: the record's file as it was last read or written; NULL if it holds no record
 * @choices_path: the path of NAME.choices
 * @record_path: the path of NAME.state
 * @lock: the lock on NAME.state, which serialises all programs' changes to the monitor
 * @lock_failure: the error message if the lock could not be taken, or NULL
 */
struct monitor_state {
	struct user_choices choices;
	struct given_record record;
	char *record_text;
	char *choices_path;
	char *record_path;
	struct locked_file lock;
	char *lock_failure;
};

void state_init(struct monitor_state *state, const char *monitor_name);
void state_free(struct monitor_state *state);
void state_read(struct monitor_state *state);

void state_lock(struct monitor_state *state, int wait_ms);
int state_set_choices(struct monitor_state *state, const struct user_choices *choices);
void state_remove_record(struct monitor_state *state);
void state_unlock(struct monitor_state *state);

#endif
