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

/* A picture at the B+ code 20h, with 100 ms to react */
static struct rig *careless_board(struct kunit *test, const struct sim_config *config,
				  const struct property_entry *props)
{
	struct rig *rig;

	if (!driver_find(careless_driver.driver.name, &i2c_bus_type)) {
		KUNIT_ASSERT_EQ(test, i2c_add_driver(&careless_driver), 0);
		KUNIT_ASSERT_EQ(test,
				kunit_add_action_or_reset(test, careless_remove, &careless_driver),
				0);
	}

	rig = rig_new(test, config);
	rig->board->quiet = true;
	rig->type = careless_ids[0].name;
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB, props));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA, NULL));
	put(rig, KB, 0x04, 0x20);
	/* With no capacitor switched in, a chassis is set for this signal. */
	if (config->chassis)
		rig_signal(rig, 48363, 60);
	msleep(1000);

	return rig;
}

/* That code is the safe one, and each above it has to take 20 ms. */
static struct rig *careless_monitor(struct kunit *test)
{
	return careless_board(test, &rig_plain, rig_slewed);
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
	struct rig *rig = careless_monitor(test);

	put(rig, KB, 0x00, 0x00);
	expect_harm(rig, "video is on without deflection, since a driver stopped the beam");

	rig = careless_dark_monitor(test);
	put(rig, KB, 0x00, 0x00);
	put(rig, KA, 0x01, 0x00);
	expect_harm(rig, "video is on without deflection, since a driver let video through");
}

static void h_drive_without_the_ramp(struct kunit *test)
{
	struct rig *rig = careless_dark_monitor(test);

	put(rig, KB, 0x05, 0x40);
	expect_harm(rig, "H drive is on without the vertical ramp");

	rig = careless_dark_monitor(test);
	put(rig, KB, 0x00, 0x00);
	put(rig, KB, 0x05, 0x40);
	msleep(500);
	put(rig, KB, 0x00, 0x40);
	expect_harm(rig, "H drive is on without the vertical ramp");
}

static void h_drive_started_again_too_soon(struct kunit *test)
{
	struct rig *rig = careless_dark_monitor(test);

	for (unsigned int us = 501000; us > 490000; us -= 10000) {
		expect_no_harm(rig);
		put(rig, KB, 0x00, 0x00);
		usleep_range(us, us + 100);
		put(rig, KB, 0x00, 0x40);
	}
	expect_harm(rig, "H drive started again within 500 ms");
}

static void video_for_one_byte_counts(struct kunit *test)
{
	struct rig *rig = careless_dark_monitor(test);

	put(rig, KB, 0x00, 0x00);
	i2c_master_send(to_i2c_client(rig->dev[KA]), "\x01\x00\x01\x80", 4);
	expect_harm(rig, "video is on without deflection, since a driver let video through");
}

