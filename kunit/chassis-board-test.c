// SPDX-License-Identifier: GPL-2.0-only
/* A chassis's parts, each of which may be missing or fail, and its driver's comings and goings. */

#include "rig.h"

#define ALL_PINS	GENMASK(SIM_DEGAUSS, SIM_HSYNC)
#define BANDS(cells)	PROPERTY_ENTRY_U32_ARRAY("raster,s-capacitor-bands", cells)

static const u32 line_range[] = { 30000, 70000 };

/* A board with only the pins in @wired. The judge's chassis has them all, so it is not asked. */
static struct rig *partial(struct kunit *test, unsigned long wired,
			   const struct property_entry *props)
{
	struct rig *rig = rig_new(test, &(struct sim_config){ .chassis = true,
							      .unwired = ALL_PINS & ~wired });

	rig->board->quiet = true;
	rig->chassis = props;
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB, rig_safe) && rig_add(rig, KA, NULL));

	return rig;
}

static void h_drive_waits_for_the_chassis_in_any_order(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_chassis);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB, rig_safe) && rig_add(rig, KA, NULL));
	msleep(1000);
	EXPECT_STATE(rig, "no-chassis");
	KUNIT_EXPECT_FALSE(test, sim_h_drive(&rig->board->tube));
	EXPECT_FILE(rig, KB, "chassis", "");

	/* Now the chassis comes first, and leaves the switches alone until B+ is known. */
	rig_unbind(rig, KB);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, CH, NULL));
	msleep(500);
	EXPECT_FILE(rig, CH, "status/state", "switching");
	KUNIT_EXPECT_EQ(test, rig->board->tube.capacitors, 0);

	KUNIT_ASSERT_TRUE(test, rig_bind(rig, KB));
	msleep(RIG_PICTURE_MS);
	EXPECT_AGREEMENT(rig);
	EXPECT_FILE(rig, KB, "chassis", dev_name(rig->dev[CH]));
	EXPECT_FILE(rig, CH, "deflection", dev_name(rig->dev[KB]));
}

static void no_tube_runs_on_without_either_driver(struct kunit *test)
{
	static const enum sim_chip_id ids[] = { CH, KB };
	struct rig *rig = rig_chassis_monitor(test, &rig_chassis, rig_safe);

	for (int i = 0; i < ARRAY_SIZE(ids); i++) {
		rig_unbind(rig, ids[i]);
		KUNIT_EXPECT_FALSE(test, sim_h_drive(&rig->board->tube));
		EXPECT_VIDEO(rig, false);

		KUNIT_ASSERT_TRUE(test, rig_bind(rig, ids[i]));
		msleep(RIG_PICTURE_MS);
		EXPECT_AGREEMENT(rig);
	}
}

static void every_part_is_optional(struct kunit *test)
{
	const struct property_entry limits[] = {
		PROPERTY_ENTRY_U32_ARRAY("raster,line-rate-range-hz", line_range),
		{ }
	};
	struct rig *rig = partial(test, 0, limits);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, CH, NULL));
	msleep(RIG_PICTURE_MS);
	EXPECT_AGREEMENT(rig);
	EXPECT_FILE(rig, CH, "limits/line_rate_max_hz", "70000");
	EXPECT_FILE(rig, CH, "limits/frame_rate_max_mhz", "error 2");
	EXPECT_FILE(rig, CH, "status/line_rate_hz", "error 2");
	EXPECT_FILE(rig, CH, "controls/h_size", "error 2");
	KUNIT_EXPECT_EQ(test, rig_write(rig, CH, "degauss", "1"), -ENOENT);
	rig_free(rig);

	rig = partial(test, BIT(SIM_VSYNC), rig_described);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, CH, NULL));
	rig_signal(rig, 100000, 180);
	msleep(RIG_PICTURE_MS);
	EXPECT_AGREEMENT(rig);
	EXPECT_FILE(rig, CH, "status/v_input", "steady");
	EXPECT_FILE(rig, CH, "status/h_input", "error 2");
}

static void a_board_that_makes_no_sense_keeps_h_drive_off(struct kunit *test)
{
	static const u32 backwards[] = { 70000, 30000 }, low[] = { 15000, 16500 };
	static const u32 falling[] = { 40000, 1, 35000, 0 }, fourth[] = { 0, 8 };
	static const u32 odd[] = { 0, 1, 2 };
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
		{ h | switches, { by_64, BANDS(fourth) } },
		{ h | switches, { by_64, BANDS(odd) } },
		{ h, { by_64, BANDS(fourth) } },
		{ BIT(SIM_DEGAUSS), { PROPERTY_ENTRY_U32("raster,degauss-ms", 1000) } },
	};

	for (int i = 0; i < ARRAY_SIZE(boards); i++) {
		struct rig *rig = partial(test, boards[i].wired, boards[i].props);

		KUNIT_EXPECT_FALSE_MSG(test, rig_add(rig, CH, NULL), "board %d", i);
		EXPECT_STATE(rig, "no-chassis");
		KUNIT_EXPECT_EQ(test, rig->board->chassis.pulses, 0);
		rig_free(rig);
	}
}

