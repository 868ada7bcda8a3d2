// SPDX-License-Identifier: GPL-2.0-only
/* Tests the KB2512's burst planner against a brute-force minimum, for all 65,536 register sets. */

#include <kunit/test.h>
#include <linux/slab.h>

#include "kb2512/kb2512.h"
#include "sheets.h"

/* Returns how many bytes the plan for @dirty puts on the wire, or -1 if the plan is not valid. */
static int plan_cost(unsigned int dirty, unsigned int max_count)
{
	struct kb2512_burst bursts[KB2512_NUM_REGS];
	unsigned int count = kb2512_plan_bursts(dirty, max_count, bursts);
	unsigned int next = 0;
	int bytes = 0;

	for (unsigned int i = 0; i < count; i++) {
		if (bursts[i].first < next || !bursts[i].count || bursts[i].count > max_count)
			return -1;

		next = bursts[i].first + bursts[i].count;
		dirty &= ~GENMASK(next - 1, bursts[i].first);
		bytes += 2 + bursts[i].count;
	}

	return dirty || next > 16 ? -1 : bytes;
}

static void expect_minimal(struct kunit *test, unsigned int max_count)
{
	u8 *least = sheet_burst_costs(max_count);
	unsigned int set = 0;

	KUNIT_ASSERT_NOT_NULL(test, least);
	while (set < 1 << 16 && plan_cost(set, max_count) == least[set])
		set++;
	kvfree(least);

	KUNIT_EXPECT_EQ_MSG(test, set, 1 << 16, "at most %u in a burst", max_count);
}

static void is_minimal_without_a_limit(struct kunit *test)
{
	expect_minimal(test, 31);
}

static void is_minimal_under_a_limit(struct kunit *test)
{
	expect_minimal(test, 1);
	expect_minimal(test, 3);
	expect_minimal(test, 7);
}

static void known_sets_cost_what_the_protocol_says(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, plan_cost(0x0000, 31), 0);
	KUNIT_EXPECT_EQ(test, plan_cost(0x0020, 31), 3);
	KUNIT_EXPECT_EQ(test, plan_cost(0x0005, 31), 5);
	KUNIT_EXPECT_EQ(test, plan_cost(0x8001, 31), 6);
	KUNIT_EXPECT_EQ(test, plan_cost(0xffff, 31), 18);
}

static struct kunit_case burst_cases[] = {
	KUNIT_CASE(is_minimal_without_a_limit),
	KUNIT_CASE(is_minimal_under_a_limit),
	KUNIT_CASE(known_sets_cost_what_the_protocol_says),
	{ }
};

static struct kunit_suite burst_suite = {
	.name = "kb2512-burst",
	.test_cases = burst_cases,
};

kunit_test_suite(burst_suite);
