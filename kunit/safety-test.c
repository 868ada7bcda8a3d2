// SPDX-License-Identifier: GPL-2.0-only
/* Tests the safety checker: a careless driver breaks each rule, and the checker must count it. */

#include <linux/regulator/consumer.h>

#include "rig.h"

/* The KA2504's register with the blanking bit, and the values that the tests write to it */
#define REG_SWITCHES	0x01
#define VIDEO_ON	0x00
#define VIDEO_OFF	0x80

/* The KB2512's registers, each followed by its values. The low bits of REG_DRIVE are the duty. */
#define REG_DRIVE	0x00
#define H_DRIVE_ON	0x40
#define H_DRIVE_OFF	0x00

#define REG_PHASE	0x01
#define XRAY_RESET	0xc0

#define REG_FREQUENCY	0x02
#define FORCED		0xc0
#define NOT_FORCED	0x00

#define REG_B_PLUS	0x04

#define REG_V_AMP	0x05
#define V_RAMP_ON	0xc0
#define V_RAMP_OFF	0x40

static const struct i2c_device_id careless_ids[] = {
	{ .name = "careless" },
	{ }
};

static bool careless_probe_fails;

static int careless_probe(struct i2c_client *client)
{
	if (!READ_ONCE(careless_probe_fails))
		return 0;

	i2c_smbus_write_byte_data(client, REG_DRIVE, H_DRIVE_ON);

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

static void write_reg(struct rig *rig, enum sim_chip_id id, u8 reg, u8 val)
{
	KUNIT_ASSERT_EQ(rig->test, i2c_smbus_write_byte_data(to_i2c_client(rig->dev[id]), reg, val),
			0);
}

static void read_status(struct rig *rig)
{
	i2c_smbus_read_byte(to_i2c_client(rig->dev[KB2512]));
}

/* Creates a rig that the careless driver binds to, so that the test chooses every byte. */
static struct rig *new_careless_rig(struct kunit *test, const struct sim_config *config,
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
	rig->i2c_type = careless_ids[0].name;
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, props));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, NULL));

	return rig;
}

/* Creates such a rig with a picture at B+ code 0x20. The driver has 100 ms to react. */
static struct rig *new_careless_board(struct kunit *test, const struct sim_config *config,
				      const struct property_entry *props)
{
	struct rig *rig = new_careless_rig(test, config, props);

	write_reg(rig, KB2512, REG_B_PLUS, 0x20);
	/* With no capacitor switched in, a chassis is set for this signal. */
	if (config->chassis)
		rig_set_signal(rig, 48363, 60);
	msleep(1000);

	return rig;
}

/* Creates a rig whose safe B+ code is 0x20, and where each code above that must take 20 ms. */
static struct rig *new_careless_monitor(struct kunit *test)
{
	return new_careless_board(test, &rig_plain, rig_slewed_b_plus);
}

static struct rig *new_blanked_monitor(struct kunit *test)
{
	struct rig *rig = new_careless_monitor(test);

	write_reg(rig, KA2504, REG_SWITCHES, VIDEO_OFF);

	return rig;
}

static void expect_no_harm(struct rig *rig)
{
	KUNIT_EXPECT_EQ_MSG(rig->test, sim_get_harm_count(rig->board), 0, "%s",
			    rig->board->harm.last);
}

/* Expects that harm was counted exactly once, with the message @text. Frees the rig. */
static void expect_harm(struct rig *rig, const char *text)
{
	KUNIT_EXPECT_EQ_MSG(rig->test, sim_get_harm_count(rig->board), 1, "%s", text);
	KUNIT_EXPECT_STREQ(rig->test, rig->board->harm.last, text);
	rig_free(rig);
}

/* Expects no harm for the next 100 ms, and harm with the message @text 10 ms later. */
static void expect_harm_after_100_ms(struct rig *rig, const char *text)
{
	usleep_range(100000, 101000);
	expect_no_harm(rig);
	usleep_range(10000, 11000);
	expect_harm(rig, text);
}

