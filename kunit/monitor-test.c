// SPDX-License-Identifier: GPL-2.0-only
/* Which chips make one monitor, and what it keeps while they come and go. */

#include "rig.h"

static void the_amplifier_waits_for_a_described_kb2512(struct kunit *test)
{
	for (int chassis_first = 0; chassis_first < 2; chassis_first++) {
		struct rig *rig = rig_new(test, &rig_chassis);

		/* An earlier run of the drivers has stopped the beam, and is forgotten. */
		rig_describe(rig, KA, rig_described);
		KUNIT_ASSERT_TRUE(test, rig_add(rig, KB, rig_safe) && rig_add(rig, KA, NULL));
		msleep(200);
		rig_replace_adapter(rig);

		rig->hold_back = true;
		KUNIT_ASSERT_FALSE(test, rig_add(rig, KB, NULL));
		rig->hold_back = false;
		if (chassis_first)
			KUNIT_ASSERT_TRUE(test, rig_add(rig, CH, NULL));
		KUNIT_ASSERT_TRUE(test, rig_add(rig, KA, NULL));
		msleep(500);
		EXPECT_VIDEO(rig, false);
		EXPECT_FILE(rig, KA, "status/state", "held");
		rig_free(rig);
	}
}

static void unbinding_the_amplifier_blanks_behind_a_chassis(struct kunit *test)
{
	struct rig *rig = rig_chassis_monitor(test, &rig_chassis, rig_safe);

	rig_unbind(rig, KA);
	EXPECT_VIDEO(rig, false);

	rig_signal(rig, 90000, 60);
	msleep(100);
	KUNIT_EXPECT_FALSE(test, sim_h_drive(&rig->board->tube));
}

static void a_refusal_to_stop_is_no_bus_error(struct kunit *test)
{
	struct rig *rig = rig_chassis_monitor(test, &rig_chassis, rig_safe);

	rig_fail(rig, KA, SIM_FOREVER);
	rig_signal(rig, 90000, 60);
	msleep(2000);
	KUNIT_EXPECT_TRUE(test, sim_h_drive(&rig->board->tube));
	EXPECT_FILE(rig, KB, "bus_error", "0");
	/* Only a chip that is switched off would let Linux sleep now. */
	KUNIT_EXPECT_LT(test, rig_suspend(rig), 0);

	rig_fail(rig, KA, 0);
	msleep(220);
	KUNIT_EXPECT_FALSE(test, sim_h_drive(&rig->board->tube));
}

static void the_named_amplifier_must_be_one(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_plain);
	struct software_node_ref_args other = { };
	struct property_entry props[2] = { };

	rig_describe(rig, ADD, rig_described);
	other.node = to_software_node(rig->node[ADD]);
	props[0] = PROPERTY_ENTRY_REF_ARRAY_LEN("samsung,amplifier", &other, 1);
	KUNIT_EXPECT_FALSE(test, rig_add(rig, KB, props));
	EXPECT_LOG(rig, "");

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA, rig_described));
	EXPECT_VIDEO(rig, false);
}

static void two_monitors_cannot_name_one_amplifier(struct kunit *test)
{
	struct rig *one = rig_new(test, &rig_plain), *two = rig_new(test, &rig_plain);
	struct software_node_ref_args amplifier = { };
	struct property_entry props[2] = { };

	rig_describe(one, KA, rig_described);
	amplifier.node = to_software_node(one->node[KA]);
	props[0] = PROPERTY_ENTRY_REF_ARRAY_LEN("samsung,amplifier", &amplifier, 1);
	two->tree = one->root;
	KUNIT_EXPECT_TRUE(test, rig_add(one, KB, props));
	KUNIT_EXPECT_FALSE(test, rig_add(two, KB, props));
}

static void a_bound_chassis_outlasts_the_adapter(struct kunit *test)
{
	struct rig *rig = rig_chassis_monitor(test, &rig_chassis, rig_safe);

	rig_replace_adapter(rig);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB, NULL) && rig_add(rig, KA, NULL));
	msleep(RIG_PICTURE_MS);
	EXPECT_STATE(rig, "running");
	EXPECT_FILE(rig, KB, "chassis", dev_name(rig->dev[CH]));
}

static void a_trip_outlasts_the_adapter(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_wired, rig_safe);

	rig_trip(rig);
	rig_replace_adapter(rig);
	KUNIT_ASSERT_FALSE(test, rig->board->tube.latch);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB, NULL) && rig_add(rig, KA, NULL));
	msleep(RIG_PICTURE_MS);
	EXPECT_STATE(rig, "tripped");
}

static struct kunit_case monitor_cases[] = {
	KUNIT_CASE(the_amplifier_waits_for_a_described_kb2512),
	KUNIT_CASE(unbinding_the_amplifier_blanks_behind_a_chassis),
	KUNIT_CASE(a_refusal_to_stop_is_no_bus_error),
	KUNIT_CASE(the_named_amplifier_must_be_one),
	KUNIT_CASE(two_monitors_cannot_name_one_amplifier),
	KUNIT_CASE(a_bound_chassis_outlasts_the_adapter),
	KUNIT_CASE(a_trip_outlasts_the_adapter),
	{ }
};

static struct kunit_suite monitor_suite = {
	.name = "monitor",
	.test_cases = monitor_cases,
};

kunit_test_suite(monitor_suite);
