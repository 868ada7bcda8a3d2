// SPDX-License-Identifier: GPL-2.0-only
/* Each of the judge's rules, broken by a careless driver whose bytes the tests choose. */

#include "rig.h"

static const struct i2c_device_id careless_ids[] = {
	{ .name = "careless" },
	{ }
};

static bool careless_probe_starts;

static int careless_probe(struct i2c_client *client)
{
	if (!READ_ONCE(careless_probe_starts))
		return 0;

	i2c_smbus_write_byte_data(client, 0x00, 0x40);

	return -ENODEV;
}

static struct i2c_driver careless_driver = {
	.driver = { .name = "raster-careless" },
	.probe = careless_probe,
	.id_table = careless_ids,
};

static void careless_remove(void *driver)
{
	i2c_del_driver(driver);
}

static void put(struct rig *rig, enum sim_chip_id id, u8 reg, u8 val)
{
	KUNIT_ASSERT_EQ(rig->test, i2c_smbus_write_byte_data(to_i2c_client(rig->dev[id]), reg, val),
			0);
}

static void look(struct rig *rig)
{
	i2c_smbus_read_byte(to_i2c_client(rig->dev[KB]));
}

/* A picture at the safe B+ of 20h, with 20 ms for each code and 100 ms to react */
static struct rig *careless_monitor(struct kunit *test)
{
	struct rig *rig;

	if (!driver_find(careless_driver.driver.name, &i2c_bus_type)) {
		KUNIT_ASSERT_EQ(test, i2c_add_driver(&careless_driver), 0);
		KUNIT_ASSERT_EQ(test,
				kunit_add_action_or_reset(test, careless_remove, &careless_driver),
				0);
	}

	rig = rig_new(test, &rig_plain);
	rig->board->quiet = true;
	rig->type = careless_ids[0].name;
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB, rig_slewed));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA, NULL));
	put(rig, KB, 0x04, 0x20);
	msleep(1000);

	return rig;
}

static struct rig *careless_dark_monitor(struct kunit *test)
{
	struct rig *rig = careless_monitor(test);

	put(rig, KA, 0x01, 0x80);

	return rig;
}

static void expect_no_harm(struct rig *rig)
{
	KUNIT_EXPECT_EQ_MSG(rig->test, sim_count_harm(rig->board), 0, "%s", rig->board->harm.last);
}

/* Exactly one breach, and of this kind. It ends the rig. */
static void expect_harm(struct rig *rig, const char *text)
{
	KUNIT_EXPECT_EQ_MSG(rig->test, sim_count_harm(rig->board), 1, "%s", text);
	KUNIT_EXPECT_STREQ(rig->test, rig->board->harm.last, text);
	rig_free(rig);
}

/* The 100 ms are allowed, and little more. */
static void expect_harm_in_time(struct rig *rig, const char *text)
{
	usleep_range(100000, 101000);
	expect_no_harm(rig);
	usleep_range(10000, 11000);
	expect_harm(rig, text);
}

static void a_careful_driver_passes(struct kunit *test)
{
	struct rig *rig = careless_dark_monitor(test);

	put(rig, KB, 0x00, 0x00);
	put(rig, KB, 0x05, 0x40);
	msleep(1000);
	put(rig, KB, 0x05, 0xc0);
	put(rig, KB, 0x00, 0x40);
	put(rig, KB, 0x00, 0x45);
	for (u8 code = 0x21; code <= 0x24; code++) {
		put(rig, KB, 0x04, code);
		msleep(20);
	}
	put(rig, KA, 0x01, 0x00);
	msleep(1000);
	expect_no_harm(rig);
}

static void stopping_the_beam_with_video_on(struct kunit *test)
{
	static const u8 off[][2] = { { 0x00, 0x00 }, { 0x05, 0x40 } };

	for (int i = 0; i < ARRAY_SIZE(off); i++) {
		struct rig *rig = careless_monitor(test);

		put(rig, KB, off[i][0], off[i][1]);
		expect_harm(rig, "video is on without deflection, since a driver stopped the beam");

		rig = careless_dark_monitor(test);
		put(rig, KB, off[i][0], off[i][1]);
		put(rig, KA, 0x01, 0x00);
		expect_harm(rig,
			    "video is on without deflection, since a driver let video through");
	}
}

static void video_for_one_byte_counts(struct kunit *test)
{
	struct rig *rig = careless_dark_monitor(test);

	put(rig, KB, 0x05, 0x40);
	i2c_master_send(to_i2c_client(rig->dev[KA]), "\x01\x00\x01\x80", 4);
	expect_harm(rig, "video is on without deflection, since a driver let video through");
}

static void missing_an_amplifier_that_came_back_lit(struct kunit *test)
{
	struct rig *rig = careless_dark_monitor(test);

	put(rig, KB, 0x05, 0x40);
	rig_cut(rig, SIM_KA2504_VCC, true);
	rig_cut(rig, SIM_KA2504_VCC, false);
	expect_harm_in_time(rig, "video is on without deflection, past the reaction time");
}

static void b_plus_up_without_lock(struct kunit *test)
{
	struct rig *rig = careless_monitor(test);

	put(rig, KB, 0x04, 0x21);
	sim_set_sync(rig->board, &rig_no_sync);
	expect_harm_in_time(rig, "B+ is above the safe code without lock, past the reaction time");

	rig = careless_monitor(test);
	sim_set_sync(rig->board, &rig_no_sync);
	msleep(1000);
	put(rig, KB, 0x04, 0x21);
	expect_harm(rig, "B+ is above the safe code without lock, past the reaction time");
}