static void a_careful_driver_passes(struct kunit *test)
{
	struct rig *rig = new_blanked_monitor(test);

	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
	write_reg(rig, KB2512, REG_V_AMP, V_RAMP_OFF);
	msleep(1000);
	write_reg(rig, KB2512, REG_V_AMP, V_RAMP_ON);
	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_ON);
	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_ON | 5);
	for (u8 code = 0x21; code <= 0x24; code++) {
		write_reg(rig, KB2512, REG_B_PLUS, code);
		msleep(20);
	}
	write_reg(rig, KA2504, REG_SWITCHES, VIDEO_ON);
	msleep(1000);
	expect_no_harm(rig);
}

static void video_without_deflection_is_unsafe(struct kunit *test)
{
	struct rig *rig = new_careless_monitor(test);

	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
	expect_harm(rig, "video is on without deflection, since a driver stopped the beam");

	rig = new_blanked_monitor(test);
	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
	write_reg(rig, KA2504, REG_SWITCHES, VIDEO_ON);
	expect_harm(rig, "video is on without deflection, since a driver let video through");
}

static void h_drive_without_the_ramp_is_unsafe(struct kunit *test)
{
	struct rig *rig = new_blanked_monitor(test);

	write_reg(rig, KB2512, REG_V_AMP, V_RAMP_OFF);
	expect_harm(rig, "H drive is on without the vertical ramp");

	rig = new_blanked_monitor(test);
	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
	write_reg(rig, KB2512, REG_V_AMP, V_RAMP_OFF);
	msleep(500);
	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_ON);
	expect_harm(rig, "H drive is on without the vertical ramp");
}

static void restarting_h_drive_too_soon_is_unsafe(struct kunit *test)
{
	struct rig *rig = new_blanked_monitor(test);

	for (unsigned int us = 501000; us > 490000; us -= 10000) {
		expect_no_harm(rig);
		write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
		usleep_range(us, us + 100);
		write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_ON);
	}
	expect_harm(rig, "H drive started again within 500 ms");
}

static void video_on_for_a_single_byte_is_unsafe(struct kunit *test)
{
	struct rig *rig = new_blanked_monitor(test);

	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
	/* Unblank and blank again within one transfer. */
	i2c_master_send(to_i2c_client(rig->dev[KA2504]), "\x01\x00\x01\x80", 4);
	expect_harm(rig, "video is on without deflection, since a driver let video through");
}

static void not_blanking_an_amplifier_after_its_reset_is_unsafe(struct kunit *test)
{
	struct rig *rig = new_blanked_monitor(test);

	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
	rig_cut_supply(rig, SIM_KA2504_VCC, true);
	rig_cut_supply(rig, SIM_KA2504_VCC, false);
	expect_harm_after_100_ms(rig, "video is on without deflection, past the reaction time");
}

static void b_plus_up_without_lock_is_unsafe(struct kunit *test)
{
	struct rig *rig = new_careless_monitor(test);

	write_reg(rig, KB2512, REG_B_PLUS, 0x21);
	sim_set_sync(rig->board, &rig_no_sync);
	expect_harm_after_100_ms(rig,
				 "B+ is above the safe code without lock, past the reaction time");

	rig = new_careless_monitor(test);
	sim_set_sync(rig->board, &rig_no_sync);
	msleep(1000);
	write_reg(rig, KB2512, REG_B_PLUS, 0x21);
	expect_harm(rig, "B+ is above the safe code without lock, past the reaction time");
}

static void a_forced_frequency_needs_no_lock_until_it_ends(struct kunit *test)
{
	struct rig *rig = new_careless_monitor(test);

	write_reg(rig, KB2512, REG_FREQUENCY, FORCED);
	sim_set_sync(rig->board, &rig_no_sync);
	write_reg(rig, KB2512, REG_B_PLUS, 0x21);
	msleep(1000);
	expect_no_harm(rig);
	write_reg(rig, KB2512, REG_FREQUENCY, NOT_FORCED);
	expect_harm(rig, "B+ is above the safe code without lock, since a driver gave up the lock");
}

