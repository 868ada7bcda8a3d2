// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tests that everything that stops the beam or changes the oscillator's frequency uses the same
 * safe sequence, both to stop and to restart.
 */

#include "rig.h"

/* The logs of blanking video, and of restoring the duty, B+ and video in that order */
#define BLANK	"ka2504 01 80; "
#define RESTORE	"kb2512 00 45; kb2512 04 40; " KA2504_ALL

static const struct property_entry duty_5[] = {
	PROPERTY_ENTRY_U32("samsung,b-plus-safe", 0x20),
	PROPERTY_ENTRY_U32("samsung,h-duty", 5),
	{ }
};

static struct rig *new_service_monitor(struct kunit *test, const struct sim_config *config)
{
	struct rig *rig = rig_new_monitor(test, config, duty_5);

	RIG_WRITE(rig, KB2512, "service_mode", "1");

	return rig;
}

static void stop_and_start(struct rig *rig, const char *control, const char *off, const char *on)
{
	RIG_SET(rig, KB2512, control, 0);
	EXPECT_STATE(rig, "stopped");
	msleep(15000);
	EXPECT_LOG(rig, off);
	EXPECT_STATE(rig, "stopped");

	RIG_SET(rig, KB2512, control, 1);
	msleep(400);
	EXPECT_LOG(rig, on);
	msleep(1000);
	EXPECT_LOG(rig, RESTORE);
	EXPECT_STATE(rig, "running");
}

/* Tries each sync_loss_action, and a forced frequency. */
static void stop_and_start_in_every_mode(struct kunit *test, bool v_lock_without_ramp)
{
	for (int i = 0; i < 4; i++) {
		struct rig *rig = new_service_monitor(test, &rig_plain);

		rig->board->kb2512.v_lock_without_ramp = v_lock_without_ramp;
		if (i < 3)
			RIG_SET(rig, KB2512, "sync_loss_action", i);
		else
			RIG_SET(rig, KB2512, "forced_frequency", 1);
		msleep(1000);
		sim_log_clear(rig->board);

		stop_and_start(rig, "h_drive", BLANK "kb2512 00 00; kb2512 04 20",
			       "kb2512 04 20; kb2512 00 40");
		stop_and_start(rig, "v_ramp", BLANK "kb2512 00 00; kb2512 04 20 40",
			       "kb2512 04 20; kb2512 05 c0; kb2512 00 40");
		rig_free(rig);
	}
}

static void h_drive_and_v_ramp_blank_first_and_restart_softly(struct kunit *test)
{
	stop_and_start_in_every_mode(test, false);
}

static void the_same_holds_if_v_lock_needs_no_ramp(struct kunit *test)
{
	stop_and_start_in_every_mode(test, true);
}

static void no_ramp_means_no_h_drive_also_without_an_amplifier(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_plain);

	rig_cut_supply(rig, SIM_KA2504_VCC, true);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, NULL));
	RIG_SET(rig, KB2512, "v_ramp", 0);
	KUNIT_EXPECT_FALSE(test, rig->board->tube.drive_bit);
	KUNIT_EXPECT_EQ(test, rig_get_control(rig, KB2512, "h_drive"), 1);

	/* When the driver binds again it finds the ramp off, and must start the ramp first. */
	rig_unbind(rig, KB2512);
	msleep(1000);
	KUNIT_ASSERT_TRUE(test, rig_bind(rig, KB2512));
	KUNIT_EXPECT_TRUE(test, sim_h_drive_is_on(&rig->board->tube));
}

enum stop_method {
	STOP_BY_H_DRIVE,
	STOP_BY_V_RAMP,
	STOP_BY_TRIP,
	STOP_BY_SUSPEND,
	STOP_BY_REBINDING,
	STOP_BY_FAILED_WRITE,
	NUM_STOP_METHODS
};

