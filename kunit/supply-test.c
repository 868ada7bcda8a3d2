// SPDX-License-Identifier: GPL-2.0-only
/* Tests monitors that are switched on late, supplies that dip, and buses that fail. */

#include "raster.h"
#include "rig.h"

static struct rig *new_unpowered_monitor(struct kunit *test, const struct sim_config *config)
{
	struct rig *rig = rig_new(test, config);

	for (int id = SIM_KA2504_VCC; id <= SIM_KB2512_VCC; id++)
		rig_cut_supply(rig, id, true);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, rig_safe_b_plus));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, rig_no_props));

	return rig;
}

static void waiting_for_absent_chips_costs_little_traffic(struct kunit *test)
{
	struct rig *rig = new_unpowered_monitor(test, &rig_plain);

	for (int id = KA2504; id <= KB2512; id++)
		rig->board->chips[id].counters.bytes = 0;
	msleep(10000);

	/* Each driver sends only an unacknowledged address, ten times a second. */
	for (int id = KA2504; id <= KB2512; id++) {
		EXPECT_FILE(rig, id, "status/state", "absent");
		EXPECT_FILE(rig, id, "bus_error", "-" __stringify(ENXIO));
		KUNIT_EXPECT_LE(test, rig->board->chips[id].counters.bytes, 105);
	}
}

/*
 * Returns true unless video was unblanked, and both chips had their settings by then: corner at
 * 9 (KB2512 register 0b is 89) and red_gain at 9.
 */
static bool unblanked_too_soon(struct rig *rig)
{
	struct sim_event event;
	bool corner = false;

	for (unsigned long i = 0; sim_log_get(rig->board, i, &event); i++) {
		if (event.kind != SIM_WRITE)
			continue;
		if (event.chip == KB2512 && event.len == 17)
			corner = event.bytes[1 + 0x0b] == 0x89;
		if (event.chip == KA2504 && event.bytes[event.len - 2] == 0x01 &&
		    !event.bytes[event.len - 1])
			return !corner || event.len != 18 || event.bytes[3] != 9;
	}

	return true;
}

static void writes_are_kept_whatever_the_order_of_switching_on(struct kunit *test)
{
	static const struct sim_config *const boards[] = {
		&rig_plain, &rig_wired, &rig_shared_12v,
	};
	static const u8 orders[][3] = {
		{ 0, 1, 2 }, { 0, 2, 1 }, { 1, 0, 2 }, { 1, 2, 0 }, { 2, 0, 1 }, { 2, 1, 0 },
	};

	for (int i = 0; i < ARRAY_SIZE(boards) * ARRAY_SIZE(orders); i++) {
		struct rig *rig = new_unpowered_monitor(test, boards[i / ARRAY_SIZE(orders)]);

		RIG_SET(rig, KA2504, "red_gain", 9);
		RIG_SET(rig, KB2512, "corner", 9);
		for (int step = 0; step < 3; step++) {
			msleep(330);
			rig_cut_supply(rig, SIM_KA2504_VCC + orders[i % ARRAY_SIZE(orders)][step],
				       false);
		}
		msleep(1000);

		KUNIT_EXPECT_FALSE_MSG(test, unblanked_too_soon(rig), "case %d", i);
		EXPECT_CHIPS_MATCH_CONTROLS(rig);
		for (int id = KA2504; id <= KB2512; id++) {
			EXPECT_FILE(rig, id, "status/state", "running");
			EXPECT_FILE(rig, id, "bus_error", "0");
		}
		rig_free(rig);
	}
}

static void a_monitor_that_is_off_does_not_keep_linux_awake(struct kunit *test)
{
	struct rig *rig = new_unpowered_monitor(test, &rig_plain);

	KUNIT_ASSERT_EQ(test, rig_suspend(rig), 0);
	KUNIT_ASSERT_EQ(test, rig_resume(rig), 0);
	for (int id = SIM_KA2504_VCC; id <= SIM_KB2512_VCC; id++)
		rig_cut_supply(rig, id, false);
	msleep(RIG_SETTLE_MS);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);

	for (int id = SIM_KA2504_VCC; id <= SIM_KB2512_VCC; id++)
		rig_cut_supply(rig, id, true);
	msleep(RIG_SETTLE_MS);
	KUNIT_EXPECT_EQ(test, rig_suspend(rig), 0);
}