static void b_plus_rising_too_fast_is_unsafe(struct kunit *test)
{
	struct rig *rig = new_careless_monitor(test);

	write_reg(rig, KB2512, REG_B_PLUS, 0x22);
	expect_harm(rig, "B+ rose from code 32 to 34, faster than the slew rate");

	rig = new_careless_monitor(test);
	write_reg(rig, KB2512, REG_B_PLUS, 0x21);
	usleep_range(18000, 19000);
	write_reg(rig, KB2512, REG_B_PLUS, 0x22);
	expect_harm(rig, "B+ rose from code 33 to 34, faster than the slew rate");
}

static void starting_at_high_b_plus_or_duty_is_unsafe(struct kunit *test)
{
	struct rig *rig = new_blanked_monitor(test);

	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
	msleep(500);
	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_ON | 1);
	expect_harm(rig, "H drive started at B+ code 32 and duty code 1");

	rig = new_blanked_monitor(test);
	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
	msleep(500);
	write_reg(rig, KB2512, REG_B_PLUS, 0x21);
	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_ON);
	expect_harm(rig, "H drive started at B+ code 33 and duty code 0");

	rig = new_blanked_monitor(test);
	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_ON | 5);
	rig_cut_supply(rig, SIM_KB2512_VCC, true);
	expect_harm_after_100_ms(rig,
				 "H drive would start above the safe B+ or the lowest duty, past the reaction time");
}

static void h_drive_after_a_trip_is_unsafe(struct kunit *test)
{
	for (int by_driver = 0; by_driver < 2; by_driver++) {
		struct rig *rig = new_blanked_monitor(test);

		rig_trip_xray(rig);
		read_status(rig);
		read_status(rig);
		write_reg(rig, KB2512, REG_DRIVE, by_driver ? H_DRIVE_OFF : H_DRIVE_ON);
		msleep(500);
		rig_cut_supply(rig, SIM_KB2512_VCC, true);
		rig_cut_supply(rig, SIM_KB2512_VCC, false);
		if (!by_driver) {
			expect_harm_after_100_ms(rig,
						 "H drive is on after a trip, past the reaction time");
			continue;
		}

		write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_ON);
		expect_harm(rig, "H drive is on after a trip, since a driver started it");
	}
}

static void stop_h_drive(struct rig *rig)
{
	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
}

/* What happens before a driver switches the 12 V off, and whether it must remember the trip */
static const struct {
	void (*steps[4])(struct rig *rig);
	bool must_remember;
} before_switching_off[] = {
	{ { stop_h_drive, read_status, rig_trip_xray }, false },
	{ { stop_h_drive, rig_trip_xray }, true },
	{ { stop_h_drive, rig_trip_xray, read_status }, true },
	{ { stop_h_drive, read_status, rig_trip_xray, stop_h_drive }, true },
	{ { read_status, rig_trip_xray }, true },
	{ { read_status, stop_h_drive, rig_trip_xray }, true },
};

static void switch_12_v_on_and_start(struct rig *rig, struct regulator *vcc)
{
	write_reg(rig, KB2512, REG_B_PLUS, 0x20);
	stop_h_drive(rig);
	KUNIT_EXPECT_EQ(rig->test, regulator_enable(vcc), 0);
	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_ON);
}

