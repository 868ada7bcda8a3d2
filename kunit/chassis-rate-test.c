// SPDX-License-Identifier: GPL-2.0-only
/* Tests the chassis's pure functions on generated edges: rates, limits and bands. */

#include <kunit/test.h>
#include <linux/prandom.h>

#include "chassis/chassis-meter.h"
#include "chassis/chassis-limits.h"

#define MAX_EDGES	256
#define ROUNDS		60

/*
 * A simulated sync source. It loses @lost percent of its edges. Each edge is timed late by up
 * to @jitter_ns, and one in 16 by up to eight times that.
 */
struct source {
	u32 hz;
	u32 divider;
	u32 lost;
	u32 jitter_ns;
};

/* Generates @window_ms of edges from @source, and returns the rate that is estimated from them. */
static struct chassis_rate measure(const struct source *source, u32 window_ms,
				   struct rnd_state *rnd)
{
	u64 period = div_u64(PSEC_PER_SEC * source->divider, source->hz);
	unsigned int count = 0;
	u32 ages[MAX_EDGES];

	for (u64 ps = 0; ps < window_ms * 1000000000ULL && count < MAX_EDGES; ps += period) {
		u32 dice = prandom_u32_state(rnd);
		u32 late = prandom_u32_state(rnd) % (source->jitter_ns * (dice % 16 ? 1 : 8) + 1);
		u32 age = div_u64(ps, 1000) + 8 * source->jitter_ns - late;

		if ((dice >> 8) % 100 >= source->lost && (!count || age > ages[count - 1]))
			ages[count++] = age;
	}

	return chassis_estimate_rate(ages, count, source->divider);
}

static u32 error_ppm(u32 millihz, u32 hz)
{
	return div_u64(abs((s64)millihz - hz * 1000LL) * 1000, hz);
}

static void a_rate_is_within_two_thousandths(struct kunit *test)
{
	static const u32 rates[] = { 15734, 24960, 31469, 48363, 70000, 120000 };
	struct rnd_state rnd;

	prandom_seed_state(&rnd, 1);
	for (int i = 0; i < ARRAY_SIZE(rates) * ROUNDS; i++) {
		const struct source source = { rates[i / ROUNDS], 64, i % 2 * 20, i % 3 * 25000 };
		struct chassis_rate rate = measure(&source, 160, &rnd);

		KUNIT_ASSERT_LE_MSG(test, error_ppm(rate.millihz, source.hz), 2000,
				    "%u Hz, round %d", source.hz, i);
	}
}

/* A window holds few frame edges, so losing some may give no rate, but never a wrong one. */
static void lost_frames_do_not_halve_the_rate(struct kunit *test)
{
	const struct source source = { 60, 1, 20, 20000 };
	unsigned int answers = 0;
	struct rnd_state rnd;

	prandom_seed_state(&rnd, 2);
	for (int i = 0; i < 2000; i++) {
		struct chassis_rate rate = measure(&source, 300, &rnd);

		KUNIT_ASSERT_TRUE(test, !rate.millihz || error_ppm(rate.millihz, 60) <= 2000);
		answers += !!rate.millihz;
	}
	KUNIT_EXPECT_GE(test, answers, 1950);
}

static void a_quick_check_refuses_no_good_source(struct kunit *test)
{
	struct rnd_state rnd;

	prandom_seed_state(&rnd, 3);
	for (int i = 0; i < 1000; i++) {
		const struct source source = {
			30000 + 40 * i, i % 2 ? 64 : 256, i % 5 * 10, i % 7 * 30000
		};
		struct chassis_rate rate = measure(&source, 50, &rnd);

		/* The 5 thousandths are the margin between a source 1 % off and a refusal. */
		KUNIT_ASSERT_LE_MSG(test, rate.millihz,
				    source.hz * (1000 + rate.error_permille + 5), "round %d", i);
		KUNIT_ASSERT_TRUE(test,
				  !rate.reliable || error_ppm(rate.millihz, source.hz) <= 5000);
	}
}

