// SPDX-License-Identifier: GPL-2.0-only
/* Tests a chassis whose parts are missing or fail, and the binding and unbinding of its driver. */

#include <linux/iopoll.h>
#include <linux/workqueue.h>

#include "rig.h"

#define ALL_PINS	GENMASK(SIM_DEGAUSS, SIM_HSYNC)
#define BANDS(cells)	PROPERTY_ENTRY_U32_ARRAY("raster,s-capacitor-bands", cells)

static const u32 line_range[] = { 30000, 70000 };

/*
 * Creates a rig with only the chassis pins in @wired. The safety checker assumes that all of
 * them are wired, so its findings are ignored.
 */
static struct rig *new_partial_board(struct kunit *test, unsigned long wired,
				     const struct property_entry *props)
{
	struct rig *rig = rig_new(test, &(struct sim_config){ .chassis = true,
							      .unwired = ALL_PINS & ~wired });

	rig->board->quiet = true;
	rig->chassis_props = props;
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, rig_safe_b_plus));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, NULL));

	return rig;
}

static void h_drive_waits_for_the_chassis_in_any_order(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_chassis);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, rig_safe_b_plus));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, NULL));
	msleep(1000);
	EXPECT_STATE(rig, "no-chassis");
	KUNIT_EXPECT_FALSE(test, sim_h_drive_is_on(&rig->board->tube));
	EXPECT_FILE(rig, KB2512, "chassis", "");

	/* Now the chassis comes first, and leaves the switches alone until B+ is known. */
	rig_unbind(rig, KB2512);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, CHASSIS, NULL));
	msleep(500);
	EXPECT_FILE(rig, CHASSIS, "status/state", "switching");
	KUNIT_EXPECT_EQ(test, rig->board->tube.capacitors, 0);

	KUNIT_ASSERT_TRUE(test, rig_bind(rig, KB2512));
	msleep(RIG_PICTURE_MS);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);
	EXPECT_FILE(rig, KB2512, "chassis", dev_name(rig->dev[CHASSIS]));
	EXPECT_FILE(rig, CHASSIS, "deflection", dev_name(rig->dev[KB2512]));
}

static void unbinding_the_chassis_or_the_kb2512_stops_the_tube(struct kunit *test)
{
	static const enum sim_chip_id ids[] = { CHASSIS, KB2512 };
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);

	for (int i = 0; i < ARRAY_SIZE(ids); i++) {
		rig_unbind(rig, ids[i]);
		KUNIT_EXPECT_FALSE(test, sim_h_drive_is_on(&rig->board->tube));
		EXPECT_VIDEO(rig, false);

		KUNIT_ASSERT_TRUE(test, rig_bind(rig, ids[i]));
		msleep(RIG_PICTURE_MS);
		EXPECT_CHIPS_MATCH_CONTROLS(rig);
	}
}

/* The chassis's driver tries to stop for a second, since the video cannot be blanked. */
static void a_signal_is_refused_while_the_chassis_tries_to_stop(struct kunit *test)
{
	for (int cut = 0; cut < 2; cut++) {
		struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);

		rig_fail_transfers(rig, KA2504, SIM_FOREVER);
		if (cut)
			sim_cut_wire(rig->board, &rig->board->chassis.v, true);
		else
			rig_set_signal(rig, 15734, 60);
		rig_unbind(rig, CHASSIS);
		KUNIT_EXPECT_FALSE_MSG(test, sim_h_drive_is_on(&rig->board->tube), "cut %d", cut);
		EXPECT_STATE(rig, "no-chassis");
		rig_free(rig);
	}
}

struct sda_release {
	struct delayed_work work;
	struct sim_board *board;
};

static void release_sda(struct work_struct *work)
{
	struct sda_release *release = container_of(work, struct sda_release, work.work);

	WRITE_ONCE(release->board->stuck_low, false);
}

/*
 * The bus recovers just before the unbind, or during it. Either way the drivers must end up
 * knowing that video is blanked, or they could not stop H drive for a signal that is out of range.
 */