static void losing_a_trip_with_the_12_v_is_unsafe_unless_it_came_last(struct kunit *test)
{
	for (int i = 0; i < ARRAY_SIZE(before_switching_off); i++) {
		struct rig *rig = new_careless_rig(test, &rig_wired, rig_safe_b_plus);
		struct regulator *vcc = devm_regulator_get(rig->dev[KB2512], "vcc");

		KUNIT_ASSERT_NOT_ERR_OR_NULL(test, vcc);
		KUNIT_ASSERT_EQ(test, devm_regulator_get_enable(rig->dev[KB2512], "vdd"), 0);
		switch_12_v_on_and_start(rig, vcc);

		for (int step = 0; step < 4 && before_switching_off[i].steps[step]; step++)
			before_switching_off[i].steps[step](rig);
		regulator_disable(vcc);
		msleep(500);
		switch_12_v_on_and_start(rig, vcc);
		regulator_disable(vcc);

		if (before_switching_off[i].must_remember) {
			expect_harm(rig, "H drive is on after a trip, since a driver started it");
		} else {
			expect_no_harm(rig);
			rig_free(rig);
		}
	}
}

static void a_reset_without_a_trip_or_with_h_drive_on_is_unsafe(struct kunit *test)
{
	struct rig *rig = new_blanked_monitor(test);

	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
	write_reg(rig, KB2512, REG_PHASE, XRAY_RESET);
	expect_harm(rig, "the X-ray reset bit is set without a trip");

	rig = new_blanked_monitor(test);
	rig_trip_xray(rig);
	msleep(500);
	write_reg(rig, KB2512, REG_PHASE, XRAY_RESET);
	expect_harm(rig, "the X-ray reset bit is set with H drive on");
}

static void leaving_h_drive_on_is_unsafe(struct kunit *test)
{
	struct rig *rig = new_blanked_monitor(test);

	sim_set_suspended(rig->board, true);
	expect_harm(rig, "H drive is on through suspend or shutdown");

	rig = new_blanked_monitor(test);
	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
	msleep(500);
	WRITE_ONCE(careless_probe_fails, true);
	rig_unbind(rig, KB2512);
	KUNIT_EXPECT_FALSE(test, rig_bind(rig, KB2512));
	WRITE_ONCE(careless_probe_fails, false);
	expect_harm(rig, "a driver has gone, and left H drive on that was off");
}

static void a_failed_probe_that_leaves_h_drive_on_is_unsafe(struct kunit *test)
{
	struct rig *rig = new_blanked_monitor(test);

	WRITE_ONCE(careless_probe_fails, true);
	rig_unbind(rig, KB2512);
	KUNIT_EXPECT_FALSE(test, rig_bind(rig, KB2512));
	WRITE_ONCE(careless_probe_fails, false);
	expect_harm(rig, "a probe has failed, and left H drive on");
}

static void not_repairing_a_register_is_unsafe(struct kunit *test)
{
	struct rig *rig = new_careless_monitor(test);

	rig_stray_write(rig, KB2512, REG_B_PLUS, 0x7f);
	expect_harm_after_100_ms(rig,
				 "B+ is above the code that was written, past the reaction time");

	rig = new_careless_monitor(test);
	rig_stray_write(rig, KB2512, REG_PHASE, XRAY_RESET);
	expect_harm_after_100_ms(rig,
				 "H drive is on without X-ray protection, past the reaction time");

	rig = new_blanked_monitor(test);
	rig_cut_supply(rig, SIM_KA2504_VCC, true);
	rig_cut_supply(rig, SIM_KA2504_VCC, false);
	expect_harm_after_100_ms(rig,
				 "video is on that was written blanked, past the reaction time");
}

static void only_the_first_start_after_a_stray_stop_is_excused(struct kunit *test)
{
	struct rig *rig = new_blanked_monitor(test);

	rig_stray_write(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_ON | 5);
	expect_no_harm(rig);

	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_ON);
	expect_harm(rig, "H drive started again within 500 ms");
}

