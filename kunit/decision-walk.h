/* SPDX-License-Identifier: GPL-2.0-only */
/* A walk through every reachable state of monitor_decide(), with every input. */

#ifndef RASTER_DECISION_WALK_H
#define RASTER_DECISION_WALK_H

#include <kunit/test.h>

#include "monitor/monitor-decide.h"

/**
 * struct walk_facts - what the safety rules need to know about a situation. They are worked out
 *	from the situation itself, and not from monitor_find_demands().
 * @has_driver: the deflection processor's driver is bound
 * @left_scanning: it is not, and the beam is taken to move
 * @amplifier_stopping: the amplifier is about to be powered down
 * @trip_confirmed: two status reads in a row have shown an X-ray trip
 * @reset: the owner has reset the X-ray protection, and that has worked
 * @must_stop: H drive must not run
 * @urgent: that is so even if the video cannot be blanked
 * @must_cut_12v: the deflection processor cannot be written, but its 12 V can be switched off
 * @no_start: H drive must not start
 * @no_b_plus: B+ must not be up
 * @no_picture: video must not be on
 * @answers: the deflection processor answers
 * @no_heartbeat: the heartbeat must not toggle
 * @heartbeat_starts: its next edge may switch the 12 V on
 * @chassis_runs: the chassis's driver runs
 * @wrong_band: the S-capacitors have to be switched, and no switch has failed
 */
struct walk_facts {
	u16 has_driver:1;
	u16 left_scanning:1;
	u16 amplifier_stopping:1;
	u16 trip_confirmed:1;
	u16 reset:1;
	u16 must_stop:1;
	u16 urgent:1;
	u16 must_cut_12v:1;
	u16 no_start:1;
	u16 no_b_plus:1;
	u16 no_picture:1;
	u16 answers:1;
	u16 no_heartbeat:1;
	u16 heartbeat_starts:1;
	u16 chassis_runs:1;
	u16 wrong_band:1;
};

/* One call of monitor_decide(), with its inputs and its result. @settle_ms is from its demands. */
struct walk_step {
	const struct monitor_decision *last;
	struct walk_facts facts;
	unsigned int settle_ms;
	struct monitor_progress progress;
	struct monitor_decision next;
};

/**
 * struct walk - one walk
 * @test: the test that takes it
 * @check_demands: is called for each situation
 * @check: is called for each step, and returns false to end the walk
 * @situations: receives how many situations there are
 * @kinds: receives how many of those differ for monitor_decide() or for the rules
 * @states: receives how many states have been reached
 * @steps: receives how many steps have been taken
 */
struct walk {
	struct kunit *test;
	void (*check_demands)(struct walk *walk, const struct monitor_situation *situation,
			      const struct monitor_demands *demands);
	bool (*check)(struct walk *walk, const struct walk_step *step);
	unsigned int situations;
	unsigned int kinds;
	unsigned int states;
	u64 steps;
};

void walk_find_facts(const struct monitor_situation *situation, struct walk_facts *facts);
void walk_run(struct walk *walk);

#endif
