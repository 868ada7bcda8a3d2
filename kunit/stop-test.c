// SPDX-License-Identifier: GPL-2.0-only
/* Whatever stops the beam or moves the oscillator goes down, and up again, the one way. */

#include "rig.h"

#define DARKEN	"ka2504 01 80; "
#define RESTORE	"kb2512 00 45; kb2512 04 40; " KA2504_ALL

static const struct property_entry duty_5[] = {
	PROPERTY_ENTRY_U32("samsung,b-plus-safe", 0x20),
	PROPERTY_ENTRY_U32("samsung,h-duty", 5),
	{ }
};

static struct rig *service_monitor(struct kunit *test, const struct sim_config *config)
{
	struct rig *rig = rig_monitor(test, config, duty_5);

	RIG_PUT(rig, KB, "service_mode", "1");

	return rig;
}

static void stop_and_start(struct rig *rig, const char *control, const char *off, const char *on)
{
	RIG_SET(rig, KB, control, 0);
	EXPECT_STATE(rig, "stopped");
	msleep(15000);
	EXPECT_LOG(rig, off);
	EXPECT_STATE(rig, "stopped");

	RIG_SET(rig, KB, control, 1);
	msleep(400);
	EXPECT_LOG(rig, on);
	msleep(1000);
	EXPECT_LOG(rig, RESTORE);
	EXPECT_STATE(rig, "running");
}

static void either_switch_blanks_first_and_restarts_gently(struct kunit *test)
{
	for (int i = 0; i < 2 * 4; i++) {
		struct rig *rig = service_monitor(test, &rig_plain);

		rig->board->kb2512.v_lock_without_ramp = i % 2;
		if (i / 2 < 3)
			RIG_SET(rig, KB, "sync_loss_action", i / 2);
		else
			RIG_SET(rig, KB, "forced_frequency", 1);
		msleep(1000);
		sim_log_clear(rig->board);

		stop_and_start(rig, "h_drive", DARKEN "kb2512 00 00; kb2512 04 20", "kb2512 00 40");
		stop_and_start(rig, "v_ramp", DARKEN "kb2512 00 00; kb2512 04 20 40",
			       "kb2512 05 c0; kb2512 00 40");
		rig_free(rig);
	}
}

static void no_ramp_means_no_h_drive_also_without_an_amplifier(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_plain);

	rig_cut(rig, SIM_KA2504_VCC, true);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB, NULL));
	RIG_SET(rig, KB, "v_ramp", 0);
	KUNIT_EXPECT_FALSE(test, rig->board->tube.drive_bit);
	KUNIT_EXPECT_EQ(test, rig_get(rig, KB, "h_drive"), 1);

	/* The next driver finds the ramp off, and has to start that first. */
	rig_unbind(rig, KB);
	msleep(1000);
	KUNIT_ASSERT_TRUE(test, rig_bind(rig, KB));
	KUNIT_EXPECT_TRUE(test, sim_h_drive(&rig->board->tube));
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
		RIG_SET(rig, KB, "h_drive", 0);
		RIG_SET(rig, KB, "h_drive", 1);
		break;
	case STOP_BY_V_RAMP:
		RIG_SET(rig, KB, "v_ramp", 0);
		RIG_SET(rig, KB, "v_ramp", 1);
		break;
	case STOP_BY_TRIP:
		rig_trip(rig);
		RIG_PUT(rig, KB, "xray_reset", "1");
		break;
	case STOP_BY_SUSPEND:
		KUNIT_ASSERT_EQ(rig->test, rig_suspend(rig), 0);
		KUNIT_ASSERT_EQ(rig->test, rig_resume(rig), 0);
		break;
	case STOP_BY_REBINDING:
		RIG_SET(rig, KB, "h_drive", 0);
		rig_unbind(rig, KB);
		KUNIT_ASSERT_TRUE(rig->test, rig_bind(rig, KB));
		break;
	case STOP_BY_FAILED_WRITE:
	default:
		/* The byte arrives, but the write fails, so the control stays on. */
		sim_set_fault(&rig->board->chips[KB],
			      &(struct sim_fault){ .count = 1, .bytes = 99, .writes_only = true });
		KUNIT_EXPECT_EQ(rig->test, rig_try(rig, KB, "h_drive", 0), -EIO);
	}
}

static void h_drive_stays_off_for_half_a_second_whatever_stopped_it(struct kunit *test)
{
	for (int way = 0; way < NUM_STOP_METHODS; way++) {
		struct rig *rig = rig_monitor(test, &rig_plain, rig_safe);

		stop_briefly(rig, way);
		usleep_range(490000, 491000);
		KUNIT_EXPECT_FALSE_MSG(test, sim_h_drive(&rig->board->tube), "way %d", way);
		usleep_range(30000, 31000);
		KUNIT_EXPECT_TRUE_MSG(test, sim_h_drive(&rig->board->tube), "way %d", way);
		msleep(RIG_PICTURE_MS);
		EXPECT_AGREEMENT(rig);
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

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB, props));
	msleep(RIG_QUIET_MS);
	EXPECT_LOG(rig, "kb2512 vdd=1; " KB2512_ALL_WITH("43", "40")
		   "; kb2512 vcc=1; kb2512 00 47");
}