static void the_first_pulse_waits_for_the_monitor(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_chassis);
	s64 us;

	rig_cut(rig, SIM_KB2512_VDD, true);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB, rig_safe) && rig_add(rig, KA, NULL) &&
			  rig_add(rig, CH, NULL));
	msleep(500);
	KUNIT_EXPECT_EQ(test, rig->board->chassis.pulses, 0);

	rig_cut(rig, SIM_KB2512_VDD, false);
	msleep(RIG_PICTURE_MS);
	us = ktime_us_delta(rig_when(rig, "chassis degauss=0"), rig_when(rig, "chassis degauss=1"));
	KUNIT_EXPECT_LE(test, abs(us - SIM_DEGAUSS_MS * 1000), 2000);
	KUNIT_EXPECT_EQ(test, rig->board->chassis.pulses, 1);
}

static void cool(struct rig *rig)
{
	unsigned int ms;

	KUNIT_ASSERT_EQ(rig->test, kstrtouint(rig_read(rig, CH, "degauss_wait_ms"), 10, &ms), 0);
	msleep(ms);
}

static void the_coil_cools_whatever_its_driver_does(struct kunit *test)
{
	struct rig *rig = rig_chassis_monitor(test, &rig_chassis, rig_safe);

	KUNIT_EXPECT_EQ(test, rig_write(rig, CH, "degauss", "1"), -EBUSY);
	rig_unbind(rig, CH);
	KUNIT_ASSERT_TRUE(test, rig_bind(rig, CH));
	KUNIT_EXPECT_EQ(test, rig_write(rig, CH, "degauss", "1"), -EBUSY);
	KUNIT_EXPECT_EQ(test, rig_write(rig, CH, "degauss", "0"), -ERANGE);

	cool(rig);
	KUNIT_EXPECT_EQ(test, rig->board->chassis.pulses, 1);
	RIG_PUT(rig, CH, "degauss", "1");
	KUNIT_EXPECT_TRUE(test, rig->board->tube.degauss);
	KUNIT_EXPECT_EQ(test, rig_write(rig, CH, "degauss", "1"), -EBUSY);
}

static void the_pin_is_released_on_every_path(struct kunit *test)
{
	for (int path = 0; path < 4; path++) {
		struct rig *rig = rig_new(test, &rig_chassis);

		KUNIT_ASSERT_TRUE(test, rig_add(rig, KB, rig_safe) && rig_add(rig, KA, NULL) &&
				  rig_add(rig, CH, NULL));
		msleep(100);
		KUNIT_ASSERT_TRUE(test, rig->board->tube.degauss);

		rig->chassis_sleeps_last = path == 3;
		if (path == 0)
			rig_unbind(rig, CH);
		else if (path == 1)
			rig_shutdown(rig);
		else
			KUNIT_EXPECT_EQ(test, rig_suspend(rig), 0);
		KUNIT_EXPECT_FALSE_MSG(test, rig->board->tube.degauss, "path %d", path);
		rig_free(rig);
	}
}

static void a_silent_expander_holds_the_picture_and_the_suspend(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_chassis);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB, rig_safe) && rig_add(rig, KA, NULL) &&
			  rig_add(rig, CH, NULL));
	msleep(100);
	WRITE_ONCE(rig->board->chassis.fails, true);
	msleep(RIG_PICTURE_MS);
	EXPECT_VIDEO(rig, false);
	EXPECT_FILE(rig, CH, "bus_error", "-6");
	EXPECT_FILE(rig, CH, "status/s_capacitors", "unknown");
	KUNIT_EXPECT_EQ(test, rig_suspend(rig), -EBUSY);

	WRITE_ONCE(rig->board->chassis.fails, false);
	msleep(30);
	KUNIT_EXPECT_FALSE(test, rig->board->tube.degauss);
	msleep(RIG_QUIET_MS);
	EXPECT_AGREEMENT(rig);
	EXPECT_FILE(rig, CH, "bus_error", "0");
}

static struct kunit_case board_cases[] = {
	KUNIT_CASE(h_drive_waits_for_the_chassis_in_any_order),
	KUNIT_CASE(no_tube_runs_on_without_either_driver),
	KUNIT_CASE(every_part_is_optional),
	KUNIT_CASE(a_board_that_makes_no_sense_keeps_h_drive_off),
	KUNIT_CASE(the_first_pulse_waits_for_the_monitor),
	KUNIT_CASE_SLOW(the_coil_cools_whatever_its_driver_does),
	KUNIT_CASE(the_pin_is_released_on_every_path),
	KUNIT_CASE(a_silent_expander_holds_the_picture_and_the_suspend),
	{ }
};

static struct kunit_suite board_suite = {
	.name = "chassis-board",
	.test_cases = board_cases,
};

kunit_test_suite(board_suite);