static void the_amplifier_unbinds_blanked_after_a_stuck_bus(struct kunit *test)
{
	for (unsigned int ms = 0; ms <= 300; ms += 300) {
		struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);
		struct sda_release release = { .board = rig->board };

		WRITE_ONCE(rig->board->stuck_low, true);
		msleep(150);
		INIT_DELAYED_WORK_ONSTACK(&release.work, release_sda);
		schedule_delayed_work(&release.work, msecs_to_jiffies(ms));
		fsleep(1000);
		rig_unbind(rig, KA2504);
		flush_delayed_work(&release.work);
		destroy_delayed_work_on_stack(&release.work);
		EXPECT_VIDEO(rig, false);

		rig_set_signal(rig, 80000, 60);
		msleep(300);
		KUNIT_EXPECT_FALSE_MSG(test, sim_h_drive_is_on(&rig->board->tube), "%u ms", ms);
		rig_free(rig);
	}
}

static void every_part_is_optional(struct kunit *test)
{
	const struct property_entry limits[] = {
		PROPERTY_ENTRY_U32_ARRAY("raster,line-rate-range-hz", line_range),
		{ }
	};
	struct rig *rig = new_partial_board(test, 0, limits);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, CHASSIS, NULL));
	msleep(RIG_PICTURE_MS);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);
	EXPECT_FILE(rig, CHASSIS, "limits/line_rate_max_hz", "70000");
	EXPECT_FILE(rig, CHASSIS, "limits/frame_rate_max_mhz", "error 2");
	EXPECT_FILE(rig, CHASSIS, "status/line_rate_hz", "error 2");
	EXPECT_FILE(rig, CHASSIS, "controls/h_size", "error 2");
	KUNIT_EXPECT_EQ(test, rig_write(rig, CHASSIS, "degauss", "1"), -ENOENT);
	rig_free(rig);

	rig = new_partial_board(test, BIT(SIM_VSYNC), rig_no_props);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, CHASSIS, NULL));
	rig_set_signal(rig, 100000, 180);
	msleep(RIG_PICTURE_MS);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);
	EXPECT_FILE(rig, CHASSIS, "status/v_input", "steady");
	EXPECT_FILE(rig, CHASSIS, "status/h_input", "error 2");
}

static void invalid_properties_fail_probe_and_keep_h_drive_off(struct kunit *test)
{
	static const u32 backwards[] = { 70000, 30000 }, low[] = { 15000, 16500 };
	static const u32 falling[] = { 40000, 1, 35000, 0 }, fourth_switch[] = { 0, 8 };
	static const u32 odd_length[] = { 0, 1, 2 };
	const unsigned long h = BIT(SIM_HSYNC), switches = GENMASK(SIM_S2, SIM_S0);
	const struct property_entry by_64 = PROPERTY_ENTRY_U32("raster,hsync-divider", 64);
	const struct {
		unsigned long wired;
		struct property_entry props[3];
	} boards[] = {
		{ h },
		{ h, { PROPERTY_ENTRY_U32("raster,hsync-divider", 1) } },
		{ h, { PROPERTY_ENTRY_U32("raster,hsync-divider", 256),
		       PROPERTY_ENTRY_U32_ARRAY("raster,line-rate-range-hz", low) } },
		{ 0, { PROPERTY_ENTRY_U32_ARRAY("raster,line-rate-range-hz", backwards) } },
		{ 0, { PROPERTY_ENTRY_U32("raster,frame-rate-range-hz", 60) } },
		{ h | switches, { by_64 } },
		{ h | switches, { by_64, BANDS(falling) } },
		{ h | switches, { by_64, BANDS(fourth_switch) } },
		{ h | switches, { by_64, BANDS(odd_length) } },
		{ h, { by_64, BANDS(fourth_switch) } },
		{ BIT(SIM_DEGAUSS), { PROPERTY_ENTRY_U32("raster,degauss-ms", 1000) } },
	};

	for (int i = 0; i < ARRAY_SIZE(boards); i++) {
		struct rig *rig = new_partial_board(test, boards[i].wired, boards[i].props);

		KUNIT_EXPECT_FALSE_MSG(test, rig_add(rig, CHASSIS, NULL), "board %d", i);
		EXPECT_STATE(rig, "no-chassis");
		KUNIT_EXPECT_STRNEQ(test, rig_read(rig, KB2512, "status/config_error"), "");
		KUNIT_EXPECT_EQ(test, rig->board->chassis.degauss_pulses, 0);
		rig_free(rig);
	}
}

/*
 * Waits until the coil is @on, or off. No fixed time will do, since the start of the first pulse
 * depends on when the drivers happen to poll.
 */
