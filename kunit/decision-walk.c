// SPDX-License-Identifier: GPL-2.0-only
/*
 * Walks every reachable state of monitor_decide() with every input.
 *
 * There are millions of situations, but monitor_decide() sees one only through
 * monitor_find_demands(), and the rules only through walk_find_facts(). So the walk first runs
 * every situation through both, and keeps one of each kind that they can tell apart. It then
 * tries each kind in each state, with every progress of the writes and with each wait over or
 * not. Progress is not tied to the decisions, so any write may come late, fail or be undone.
 */

#include <linux/jhash.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "decision-walk.h"

/* The size of the hash table of kinds; there are about half as many */
#define MAX_KINDS	8192
/* A state's number has this many bits; see state_number(). */
#define STATE_BITS	9

struct walk_kind_key {
	struct monitor_demands demands;
	struct walk_facts facts;
};

struct walk_kind {
	bool used;
	struct walk_kind_key key;
	struct monitor_situation situation;
};

/**
 * struct walk_state - one state of monitor_decide()
 * @decision: the first decision that has led to it
 * @reached: bit N is set if it has been reached with the mask N of waits free to expire
 * @walked: bit N is set if all steps have been taken with the mask N of waits expired
 */
struct walk_state {
	struct monitor_decision decision;
	u32 reached;
	u32 walked;
};

static_assert(BIT(MONITOR_NUM_WAITS) <= 32);

struct walk_tables {
	struct walk_kind kinds[MAX_KINDS];
	struct walk_state states[BIT(STATE_BITS)];
};

/* Takes the next digit, in base @base, from the number @n. */
static unsigned int take(unsigned int *n, unsigned int base)
{
	unsigned int digit = *n % base;

	*n /= base;

	return digit;
}

/* Sets the chassis's part of @situation to its @n-th case. Returns false if there is none. */
static bool nth_chassis(struct monitor_situation *situation, unsigned int n)
{
	situation->line_rate_measured = take(&n, 2);
	situation->chassis = take(&n, MONITOR_CHASSIS_FAILED + 1);
	situation->signal = take(&n, MONITOR_REFUSED_AT_STOP + 1);

	return !n;
}

/* Sets the status in @situation to its @n-th case. Returns false if there is none. */
static bool nth_status(struct monitor_situation *situation, unsigned int n)
{
	situation->sync = (struct raster_sync){ };
	situation->xray = MONITOR_XRAY_CLEAR;

	/* A read that fails shows nothing. */
	if (n < MONITOR_ANSWERS) {
		situation->contact = n;
		return true;
	}

	n -= MONITOR_ANSWERS;
	situation->contact = MONITOR_ANSWERS;
	situation->sync.h_locked = take(&n, 2);
	situation->sync.v_locked = take(&n, 2);
	situation->sync.v_seen = take(&n, 2);
	situation->sync.lacks_12v = take(&n, 2);
	situation->xray = take(&n, MONITOR_XRAY_RESET + 1);

	return !n;
}

/* Sets the rest of @situation to its @n-th case. Returns false if there is none. */
static bool nth_request(struct monitor_situation *situation, unsigned int n)
{
	situation->amplifier_stopping = take(&n, 2);
	situation->retuning = take(&n, 2);
	situation->heartbeat = take(&n, MONITOR_HEARTBEAT_MAY_START + 1);
	situation->unreachable = take(&n, 2);
	situation->request.switches_12v = take(&n, 2);
	situation->request.can_lower_b_plus = take(&n, 2);
	situation->request.without_sync = take(&n, RASTER_FORCED + 1);
	situation->request.mode = take(&n, RASTER_MISCONFIGURED + 1);
	situation->driver = take(&n, MONITOR_LAST_TRY + 1);

	return !n;
}

/* Keeps @situation if it is the first of its kind. */
static void note_situation(struct walk *walk, struct walk_kind *kinds,
			   const struct monitor_situation *situation)
{
	struct walk_kind_key key;
	unsigned int slot;

	memset(&key, 0, sizeof(key));
	monitor_find_demands(situation, &key.demands);
	walk_find_facts(situation, &key.facts);
	walk->situations++;
	walk->check_demands(walk, situation, &key.demands);

	/* The causes and the length of a wait are only passed on, so they make no other kind. */
	key.demands.causes = 0;
	key.demands.settle_ms = !!key.demands.settle_ms;
	key.demands.settings_ms = !!key.demands.settings_ms;

	for (slot = jhash(&key, sizeof(key), 0) % MAX_KINDS; kinds[slot].used;
	     slot = (slot + 1) % MAX_KINDS) {
		if (!memcmp(&kinds[slot].key, &key, sizeof(key)))
			return;
	}

	KUNIT_ASSERT_LT(walk->test, ++walk->kinds, MAX_KINDS);
	kinds[slot].used = true;
	memcpy(&kinds[slot].key, &key, sizeof(key));
	kinds[slot].situation = *situation;
}

