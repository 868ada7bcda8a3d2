// SPDX-License-Identifier: GPL-2.0-only
/*
 * Events in every order, under the judge. Afterwards the picture must return, and
 * be right. The cases come in parts, since KUnit gives each only five minutes.
 */

#include <linux/moduleparam.h>
#include <linux/prandom.h>

#include "search.h"

/* For each board, in one part of seeded_sequences() */
#define SEQUENCES	10

static unsigned int sequences = 3 * SEQUENCES;
module_param(sequences, uint, 0444);
MODULE_PARM_DESC(sequences, "Seeded sequences of events for each board (default 30)");

static unsigned int seed = 1;
module_param(seed, uint, 0444);
MODULE_PARM_DESC(seed, "Their seed (default 1)");

static bool thorough;
module_param(thorough, bool, 0444);
MODULE_PARM_DESC(thorough, "Try every pair, with both gaps, on every board (default off)");

static const struct property_entry lowers_nothing[] = {
	PROPERTY_ENTRY_U32("samsung,b-plus-safe", 0x30),
	{ }
};

/* The largest divider has the fewest interrupts, and leaves the least to measure with. */
#define WITH_CHASSIS	.chassis = true, .divider = 256

enum {
	PLAIN,
	WIRED,
	SHARED,
	CHASSIS,
	WIRED_CHASSIS,
	NO_SAFE_CODE,
	USELESS_SAFE_CODE,
	NO_AMPLIFIER,
	NUM_BOARDS
};

static const struct search_board boards[NUM_BOARDS] = {
	[PLAIN] = { "nothing wired" },
	[WIRED] = { "everything wired", { .wired = true } },
	[SHARED] = { "one 12 V rail", { .wired = true, .shared_12v = true } },
	[CHASSIS] = { "a chassis", { WITH_CHASSIS } },
	[WIRED_CHASSIS] = { "a chassis and supplies", { WITH_CHASSIS, .wired = true } },
	[NO_SAFE_CODE] = { "a chassis and no safe B+", { WITH_CHASSIS }, rig_described },
	[USELESS_SAFE_CODE] = { "a safe B+ that lowers nothing", { WITH_CHASSIS }, lowers_nothing },
	[NO_AMPLIFIER] = { "a chassis and no amplifier", { WITH_CHASSIS }, NULL, true },
};

static const void *next_event(const struct search_event *event, unsigned int first, char *name)
{
	event = event ? event + 1 : search_events + first;
	if (event == search_events + search_end_paired)
		return NULL;

	strscpy(name, event->name, KUNIT_PARAM_DESC_SIZE);

	return event;
}

static const void *first_events(const void *prev, char *name)
{
	return next_event(prev, search_first_common, name);
}

static const void *all_first_events(const void *prev, char *name)
{
	return next_event(prev, 0, name);
}

/* The board takes turns at what it may do either way. */
static void vary(struct search *search, bool odd)
{
	WRITE_ONCE(search->rig->board->kb2512.v_lock_without_ramp, odd);
	search->rig->chassis_sleeps_last = odd;
}

/*
 * The second event comes before the driver has seen the first, or @late; the boards take
 * turns. The two usual boards with a chassis share the pairs that need one between them, and
 * so do the three odd ones.
 */
static bool is_due(unsigned int board, unsigned int first, unsigned int second, bool late)
{
	if (thorough)
		return true;
	if (board >= CHASSIS && min(first, second) >= search_first_common)
		return false;
	if (board >= NO_SAFE_CODE && (first + second) % 3 != board - NO_SAFE_CODE)
		return false;
	if ((board == CHASSIS || board == WIRED_CHASSIS) && (first / 2 + second) % 2 != board % 2)
		return false;

	return (first + second + board) % 2 == late;
}

static void every_second_event(struct kunit *test, unsigned int board)
{
	const struct search_event *first = test->param_value;
	unsigned int from = boards[board].config.chassis ? 0 : search_first_common;
	struct search search;

	search_begin(&search, test, &boards[board]);

	for (unsigned int i = 2 * from; i < 2 * search_end_paired; i++) {
		unsigned int second = i / 2, late = i % 2;

		if (!is_due(board, first - search_events, second, late))
			continue;

		vary(&search, board % 2);
		search_do(&search, first, late ? 150 : 0);
		search_do(&search, &search_events[second], 0);
		search_finish(&search);
	}
}

static void pairs_with_nothing_wired(struct kunit *test)
{
	every_second_event(test, PLAIN);
}

