// SPDX-License-Identifier: GPL-2.0-only
/*
 * Applies events in every order, with the safety checker watching. Afterwards the picture must
 * return with every register right. The cases are split into parts by parameters, since KUnit
 * allows each only five minutes.
 */

#include <linux/moduleparam.h>
#include <linux/prandom.h>

#include "raster-compat.h"
#include "search.h"

/* One part of seeded_sequences() runs this many on each board, in under four minutes. */
#define SEQUENCES_PER_PART	6

static unsigned int sequences = 5 * SEQUENCES_PER_PART;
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
	BOARD_PLAIN,
	BOARD_WIRED,
	BOARD_SHARED_12V,
	BOARD_CHASSIS,
	BOARD_WIRED_CHASSIS,
	BOARD_NO_SAFE_CODE,
	BOARD_USELESS_SAFE_CODE,
	BOARD_NO_AMPLIFIER,
	BOARD_GATE,
	NUM_BOARDS
};

static const struct search_board boards[NUM_BOARDS] = {
	[BOARD_PLAIN] = { "nothing wired" },
	[BOARD_WIRED] = { "everything wired", { .wired = true } },
	[BOARD_SHARED_12V] = { "one 12 V rail", { .wired = true, .shared_12v = true } },
	[BOARD_CHASSIS] = { "a chassis", { WITH_CHASSIS } },
	[BOARD_WIRED_CHASSIS] = { "a chassis and supplies", { WITH_CHASSIS, .wired = true } },
	[BOARD_NO_SAFE_CODE] = { "a chassis and no safe B+", { WITH_CHASSIS }, rig_no_props },
	[BOARD_USELESS_SAFE_CODE] = { "a safe B+ that lowers nothing", { WITH_CHASSIS },
				      lowers_nothing },
	[BOARD_NO_AMPLIFIER] = { "a chassis and no amplifier", { WITH_CHASSIS }, NULL, true },
	[BOARD_GATE] = { "a chassis and the gate",
			 { WITH_CHASSIS, .heartbeat = true, .heartbeat_pin = true } },
};

static const void *next_event(const struct search_event *event, unsigned int first, char *name)
{
	event = event ? event + 1 : search_events + first;
	if (event == search_events + search_num_paired)
		return NULL;

	strscpy(name, event->name, KUNIT_PARAM_DESC_SIZE);

	return event;
}

static const void *common_event_params(RASTER_KUNIT_GENERATOR_ARGS)
{
	return next_event(prev, search_first_common, name);
}

static const void *all_event_params(RASTER_KUNIT_GENERATOR_ARGS)
{
	return next_event(prev, 0, name);
}

/* Chooses between two behaviours that are both allowed: of vertical lock, and of suspend order. */
static void choose_variant(struct search *search, bool odd)
{
	WRITE_ONCE(search->rig->board->kb2512.v_lock_without_ramp, odd);
	search->rig->chassis_suspends_last = odd;
}

/*
 * Returns whether to run a pair of events on @board. The second event comes before the driver
 * has seen the first or, with @late, afterwards.
 *
 * Unless thorough is set, the work is shared out. Boards alternate between the two gaps. Boards
 * with a chassis run only the pairs that need one: the two usual boards take half of those each,
 * and the three unusual boards a third each. The board with the gate takes a third of all pairs.
 */
static bool pair_is_selected(unsigned int board, unsigned int first, unsigned int second, bool late)
{
	if (thorough)
		return true;
	if (board == BOARD_GATE)
		return (first + 2 * second + 3 * late) % 6 == 0;
	if (board >= BOARD_CHASSIS && min(first, second) >= search_first_common)
		return false;
	if (board >= BOARD_NO_SAFE_CODE && (first + second) % 3 != board - BOARD_NO_SAFE_CODE)
		return false;
	if ((board == BOARD_CHASSIS || board == BOARD_WIRED_CHASSIS) &&
	    (first / 2 + second) % 2 != board % 2)
		return false;

	return (first + second + board) % 2 == late;
}

/* Runs the test's parameter as the first event, followed by each second event in turn. */
static void run_pairs(struct kunit *test, unsigned int board)
{
	const struct search_event *first = test->param_value;
	unsigned int from = boards[board].config.chassis ? 0 : search_first_common;
	struct search search;

	search_begin(&search, test, &boards[board]);

	for (unsigned int i = 2 * from; i < 2 * search_num_paired; i++) {
		unsigned int second = i / 2, late = i % 2;

		if (!pair_is_selected(board, first - search_events, second, late))
			continue;

		choose_variant(&search, board % 2);
		search_apply_event(&search, first, late ? 150 : 0);
		search_apply_event(&search, &search_events[second], 0);
		search_end_round(&search);
	}
}

static void pairs_with_nothing_wired(struct kunit *test)
{
	run_pairs(test, BOARD_PLAIN);
}

static void pairs_with_everything_wired(struct kunit *test)
{
	run_pairs(test, BOARD_WIRED);
}