/* The phase jumps when a source sets the same mode again. */
static void a_jump_in_phase_does_not_move_the_rate(struct kunit *test)
{
	static const unsigned int counts[] = { 16, 18, 75, 140, 256 };
	u32 ages[MAX_EDGES];

	for (int n = 0; n < ARRAY_SIZE(counts) * 9; n++) {
		unsigned int count = counts[n / 9];
		struct chassis_rate rate;

		for (unsigned int i = 0; i < count; i++)
			ages[i] = i * 2000000 + (i >= count / 2) * (n % 9 + 1) * 200000 +
				  i * i % 5 * 999;
		rate = chassis_estimate_rate(ages, count, 64);
		KUNIT_EXPECT_LE_MSG(test, error_ppm(rate.millihz, 32000), 500, "round %d", n);
	}
}

static void noise_has_no_rate(struct kunit *test)
{
	struct rnd_state rnd;
	u32 ages[MAX_EDGES];

	prandom_seed_state(&rnd, 4);
	for (int round = 0; round < 200; round++) {
		for (int i = 0; i < MAX_EDGES; i++)
			ages[i] = (i ? ages[i - 1] : 0) + prandom_u32_state(&rnd) % 2000000;
		KUNIT_ASSERT_EQ(test, chassis_estimate_rate(ages, MAX_EDGES, 64).millihz, 0);
	}

	memset(ages, 0, sizeof(ages));
	for (unsigned int count = 0; count <= MAX_EDGES; count++)
		KUNIT_ASSERT_EQ(test, chassis_estimate_rate(ages, count, 64).millihz, 0);
}

/*
 * A broadcast sync signal, with @field half lines in each field. It has a pulse at the start of
 * each line. During the first @doubled half lines of a field it also has one in the middle of
 * the line: the equalizing and serration pulses.
 */
struct broadcast {
	u32 half_line_ps;
	unsigned int field;
	unsigned int doubled;
};

/* Feeds @sync to a meter with the manual's 15 kHz limits, and expects it steady from 0.5 s on. */
static void follow_broadcast(struct kunit *test, const struct broadcast *sync, u32 divider,
			     unsigned int seconds)
{
	struct chassis_meter meter = { .divider = divider, .limits = { 15000000, 16500000 } };
	u32 *ages = kunit_kcalloc(test, MAX_EDGES, sizeof(*ages), GFP_KERNEL);
	u64 *edges = kunit_kcalloc(test, MAX_EDGES, sizeof(*edges), GFP_KERNEL);
	unsigned int half_line = 0, pulses = 0, total = 0;

	KUNIT_ASSERT_TRUE(test, ages && edges);
	chassis_meter_start(&meter, 0);

	/* The tick is a little over 20 ms, so that it falls on every part of a field in turn. */
	for (u64 now = 0; now < (u64)seconds * NSEC_PER_SEC; now += 20137000) {
		unsigned int count;

		for (; (u64)half_line * sync->half_line_ps < now * 1000; half_line++) {
			if ((half_line % 2 && half_line % sync->field >= sync->doubled) ||
			    ++pulses % divider)
				continue;
			edges[total++ % MAX_EDGES] = mul_u64_u32_div(half_line, sync->half_line_ps,
								     1000);
		}

		for (count = 0; count < total && count < MAX_EDGES; count++) {
			u64 age = now - edges[(total - 1 - count) % MAX_EDGES];

			if (age > CHASSIS_WINDOW_MS * NSEC_PER_MSEC)
				break;
			ages[count] = age;
		}

		chassis_meter_update(&meter, ages, count, now);
		if (now > NSEC_PER_SEC / 2)
			KUNIT_ASSERT_TRUE_MSG(test, meter.state == CHASSIS_STEADY && !meter.refused,
					      "%u half lines, divider %u, at %llu ns", sync->field,
					      divider, now);
	}

	kunit_kfree(test, ages);
	kunit_kfree(test, edges);
}

/* 480i, 576i, and the 240p and 288p of game consoles */
static const struct broadcast broadcasts[] = {
	{ 31777778, 525, 18 }, { 32000000, 625, 15 }, { 31777778, 524, 18 }, { 32000000, 624, 15 },
};