/* Stops H drive by method @way, and at once removes the reason for the stop. */
static void stop_briefly(struct rig *rig, enum stop_method way)
{
	switch (way) {
	case STOP_BY_H_DRIVE:
		RIG_SET(rig, KB2512, "h_drive", 0);
		RIG_SET(rig, KB2512, "h_drive", 1);
		break;
	case STOP_BY_V_RAMP:
		RIG_SET(rig, KB2512, "v_ramp", 0);
		RIG_SET(rig, KB2512, "v_ramp", 1);
		break;
	case STOP_BY_TRIP:
		rig_trip_xray(rig);
		RIG_WRITE(rig, KB2512, "xray_reset", "1");
		break;
	case STOP_BY_SUSPEND:
		KUNIT_ASSERT_EQ(rig->test, rig_suspend(rig), 0);
		KUNIT_ASSERT_EQ(rig->test, rig_resume(rig), 0);
		break;
	case STOP_BY_REBINDING:
		RIG_SET(rig, KB2512, "h_drive", 0);
		rig_unbind(rig, KB2512);
		KUNIT_ASSERT_TRUE(rig->test, rig_bind(rig, KB2512));
		break;
	case STOP_BY_FAILED_WRITE:
	default:
		/* The byte arrives, but the write fails, so the control stays on. */
		sim_set_fault(&rig->board->chips[KB2512],
			      &(struct sim_fault){ .count = 1, .bytes = 99, .writes_only = true });
		KUNIT_EXPECT_EQ(rig->test, rig_set_control(rig, KB2512, "h_drive", 0), -EIO);
	}
}

static void h_drive_stays_off_for_half_a_second_whatever_stopped_it(struct kunit *test)
{
	for (int way = 0; way < NUM_STOP_METHODS; way++) {
		struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

		stop_briefly(rig, way);
		usleep_range(490000, 491000);
		KUNIT_EXPECT_FALSE_MSG(test, sim_h_drive_is_on(&rig->board->tube), "way %d", way);
		usleep_range(30000, 31000);
		KUNIT_EXPECT_TRUE_MSG(test, sim_h_drive_is_on(&rig->board->tube), "way %d", way);
		msleep(RIG_PICTURE_MS);
		EXPECT_CHIPS_MATCH_CONTROLS(rig);
		rig_free(rig);
	}
}

static void h_drive_starts_at_the_boards_lowest_duty(struct kunit *test)
{
	static const u32 range[] = { 3, 9 };
	static const struct property_entry props[] = {
		PROPERTY_ENTRY_U32("samsung,h-duty", 7),
		PROPERTY_ENTRY_U32_ARRAY("samsung,h-duty-range", range),
		{ }
	};
	struct rig *rig = rig_new(test, &rig_wired);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, props));
	msleep(RIG_SETTLE_MS);
	EXPECT_LOG(rig, "kb2512 vdd=1; " KB2512_ALL_WITH("43", "40")
		   "; kb2512 vcc=1; kb2512 00 47");
}

static void unbinding_while_stopped_keeps_video_blanked(struct kunit *test)
{
	static const char * const switches[] = { "h_drive", "v_ramp" };

	for (int i = 0; i < ARRAY_SIZE(switches); i++) {
		struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

		RIG_SET(rig, KB2512, switches[i], 0);
		rig_unbind(rig, KB2512);
		msleep(RIG_SETTLE_MS);
		EXPECT_VIDEO(rig, false);

		rig_unbind(rig, KA2504);
		KUNIT_ASSERT_TRUE(test, rig_bind(rig, KA2504));
		EXPECT_VIDEO(rig, false);
		EXPECT_FILE(rig, KA2504, "status/state", "held");

		KUNIT_ASSERT_TRUE(test, rig_bind(rig, KB2512));
		msleep(RIG_SETTLE_MS);
		EXPECT_CHIPS_MATCH_CONTROLS(rig);
	}
}

/* The resume fails to start H drive, and the unbind comes before the next try. */
static void unbinding_does_not_start_h_drive(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

	KUNIT_ASSERT_EQ(test, rig_suspend(rig), 0);
	msleep(1000);
	rig_fail_transfers(rig, KB2512, 2);
	KUNIT_ASSERT_EQ(test, rig_resume(rig), 0);
	KUNIT_ASSERT_FALSE(test, sim_h_drive_is_on(&rig->board->tube));

	rig_unbind(rig, KB2512);
	msleep(RIG_SETTLE_MS);
	KUNIT_EXPECT_FALSE(test, sim_h_drive_is_on(&rig->board->tube));
	EXPECT_VIDEO(rig, false);

	KUNIT_ASSERT_TRUE(test, rig_bind(rig, KB2512));
	msleep(RIG_PICTURE_MS);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);
}

static void amplifier_that_binds_to_a_stopped_tube_stays_off(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_wired);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, rig_safe_b_plus));
	msleep(RIG_SETTLE_MS);
	rig_unbind(rig, KB2512);
	sim_log_clear(rig->board);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, rig_no_props));
	msleep(RIG_SETTLE_MS);
	EXPECT_LOG(rig, "");

	KUNIT_ASSERT_TRUE(test, rig_bind(rig, KB2512));
	msleep(RIG_SETTLE_MS);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);
}

