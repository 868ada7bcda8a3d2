// SPDX-License-Identifier: GPL-2.0-only
/* Tests the transfers that the KA2504 driver sends. */

#include "rig.h"

static void probe_writes_everything_and_unblanks_last(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_wired);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, NULL));
	EXPECT_LOG(rig, "ka2504 vcc=1; " KA2504_ALL);
}

static void missing_chip_fails_probe(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_wired);

	rig_fail_transfers(rig, KA2504, SIM_FOREVER);
	KUNIT_EXPECT_FALSE(test, rig_add(rig, KA2504, NULL));
	msleep(RIG_SETTLE_MS);
	EXPECT_LOG(rig, "ka2504 vcc=1; ka2504 failed; ka2504 failed; ka2504 failed; ka2504 vcc=0");
}

static void one_update_is_one_transfer_of_pairs(struct kunit *test)
{
	struct rig *rig = rig_new_chip(test, &rig_plain, KA2504);

	RIG_UPDATE(rig, KA2504, { "blue_gain", 3 }, { "red_gain", 1 }, { "green_gain", 128 },
		   { "brightness", 9 }, { "cutoff_offset", 1 });
	/* Red gain, blue gain, then CS1 with brightness 9. Green gain already was 128. */
	EXPECT_LOG(rig, "ka2504 02 01 04 03 01 49");

	RIG_UPDATE(rig, KA2504, { "blue_gain", 3 }, { "red_gain", 1 });
	EXPECT_LOG(rig, "");
}

static void blanks_first_and_unblanks_last(struct kunit *test)
{
	struct rig *rig = rig_new_chip(test, &rig_plain, KA2504);

	RIG_UPDATE(rig, KA2504, { "contrast", 255 }, { "blank", 1 }, { "blue_cutoff", 0 });
	EXPECT_LOG(rig, "ka2504 01 80 00 ff 08 00");
	RIG_UPDATE(rig, KA2504, { "contrast", 1 }, { "blank", 0 }, { "blue_cutoff", 2 });
	EXPECT_LOG(rig, "ka2504 00 01 02 80 03 80 04 80 05 80 06 80 07 80 08 02 01 00");
}

static void v4l2_clamps_and_sysfs_refuses(struct kunit *test)
{
	struct rig *rig = rig_new_chip(test, &rig_plain, KA2504);

	KUNIT_EXPECT_EQ(test, rig_set_control(rig, KA2504, "brightness", 32), -ERANGE);
	KUNIT_EXPECT_EQ(test, rig_write(rig, KA2504, "controls/brightness", "x"), -EINVAL);
	EXPECT_LOG(rig, "");

	KUNIT_EXPECT_EQ(test, RIG_UPDATE(rig, KA2504, { "brightness", 200 }), 0);
	EXPECT_LOG(rig, "ka2504 01 1f");
}

static void expect_probe_log(struct kunit *test, struct sim_config config, const char *log)
{
	struct rig *rig = rig_new(test, &config);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, NULL));
	EXPECT_LOG(rig, log);
}

static void writes_fit_the_adapters_limits(struct kunit *test)
{
	expect_probe_log(test, (struct sim_config){ .i2c_kind = SIM_I2C_SMBUS_BLOCK }, KA2504_ALL);
	expect_probe_log(test, (struct sim_config){ .i2c_kind = SIM_I2C_SMBUS_BYTE },
			 "ka2504 00 80; ka2504 02 80; ka2504 03 80; ka2504 04 80; ka2504 05 80; ka2504 06 80; ka2504 07 80; ka2504 08 80; ka2504 01 00");
	/* An odd limit must not split a pair. */
	expect_probe_log(test, (struct sim_config){ .max_write_len = 9 },
			 "ka2504 00 80 02 80 03 80 04 80; ka2504 05 80 06 80 07 80 08 80; ka2504 01 00");
}

static void single_writes_send_no_pairs_and_keep_the_order(struct kunit *test)
{
	static const struct property_entry props[] = {
		PROPERTY_ENTRY_BOOL("samsung,single-writes"),
		{ }
	};
	struct rig *rig = rig_new(test, &rig_plain);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, props));
	EXPECT_LOG(rig,
		   "ka2504 00 80; ka2504 02 80; ka2504 03 80; ka2504 04 80; ka2504 05 80; ka2504 06 80; ka2504 07 80; ka2504 08 80; ka2504 01 00");

	RIG_UPDATE(rig, KA2504, { "contrast", 255 }, { "blank", 1 }, { "blue_cutoff", 0 });
	EXPECT_LOG(rig, "ka2504 01 80; ka2504 00 ff; ka2504 08 00");
}

static void resume_restores_after_the_supply_went_off(struct kunit *test)
{
	struct rig *rig = rig_new_chip(test, &rig_wired, KA2504);

	RIG_SET(rig, KA2504, "green_cutoff", 0x42);
	KUNIT_ASSERT_EQ(test, rig_suspend(rig), 0);
	EXPECT_LOG(rig, "ka2504 07 42; "
		   "ka2504 01 80 00 80 02 80 03 80 04 80 05 80 06 80 07 42 08 80; ka2504 vcc=0");
	KUNIT_ASSERT_EQ(test, rig_resume(rig), 0);
	EXPECT_LOG(rig,
		   "ka2504 vcc=1; ka2504 00 80 02 80 03 80 04 80 05 80 06 80 07 42 08 80 01 00");
}

static void two_chips_work_side_by_side(struct kunit *test)
{
	struct rig *one = rig_new_chip(test, &rig_plain, KA2504);
	struct rig *two = rig_new_chip(test, &rig_plain, KA2504);

	RIG_SET(one, KA2504, "contrast", 1);
	RIG_SET(two, KA2504, "contrast", 2);
	EXPECT_LOG(one, "ka2504 00 01");
	EXPECT_LOG(two, "ka2504 00 02");
}

static struct kunit_case ka2504_cases[] = {
	KUNIT_CASE(probe_writes_everything_and_unblanks_last),
	KUNIT_CASE(missing_chip_fails_probe),
	KUNIT_CASE(one_update_is_one_transfer_of_pairs),
	KUNIT_CASE(blanks_first_and_unblanks_last),
	KUNIT_CASE(v4l2_clamps_and_sysfs_refuses),
	KUNIT_CASE(writes_fit_the_adapters_limits),
	KUNIT_CASE(single_writes_send_no_pairs_and_keep_the_order),
	KUNIT_CASE(resume_restores_after_the_supply_went_off),
	KUNIT_CASE(two_chips_work_side_by_side),
	{ }
};

static struct kunit_suite ka2504_suite = {
	.name = "ka2504",
	.test_cases = ka2504_cases,
};

kunit_test_suite(ka2504_suite);