static void unbinding_while_stopped_stays_dark(struct kunit *test)
{
	static const char * const switches[] = { "h_drive", "v_ramp" };

	for (int i = 0; i < ARRAY_SIZE(switches); i++) {
		struct rig *rig = rig_monitor(test, &rig_plain, rig_safe);

		RIG_SET(rig, KB, switches[i], 0);
		rig_unbind(rig, KB);
		msleep(RIG_QUIET_MS);
		EXPECT_VIDEO(rig, false);

		rig_unbind(rig, KA);
		KUNIT_ASSERT_TRUE(test, rig_bind(rig, KA));
		EXPECT_VIDEO(rig, false);
		EXPECT_FILE(rig, KA, "status/state", "held");

		KUNIT_ASSERT_TRUE(test, rig_bind(rig, KB));
		msleep(RIG_QUIET_MS);
		EXPECT_AGREEMENT(rig);
	}
}

static void amplifier_that_binds_to_a_parked_tube_stays_off(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_wired);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB, rig_safe));
	msleep(RIG_QUIET_MS);
	rig_unbind(rig, KB);
	sim_log_clear(rig->board);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA, rig_described));
	msleep(RIG_QUIET_MS);
	EXPECT_LOG(rig, "");

	KUNIT_ASSERT_TRUE(test, rig_bind(rig, KB));
	msleep(RIG_QUIET_MS);
	EXPECT_AGREEMENT(rig);
}

static void the_beam_moves_on_if_the_amplifier_cannot_be_blanked(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_plain, rig_safe);

	rig_fail(rig, KA, SIM_FOREVER);
	KUNIT_EXPECT_EQ(test, rig_try(rig, KB, "v_ramp", 0), -EBUSY);
	KUNIT_EXPECT_TRUE(test, rig->board->tube.ramp_bit);
	KUNIT_EXPECT_EQ(test, rig_get(rig, KB, "v_ramp"), 1);

	rig_fail(rig, KA, 0);
	msleep(RIG_QUIET_MS);
	EXPECT_AGREEMENT(rig);

	rig_unbind(rig, KA);
	KUNIT_EXPECT_EQ(test, rig_try(rig, KB, "h_drive", 0), -EBUSY);
	KUNIT_EXPECT_TRUE(test, rig->board->tube.drive_bit);
}

/* It powers up with video on, so one or two lost transfers do not show that it is off. */
static void an_amplifier_that_missed_its_first_bytes_may_be_lit(struct kunit *test)
{
	for (int i = 0; i < 2 * 4; i++) {
		struct rig *rig = rig_new(test, &rig_wired);

		KUNIT_ASSERT_TRUE(test, rig_add(rig, KB, rig_safe));
		msleep(1000);
		if (i % 2)
			RIG_SET(rig, KB, "v_ramp", 0);
		rig_fail(rig, KA, 1 + i / 2);
		KUNIT_ASSERT_TRUE(test, rig_add(rig, KA, rig_described));
		RIG_SET(rig, KB, "v_ramp", 1);
		rig_try(rig, KB, "v_ramp", 0);
		rig_free(rig);
	}
}

static void the_oscillator_moves_dark_and_at_the_safe_b_plus(struct kunit *test)
{
	static const struct {
		const char *control;
		int val;
		const char *log;
	} changes[] = {
		{ "forced_frequency", 1, DARKEN "kb2512 04 20; kb2512 00 40 40 c0" },
		{ "forced_frequency", 2, DARKEN "kb2512 04 20; kb2512 00 40 40 80" },
		{ "forced_frequency", 0, DARKEN "kb2512 04 20; kb2512 00 40 40 00" },
		{ "free_run_frequency", 9, DARKEN "kb2512 04 20; kb2512 00 40 40 09" },
	};
	struct rig *rig = service_monitor(test, &rig_wired);

	for (int i = 0; i < ARRAY_SIZE(changes); i++) {
		RIG_SET(rig, KB, changes[i].control, changes[i].val);
		msleep(400);
		EXPECT_LOG(rig, changes[i].log);
		msleep(1000);
		EXPECT_LOG(rig, RESTORE);
	}
}