static void held_amplifier_is_blanked_again_after_a_dip(struct kunit *test)
{
	for (int supervised = 0; supervised < 2; supervised++) {
		struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

		RIG_SET(rig, KA2504, "red_gain", 9);
		RIG_SET(rig, KB2512, "v_ramp", 0);
		if (!supervised)
			rig_unbind(rig, KB2512);
		msleep(1000);

		rig_cut_supply(rig, SIM_KA2504_VCC, true);
		rig_cut_supply(rig, SIM_KA2504_VCC, false);
		EXPECT_VIDEO(rig, true);
		msleep(101);
		EXPECT_VIDEO(rig, false);
		KUNIT_EXPECT_EQ(test, rig->board->ka2504.regs[0x02], 9);
	}
}

static void every_unblanking_rewrites_all_nine_registers(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

	RIG_SET(rig, KA2504, "red_gain", 9);
	RIG_SET(rig, KA2504, "blank", 1);
	rig_cut_supply(rig, SIM_KA2504_VCC, true);
	rig_cut_supply(rig, SIM_KA2504_VCC, false);
	RIG_SET(rig, KA2504, "blank", 0);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);
}

static void a_failed_probe_leaves_the_tube_as_it_was(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, NULL);

	rig_unbind(rig, KB2512);
	rig_fail_transfers(rig, KB2512, SIM_FOREVER);
	KUNIT_EXPECT_FALSE(test, rig_bind(rig, KB2512));
	msleep(RIG_SETTLE_MS);
	EXPECT_VIDEO(rig, true);
}

static void a_bus_stuck_low_is_not_taken_for_lock(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

	WRITE_ONCE(rig->board->stuck_low, true);
	msleep(RIG_SETTLE_MS);
	EXPECT_STATE(rig, "unlocked");
	EXPECT_FILE(rig, KB2512, "status/h_lock", "0");
	EXPECT_FILE(rig, KB2512, rig_kb2512_hwmon_path(rig, "in1_alarm"), "1");

	/* These writes seem to be acknowledged, but do not reach the chips. */
	RIG_SET(rig, KA2504, "red_gain", 9);
	RIG_SET(rig, KB2512, "corner", 9);
	WRITE_ONCE(rig->board->stuck_low, false);
	msleep(RIG_SETTLE_MS);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);
}

static void blanking_on_a_stuck_bus_does_not_count(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

	WRITE_ONCE(rig->board->stuck_low, true);
	msleep(150);
	WRITE_ONCE(rig->board->stuck_low, false);
	KUNIT_EXPECT_EQ(test, rig_set_control(rig, KB2512, "v_ramp", 0), -EBUSY);
	KUNIT_EXPECT_TRUE(test, rig->board->tube.ramp_bit);

	msleep(150);
	RIG_SET(rig, KB2512, "v_ramp", 0);
}

static void dips_are_repaired_where_the_picture_needs_no_lock(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_shared_12v, rig_safe_b_plus);

	RIG_SET(rig, KA2504, "red_gain", 9);
	RIG_SET(rig, KB2512, "sync_loss_action", 0);
	rig_cut_supply(rig, SIM_KB2512_VCC, true);
	fsleep(1000);
	rig_cut_supply(rig, SIM_KB2512_VCC, false);
	msleep(RIG_SETTLE_MS);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);

	RIG_WRITE(rig, KB2512, "service_mode", "1");
	RIG_SET(rig, KB2512, "forced_frequency", 1);
	sim_set_sync(rig->board, &rig_no_sync);
	msleep(RIG_SETTLE_MS);
	rig_cut_supply(rig, SIM_KB2512_VDD, true);
	rig_cut_supply(rig, SIM_KB2512_VDD, false);
	msleep(101);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);
}

/*
 * The bus comes back after each number of failures, also just before the 12 V would go. The safety
 * checker finds it if a trip is then forgotten.
 */
static void a_trip_is_not_lost_if_the_bus_comes_back(struct kunit *test)
{
	for (int failures = 1; failures <= 8; failures++) {
		struct rig *rig = rig_new_monitor(test, &rig_wired, rig_safe_b_plus);

		rig_fail_transfers(rig, KB2512, failures);
		sim_set_xray_input(rig->board, true);
		sim_set_xray_input(rig->board, false);
		msleep(2 * RIG_SETTLE_MS);
		KUNIT_EXPECT_EQ_MSG(test, sim_get_harm_count(rig->board), 0, "%d failures",
				    failures);
		rig_free(rig);
	}
}