static void find_kinds(struct walk *walk, struct walk_kind *kinds)
{
	struct monitor_situation situation = { };

	for (unsigned int i = 0; nth_request(&situation, i); i++) {
		for (unsigned int j = 0; nth_status(&situation, j); j++) {
			for (unsigned int k = 0; nth_chassis(&situation, k); k++)
				note_situation(walk, kinds, &situation);
		}
		cond_resched();
	}
}

/* Of a decision, the next one sees only these members. */
static unsigned int state_number(const struct monitor_decision *decision)
{
	const struct raster_deflection_outputs *out = &decision->outputs.deflection;

	return out->h_drive | out->b_plus_up << 2 | decision->stage << 3 | decision->started << 5 |
	       decision->tripped << 6 | decision->standby << 7 | decision->degauss_due << 8;
}

/* Notes the state that @decision leaves. A wait that it has started again cannot be over next. */
static void note_state(struct walk_state *states, const struct monitor_decision *decision)
{
	struct walk_state *state = &states[state_number(decision)];
	unsigned int may_expire = 0;

	for (int wait = 0; wait < MONITOR_NUM_WAITS; wait++)
		may_expire |= decision->wait_ms[wait] ? 0 : BIT(wait);

	if (!state->reached)
		state->decision = *decision;
	state->reached |= BIT(may_expire);
}

/* Returns whether @state has been reached with all the waits in @expired free to expire. */
static bool is_reachable(const struct walk_state *state, unsigned int expired)
{
	for (unsigned int may_expire = 0; may_expire < BIT(MONITOR_NUM_WAITS); may_expire++) {
		if (state->reached & BIT(may_expire) && !(expired & ~may_expire))
			return true;
	}

	return false;
}

/* Sets @progress to its @n-th case, except for the waits. Returns false if there is none. */
static bool nth_progress(struct monitor_progress *progress, unsigned int n)
{
	progress->video = take(&n, MONITOR_VIDEO_STUCK + 1);
	progress->deflection = take(&n, MONITOR_UNPOWERED + 1);
	progress->coil = take(&n, RASTER_COIL_PULSING + 1);

	return !n;
}

/* Takes every step from @state with the waits in @expired over. Returns false if the walk ends. */
static bool walk_from(struct walk *walk, struct walk_tables *tables, const struct walk_state *state,
		      unsigned int expired)
{
	struct walk_step step = { .last = &state->decision, .progress.expired = expired };

	for (unsigned int i = 0; i < MAX_KINDS; i++) {
		const struct walk_kind *kind = &tables->kinds[i];
		struct monitor_demands demands;

		if (!kind->used)
			continue;

		monitor_find_demands(&kind->situation, &demands);
		step.settle_ms = demands.settle_ms;
		step.facts = kind->key.facts;
		for (unsigned int i = 0; nth_progress(&step.progress, i); i++) {
			monitor_decide(step.last, &kind->situation, &step.progress, &step.next);
			walk->steps++;
			if (!walk->check(walk, &step))
				return false;
			note_state(tables->states, &step.next);
		}
	}

	return true;
}

static void free_tables(void *tables)
{
	kvfree(tables);
}

/* Walks from a new monitor's state until nothing new is reached, or the check ends the walk. */
void walk_run(struct walk *walk)
{
	struct walk_tables *tables = kvzalloc(sizeof(*tables), GFP_KERNEL);
	const struct monitor_decision first = { };
	bool more = true;

	KUNIT_ASSERT_NOT_NULL(walk->test, tables);
	KUNIT_ASSERT_EQ(walk->test, kunit_add_action_or_reset(walk->test, free_tables, tables), 0);
	find_kinds(walk, tables->kinds);
	note_state(tables->states, &first);

	while (more) {
		more = false;
		for (unsigned int i = 0; i < BIT(STATE_BITS + MONITOR_NUM_WAITS); i++) {
			struct walk_state *state = &tables->states[i >> MONITOR_NUM_WAITS];
			unsigned int expired = i % BIT(MONITOR_NUM_WAITS);

			if (state->walked & BIT(expired) || !is_reachable(state, expired))
				continue;
			if (!walk_from(walk, tables, state, expired))
				return;

			walk->states += !state->walked;
			state->walked |= BIT(expired);
			more = true;
			cond_resched();
		}
	}
}
