// SPDX-License-Identifier: GPL-2.0-only
/* Tests the steady rewrite, which repairs what no driver can see, with default settings. */

#include "rig.h"

/* Waits for the interval of the rewrite, and the 3 ms that it may have to wait for its turn. */
static void wait_for_rewrite(void)
{
	usleep_range(103000, 103100);
}

/* What the manual's first configuration gives: no safe code, and a limit below the chip's 64 */
static const u32 up_to_58[] = { 0, 58 };
static const struct property_entry b_plus_58[] = {
	PROPERTY_ENTRY_U32("samsung,b-plus", 58),
	PROPERTY_ENTRY_U32_ARRAY("samsung,b-plus-range", up_to_58),
	{ }
};

/* The safety checker fails this test too, if B+ stays high or the protection stays off. */
static void a_stray_write_to_any_register_is_repaired_within_100_ms(struct kunit *test)
{
	static const u8 strays[][2] = {
		{ 0x04, 0x7f }, { 0x01, 0xc0 }, { 0x00, 0x5f }, { 0x00, 0x00 }, { 0x05, 0x00 },
		{ 0x0f, 0x00 },
	};
	struct rig *rig = rig_new_monitor(test, &rig_plain, b_plus_58);

	for (int i = 0; i < ARRAY_SIZE(strays); i++) {
		/* Let the stray write fall anywhere between two rewrites. */
		msleep(RIG_PICTURE_MS + 17 * i);
		rig_stray_write(rig, KB2512, strays[i][0], strays[i][1]);
		wait_for_rewrite();
		KUNIT_EXPECT_NE_MSG(test, rig->board->kb2512.regs[strays[i][0]], strays[i][1],
				    "case %d", i);
	}

	msleep(RIG_PICTURE_MS);
	for (u8 reg = 0; reg < 9; reg++) {
		rig_stray_write(rig, KA2504, reg, 0x1f);
		wait_for_rewrite();
		EXPECT_CHIPS_MATCH_CONTROLS(rig);
	}
}

static void h_drive_never_starts_at_a_stray_b_plus(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

	KUNIT_ASSERT_EQ(test, RIG_UPDATE(rig, KB2512, { "h_drive", 0 }), 0);
	msleep(1030);
	rig_stray_write(rig, KB2512, 0x04, 0x7f);
	KUNIT_ASSERT_EQ(test, RIG_UPDATE(rig, KB2512, { "h_drive", 1 }), 0);

	KUNIT_EXPECT_TRUE(test, sim_h_drive_is_on(&rig->board->tube));
	KUNIT_EXPECT_EQ(test, rig->board->kb2512.regs[0x04], 0x20);
}

static void a_dip_of_the_5_v_is_repaired_without_hlockout(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, b_plus_58);

	rig_cut_supply(rig, SIM_KB2512_VDD, true);
	rig_cut_supply(rig, SIM_KB2512_VDD, false);
	KUNIT_ASSERT_EQ(test, rig->board->tube.b_plus, 64);
	wait_for_rewrite();
	KUNIT_EXPECT_EQ(test, rig->board->tube.b_plus, 58);
}

static void a_dip_of_the_amplifier_does_not_undo_blank(struct kunit *test)
{
	/* Longer dips make transfers fail, and the retries must not come later than a rewrite. */
	for (int ms = 0; ms <= 3000; ms += 1500) {
		struct rig *rig = rig_new_monitor(test, &rig_plain, b_plus_58);

		RIG_SET(rig, KA2504, "blank", 1);
		rig_cut_supply(rig, SIM_KA2504_VCC, true);
		msleep(ms);
		rig_cut_supply(rig, SIM_KA2504_VCC, false);
		EXPECT_VIDEO(rig, true);
		wait_for_rewrite();
		EXPECT_VIDEO(rig, false);
		rig_free(rig);
	}
}

static void the_amplifier_is_blanked_again_as_it_stops(struct kunit *test)
{
	for (int suspend = 0; suspend < 2; suspend++) {
		struct rig *rig = rig_new_monitor(test, &rig_plain, b_plus_58);

		sim_set_sync(rig->board, &rig_no_sync);
		msleep(1000);
		rig_cut_supply(rig, SIM_KA2504_VCC, true);
		rig_cut_supply(rig, SIM_KA2504_VCC, false);
		EXPECT_VIDEO(rig, true);

		if (suspend)
			KUNIT_ASSERT_EQ(test, rig_suspend(rig), 0);
		else
			rig_unbind(rig, KA2504);
		EXPECT_VIDEO(rig, false);
		rig_free(rig);
	}
}