static void a_kb2512_that_cannot_be_written_loses_its_12_v(struct kunit *test)
{
	static const struct sim_fault faults[] = {
		{ .count = SIM_FOREVER }, { .count = SIM_FOREVER, .writes_only = true },
	};

	/* Each fault with a trip and without, on separate rails and on one */
	for (int i = 0; i < 2 * 2 * ARRAY_SIZE(faults); i++) {
		struct rig *rig = rig_new_monitor(test, i & 1 ? &rig_shared_12v : &rig_wired,
						  rig_safe_b_plus);
		bool trip = i & 2;

		if (trip)
			rig_trip_xray(rig);
		msleep(200);
		sim_set_fault(&rig->board->chips[KB2512], &faults[i / 4]);
		msleep(200);
		KUNIT_EXPECT_FALSE_MSG(test, sim_supply_is_on(rig->board, SIM_KB2512_VCC),
				       "case %d", i);
		EXPECT_VIDEO(rig, false);
		EXPECT_FILE(rig, KB2512, "status/h_drive", "off");

		rig_fail_transfers(rig, KB2512, 0);
		msleep(RIG_SETTLE_MS);
		EXPECT_STATE(rig, trip ? "tripped" : "running");
		rig_free(rig);
	}
}

static void amplifier_on_a_hung_bus_delays_no_status_read(struct kunit *test)
{
	struct rig *far = rig_new(test, &rig_plain), *rig = rig_new(test, &rig_plain);
	struct property_entry props[2] = { };
	struct software_node_ref_args amplifier = { };

	rig_add_fwnode(far, KA2504, rig_no_props);
	amplifier.node = to_software_node(far->node[KA2504]);
	props[0] = PROPERTY_ENTRY_REF_ARRAY_LEN("samsung,amplifier", &amplifier, 1);
	rig->parent_node = far->bus_node;
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, props));
	KUNIT_ASSERT_TRUE(test, rig_add(far, KA2504, NULL));
	msleep(RIG_SETTLE_MS);
	EXPECT_FILE(rig, KB2512, "amplifier", dev_name(far->dev[KA2504]));

	sim_set_fault(&far->board->chips[KA2504],
		      &(struct sim_fault){ .count = SIM_FOREVER, .hangs = true });
	sim_set_sync(rig->board, &rig_no_sync);
	msleep(300);
	KUNIT_ASSERT_TRUE(test, far->board->safety.bus_hung);

	rig_trip_xray(rig);
	usleep_range(130000, 131000);
	KUNIT_EXPECT_FALSE(test, rig->board->tube.drive_bit);

	/* The transfer is still in progress. Unbinding must wait for it before freeing anything. */
	rig_unbind(far, KA2504);
	KUNIT_EXPECT_FALSE(test, far->board->safety.bus_hung);
}

/* VIDIOC_LOG_STATUS holds the control handler's lock for as long as the console takes. */
static void supervision_needs_no_control_lock(struct kunit *test)
{
	for (int id = KA2504; id <= KB2512; id++) {
		struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);
		struct raster_chip *chip = dev_get_drvdata(rig->dev[id]);

		mutex_lock(chip->hdl.lock);
		rig_trip_xray(rig);
		msleep(101);
		mutex_unlock(chip->hdl.lock);
		EXPECT_LOG(rig, "ka2504 01 80; kb2512 00 00; kb2512 04 20");
	}
}

static struct kunit_case supply_cases[] = {
	KUNIT_CASE(waiting_for_absent_chips_costs_little_traffic),
	KUNIT_CASE_SLOW(writes_are_kept_whatever_the_order_of_switching_on),
	KUNIT_CASE(a_monitor_that_is_off_does_not_keep_linux_awake),
	KUNIT_CASE(held_amplifier_is_blanked_again_after_a_dip),
	KUNIT_CASE(every_unblanking_rewrites_all_nine_registers),
	KUNIT_CASE(a_failed_probe_leaves_the_tube_as_it_was),
	KUNIT_CASE(a_bus_stuck_low_is_not_taken_for_lock),
	KUNIT_CASE(blanking_on_a_stuck_bus_does_not_count),
	KUNIT_CASE(dips_are_repaired_where_the_picture_needs_no_lock),
	KUNIT_CASE(a_trip_is_not_lost_if_the_bus_comes_back),
	KUNIT_CASE(a_kb2512_that_cannot_be_written_loses_its_12_v),
	KUNIT_CASE(amplifier_on_a_hung_bus_delays_no_status_read),
	KUNIT_CASE(supervision_needs_no_control_lock),
	{ }
};

static struct kunit_suite supply_suite = {
	.name = "supply",
	.test_cases = supply_cases,
};

kunit_test_suite(supply_suite);