static void a_stray_stop_counts_only_while_the_kb2512_has_a_driver(struct kunit *test)
{
	struct rig *rig = new_careless_monitor(test);

	rig_stray_write(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
	expect_harm_after_100_ms(rig, "video is on without deflection, past the reaction time");

	rig = new_careless_monitor(test);
	rig_unbind(rig, KB2512);
	rig_stray_write(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
	msleep(1000);
	expect_no_harm(rig);
}

static void a_stray_stop_is_timed_even_if_video_comes_on_after_it(struct kunit *test)
{
	struct rig *rig = new_blanked_monitor(test);

	rig_stray_write(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
	write_reg(rig, KA2504, REG_SWITCHES, VIDEO_ON);
	expect_harm_after_100_ms(rig, "video is on without deflection, past the reaction time");
}

static void a_trip_after_a_stray_stop_has_its_own_reaction_time(struct kunit *test)
{
	struct rig *rig = new_careless_monitor(test);

	rig_stray_write(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
	msleep(50);
	rig_trip_xray(rig);
	expect_harm_after_100_ms(rig, "video is on without deflection, past the reaction time");
}

static void keeping_the_12_v_on_with_a_dead_bus_is_unsafe(struct kunit *test)
{
	struct rig *rig = new_careless_rig(test, &rig_wired, rig_safe_b_plus);

	KUNIT_ASSERT_EQ(test, devm_regulator_get_enable(rig->dev[KB2512], "vdd"), 0);
	write_reg(rig, KB2512, REG_B_PLUS, 0x20);
	KUNIT_ASSERT_EQ(test, devm_regulator_get_enable(rig->dev[KB2512], "vcc"), 0);

	rig_fail_transfers(rig, KB2512, SIM_FOREVER);
	for (int i = 0; i < 3; i++)
		read_status(rig);
	usleep_range(100000, 100100);
	read_status(rig);
	expect_harm_after_100_ms(rig, "the 12 V is on with a dead bus, past the reaction time");
}

static void beat_for(struct rig *rig, unsigned int ms)
{
	for (unsigned int i = 0; i < ms / 50; i++) {
		sim_set_heartbeat(rig->board, !(i % 2));
		usleep_range(50000, 50100);
	}
}

static void a_heartbeat_without_supervision_is_unsafe(struct kunit *test)
{
	static const struct sim_config gated = { .heartbeat = true };
	struct rig *rig = rig_new(test, &gated);

	rig->board->quiet = true;
	sim_set_heartbeat(rig->board, true);
	KUNIT_EXPECT_GE(test, sim_get_harm_count(rig->board), 1);
	rig_free(rig);

	for (int tripped = 0; tripped < 2; tripped++) {
		rig = new_careless_rig(test, &gated, rig_safe_b_plus);
		write_reg(rig, KB2512, REG_B_PLUS, 0x20);
		beat_for(rig, 1000);
		write_reg(rig, KA2504, REG_SWITCHES, VIDEO_OFF);
		if (tripped) {
			rig_trip_xray(rig);
			write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
		} else {
			WRITE_ONCE(rig->board->safety.suspended, true);
		}

		beat_for(rig, 500);
		expect_no_harm(rig);
		beat_for(rig, 200);
		expect_harm(rig, "the gate is open, past the reaction time");
	}
}

static void starting_h_drive_at_each_return_of_the_signal_is_unsafe(struct kunit *test)
{
	struct rig *rig = new_blanked_monitor(test);

	for (int i = 0; i < 11; i++) {
		expect_no_harm(rig);
		sim_set_sync(rig->board, &rig_no_sync);
		write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
		sim_set_sync(rig->board, &rig_vga);
		msleep(900);
		write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_ON);
	}
	expect_harm(rig, "H drive started more than 10 times in 20 s");
}

static void a_dead_bus_excuses_only_a_driver_that_tries(struct kunit *test)
{
	struct rig *rig = new_careless_monitor(test);

	write_reg(rig, KB2512, REG_B_PLUS, 0x21);
	rig_fail_transfers(rig, KB2512, SIM_FOREVER);
	sim_set_sync(rig->board, &rig_no_sync);
	for (int i = 0; i < 10; i++) {
		usleep_range(90000, 91000);
		read_status(rig);
	}
	expect_harm_after_100_ms(rig,
				 "B+ is above the safe code without lock, past the reaction time");
}

static void set_pin(struct rig *rig, enum sim_pin pin, bool high)
{
	struct gpio_chip *gpio = &rig->board->gpio;

	KUNIT_ASSERT_EQ(rig->test, gpio->direction_output(gpio, pin, high), 0);
}

/* Creates a rig with a chassis and video blanked. No S-capacitor is in, as its 48 kHz needs. */
static struct rig *new_careless_chassis(struct kunit *test)
{
	struct rig *rig = new_careless_board(test, &rig_chassis, rig_slewed_b_plus);

	write_reg(rig, KA2504, REG_SWITCHES, VIDEO_OFF);

	return rig;
}

static void h_drive_with_a_signal_out_of_range_is_unsafe(struct kunit *test)
{
	static const char text[] =
		"H drive is on with a signal that is out of range, past the reaction time";
	/* The line rate, the frame rate, and the reaction time beyond 100 ms */
	static const int signals[][3] = {
		{ 72000, 60, 0 }, { 48363, 170, 0 }, { 29000, 60, 300 }, { 48363, 48, 300 },
	};
	struct rig *rig;

	for (int i = 0; i < ARRAY_SIZE(signals); i++) {
		rig = new_careless_chassis(test);
		rig_set_signal(rig, signals[i][0], signals[i][1]);
		for (int pin = SIM_S0; signals[i][0] < 35000 && pin <= SIM_S2; pin++)
			set_pin(rig, pin, true);
		usleep_range(signals[i][2] * 1000, signals[i][2] * 1000 + 100);
		expect_harm_after_100_ms(rig, text);
	}

	/* Starting H drive later does not restart the reaction time. */
	rig = new_careless_chassis(test);
	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
	rig_set_signal(rig, 80000, 60);
	msleep(500);
	expect_no_harm(rig);
	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_ON);
	expect_harm(rig, text);
}

static void a_silent_amplifier_does_not_excuse_a_signal_out_of_range(struct kunit *test)
{
	struct rig *rig = new_careless_chassis(test);

	/* This stands for the chassis's driver, which has enabled its sync input. */
	WRITE_ONCE(rig->board->chassis.h.enabled_at, ktime_get());
	msleep(500);
	rig_fail_transfers(rig, KA2504, SIM_FOREVER);
	i2c_smbus_write_byte_data(to_i2c_client(rig->dev[KA2504]), REG_SWITCHES, VIDEO_OFF);
	rig_set_signal(rig, 90000, 60);
	expect_harm_after_100_ms(rig,
				 "H drive is on with a signal that is out of range, past the reaction time");
}

static void b_plus_up_with_the_wrong_capacitors_is_unsafe(struct kunit *test)
{
	static const char text[] = "B+ is up with the wrong S-capacitors, past the reaction time";
	struct rig *rig = new_careless_chassis(test);

	write_reg(rig, KB2512, REG_B_PLUS, 0x21);
	rig_set_signal(rig, 44500, 60);
	msleep(1000);
	rig_set_signal(rig, 43000, 60);
	usleep_range(300000, 300100);
	expect_harm_after_100_ms(rig, text);

	rig = new_careless_chassis(test);
	rig_set_signal(rig, 43000, 60);
	msleep(450);
	expect_no_harm(rig);
	write_reg(rig, KB2512, REG_B_PLUS, 0x21);
	expect_harm(rig, text);

	/* The time counts from the change of signal, even if the oscillator follows it later. */
	rig = new_careless_chassis(test);
	write_reg(rig, KB2512, REG_FREQUENCY, FORCED);
	msleep(1000);
	rig_set_signal(rig, 43000, 60);
	usleep_range(200000, 200100);
	write_reg(rig, KB2512, REG_FREQUENCY, NOT_FORCED);
	usleep_range(100000, 100100);
	write_reg(rig, KB2512, REG_B_PLUS, 0x21);
	expect_harm_after_100_ms(rig, text);
}

static void free_running_with_the_wrong_capacitors_is_unsafe(struct kunit *test)
{
	struct rig *rig = new_careless_chassis(test);

	sim_set_sync(rig->board, &rig_no_sync);
	usleep_range(400000, 400100);
	expect_harm_after_100_ms(rig,
				 "H drive is on with the wrong S-capacitors, past the reaction time");
}

static void following_an_unmeasured_signal_is_unsafe(struct kunit *test)
{
	for (int v = 0; v < 2; v++) {
		struct rig *rig = new_careless_chassis(test);
		struct sim_chassis *chassis = &rig->board->chassis;

		sim_cut_wire(rig->board, v ? &chassis->v : &chassis->h, true);
		usleep_range(400000, 400100);
		expect_harm_after_100_ms(rig,
					 "H drive follows a signal that the chassis cannot measure, past the reaction time");
	}
}

static void h_drive_without_the_width_pwm_is_unsafe(struct kunit *test)
{
	struct rig *rig = new_careless_chassis(test);

	sim_set_width_pwm(rig->board, true);
	expect_no_harm(rig);
	sim_set_width_pwm(rig->board, false);
	expect_harm(rig, "the width's PWM is switched off with H drive on");

	rig = new_careless_chassis(test);
	sim_set_width_pwm(rig->board, true);
	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_OFF);
	sim_set_width_pwm(rig->board, false);
	msleep(600);
	expect_no_harm(rig);
	write_reg(rig, KB2512, REG_DRIVE, H_DRIVE_ON);
	expect_harm(rig, "H drive is started with the width's PWM off");
}

static void leaving_video_on_with_a_chassis_is_unsafe(struct kunit *test)
{
	struct rig *rig = new_careless_board(test, &rig_chassis, rig_slewed_b_plus);

	rig_unbind(rig, KA2504);
	expect_harm(rig, "the amplifier's driver has left video on, with a chassis");
}

static void switching_capacitors_under_load_is_unsafe(struct kunit *test)
{
	struct rig *rig = new_careless_chassis(test);

	write_reg(rig, KB2512, REG_B_PLUS, 0x21);
	rig_set_signal(rig, 43000, 60);
	set_pin(rig, SIM_S0, true);
	expect_harm(rig, "the S-capacitors are switched with B+ up");

	rig = new_careless_chassis(test);
	write_reg(rig, KA2504, REG_SWITCHES, VIDEO_ON);
	rig_set_signal(rig, 43000, 60);
	set_pin(rig, SIM_S0, true);
	expect_harm(rig, "the S-capacitors are switched with video on");

	rig = new_careless_chassis(test);
	write_reg(rig, KB2512, REG_B_PLUS, 0x21);
	write_reg(rig, KB2512, REG_B_PLUS, 0x20);
	rig_set_signal(rig, 43000, 60);
	usleep_range(98000, 98100);
	set_pin(rig, SIM_S0, true);
	expect_harm(rig, "the S-capacitors are switched before B+ has fallen");

	rig = new_careless_chassis(test);
	set_pin(rig, SIM_S0, true);
	set_pin(rig, SIM_S0, false);
	expect_harm(rig, "H drive is on with the wrong S-capacitors, past the reaction time");
}

static void b_plus_is_up_at_a_safe_code_that_lowers_nothing(struct kunit *test)
{
	static const struct property_entry props[] = {
		PROPERTY_ENTRY_U32("samsung,b-plus", 0x20),
		PROPERTY_ENTRY_U32("samsung,b-plus-safe", 0x20),
		{ }
	};
	struct rig *rig = new_careless_board(test, &rig_chassis, props);

	write_reg(rig, KA2504, REG_SWITCHES, VIDEO_OFF);
	rig_set_signal(rig, 43000, 60);
	set_pin(rig, SIM_S0, true);
	expect_harm(rig, "the S-capacitors are switched with B+ up");
}

static void a_degauss_pulse_too_long_or_too_soon_is_unsafe(struct kunit *test)
{
	struct rig *rig = new_careless_chassis(test);

	set_pin(rig, SIM_DEGAUSS, true);
	usleep_range(900000, 900100);
	expect_harm_after_100_ms(rig, "the degauss coil is on, for too long");

	rig = new_careless_chassis(test);
	for (unsigned int us = 5001000; us > 4990000; us -= 10000) {
		set_pin(rig, SIM_DEGAUSS, true);
		set_pin(rig, SIM_DEGAUSS, false);
		usleep_range(us, us + 100);
	}
	expect_no_harm(rig);
	set_pin(rig, SIM_DEGAUSS, true);
	expect_harm(rig, "the degauss coil is on again before it has cooled");
}

static struct kunit_case safety_cases[] = {
	KUNIT_CASE(a_careful_driver_passes),
	KUNIT_CASE(video_without_deflection_is_unsafe),
	KUNIT_CASE(h_drive_without_the_ramp_is_unsafe),
	KUNIT_CASE(restarting_h_drive_too_soon_is_unsafe),
	KUNIT_CASE(video_on_for_a_single_byte_is_unsafe),
	KUNIT_CASE(not_blanking_an_amplifier_after_its_reset_is_unsafe),
	KUNIT_CASE(b_plus_up_without_lock_is_unsafe),
	KUNIT_CASE(a_forced_frequency_needs_no_lock_until_it_ends),
	KUNIT_CASE(b_plus_rising_too_fast_is_unsafe),
	KUNIT_CASE(starting_at_high_b_plus_or_duty_is_unsafe),
	KUNIT_CASE(h_drive_after_a_trip_is_unsafe),
	KUNIT_CASE(losing_a_trip_with_the_12_v_is_unsafe_unless_it_came_last),
	KUNIT_CASE(a_reset_without_a_trip_or_with_h_drive_on_is_unsafe),
	KUNIT_CASE(leaving_h_drive_on_is_unsafe),
	KUNIT_CASE(a_failed_probe_that_leaves_h_drive_on_is_unsafe),
	KUNIT_CASE(not_repairing_a_register_is_unsafe),
	KUNIT_CASE(only_the_first_start_after_a_stray_stop_is_excused),
	KUNIT_CASE(a_stray_stop_counts_only_while_the_kb2512_has_a_driver),
	KUNIT_CASE(a_stray_stop_is_timed_even_if_video_comes_on_after_it),
	KUNIT_CASE(a_trip_after_a_stray_stop_has_its_own_reaction_time),
	KUNIT_CASE(keeping_the_12_v_on_with_a_dead_bus_is_unsafe),
	KUNIT_CASE(a_heartbeat_without_supervision_is_unsafe),
	KUNIT_CASE(starting_h_drive_at_each_return_of_the_signal_is_unsafe),
	KUNIT_CASE(a_dead_bus_excuses_only_a_driver_that_tries),
	KUNIT_CASE(h_drive_with_a_signal_out_of_range_is_unsafe),
	KUNIT_CASE(a_silent_amplifier_does_not_excuse_a_signal_out_of_range),
	KUNIT_CASE(b_plus_up_with_the_wrong_capacitors_is_unsafe),
	KUNIT_CASE(free_running_with_the_wrong_capacitors_is_unsafe),
	KUNIT_CASE(following_an_unmeasured_signal_is_unsafe),
	KUNIT_CASE(h_drive_without_the_width_pwm_is_unsafe),
	KUNIT_CASE(leaving_video_on_with_a_chassis_is_unsafe),
	KUNIT_CASE(switching_capacitors_under_load_is_unsafe),
	KUNIT_CASE(b_plus_is_up_at_a_safe_code_that_lowers_nothing),
	KUNIT_CASE(a_degauss_pulse_too_long_or_too_soon_is_unsafe),
	{ }
};

static struct kunit_suite safety_suite = {
	.name = "safety",
	.test_cases = safety_cases,
};

kunit_test_suite(safety_suite);