/* The dip starts H drive, and all that the driver sees of it is one failed read. */
static void h_drive_rests_after_a_dip_that_failed_a_read(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

	RIG_SET(rig, KB2512, "h_drive", 0);
	msleep(1000);
	rig_cut_supply(rig, SIM_KB2512_VDD, true);
	rig_cut_supply(rig, SIM_KB2512_VDD, false);
	rig_fail_transfers(rig, KB2512, 1);
	/* Without a trip, this only reads the status. */
	RIG_WRITE(rig, KB2512, "xray_reset", "1");

	RIG_SET(rig, KB2512, "h_drive", 1);
	usleep_range(490000, 491000);
	KUNIT_EXPECT_FALSE(test, sim_h_drive_is_on(&rig->board->tube));
	usleep_range(30000, 31000);
	KUNIT_EXPECT_TRUE(test, sim_h_drive_is_on(&rig->board->tube));
}

static void a_lost_lock_does_not_wait_for_the_retry_of_a_write(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_wired, rig_safe_b_plus);

	RIG_WRITE(rig, KB2512, "service_mode", "1");
	rig_fail_transfers(rig, KB2512, 1);
	KUNIT_ASSERT_LT(test, RIG_UPDATE(rig, KB2512, { "forced_frequency", 1 }), 0);
	KUNIT_ASSERT_EQ(test, rig->board->tube.b_plus, 0x40);

	sim_set_sync(rig->board, &rig_no_sync);
	usleep_range(3000, 3100);
	KUNIT_EXPECT_EQ(test, rig->board->tube.b_plus, 0x20);
}

static void a_panel_that_is_switched_on_late_is_set_within_a_second(struct kunit *test)
{
	struct rig *rig = rig_new_chip(test, &rig_plain, ADD8502);

	rig_cut_supply(rig, SIM_ADD8502_VDD, true);
	RIG_UPDATE(rig, ADD8502, { "upper_dac", 860 }, { "lower_dac", 82 });
	rig_cut_supply(rig, SIM_ADD8502_VDD, false);
	usleep_range(1001000, 1001100);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);
	KUNIT_EXPECT_EQ(test, rig->board->add8502.updates, 1);
}

static void holds_are_rewritten_even_with_the_rewrite_switched_off(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

	rig_stop_rewrites(rig, KA2504);
	rig_stop_rewrites(rig, KB2512);
	RIG_SET(rig, KB2512, "h_drive", 0);
	msleep(1000);

	for (int id = SIM_KA2504_VCC; id <= SIM_KB2512_VDD; id++) {
		rig_cut_supply(rig, id, true);
		rig_cut_supply(rig, id, false);
	}
	wait_for_rewrite();
	EXPECT_VIDEO(rig, false);
	KUNIT_EXPECT_FALSE(test, rig->board->tube.drive_bit);
}

/* At 100 kHz a rewrite takes up to 1.73 ms, a status read 0.2 ms and a control 0.29 ms. */
static void a_control_waits_for_one_rewrite_at_most(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);
	ktime_t end = ktime_add_ms(ktime_get(), 300);
	s64 longest_us = 0;

	WRITE_ONCE(rig->board->i2c_hz, 100000);
	WRITE_ONCE(rig->board->wire_time, true);
	for (int i = 0; ktime_before(ktime_get(), end); i++) {
		ktime_t began = ktime_get();

		RIG_UPDATE(rig, KB2512, { "v_size", i % 2 });
		longest_us = max(longest_us, ktime_us_delta(ktime_get(), began));
	}

	KUNIT_EXPECT_GT(test, longest_us, 1640);
	KUNIT_EXPECT_LT(test, longest_us, 1640 + 1730);
}

static struct kunit_case rewrite_cases[] = {
	KUNIT_CASE(a_stray_write_to_any_register_is_repaired_within_100_ms),
	KUNIT_CASE(h_drive_never_starts_at_a_stray_b_plus),
	KUNIT_CASE(a_dip_of_the_5_v_is_repaired_without_hlockout),
	KUNIT_CASE(a_dip_of_the_amplifier_does_not_undo_blank),
	KUNIT_CASE(the_amplifier_is_blanked_again_as_it_stops),
	KUNIT_CASE(h_drive_rests_after_a_dip_that_failed_a_read),
	KUNIT_CASE(a_lost_lock_does_not_wait_for_the_retry_of_a_write),
	KUNIT_CASE(a_panel_that_is_switched_on_late_is_set_within_a_second),
	KUNIT_CASE(holds_are_rewritten_even_with_the_rewrite_switched_off),
	KUNIT_CASE(a_control_waits_for_one_rewrite_at_most),
	{ }
};

static struct kunit_suite rewrite_suite = {
	.name = "rewrite",
	.test_cases = rewrite_cases,
};

kunit_test_suite(rewrite_suite);