static void equalizing_pulses_are_steady_at_a_divider_of_32(struct kunit *test)
{
	for (int i = 0; i < ARRAY_SIZE(broadcasts); i++)
		follow_broadcast(test, &broadcasts[i], 32, 5);
}

static void equalizing_pulses_are_steady_at_every_divider(struct kunit *test)
{
	for (u32 divider = 32; divider <= 256; divider++) {
		for (int i = 0; i < ARRAY_SIZE(broadcasts); i++)
			follow_broadcast(test, &broadcasts[i], divider, 10);
		cond_resched();
	}
}

static void limits_allow_one_percent_and_have_hysteresis(struct kunit *test)
{
	const struct chassis_limits limits = { 30000000, 70000000 }, none = { };
	unsigned int between = 0;

	for (u32 hz = 25000; hz <= 75000; hz += 10) {
		bool stays_out = chassis_refuses_rate(&limits, hz * 1000, true);
		bool goes_out = chassis_refuses_rate(&limits, hz * 1000, false);

		if (hz >= 29700 && hz <= 70700)
			KUNIT_ASSERT_FALSE_MSG(test, stays_out, "%u Hz", hz);
		if (hz <= 29400 || hz >= 71400)
			KUNIT_ASSERT_TRUE_MSG(test, goes_out, "%u Hz", hz);
		KUNIT_ASSERT_TRUE(test, stays_out || !goes_out);
		KUNIT_ASSERT_TRUE(test, goes_out || !chassis_rate_too_high(&limits, hz * 1000, 0));
		KUNIT_ASSERT_FALSE(test, chassis_refuses_rate(&none, hz * 1000, true));
		between += stays_out && !goes_out;
	}

	/* The hysteresis at either limit is at least twice the error of a measurement. */
	KUNIT_EXPECT_GE(test, between * 10, (30000 + 70000) * 4 / 1000);
}

static void a_band_holds_for_a_wavering_rate_but_not_a_new_one(struct kunit *test)
{
	static const struct chassis_bands bands = {
		{ { 30000 }, { 35000 }, { 40000 }, { 45000 } }, 4
	};
	/* Each step is a line rate, and the band that it must get after the step before. */
	static const int walk[][2] = {
		{ 29800, 0 }, { 34900, 0 }, { 35100, 0 }, { 35340, 0 }, { 35400, 1 }, { 34900, 1 },
		{ 34660, 1 }, { 34600, 0 }, { 31469, 0 }, { 35156, 1 }, { 48363, 3 }, { 44900, 2 },
		{ 31469, 0 }, { 40000, 2 }, { 70000, 3 }, { 34900, 0 },
	};
	int band = RASTER_NO_BAND;

	for (int i = 0; i < ARRAY_SIZE(walk); i++) {
		band = chassis_pick_band(&bands, walk[i][0] * 1000, band,
					 i ? walk[i - 1][0] * 1000 : 0);
		KUNIT_EXPECT_EQ_MSG(test, band, walk[i][1], "step %d", i);
	}
}

static struct kunit_case rate_cases[] = {
	KUNIT_CASE(a_rate_is_within_two_thousandths),
	KUNIT_CASE(lost_frames_do_not_halve_the_rate),
	KUNIT_CASE(a_quick_check_refuses_no_good_source),
	KUNIT_CASE(a_jump_in_phase_does_not_move_the_rate),
	KUNIT_CASE(noise_has_no_rate),
	KUNIT_CASE(equalizing_pulses_are_steady_at_a_divider_of_32),
	KUNIT_CASE_SLOW(equalizing_pulses_are_steady_at_every_divider),
	KUNIT_CASE(limits_allow_one_percent_and_have_hysteresis),
	KUNIT_CASE(a_band_holds_for_a_wavering_rate_but_not_a_new_one),
	{ }
};

static struct kunit_suite rate_suite = {
	.name = "chassis-rate",
	.test_cases = rate_cases,
};

kunit_test_suite(rate_suite);