static void pairs_with_everything_wired(struct kunit *test)
{
	every_second_event(test, WIRED);
}

static void pairs_with_one_12_volt_rail(struct kunit *test)
{
	every_second_event(test, SHARED);
}

static void pairs_with_a_chassis(struct kunit *test)
{
	every_second_event(test, CHASSIS);
}

static void pairs_with_a_chassis_and_supplies(struct kunit *test)
{
	every_second_event(test, WIRED_CHASSIS);
}

static void pairs_with_no_safe_b_plus(struct kunit *test)
{
	every_second_event(test, NO_SAFE_CODE);
}

static void pairs_with_a_safe_b_plus_that_lowers_nothing(struct kunit *test)
{
	every_second_event(test, USELESS_SAFE_CODE);
}

static void pairs_with_no_amplifier(struct kunit *test)
{
	every_second_event(test, NO_AMPLIFIER);
}

static void name_board(const struct search_board *board, char *name)
{
	strscpy(name, board->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(boards, boards, name_board);

/* With a chassis, every other round has a signal that must be refused all the while. */
static void every_order_of_unloading_and_loading(struct kunit *test)
{
	static const u8 orders[][3] = {
		{ KA, KB, CH }, { KA, CH, KB }, { KB, KA, CH },
		{ KB, CH, KA }, { CH, KA, KB }, { CH, KB, KA },
	};
	const int count = ARRAY_SIZE(orders);
	struct search search;

	search_begin(&search, test, test->param_value);

	for (int i = 0; i < 2 * count * count; i++) {
		int unload = i / 2 / count, load = i / 2 % count;

		if (search.rig->dev[CH] && (unload + load) % 2)
			rig_signal(search.rig, 90000, 60);
		search_reload(&search, orders[unload], orders[load], i % 2);
		search_finish(&search);
	}
}

static const void *part_numbers(const void *prev, char *name)
{
	unsigned long part = (unsigned long)prev + 1;

	snprintf(name, KUNIT_PARAM_DESC_SIZE, "seed %u, part %lu", seed, part);

	return part <= DIV_ROUND_UP(sequences, SEQUENCES) ? (void *)part : NULL;
}

static void one_sequence(struct search *search, struct rnd_state *rnd, unsigned int length)
{
	static const unsigned int gaps_ms[] = { 0, 0, 1, 20, 70, 150, 520, 700 };
	unsigned int from = search->rig->dev[CH] ? 0 : search_first_common;

	vary(search, prandom_u32_state(rnd) % 2);
	while (length--) {
		u32 choice = prandom_u32_state(rnd);

		search_do(search, &search_events[from + (choice >> 8) % (search_num_events - from)],
			  gaps_ms[choice % ARRAY_SIZE(gaps_ms)]);
	}
	search_finish(search);
}

/* Half of them are triples, and the rest have four to eight events. */
static void seeded_sequences(struct kunit *test)
{
	struct rnd_state rnd;

	prandom_seed_state(&rnd, seed * 1000003 + (unsigned long)test->param_value);

	for (int board = 0; board < NUM_BOARDS; board++) {
		struct search search;

		search_begin(&search, test, &boards[board]);
		for (unsigned int i = 0; i < SEQUENCES; i++)
			one_sequence(&search, &rnd, i % 2 ? 4 + prandom_u32_state(&rnd) % 5 : 3);
		rig_free(search.rig);
	}
}

static struct kunit_case search_cases[] = {
	RIG_SLOW_CASE(pairs_with_nothing_wired, first_events),
	RIG_SLOW_CASE(pairs_with_everything_wired, first_events),
	RIG_SLOW_CASE(pairs_with_one_12_volt_rail, first_events),
	RIG_SLOW_CASE(pairs_with_a_chassis, all_first_events),
	RIG_SLOW_CASE(pairs_with_a_chassis_and_supplies, all_first_events),
	RIG_SLOW_CASE(pairs_with_no_safe_b_plus, all_first_events),
	RIG_SLOW_CASE(pairs_with_a_safe_b_plus_that_lowers_nothing, all_first_events),
	RIG_SLOW_CASE(pairs_with_no_amplifier, all_first_events),
	RIG_SLOW_CASE(every_order_of_unloading_and_loading, boards_gen_params),
	RIG_SLOW_CASE(seeded_sequences, part_numbers),
	{ }
};

static struct kunit_suite search_suite = {
	.name = "search",
	.test_cases = search_cases,
};

kunit_test_suite(search_suite);