static void deflection_stays_on_if_video_cannot_be_blanked(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

	rig_fail_transfers(rig, KA2504, SIM_FOREVER);
	KUNIT_EXPECT_EQ(test, rig_set_control(rig, KB2512, "v_ramp", 0), -EBUSY);
	KUNIT_EXPECT_TRUE(test, rig->board->tube.ramp_bit);
	KUNIT_EXPECT_EQ(test, rig_get_control(rig, KB2512, "v_ramp"), 1);

	rig_fail_transfers(rig, KA2504, 0);
	msleep(RIG_SETTLE_MS);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);

	rig_unbind(rig, KA2504);
	KUNIT_EXPECT_EQ(test, rig_set_control(rig, KB2512, "h_drive", 0), -EBUSY);
	KUNIT_EXPECT_TRUE(test, rig->board->tube.drive_bit);
}

/*
 * The amplifier powers up with video on, and one or two failed transfers do not prove that it
 * has no power. The safety checker fails this test if the beam stops meanwhile.
 */
static void video_may_be_on_after_failed_first_transfers(struct kunit *test)
{
	for (int i = 0; i < 2 * 4; i++) {
		struct rig *rig = rig_new(test, &rig_wired);

		KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, rig_safe_b_plus));
		msleep(1000);
		if (i % 2)
			RIG_SET(rig, KB2512, "v_ramp", 0);
		/* One to four transfers fail, each with the ramp on and with it off. */
		rig_fail_transfers(rig, KA2504, 1 + i / 2);
		KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, rig_no_props));
		RIG_SET(rig, KB2512, "v_ramp", 1);
		rig_set_control(rig, KB2512, "v_ramp", 0);
		rig_free(rig);
	}
}

static void the_frequency_changes_blanked_at_the_safe_b_plus(struct kunit *test)
{
	static const struct {
		const char *control;
		int val;
		const char *log;
	} changes[] = {
		{ "forced_frequency", 1, BLANK "kb2512 04 20; kb2512 00 40 40 c0" },
		{ "forced_frequency", 2, BLANK "kb2512 04 20; kb2512 00 40 40 80" },
		{ "forced_frequency", 0, BLANK "kb2512 04 20; kb2512 00 40 40 00" },
		{ "free_run_frequency", 9, BLANK "kb2512 04 20; kb2512 00 40 40 09" },
	};
	struct rig *rig = new_service_monitor(test, &rig_wired);

	for (int i = 0; i < ARRAY_SIZE(changes); i++) {
		RIG_SET(rig, KB2512, changes[i].control, changes[i].val);
		msleep(400);
		EXPECT_LOG(rig, changes[i].log);
		msleep(1000);
		EXPECT_LOG(rig, RESTORE);
	}
}

static void ignore_keeps_the_picture_and_b_plus_waits_for_lock(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_wired, rig_safe_b_plus);

	sim_set_sync(rig->board, &rig_no_sync);
	msleep(1000);
	sim_log_clear(rig->board);

	RIG_SET(rig, KB2512, "sync_loss_action", 0);
	msleep(RIG_SETTLE_MS);
	EXPECT_LOG(rig, KA2504_ALL);

	sim_set_sync(rig->board, &(struct sim_sync){ .h_hz = 31469 });
	msleep(RIG_SETTLE_MS);
	EXPECT_LOG(rig, "kb2512 04 40");
}

static void suspend_survives_one_failed_transfer(struct kunit *test)
{
	for (int id = KA2504; id <= KB2512; id++) {
		struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

		RIG_SET(rig, KB2512, "corner", 9);
		rig_fail_transfers(rig, id, 1);
		KUNIT_ASSERT_EQ(test, rig_suspend(rig), 0);
		KUNIT_EXPECT_FALSE(test, sim_h_drive_is_on(&rig->board->tube));
		EXPECT_VIDEO(rig, false);

		KUNIT_ASSERT_EQ(test, rig_resume(rig), 0);
		msleep(RIG_SETTLE_MS);
		EXPECT_CHIPS_MATCH_CONTROLS(rig);
	}
}

static void a_tube_that_cannot_be_stopped_refuses_the_suspend(struct kunit *test)
{
	for (int id = KA2504; id <= KB2512; id++) {
		struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

		rig_fail_transfers(rig, id, SIM_FOREVER);
		KUNIT_EXPECT_LT(test, rig_suspend(rig), 0);

		rig_fail_transfers(rig, id, 0);
		msleep(RIG_SETTLE_MS);
		EXPECT_STATE(rig, "running");
		EXPECT_CHIPS_MATCH_CONTROLS(rig);
	}
}

