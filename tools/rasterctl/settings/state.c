// SPDX-License-Identifier: GPL-2.0-only
/* Locks, reads and writes a monitor's files in STATE_DIR. */

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/text.h"
#include "settings/state.h"

void state_init(struct monitor_state *state, const char *monitor_name)
{
	*state = (struct monitor_state){
		.choices_path = xasprintf(STATE_DIR "/%s.choices", monitor_name),
		.record_path = xasprintf(STATE_DIR "/%s.state", monitor_name),
	};
	for_each_chip_kind(kind) {
		given_clear(&state->record.own[kind]);
		given_clear(&state->record.other[kind]);
	}
}

void state_free(struct monitor_state *state)
{
	state_unlock(state);
	free(state->record_text);
	free(state->choices_path);
	free(state->record_path);
}

static bool is_record_text(const struct monitor_state *state, const char *text)
{
	return text && state->record_text && !strcmp(text, state->record_text);
}

/* Reads both files. @state->record changes only if another program has written a new one. */
void state_read(struct monitor_state *state)
{
	char *text = text_read(state->choices_path, "one of rasterctl's");

	choices_from_text(text, &state->choices);
	free(text);

	text = text_read(state->record_path, "one of rasterctl's");
	if (!is_record_text(state, text) && !record_from_text(text, &state->record)) {
		free(text);
		text = NULL;
	}
	free(state->record_text);
	state->record_text = text;
}

/* Failing to get the lock is not an error yet: only a change of the user's choices then fails. */
void state_lock(struct monitor_state *state, int wait_ms)
{
	if (file_lock(&state->lock, state->record_path, wait_ms))
		state->lock_failure = xasprintf("%s", last_failure());
}

/* Stores @choices at once. The state must be locked. */
int state_set_choices(struct monitor_state *state, const struct user_choices *choices)
{
	char *text;
	int ret;

	if (choices_equal(choices, &state->choices))
		return 0;
	if (state->lock_failure)
		return fail("%s", state->lock_failure);

	text = choices_to_text(choices);
	ret = file_write(state->choices_path, text, false);
	if (!ret)
		state->choices = *choices;
	free(text);

	return ret;
}

/* Removes the record's file until state_unlock(). This works on a full file system too. */
void state_remove_record(struct monitor_state *state)
{
	file_remove(&state->lock);
	free(state->record_text);
	state->record_text = NULL;
}

static void write_record(struct monitor_state *state)
{
	char *text = record_to_text(&state->record);

	if (!is_record_text(state, text) && file_replace(&state->lock, text, false)) {
		/* Removing the old file may make room for the new one. */
		state_remove_record(state);
		if (file_replace(&state->lock, text, false)) {
			free(text);
			return;
		}
	}

	free(state->record_text);
	state->record_text = text;
}

/*
 * Writes the record if possible, and releases the lock. last_failure() keeps its message. Does
 * nothing if the state is not locked.
 */
void state_unlock(struct monitor_state *state)
{
	char *earlier_failure;

	if (!state->lock.path)
		return;

	earlier_failure = xasprintf("%s", last_failure());
	if (!state->lock_failure)
		write_record(state);
	fail("%s", earlier_failure);
	free(earlier_failure);

	file_unlock(&state->lock);
	state->lock.path = NULL;
	free(state->lock_failure);
	state->lock_failure = NULL;
}
