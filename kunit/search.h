/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The search: applies events to a monitor in any order, and then checks that it recovers. A
 * round is some calls of search_apply_event(), followed by search_end_round().
 */

#ifndef RASTER_SEARCH_H
#define RASTER_SEARCH_H

#include "rig.h"

/**
 * struct search_board - a board to search on
 * @name: the board's name in messages
 * @config: how it is built
 * @b_plus: the properties that give the safe B+ code, or NULL for the usual ones
 * @no_amplifier: the monitor has no KA2504
 */
struct search_board {
	const char *name;
	struct sim_config config;
	const struct property_entry *b_plus;
	bool no_amplifier;
};

/**
 * struct search - the state of a monitor under test
 * @board: the description of the board
 * @rig: the rig that was built from @board
 * @suspended: the system is suspended, until a user's action or the end of the round
 *	resumes it
 * @restored: for each CRT chip: the owner's settings were restored since its driver bound
 * @controls_changed: the KB2512's controls may differ from the owner's settings
 * @history: the events of this round, for the failure message
 */
struct search {
	const struct search_board *board;
	struct rig *rig;
	bool suspended;
	bool restored[2];
	bool controls_changed;
	char history[400];
};

/* Something that can happen to a monitor. @act makes it happen, using @arg and @control. */
struct search_event {
	const char *name;
	void (*act)(struct search *search, const struct search_event *event);
	int arg;
	const char *control;
};

extern const struct search_event search_events[];
/*
 * The events before search_first_common need a chassis. The first search_num_paired events are
 * tried in pairs; the others occur only in seeded sequences.
 */
extern const unsigned int search_first_common, search_num_paired, search_num_events;

void search_begin(struct search *search, struct kunit *test, const struct search_board *board);
void search_apply_event(struct search *search, const struct search_event *event,
			unsigned int then_ms);
void search_reload_drivers(struct search *search, const u8 *unload, const u8 *load, bool forget);
void search_end_round(struct search *search);

#endif