static void ignore_keeps_the_picture_and_b_plus_waits_for_lock(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_wired, rig_safe);

	sim_set_sync(rig->board, &rig_no_sync);
	msleep(1000);
	sim_log_clear(rig->board);

	RIG_SET(rig, KB, "sync_loss_action", 0);
	msleep(RIG_QUIET_MS);
	EXPECT_LOG(rig, KA2504_ALL);

	sim_set_sync(rig->board, &(struct sim_sync){ .h_hz = 31469 });
	msleep(RIG_QUIET_MS);
	EXPECT_LOG(rig, "kb2512 04 40");
}

static void one_failed_byte_does_not_spoil_a_suspend(struct kunit *test)
{
	for (int id = KA; id <= KB; id++) {
		struct rig *rig = rig_monitor(test, &rig_plain, rig_safe);

		RIG_SET(rig, KB, "corner", 9);
		rig_fail(rig, id, 1);
		KUNIT_ASSERT_EQ(test, rig_suspend(rig), 0);
		KUNIT_EXPECT_FALSE(test, sim_h_drive(&rig->board->tube));
		EXPECT_VIDEO(rig, false);

		KUNIT_ASSERT_EQ(test, rig_resume(rig), 0);
		msleep(RIG_QUIET_MS);
		EXPECT_AGREEMENT(rig);
	}
}

static void a_tube_that_cannot_be_stopped_refuses_the_suspend(struct kunit *test)
{
	for (int id = KA; id <= KB; id++) {
		struct rig *rig = rig_monitor(test, &rig_plain, rig_safe);

		rig_fail(rig, id, SIM_FOREVER);
		KUNIT_EXPECT_LT(test, rig_suspend(rig), 0);

		rig_fail(rig, id, 0);
		msleep(RIG_QUIET_MS);
		EXPECT_STATE(rig, "running");
		EXPECT_AGREEMENT(rig);
	}
}

static void resume_on_one_12_volt_rail_keeps_a_trip(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_shared, rig_safe);

	rig_trip(rig);
	msleep(200);
	KUNIT_ASSERT_EQ(test, rig_suspend(rig), 0);
	KUNIT_EXPECT_FALSE(test, rig->board->tube.latch);
	KUNIT_ASSERT_EQ(test, rig_resume(rig), 0);
	msleep(RIG_QUIET_MS);
	KUNIT_EXPECT_FALSE(test, sim_h_drive(&rig->board->tube));
	EXPECT_STATE(rig, "tripped");

	RIG_PUT(rig, KB, "xray_reset", "1");
	msleep(RIG_QUIET_MS);
	EXPECT_AGREEMENT(rig);
}

static void resume_stops_no_beam_before_the_amplifier_is_back(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_plain, rig_safe);

	RIG_SET(rig, KB, "v_ramp", 0);
	KUNIT_ASSERT_EQ(test, rig_suspend(rig), 0);
	for (int id = SIM_KA2504_VCC; id <= SIM_KB2512_VDD; id++) {
		rig_cut(rig, id, true);
		rig_cut(rig, id, false);
	}
	msleep(1000);
	EXPECT_VIDEO(rig, true);

	KUNIT_ASSERT_EQ(test, rig_resume(rig), 0);
	msleep(20);
	EXPECT_VIDEO(rig, false);
	KUNIT_EXPECT_FALSE(test, rig->board->tube.ramp_bit);
	EXPECT_FILE(rig, KB, "bus_error", "0");
}

static struct kunit_case stop_cases[] = {
	KUNIT_CASE_SLOW(either_switch_blanks_first_and_restarts_gently),
	KUNIT_CASE(no_ramp_means_no_h_drive_also_without_an_amplifier),
	KUNIT_CASE(h_drive_stays_off_for_half_a_second_whatever_stopped_it),
	KUNIT_CASE(h_drive_starts_at_the_boards_lowest_duty),
	KUNIT_CASE(unbinding_while_stopped_stays_dark),
	KUNIT_CASE(amplifier_that_binds_to_a_parked_tube_stays_off),
	KUNIT_CASE(the_beam_moves_on_if_the_amplifier_cannot_be_blanked),
	KUNIT_CASE(an_amplifier_that_missed_its_first_bytes_may_be_lit),
	KUNIT_CASE(the_oscillator_moves_dark_and_at_the_safe_b_plus),
	KUNIT_CASE(ignore_keeps_the_picture_and_b_plus_waits_for_lock),
	KUNIT_CASE(one_failed_byte_does_not_spoil_a_suspend),
	KUNIT_CASE(a_tube_that_cannot_be_stopped_refuses_the_suspend),
	KUNIT_CASE(resume_on_one_12_volt_rail_keeps_a_trip),
	KUNIT_CASE(resume_stops_no_beam_before_the_amplifier_is_back),
	{ }
};

static struct kunit_suite stop_suite = {
	.name = "stop",
	.test_cases = stop_cases,
};

kunit_test_suite(stop_suite);