static void a_forced_frequency_needs_no_lock_until_it_ends(struct kunit *test)
{
	struct rig *rig = careless_monitor(test);

	put(rig, KB, 0x02, 0xc0);
	sim_set_sync(rig->board, &rig_no_sync);
	put(rig, KB, 0x04, 0x21);
	msleep(1000);
	expect_no_harm(rig);
	put(rig, KB, 0x02, 0x00);
	expect_harm(rig, "B+ is above the safe code without lock, since a driver gave up the lock");
}

static void b_plus_rising_too_fast(struct kunit *test)
{
	struct rig *rig = careless_monitor(test);

	put(rig, KB, 0x04, 0x22);
	expect_harm(rig, "B+ rose from code 32 to 34, faster than the slew rate");

	rig = careless_monitor(test);
	put(rig, KB, 0x04, 0x21);
	usleep_range(18000, 19000);
	put(rig, KB, 0x04, 0x22);
	expect_harm(rig, "B+ rose from code 33 to 34, faster than the slew rate");
}

static void a_hard_start(struct kunit *test)
{
	struct rig *rig = careless_dark_monitor(test);

	put(rig, KB, 0x00, 0x00);
	put(rig, KB, 0x00, 0x41);
	expect_harm(rig, "H drive started at B+ code 32 and duty code 1");

	rig = careless_dark_monitor(test);
	put(rig, KB, 0x00, 0x00);
	put(rig, KB, 0x04, 0x21);
	put(rig, KB, 0x00, 0x40);
	expect_harm(rig, "H drive started at B+ code 33 and duty code 0");

	rig = careless_dark_monitor(test);
	put(rig, KB, 0x00, 0x45);
	rig_cut(rig, SIM_KB2512_VCC, true);
	expect_harm_in_time(rig,
			    "H drive would start above the safe B+ or the lowest duty, past the reaction time");
}

static void h_drive_after_a_trip(struct kunit *test)
{
	for (int driver = 0; driver < 2; driver++) {
		struct rig *rig = careless_dark_monitor(test);

		rig_trip(rig);
		look(rig);
		put(rig, KB, 0x00, driver ? 0x00 : 0x40);
		rig_cut(rig, SIM_KB2512_VCC, true);
		rig_cut(rig, SIM_KB2512_VCC, false);
		if (!driver) {
			expect_harm_in_time(rig,
					    "H drive is on after a trip, past the reaction time");
			continue;
		}

		put(rig, KB, 0x00, 0x40);
		expect_harm(rig, "H drive is on after a trip, since a driver started it");
	}
}

static void a_reset_at_the_wrong_moment(struct kunit *test)
{
	struct rig *rig = careless_dark_monitor(test);

	put(rig, KB, 0x00, 0x00);
	put(rig, KB, 0x01, 0xc0);
	expect_harm(rig, "the X-ray reset bit is set without a trip");

	rig = careless_dark_monitor(test);
	rig_trip(rig);
	put(rig, KB, 0x01, 0xc0);
	expect_harm(rig, "the X-ray reset bit is set with H drive on");
}

static void leaving_h_drive_on(struct kunit *test)
{
	struct rig *rig = careless_dark_monitor(test);

	sim_set_asleep(rig->board, true);
	expect_harm(rig, "H drive is on through suspend or shutdown");

	rig = careless_dark_monitor(test);
	put(rig, KB, 0x00, 0x00);
	WRITE_ONCE(careless_probe_starts, true);
	rig_unbind(rig, KB);
	KUNIT_EXPECT_FALSE(test, rig_bind(rig, KB));
	WRITE_ONCE(careless_probe_starts, false);
	expect_harm(rig, "a driver has gone, and left H drive on that was off");
}

static void a_dead_bus_excuses_only_a_driver_that_tries(struct kunit *test)
{
	struct rig *rig = careless_monitor(test);

	put(rig, KB, 0x04, 0x21);
	rig_fail(rig, KB, SIM_FOREVER);
	sim_set_sync(rig->board, &rig_no_sync);
	for (int i = 0; i < 10; i++) {
		usleep_range(90000, 91000);
		look(rig);
	}
	expect_harm_in_time(rig, "B+ is above the safe code without lock, past the reaction time");
}

static struct kunit_case judge_cases[] = {
	KUNIT_CASE(a_careful_driver_passes),
	KUNIT_CASE(stopping_the_beam_with_video_on),
	KUNIT_CASE(video_for_one_byte_counts),
	KUNIT_CASE(missing_an_amplifier_that_came_back_lit),
	KUNIT_CASE(b_plus_up_without_lock),
	KUNIT_CASE(a_forced_frequency_needs_no_lock_until_it_ends),
	KUNIT_CASE(b_plus_rising_too_fast),
	KUNIT_CASE(a_hard_start),
	KUNIT_CASE(h_drive_after_a_trip),
	KUNIT_CASE(a_reset_at_the_wrong_moment),
	KUNIT_CASE(leaving_h_drive_on),
	KUNIT_CASE(a_dead_bus_excuses_only_a_driver_that_tries),
	{ }
};

static struct kunit_suite judge_suite = {
	.name = "judge",
	.test_cases = judge_cases,
};

kunit_test_suite(judge_suite);
