// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tests the KB2512's state machine in every state with every status byte. The expected
 * transitions are those of Documentation/supervision.rst, restated with literal status bits.
 */

#include <kunit/test.h>

#include "kb2512/kb2512-policy.h"

#define UNLOCKED	KB2512_UNLOCKED
#define SETTLING	KB2512_SETTLING
#define RESTORING	KB2512_RESTORING
#define RUNNING		KB2512_RUNNING
#define STANDBY		KB2512_STANDBY
#define TRIPPED		KB2512_TRIPPED

/* Loops over every state with every input. A status of -1 is a chip that did not answer. */
#define for_each_case(state, in, n)							\
	for (int n = 0; n < KB2512_NUM_STATES * 257 * 3 * 128 && decode(n, &(state), &(in)); n++)

/* Turns the case number @n into a state and an input. Returns true, for use in a loop condition. */
static bool decode(int n, enum kb2512_state *state, struct kb2512_policy_input *in)
{
	*in = (struct kb2512_policy_input){
		.timed_out = n & 1,
		.forced = n & 2,
		.paused = n & 4,
		.b_plus_up = n & 8,
		.reset = n & 16,
		.picture_barred = n & 32,
		.needs_rewrite = n & 64,
		.action = n / 128 % 3,
		.status = n / 384 % 257 - 1,
	};
	*state = n / 384 / 257;

	return true;
}

static enum kb2512_state expected(enum kb2512_state state, const struct kb2512_policy_input *in)
{
	bool silent = in->status < 0, xray = !silent && in->status & 0x20;
	bool lost = (in->status & 0xc0 && in->action != KB2512_LOSS_IGNORE && !in->forced) ||
		    in->picture_barred;
	bool wants_standby = (in->status & 0x80 || !(in->status & 0x05)) &&
			     in->action == KB2512_LOSS_STANDBY && !in->forced;
	bool must_wait = silent || in->paused;

	if (xray)
		return TRIPPED;

	switch (state) {
	case UNLOCKED:
		if (must_wait || in->needs_rewrite)
			return UNLOCKED;
		if (!lost)
			return SETTLING;
		return wants_standby && in->timed_out ? STANDBY : UNLOCKED;
	case SETTLING:
		if (must_wait || lost)
			return UNLOCKED;
		return in->timed_out && !in->needs_rewrite ? RESTORING : SETTLING;
	case RESTORING:
		if (must_wait || lost)
			return UNLOCKED;
		return in->b_plus_up && !in->needs_rewrite ? RUNNING : RESTORING;
	case RUNNING:
		return must_wait || lost ? UNLOCKED : RUNNING;
	case STANDBY:
		return must_wait || wants_standby ? STANDBY : UNLOCKED;
	default:
		return in->reset && !silent ? UNLOCKED : TRIPPED;
	}
}

static void every_transition_follows_the_table(struct kunit *test)
{
	enum kb2512_state state;
	struct kb2512_policy_input in;

	for_each_case(state, in, n)
		KUNIT_ASSERT_EQ_MSG(test, kb2512_next_state(state, &in), expected(state, &in),
				    "case %d: state %d, status %02x", n, state, in.status);
}

/*
 * The supervisor steps until the state stops changing, and each change restarts the state's
 * time.
 */
static void every_input_reaches_a_stable_state(struct kunit *test)
{
	enum kb2512_state state, next;
	struct kb2512_policy_input in;

	for_each_case(state, in, n) {
		int moves = 0;

		while ((next = kb2512_next_state(state, &in)) != state && moves++ < 4) {
			state = next;
			in.timed_out = false;
			in.reset = false;
		}
		KUNIT_ASSERT_LE_MSG(test, moves, 3, "case %d", n);
	}
}

static void video_passes_only_with_full_deflection(struct kunit *test)
{
	for (int state = 0; state < KB2512_NUM_STATES; state++)
		KUNIT_EXPECT_EQ(test, !(kb2512_state_holds(state, 0x03, false) & KB2512_HOLD_BLANK),
				state == RUNNING);

	KUNIT_EXPECT_EQ(test, kb2512_state_holds(RUNNING, 0x03, false), 0);
	KUNIT_EXPECT_TRUE(test, kb2512_state_holds(TRIPPED, 0x03, false) & KB2512_HOLD_H_DRIVE);
}

static void b_plus_needs_h_lock_or_a_forced_frequency(struct kunit *test)
{
	for (int state = 0; state < KB2512_NUM_STATES; state++) {
		for (int n = 0; n < 2 * 257; n++) {
			int status = n / 2 - 1;
			bool forced = n & 1, locked = status >= 0 && !(status & 0x80);
			bool state_allows = state == RESTORING || state == RUNNING;
			unsigned int holds = kb2512_state_holds(state, status, forced);

			KUNIT_ASSERT_EQ(test, !(holds & KB2512_HOLD_B_PLUS),
					state_allows && (locked || forced));
		}
	}
}

static void lock_needs_sync_that_was_seen(struct kunit *test)
{
	/* The locks that count as lost, indexed by the detection bits: Vext, H/V and V */
	static const u8 lost[8] = { 0xc0, 0x80, 0x40, 0x00, 0x80, 0x80, 0x00, 0x00 };

	for (int status = 0; status < 256; status++)
		KUNIT_EXPECT_EQ(test, kb2512_check_locks(status), status | lost[status & 7]);
}

static void every_status_byte_names_its_sync(struct kunit *test)
{
	/* The index is the three detection bits. The data sheet's table gives entries 3 and 6. */
	static const enum kb2512_sync syncs[8] = {
		KB2512_SYNC_NONE, KB2512_SYNC_V_ONLY, KB2512_SYNC_H_ONLY, KB2512_SYNC_SEPARATE,
		KB2512_SYNC_V_ONLY, KB2512_SYNC_V_ONLY, KB2512_SYNC_COMPOSITE, KB2512_SYNC_SEPARATE,
	};

	for (int status = 0; status < 256; status++)
		KUNIT_EXPECT_EQ(test, kb2512_decode_sync(status), syncs[status & 7]);
}

static struct kunit_case policy_cases[] = {
	KUNIT_CASE(every_transition_follows_the_table),
	KUNIT_CASE(every_input_reaches_a_stable_state),
	KUNIT_CASE(video_passes_only_with_full_deflection),
	KUNIT_CASE(b_plus_needs_h_lock_or_a_forced_frequency),
	KUNIT_CASE(lock_needs_sync_that_was_seen),
	KUNIT_CASE(every_status_byte_names_its_sync),
	{ }
};

static struct kunit_suite policy_suite = {
	.name = "kb2512-policy",
	.test_cases = policy_cases,
};

kunit_test_suite(policy_suite);
