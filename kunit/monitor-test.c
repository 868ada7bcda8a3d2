// SPDX-License-Identifier: GPL-2.0-only
/* Tests which chips form one monitor, and what the monitor remembers while they come and go. */

#include "rig.h"

static void the_amplifier_waits_for_a_described_kb2512(struct kunit *test)
{
	for (int chassis_first = 0; chassis_first < 2; chassis_first++) {
		struct rig *rig = rig_new(test, &rig_chassis);

		/* Let the drivers stop the beam, and then make the core forget the monitor. */
		rig_add_fwnode(rig, KA2504, rig_no_props);
		KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, rig_safe_b_plus));
		KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, NULL));
		msleep(200);
		rig_replace_adapter(rig);

		rig->no_autoprobe = true;
		KUNIT_ASSERT_FALSE(test, rig_add(rig, KB2512, NULL));
		rig->no_autoprobe = false;
		if (chassis_first)
			KUNIT_ASSERT_TRUE(test, rig_add(rig, CHASSIS, NULL));
		KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, NULL));
		msleep(500);
		EXPECT_VIDEO(rig, false);
		EXPECT_FILE(rig, KA2504, "status/state", "held");
		rig_free(rig);
	}
}

static void with_a_chassis_unbinding_the_amplifier_blanks(struct kunit *test)
{
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);

	rig_unbind(rig, KA2504);
	EXPECT_VIDEO(rig, false);

	rig_set_signal(rig, 90000, 60);
	msleep(100);
	KUNIT_EXPECT_FALSE(test, sim_h_drive_is_on(&rig->board->tube));
}

static void refusing_to_stop_the_beam_is_not_a_bus_error(struct kunit *test)
{
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);

	rig_fail_transfers(rig, KA2504, SIM_FOREVER);
	rig_unbind(rig, CHASSIS);
	msleep(2000);
	KUNIT_EXPECT_TRUE(test, sim_h_drive_is_on(&rig->board->tube));
	EXPECT_FILE(rig, KB2512, "status/h_drive", "on");
	EXPECT_FILE(rig, KB2512, "bus_error", "0");
	/* Suspend must fail: it is allowed with a silent chip only if the monitor is off. */
	KUNIT_EXPECT_LT(test, rig_suspend(rig), 0);

	rig_fail_transfers(rig, KA2504, 0);
	msleep(220);
	KUNIT_EXPECT_FALSE(test, sim_h_drive_is_on(&rig->board->tube));
}

static void a_refused_signal_stops_h_drive_even_if_video_cannot_be_blanked(struct kunit *test)
{
	for (int hangs = 0; hangs < 2; hangs++) {
		struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);

		sim_set_fault(&rig->board->chips[KA2504],
			      &(struct sim_fault){ .count = SIM_FOREVER, .hangs = hangs });
		rig_set_signal(rig, 90000, 60);
		msleep(hangs * SIM_HANG_MS + 100);
		KUNIT_EXPECT_FALSE(test, sim_h_drive_is_on(&rig->board->tube));
		EXPECT_FILE(rig, KB2512, "status/h_drive", "off");

		rig_fail_transfers(rig, KA2504, 0);
		rig_set_signal(rig, 31469, 60);
		msleep(RIG_SETTLE_MS);
		EXPECT_CHIPS_MATCH_CONTROLS(rig);
		rig_free(rig);
	}
}

static void the_amplifier_property_must_name_an_amplifier(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_plain);
	struct software_node_ref_args other = { };
	struct property_entry props[2] = { };

	rig_add_fwnode(rig, ADD8502, rig_no_props);
	other.node = to_software_node(rig->node[ADD8502]);
	props[0] = PROPERTY_ENTRY_REF_ARRAY_LEN("samsung,amplifier", &other, 1);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, props));
	EXPECT_STATE(rig, "misconfigured");
	KUNIT_EXPECT_FALSE(test, sim_h_drive_is_on(&rig->board->tube));

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, rig_no_props));
	EXPECT_VIDEO(rig, false);
}

static void two_monitors_cannot_name_one_amplifier(struct kunit *test)
{
	struct rig *one = rig_new(test, &rig_plain), *two = rig_new(test, &rig_plain);
	struct software_node_ref_args amplifier = { };
	struct property_entry props[2] = { };

	rig_add_fwnode(one, KA2504, rig_no_props);
	amplifier.node = to_software_node(one->node[KA2504]);
	props[0] = PROPERTY_ENTRY_REF_ARRAY_LEN("samsung,amplifier", &amplifier, 1);
	two->parent_node = one->bus_node;
	KUNIT_EXPECT_TRUE(test, rig_add(one, KB2512, props));
	KUNIT_ASSERT_TRUE(test, rig_add(two, KB2512, props));
	EXPECT_STATE(two, "misconfigured");
	KUNIT_EXPECT_FALSE(test, sim_h_drive_is_on(&two->board->tube));
}

static void a_bound_chassis_survives_replacing_the_adapter(struct kunit *test)
{
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);

	rig_replace_adapter(rig);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, NULL));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, NULL));
	msleep(RIG_PICTURE_MS);
	EXPECT_STATE(rig, "running");
	EXPECT_FILE(rig, KB2512, "chassis", dev_name(rig->dev[CHASSIS]));
}

static void a_trip_survives_replacing_the_adapter(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_wired, rig_safe_b_plus);

	rig_trip_xray(rig);
	rig_replace_adapter(rig);
	KUNIT_ASSERT_FALSE(test, rig->board->tube.xray_latch);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, NULL));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, NULL));
	msleep(RIG_PICTURE_MS);
	EXPECT_STATE(rig, "tripped");
}

static struct kunit_case monitor_cases[] = {
	KUNIT_CASE(the_amplifier_waits_for_a_described_kb2512),
	KUNIT_CASE(with_a_chassis_unbinding_the_amplifier_blanks),
	KUNIT_CASE(refusing_to_stop_the_beam_is_not_a_bus_error),
	KUNIT_CASE(a_refused_signal_stops_h_drive_even_if_video_cannot_be_blanked),
	KUNIT_CASE(the_amplifier_property_must_name_an_amplifier),
	KUNIT_CASE(two_monitors_cannot_name_one_amplifier),
	KUNIT_CASE(a_bound_chassis_survives_replacing_the_adapter),
	KUNIT_CASE(a_trip_survives_replacing_the_adapter),
	{ }
};

static struct kunit_suite monitor_suite = {
	.name = "monitor",
	.test_cases = monitor_cases,
};

kunit_test_suite(monitor_suite);