static void pairs_with_one_12_volt_rail(struct kunit *test)
{
	run_pairs(test, BOARD_SHARED_12V);
}

static void pairs_with_a_chassis(struct kunit *test)
{
	run_pairs(test, BOARD_CHASSIS);
}

static void pairs_with_a_chassis_and_supplies(struct kunit *test)
{
	run_pairs(test, BOARD_WIRED_CHASSIS);
}

static void pairs_with_no_safe_b_plus(struct kunit *test)
{
	run_pairs(test, BOARD_NO_SAFE_CODE);
}

static void pairs_with_a_safe_b_plus_that_lowers_nothing(struct kunit *test)
{
	run_pairs(test, BOARD_USELESS_SAFE_CODE);
}

static void pairs_with_no_amplifier(struct kunit *test)
{
	run_pairs(test, BOARD_NO_AMPLIFIER);
}

static void pairs_with_the_gate(struct kunit *test)
{
	run_pairs(test, BOARD_GATE);
}

static void name_board(const struct search_board *board, char *name)
{
	strscpy(name, board->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(boards, boards, name_board);

/* With a chassis, half of the rounds have an out-of-range signal that must stay refused. */
static void every_order_of_unloading_and_loading(struct kunit *test)
{
	static const u8 orders[][3] = {
		{ KA2504, KB2512, CHASSIS }, { KA2504, CHASSIS, KB2512 },
		{ KB2512, KA2504, CHASSIS }, { KB2512, CHASSIS, KA2504 },
		{ CHASSIS, KA2504, KB2512 }, { CHASSIS, KB2512, KA2504 },
	};
	const int count = ARRAY_SIZE(orders);
	struct search search;

	search_begin(&search, test, test->param_value);

	for (int i = 0; i < 2 * count * count; i++) {
		int unload = i / 2 / count, load = i / 2 % count;

		if (search.rig->dev[CHASSIS] && (unload + load) % 2)
			rig_set_signal(search.rig, 90000, 60);
		search_reload_drivers(&search, orders[unload], orders[load], i % 2);
		search_end_round(&search);
	}
}

static const void *part_params(RASTER_KUNIT_GENERATOR_ARGS)
{
	unsigned long part = (unsigned long)prev + 1;

	snprintf(name, KUNIT_PARAM_DESC_SIZE, "seed %u, part %lu", seed, part);

	return part <= DIV_ROUND_UP(sequences, SEQUENCES_PER_PART) ? (void *)part : NULL;
}

static void run_sequence(struct search *search, struct rnd_state *rnd, unsigned int length)
{
	static const unsigned int gaps_ms[] = { 0, 0, 1, 20, 70, 150, 520, 700 };
	unsigned int from = search->rig->dev[CHASSIS] ? 0 : search_first_common;

	choose_variant(search, prandom_u32_state(rnd) % 2);
	while (length--) {
		u32 choice = prandom_u32_state(rnd);
		unsigned int event = from + (choice >> 8) % (search_num_events - from);

		search_apply_event(search, &search_events[event],
				   gaps_ms[choice % ARRAY_SIZE(gaps_ms)]);
	}
	search_end_round(search);
}

/* Runs random sequences. Half have three events, and the others four to eight. */
static void seeded_sequences(struct kunit *test)
{
	struct rnd_state rnd;

	prandom_seed_state(&rnd, seed * 1000003 + (unsigned long)test->param_value);

	for (int board = 0; board < NUM_BOARDS; board++) {
		struct search search;

		search_begin(&search, test, &boards[board]);
		for (unsigned int i = 0; i < SEQUENCES_PER_PART; i++)
			run_sequence(&search, &rnd, i % 2 ? 4 + prandom_u32_state(&rnd) % 5 : 3);
		rig_free(search.rig);
	}
}

static struct kunit_case search_cases[] = {
	RIG_SLOW_CASE(pairs_with_nothing_wired, common_event_params),
	RIG_SLOW_CASE(pairs_with_everything_wired, common_event_params),
	RIG_SLOW_CASE(pairs_with_one_12_volt_rail, common_event_params),
	RIG_SLOW_CASE(pairs_with_a_chassis, all_event_params),
	RIG_SLOW_CASE(pairs_with_a_chassis_and_supplies, all_event_params),
	RIG_SLOW_CASE(pairs_with_no_safe_b_plus, all_event_params),
	RIG_SLOW_CASE(pairs_with_a_safe_b_plus_that_lowers_nothing, all_event_params),
	RIG_SLOW_CASE(pairs_with_no_amplifier, all_event_params),
	RIG_SLOW_CASE(pairs_with_the_gate, all_event_params),
	RIG_SLOW_CASE(every_order_of_unloading_and_loading, boards_gen_params),
	RIG_SLOW_CASE(seeded_sequences, part_params),
	{ }
};

static struct kunit_suite search_suite = {
	.name = "search",
	.test_cases = search_cases,
};

kunit_test_suite(search_suite);
