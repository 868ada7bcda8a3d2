// SPDX-License-Identifier: GPL-2.0-only
/* Tests how the drivers bring a chip back after a fault. */

#include "rig.h"

static const char * const first_control[] = { "contrast", "h_position", "upper_dac" };

static void failed_value_is_dropped_and_a_retry_is_sent(struct kunit *test)
{
	for (int id = 0; id < SIM_NUM_CHIPS; id++) {
		struct rig *rig = rig_new_chip(test, &rig_plain, id);
		int old = rig_get_control(rig, id, first_control[id]);

		/* The worst case: every byte arrives, and only the acknowledge is lost. */
		sim_set_fault(&rig->board->chips[id],
			      &(struct sim_fault){ .count = 1, .bytes = 99, .writes_only = true });
		KUNIT_EXPECT_EQ(test, rig_set_control(rig, id, first_control[id], 5), -EIO);
		KUNIT_EXPECT_EQ(test, rig_get_control(rig, id, first_control[id]), old);
		msleep(RIG_SETTLE_MS);
		EXPECT_CHIPS_MATCH_CONTROLS(rig);

		rig_fail_transfers(rig, id, SIM_FOREVER);
		KUNIT_EXPECT_LT(test, RIG_UPDATE(rig, id, { first_control[id], 6 }), 0);
		rig_fail_transfers(rig, id, 0);
		KUNIT_EXPECT_EQ(test, RIG_UPDATE(rig, id, { first_control[id], 6 }), 0);
		KUNIT_EXPECT_EQ(test, rig_get_control(rig, id, first_control[id]), 6);
		EXPECT_CHIPS_MATCH_CONTROLS(rig);
	}
}

/*
 * The failed pair's first word stays in DAC A's input register, where a later update would put
 * it on the output. So the driver must load the old code again ("1e bc").
 */
static void half_loaded_pair_never_reaches_the_outputs(struct kunit *test)
{
	struct rig *rig = rig_new_chip(test, &rig_plain, ADD8502);

	sim_set_fault(&rig->board->chips[ADD8502], &(struct sim_fault){ .skip = 1, .count = 1 });
	KUNIT_EXPECT_EQ(test, RIG_UPDATE(rig, ADD8502, { "upper_dac", 1 }, { "lower_dac", 2 }),
			-EIO);
	RIG_SET(rig, ADD8502, "lower_dac", 100);
	EXPECT_LOG(rig, "add8502 10 04; add8502 failed; add8502 1e bc; add8502 a1 90");
}

static void retries_back_off_to_one_a_second(struct kunit *test)
{
	struct rig *rig = rig_new_chip(test, &rig_plain, KA2504);
	struct sim_counters *counters = &rig->board->chips[KA2504].counters;

	/* The steady rewrite would try more often. */
	rig_stop_rewrites(rig, KA2504);
	rig_fail_transfers(rig, KA2504, SIM_FOREVER);
	KUNIT_EXPECT_EQ(test, rig_set_control(rig, KA2504, "contrast", 5), -ENXIO);
	msleep(200);
	KUNIT_EXPECT_GE(test, counters->failed, 4);

	msleep(RIG_SETTLE_MS);
	counters->failed = 0;
	msleep(20000);
	KUNIT_EXPECT_GE(test, counters->failed, 17);
	KUNIT_EXPECT_LE(test, counters->failed, 23);

	rig_fail_transfers(rig, KA2504, 0);
	*counters = (struct sim_counters){ };
	msleep(10000);
	/* There is one rewrite, with the address and nine pairs, and then no more. */
	KUNIT_EXPECT_EQ(test, counters->bytes, 19);
	KUNIT_EXPECT_EQ(test, counters->transfers, 1);
}

static void both_chips_are_rewritten_when_the_kb2512_returns(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);
	struct sim_supply *supplies = rig->board->supplies;

	RIG_SET(rig, KB2512, "corner", 9);
	RIG_SET(rig, KA2504, "red_gain", 9);
	sim_cut_supply(&supplies[SIM_KB2512_VDD], true);
	msleep(200);
	KUNIT_EXPECT_TRUE(test, rig->board->ka2504.regs[0x01] & 0x80);

	/* The amplifier's driver cannot notice this by itself. */
	sim_cut_supply(&supplies[SIM_KA2504_VCC], true);
	msleep(5000);
	sim_cut_supply(&supplies[SIM_KA2504_VCC], false);
	sim_cut_supply(&supplies[SIM_KB2512_VDD], false);
	msleep(RIG_SETTLE_MS);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);
}

/* The dip is shorter than a poll interval, so only HLOCKOUT shows it. */
static void short_dip_is_repaired(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_wired, rig_safe_b_plus);

	RIG_SET(rig, KB2512, "corner", 9);
	sim_cut_supply(&rig->board->supplies[SIM_KB2512_VDD], true);
	fsleep(1000);
	sim_cut_supply(&rig->board->supplies[SIM_KB2512_VDD], false);
	msleep(RIG_SETTLE_MS);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);
}

static void one_failed_status_read_leaves_the_picture(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_wired, rig_safe_b_plus);

	/* Without the rewrites, the next transfer is a status read. */
	rig_stop_rewrites(rig, KB2512);
	rig_fail_transfers(rig, KB2512, 1);
	msleep(1000);
	EXPECT_LOG(rig, "kb2512 failed");
	EXPECT_FILE(rig, KB2512, "bus_error", "0");
}

static void resync_interval_repairs_corruption(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, NULL);
	struct sim_board *board = rig->board;

	KUNIT_ASSERT_TRUE(test, rig_add(rig, ADD8502, NULL));
	for (int id = 0; id < SIM_NUM_CHIPS; id++)
		RIG_WRITE(rig, id, "resync_interval_ms", "500");

	for (int round = 0; round < 2; round++) {
		board->ka2504.regs[0x07] = 0x11;
		board->kb2512.regs[0x0b] = 0x22;
		board->add8502.dac[1] = 0x33;
		board->add8502.asleep = true;
		msleep(600);
		EXPECT_CHIPS_MATCH_CONTROLS(rig);
	}

	for (int id = 0; id < SIM_NUM_CHIPS; id++)
		RIG_WRITE(rig, id, "resync_interval_ms", "0");
	sim_log_clear(board);
	msleep(RIG_SETTLE_MS);
	EXPECT_LOG(rig, "");
}

static struct kunit_case recovery_cases[] = {
	KUNIT_CASE(failed_value_is_dropped_and_a_retry_is_sent),
	KUNIT_CASE(half_loaded_pair_never_reaches_the_outputs),
	KUNIT_CASE(retries_back_off_to_one_a_second),
	KUNIT_CASE(both_chips_are_rewritten_when_the_kb2512_returns),
	KUNIT_CASE(short_dip_is_repaired),
	KUNIT_CASE(one_failed_status_read_leaves_the_picture),
	KUNIT_CASE(resync_interval_repairs_corruption),
	{ }
};

static struct kunit_suite recovery_suite = {
	.name = "recovery",
	.test_cases = recovery_cases,
};

kunit_test_suite(recovery_suite);