/* The suspend is tried for a second, and the settling time runs out during that second. */
static void a_refused_suspend_while_settling_does_not_fill_the_bus(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);
	struct sim_counters *counters = &rig->board->chips[KB2512].counters;
	u64 before;

	WRITE_ONCE(rig->board->wire_time, true);
	rig_unbind(rig, KA2504);
	sim_set_sync(rig->board, &rig_no_sync);
	msleep(200);
	sim_set_sync(rig->board, &rig_vga);
	msleep(300);
	EXPECT_STATE(rig, "settling");

	before = counters->transfers;
	KUNIT_EXPECT_EQ(test, rig_suspend(rig), -EBUSY);
	/* There is a try every 20 ms and a poll every 100 ms, with a few transfers each. */
	KUNIT_EXPECT_LT(test, counters->transfers - before, 400);

	msleep(RIG_PICTURE_MS);
	EXPECT_STATE(rig, "running");
}

static void resume_on_one_12_volt_rail_keeps_a_trip(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_shared_12v, rig_safe_b_plus);

	rig_trip_xray(rig);
	msleep(200);
	KUNIT_ASSERT_EQ(test, rig_suspend(rig), 0);
	KUNIT_EXPECT_FALSE(test, rig->board->tube.xray_latch);
	KUNIT_ASSERT_EQ(test, rig_resume(rig), 0);
	msleep(RIG_SETTLE_MS);
	KUNIT_EXPECT_FALSE(test, sim_h_drive_is_on(&rig->board->tube));
	EXPECT_STATE(rig, "tripped");

	RIG_WRITE(rig, KB2512, "xray_reset", "1");
	msleep(RIG_SETTLE_MS);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);
}

static void resume_blanks_before_it_stops_the_beam(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

	RIG_SET(rig, KB2512, "v_ramp", 0);
	KUNIT_ASSERT_EQ(test, rig_suspend(rig), 0);
	for (int id = SIM_KA2504_VCC; id <= SIM_KB2512_VDD; id++) {
		rig_cut_supply(rig, id, true);
		rig_cut_supply(rig, id, false);
	}
	msleep(1000);
	EXPECT_VIDEO(rig, true);

	KUNIT_ASSERT_EQ(test, rig_resume(rig), 0);
	msleep(20);
	EXPECT_VIDEO(rig, false);
	KUNIT_EXPECT_FALSE(test, rig->board->tube.ramp_bit);
	EXPECT_FILE(rig, KB2512, "bus_error", "0");
}

static struct kunit_case stop_cases[] = {
	KUNIT_CASE_SLOW(h_drive_and_v_ramp_blank_first_and_restart_softly),
	KUNIT_CASE_SLOW(the_same_holds_if_v_lock_needs_no_ramp),
	KUNIT_CASE(no_ramp_means_no_h_drive_also_without_an_amplifier),
	KUNIT_CASE(h_drive_stays_off_for_half_a_second_whatever_stopped_it),
	KUNIT_CASE(h_drive_starts_at_the_boards_lowest_duty),
	KUNIT_CASE(unbinding_while_stopped_keeps_video_blanked),
	KUNIT_CASE(unbinding_does_not_start_h_drive),
	KUNIT_CASE(amplifier_that_binds_to_a_stopped_tube_stays_off),
	KUNIT_CASE(deflection_stays_on_if_video_cannot_be_blanked),
	KUNIT_CASE(video_may_be_on_after_failed_first_transfers),
	KUNIT_CASE(the_frequency_changes_blanked_at_the_safe_b_plus),
	KUNIT_CASE(ignore_keeps_the_picture_and_b_plus_waits_for_lock),
	KUNIT_CASE(suspend_survives_one_failed_transfer),
	KUNIT_CASE(a_tube_that_cannot_be_stopped_refuses_the_suspend),
	KUNIT_CASE(a_refused_suspend_while_settling_does_not_fill_the_bus),
	KUNIT_CASE(resume_on_one_12_volt_rail_keeps_a_trip),
	KUNIT_CASE(resume_blanks_before_it_stops_the_beam),
	{ }
};

static struct kunit_suite stop_suite = {
	.name = "stop",
	.test_cases = stop_cases,
};

kunit_test_suite(stop_suite);