static void wait_for_coil(struct rig *rig, bool on)
{
	bool coil;

	read_poll_timeout(READ_ONCE, coil, coil == on, 2000, RIG_SETTLE_MS * USEC_PER_MSEC, false,
			  rig->board->tube.degauss);
	KUNIT_ASSERT_EQ(rig->test, coil, on);
}

static void the_first_degauss_waits_until_the_monitor_is_on(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_chassis);
	s64 us;

	rig_cut_supply(rig, SIM_KB2512_VDD, true);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, rig_safe_b_plus));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, NULL));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, CHASSIS, NULL));
	msleep(500);
	KUNIT_EXPECT_EQ(test, rig->board->chassis.degauss_pulses, 0);

	rig_cut_supply(rig, SIM_KB2512_VDD, false);
	wait_for_coil(rig, true);
	wait_for_coil(rig, false);
	us = ktime_us_delta(rig_log_time(rig, "chassis degauss=0"),
			    rig_log_time(rig, "chassis degauss=1"));
	KUNIT_EXPECT_LE(test, abs(us - SIM_DEGAUSS_MS * 1000), 2000);
	KUNIT_EXPECT_EQ(test, rig->board->chassis.degauss_pulses, 1);
}

static void wait_for_coil_to_cool(struct rig *rig)
{
	unsigned int ms;

	KUNIT_ASSERT_EQ(rig->test, kstrtouint(rig_read(rig, CHASSIS, "degauss_wait_ms"), 10, &ms),
			0);
	msleep(ms);
}

static void switch_off_and_on(struct rig *rig)
{
	for (int id = SIM_KA2504_VCC; id <= SIM_KB2512_VCC; id++)
		rig_cut_supply(rig, id, true);
	msleep(1500);
	for (int id = SIM_KA2504_VCC; id <= SIM_KB2512_VCC; id++)
		rig_cut_supply(rig, id, false);
}

static void each_power_on_degausses_if_the_coil_has_cooled(struct kunit *test)
{
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);
	unsigned int *pulses = &rig->board->chassis.degauss_pulses;

	/* A pulse that the hot coil has missed does not come later, under the picture. */
	switch_off_and_on(rig);
	wait_for_coil_to_cool(rig);
	msleep(500);
	KUNIT_EXPECT_EQ(test, *pulses, 1);

	/* Neither a glitch nor a rebind is a power-on. */
	rig_fail_transfers(rig, KB2512, 4);
	msleep(300);
	rig_unbind(rig, KB2512);
	KUNIT_ASSERT_TRUE(test, rig_bind(rig, KB2512));
	msleep(RIG_PICTURE_MS);
	KUNIT_EXPECT_EQ(test, *pulses, 1);

	switch_off_and_on(rig);
	msleep(200);
	KUNIT_EXPECT_EQ(test, *pulses, 2);
}

static void capacitors_switch_with_the_monitor_off_but_not_for_a_loose_wire(struct kunit *test)
{
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);

	/* The amplifier answers, so the line stage may be running at full B+. */
	rig_fail_transfers(rig, KB2512, SIM_FOREVER);
	rig_set_signal(rig, 37879, 60);
	msleep(2000);
	KUNIT_EXPECT_EQ(test, rig->board->tube.capacitors, 7);

	for (int id = SIM_KA2504_VCC; id <= SIM_KB2512_VCC; id++)
		rig_cut_supply(rig, id, true);
	rig_fail_transfers(rig, KB2512, 0);
	msleep(1500);
	KUNIT_EXPECT_EQ(test, rig->board->tube.capacitors, 3);
}

static void the_coils_cooling_time_survives_rebinding(struct kunit *test)
{
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);

	KUNIT_EXPECT_EQ(test, rig_write(rig, CHASSIS, "degauss", "1"), -EBUSY);
	rig_unbind(rig, CHASSIS);
	KUNIT_ASSERT_TRUE(test, rig_bind(rig, CHASSIS));
	KUNIT_EXPECT_EQ(test, rig_write(rig, CHASSIS, "degauss", "1"), -EBUSY);
	KUNIT_EXPECT_EQ(test, rig_write(rig, CHASSIS, "degauss", "0"), -ERANGE);

	wait_for_coil_to_cool(rig);
	KUNIT_EXPECT_EQ(test, rig->board->chassis.degauss_pulses, 1);
	RIG_WRITE(rig, CHASSIS, "degauss", "1");
	KUNIT_EXPECT_TRUE(test, rig->board->tube.degauss);
	KUNIT_EXPECT_EQ(test, rig_write(rig, CHASSIS, "degauss", "1"), -EBUSY);
}