static void missing_an_amplifier_that_came_back_lit(struct kunit *test)
{
	struct rig *rig = careless_dark_monitor(test);

	put(rig, KB, 0x00, 0x00);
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
	msleep(500);
	put(rig, KB, 0x00, 0x41);
	expect_harm(rig, "H drive started at B+ code 32 and duty code 1");

	rig = careless_dark_monitor(test);
	put(rig, KB, 0x00, 0x00);
	msleep(500);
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
		look(rig);
		put(rig, KB, 0x00, driver ? 0x00 : 0x40);
		msleep(500);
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
	msleep(500);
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
	msleep(500);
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

static void drive(struct rig *rig, enum sim_pin pin, bool high)
{
	struct gpio_chip *gpio = &rig->board->gpio;

	KUNIT_ASSERT_EQ(rig->test, gpio->direction_output(gpio, pin, high), 0);
}

/* Dark, with no capacitor switched in, which is right for its 48 kHz */
static struct rig *careless_chassis(struct kunit *test)
{
	struct rig *rig = careless_board(test, &rig_chassis, rig_slewed);

	put(rig, KA, 0x01, 0x80);

	return rig;
}

static void h_drive_out_of_range(struct kunit *test)
{
	static const char text[] =
		"H drive is on with a signal that is out of range, past the reaction time";
	static const int signals[][3] = {
		{ 72000, 60, 0 }, { 48363, 170, 0 }, { 29000, 60, 300 }, { 48363, 48, 300 },
	};
	struct rig *rig;

	for (int i = 0; i < ARRAY_SIZE(signals); i++) {
		rig = careless_chassis(test);
		rig_signal(rig, signals[i][0], signals[i][1]);
		for (int pin = SIM_S0; signals[i][0] < 35000 && pin <= SIM_S2; pin++)
			drive(rig, pin, true);
		usleep_range(signals[i][2] * 1000, signals[i][2] * 1000 + 100);
		expect_harm_in_time(rig, text);
	}

	/* Starting it later gives no new time. */
	rig = careless_chassis(test);
	put(rig, KB, 0x00, 0x00);
	rig_signal(rig, 80000, 60);
	msleep(500);
	expect_no_harm(rig);
	put(rig, KB, 0x00, 0x40);
	expect_harm(rig, text);
}

static void the_wrong_capacitors(struct kunit *test)
{
	static const char text[] = "B+ is up with the wrong S-capacitors, past the reaction time";
	struct rig *rig = careless_chassis(test);

	put(rig, KB, 0x04, 0x21);
	rig_signal(rig, 44500, 60);
	msleep(1000);
	rig_signal(rig, 43000, 60);
	usleep_range(300000, 300100);
	expect_harm_in_time(rig, text);

	rig = careless_chassis(test);
	rig_signal(rig, 43000, 60);
	msleep(450);
	expect_no_harm(rig);
	put(rig, KB, 0x04, 0x21);
	expect_harm(rig, text);
}

static void free_running_with_the_last_signals_capacitors(struct kunit *test)
{
	struct rig *rig = careless_chassis(test);

	sim_set_sync(rig->board, &rig_no_sync);
	usleep_range(400000, 400100);
	expect_harm_in_time(rig,
			    "H drive is on with the wrong S-capacitors, past the reaction time");
}

static void following_a_signal_that_does_not_reach_the_chassis(struct kunit *test)
{
	for (int v = 0; v < 2; v++) {
		struct rig *rig = careless_chassis(test);
		struct sim_chassis *chassis = &rig->board->chassis;

		sim_cut_wire(rig->board, v ? &chassis->v : &chassis->h, true);
		usleep_range(400000, 400100);
		expect_harm_in_time(rig,
				    "H drive follows a signal that the chassis cannot measure, past the reaction time");
	}
}

static void h_drive_without_the_width(struct kunit *test)
{
	struct rig *rig = careless_chassis(test);

	sim_set_width_pwm(rig->board, true);
	expect_no_harm(rig);
	sim_set_width_pwm(rig->board, false);
	expect_harm(rig, "the width's PWM is switched off with H drive on");

	rig = careless_chassis(test);
	sim_set_width_pwm(rig->board, true);
	put(rig, KB, 0x00, 0x00);
	sim_set_width_pwm(rig->board, false);
	msleep(600);
	expect_no_harm(rig);
	put(rig, KB, 0x00, 0x40);
	expect_harm(rig, "H drive is started with the width's PWM off");
}

static void leaving_video_on_behind_a_chassis(struct kunit *test)
{
	struct rig *rig = careless_board(test, &rig_chassis, rig_slewed);

	rig_unbind(rig, KA);
	expect_harm(rig, "the amplifier's driver has left video on, with a chassis");
}

static void switching_capacitors_under_load(struct kunit *test)
{
	struct rig *rig = careless_chassis(test);

	put(rig, KB, 0x04, 0x21);
	rig_signal(rig, 43000, 60);
	drive(rig, SIM_S0, true);
	expect_harm(rig, "the S-capacitors are switched with B+ up");

	rig = careless_chassis(test);
	put(rig, KA, 0x01, 0x00);
	rig_signal(rig, 43000, 60);
	drive(rig, SIM_S0, true);
	expect_harm(rig, "the S-capacitors are switched with video on");

	rig = careless_chassis(test);
	put(rig, KB, 0x04, 0x21);
	put(rig, KB, 0x04, 0x20);
	rig_signal(rig, 43000, 60);
	usleep_range(98000, 98100);
	drive(rig, SIM_S0, true);
	expect_harm(rig, "the S-capacitors are switched before B+ has fallen");

	rig = careless_chassis(test);
	drive(rig, SIM_S0, true);
	drive(rig, SIM_S0, false);
	expect_harm(rig, "H drive is on with the wrong S-capacitors, past the reaction time");
}

static void a_safe_code_that_lowers_nothing_is_none(struct kunit *test)
{
	static const struct property_entry props[] = {
		PROPERTY_ENTRY_U32("samsung,b-plus", 0x20),
		PROPERTY_ENTRY_U32("samsung,b-plus-safe", 0x20),
		{ }
	};
	struct rig *rig = careless_board(test, &rig_chassis, props);

	put(rig, KA, 0x01, 0x80);
	rig_signal(rig, 43000, 60);
	drive(rig, SIM_S0, true);
	expect_harm(rig, "the S-capacitors are switched with B+ up");
}

static void a_degauss_pulse_too_long_or_too_soon(struct kunit *test)
{
	struct rig *rig = careless_chassis(test);

	drive(rig, SIM_DEGAUSS, true);
	usleep_range(900000, 900100);
	expect_harm_in_time(rig, "the degauss coil is on, for too long");

	rig = careless_chassis(test);
	for (unsigned int us = 5001000; us > 4990000; us -= 10000) {
		drive(rig, SIM_DEGAUSS, true);
		drive(rig, SIM_DEGAUSS, false);
		usleep_range(us, us + 100);
	}
	expect_no_harm(rig);
	drive(rig, SIM_DEGAUSS, true);
	expect_harm(rig, "the degauss coil is on again before it has cooled");
}

static struct kunit_case judge_cases[] = {
	KUNIT_CASE(a_careful_driver_passes),
	KUNIT_CASE(stopping_the_beam_with_video_on),
	KUNIT_CASE(h_drive_without_the_ramp),
	KUNIT_CASE(h_drive_started_again_too_soon),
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
	KUNIT_CASE(h_drive_out_of_range),
	KUNIT_CASE(the_wrong_capacitors),
	KUNIT_CASE(free_running_with_the_last_signals_capacitors),
	KUNIT_CASE(following_a_signal_that_does_not_reach_the_chassis),
	KUNIT_CASE(h_drive_without_the_width),
	KUNIT_CASE(leaving_video_on_behind_a_chassis),
	KUNIT_CASE(switching_capacitors_under_load),
	KUNIT_CASE(a_safe_code_that_lowers_nothing_is_none),
	KUNIT_CASE(a_degauss_pulse_too_long_or_too_soon),
	{ }
};

static struct kunit_suite judge_suite = {
	.name = "judge",
	.test_cases = judge_cases,
};

kunit_test_suite(judge_suite);
