/* SPDX-License-Identifier: GPL-2.0-only */
/* All that can happen to a monitor, for tests that try it in any order. */

#ifndef RASTER_SEARCH_H
#define RASTER_SEARCH_H

#include "rig.h"

/**
 * struct search_board - a board to search on
 * @name: for messages
 * @config: how it is built
 * @b_plus: the properties that give its safe B+, if not the usual ones
 * @no_amplifier: the monitor has no KA2504
 */
struct search_board {
	const char *name;
	struct sim_config config;
	const struct property_entry *b_plus;
	bool no_amplifier;
};

/**
 * struct search - a monitor under trial
 * @board: what it is
 * @rig: its board and drivers
 * @asleep: the system is suspended, until a user or the cure needs it
 * @restored: the chip's driver has had the owner's settings since it was bound
 * @unseen: the chip was reset at a time when no driver could notice
 * @written: the KB2512's controls may differ from the owner's settings
 * @story: the events since the last cure
 */
struct search {
	const struct search_board *board;
	struct rig *rig;
	bool asleep;
	bool restored[2];
	bool unseen[2];
	bool written;
	char story[400];
};

/* @arg and @control are for @act. */
struct search_event {
	const char *name;
	void (*act)(struct search *search, const struct search_event *event);
	int arg;
	const char *control;
};

extern const struct search_event search_events[];
/* The events that need a chassis come first, and those that are not tried in pairs last. */
extern const unsigned int search_first_common, search_end_paired, search_num_events;

void search_begin(struct search *search, struct kunit *test, const struct search_board *board);
void search_do(struct search *search, const struct search_event *event, unsigned int then_ms);
void search_reload(struct search *search, const u8 *unload, const u8 *load, bool forget);
void search_finish(struct search *search);

#endif