/* Returns a monitor whose first degauss pulse has just begun. */
static struct rig *new_monitor_with_coil_on(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_chassis);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, rig_safe_b_plus));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, NULL));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, CHASSIS, NULL));
	wait_for_coil(rig, true);

	return rig;
}

static void unbind_shutdown_and_suspend_end_a_degauss_pulse(struct kunit *test)
{
	for (int path = 0; path < 4; path++) {
		struct rig *rig = new_monitor_with_coil_on(test);

		rig->chassis_suspends_last = path == 3;
		if (path == 0)
			rig_unbind(rig, CHASSIS);
		else if (path == 1)
			rig_shutdown(rig);
		else
			KUNIT_EXPECT_EQ(test, rig_suspend(rig), 0);
		KUNIT_EXPECT_FALSE_MSG(test, rig->board->tube.degauss, "path %d", path);
		rig_free(rig);
	}
}

static void a_failing_expander_blocks_video_and_suspend(struct kunit *test)
{
	struct rig *rig = new_monitor_with_coil_on(test);

	WRITE_ONCE(rig->board->chassis.fails, true);
	msleep(RIG_PICTURE_MS);
	EXPECT_VIDEO(rig, false);
	EXPECT_FILE(rig, CHASSIS, "bus_error", "-6");
	EXPECT_FILE(rig, CHASSIS, "status/s_capacitors", "unknown");
	KUNIT_EXPECT_EQ(test, rig_suspend(rig), -EBUSY);

	WRITE_ONCE(rig->board->chassis.fails, false);
	msleep(30);
	KUNIT_EXPECT_FALSE(test, rig->board->tube.degauss);
	msleep(RIG_SETTLE_MS);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);
	EXPECT_FILE(rig, CHASSIS, "bus_error", "0");
}

/* Without the KB2512's driver no pin is read back, so the chassis's driver has to remember. */
static void a_coil_that_is_stuck_on_is_retried_after_rebinding(struct kunit *test)
{
	struct rig *rig = new_monitor_with_coil_on(test);

	WRITE_ONCE(rig->board->chassis.fails, true);
	rig_unbind(rig, CHASSIS);
	rig_unbind(rig, KB2512);
	KUNIT_ASSERT_TRUE(test, rig_bind(rig, CHASSIS));
	msleep(SIM_COOLING_MS);
	KUNIT_ASSERT_TRUE(test, rig->board->tube.degauss);

	WRITE_ONCE(rig->board->chassis.fails, false);
	msleep(30);
	KUNIT_EXPECT_FALSE(test, rig->board->tube.degauss);

	/* The coil cools from now on, and not from the first attempt to switch it off. */
	KUNIT_EXPECT_EQ(test, rig_write(rig, CHASSIS, "degauss", "1"), -EBUSY);
}

static struct kunit_case board_cases[] = {
	KUNIT_CASE(h_drive_waits_for_the_chassis_in_any_order),
	KUNIT_CASE(unbinding_the_chassis_or_the_kb2512_stops_the_tube),
	KUNIT_CASE(a_signal_is_refused_while_the_chassis_tries_to_stop),
	KUNIT_CASE(the_amplifier_unbinds_blanked_after_a_stuck_bus),
	KUNIT_CASE(every_part_is_optional),
	KUNIT_CASE(invalid_properties_fail_probe_and_keep_h_drive_off),
	KUNIT_CASE(the_first_degauss_waits_until_the_monitor_is_on),
	KUNIT_CASE(each_power_on_degausses_if_the_coil_has_cooled),
	KUNIT_CASE(capacitors_switch_with_the_monitor_off_but_not_for_a_loose_wire),
	KUNIT_CASE_SLOW(the_coils_cooling_time_survives_rebinding),
	KUNIT_CASE(unbind_shutdown_and_suspend_end_a_degauss_pulse),
	KUNIT_CASE(a_failing_expander_blocks_video_and_suspend),
	KUNIT_CASE_SLOW(a_coil_that_is_stuck_on_is_retried_after_rebinding),
	{ }
};

static struct kunit_suite board_suite = {
	.name = "chassis-board",
	.test_cases = board_cases,
};

kunit_test_suite(board_suite);
