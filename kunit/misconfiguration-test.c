// SPDX-License-Identifier: GPL-2.0-only
/* Tests that no mistake in firmware, and no failure of probe, leaves the tube unsupervised. */

#include <linux/gpio/consumer.h>
#include <linux/gpio/machine.h>

#include "rig.h"

#define CELL(name, val)		PROPERTY_ENTRY_U32("samsung," name, val)
#define RANGE(name, cells)	PROPERTY_ENTRY_U32_ARRAY("samsung," name "-range", cells)

static const u32 up_to_58[] = { 0, 58 }, from_20[] = { 20, 70 };

static void a_slip_with_a_plain_meaning_runs_within_the_limits(struct kunit *test)
{
	static const struct {
		struct property_entry props[4];
		u8 b_plus;
		u8 without_lock;
	} boards[] = {
		{ { RANGE("b-plus", up_to_58) }, 58, 58 },
		{ { RANGE("b-plus", up_to_58), CELL("b-plus-safe", 24) }, 58, 24 },
		{ { RANGE("b-plus", up_to_58), CELL("b-plus", 58), CELL("b-plus-safe", 64) },
		  58, 58 },
		{ { CELL("b-plus", 58), CELL("b-plus-slew-rate", 10) }, 58, 58 },
	};

	for (int i = 0; i < ARRAY_SIZE(boards); i++) {
		struct rig *rig = rig_new_monitor(test, &rig_plain, boards[i].props);

		EXPECT_STATE(rig, "running");
		EXPECT_FILE(rig, KB2512, "status/config_error", "");
		KUNIT_EXPECT_EQ(test, rig->board->kb2512.b_plus_peak, boards[i].b_plus);

		sim_set_sync(rig->board, &rig_no_sync);
		msleep(200);
		KUNIT_EXPECT_EQ(test, rig->board->tube.b_plus, boards[i].without_lock);
		rig_free(rig);
	}
}

static void a_slew_rate_holds_without_a_safe_code(struct kunit *test)
{
	static const struct property_entry props[] = { CELL("b-plus-slew-rate", 10), { } };
	struct rig *rig = rig_new_monitor(test, &rig_plain, props);

	RIG_WRITE(rig, KB2512, "service_mode", "1");
	RIG_SET(rig, KB2512, "b_plus", 74);
	msleep(450);
	KUNIT_EXPECT_EQ(test, rig->board->tube.b_plus, 69);
}

static void free_pin(void *pin)
{
	gpiochip_free_own_desc(pin);
}

static void a_busy_hlockout_pin_leaves_the_polling(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_wired);
	struct gpio_desc *pin = gpiochip_request_own_desc(&rig->board->gpio, SIM_HLOCKOUT, "other",
							  GPIO_LOOKUP_FLAGS_DEFAULT, GPIOD_IN);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, pin);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, free_pin, pin), 0);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, rig_safe_b_plus));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, NULL));
	msleep(RIG_PICTURE_MS);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);

	sim_set_sync(rig->board, &rig_no_sync);
	msleep(101);
	EXPECT_VIDEO(rig, false);
}

/* Expects that H drive is off and stays off, and that @property is named as the reason. */
static void expect_misconfigured(struct rig *rig, const char *property)
{
	struct kunit *test = rig->test;
	const struct sim_tube *tube = &rig->board->tube;

	EXPECT_STATE(rig, "misconfigured");
	KUNIT_EXPECT_NOT_NULL_MSG(test,
				  strstr(rig_read(rig, KB2512, "status/config_error"), property),
				  "%s in \"%s\"", property, rig->text);
	KUNIT_EXPECT_FALSE(test, sim_h_drive_is_on(tube));

	RIG_SET(rig, KB2512, "h_drive", 0);
	RIG_SET(rig, KB2512, "h_drive", 1);
	rig_cut_supply(rig, SIM_KB2512_VDD, true);
	rig_cut_supply(rig, SIM_KB2512_VDD, false);
	msleep(RIG_PICTURE_MS);
	KUNIT_EXPECT_FALSE(test, sim_h_drive_is_on(tube));
	EXPECT_VIDEO(rig, false);
}

static void a_contradiction_binds_with_h_drive_off_and_is_named(struct kunit *test)
{
	static const u32 backwards[] = { 70, 60 }, wide[] = { 0, 32 };
	/* The first property is the one to be named. */
	static const struct property_entry bad[][3] = {
		{ CELL("b-plus", 128) },
		{ CELL("b-plus", 60), RANGE("b-plus", up_to_58) },
		{ CELL("h-duty", 32) },
		{ CELL("forced-frequency", 3) },
		{ CELL("b-plus-range", 64) },
		{ RANGE("b-plus", backwards) },
		{ RANGE("free-run-frequency", wide) },
		{ CELL("b-plus-safe", 128) },
		{ CELL("b-plus-safe", 10), RANGE("b-plus", from_20) },
		{ CELL("b-plus-slew-rate", 0), CELL("b-plus-safe", 1) },
	};

	/* The amplifier binds before the KB2512 and after it, in turn. */
	for (int i = 0; i < 2 * ARRAY_SIZE(bad); i++) {
		struct rig *rig = rig_new(test, i % 4 == 3 ? &rig_wired : &rig_plain);

		if (i % 2)
			KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, NULL));
		KUNIT_ASSERT_TRUE_MSG(test, rig_add(rig, KB2512, bad[i / 2]), "case %d", i);
		if (!(i % 2))
			KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, NULL));

		expect_misconfigured(rig, bad[i / 2][0].name);
		rig_free(rig);
	}
}

static struct kunit_case misconfiguration_cases[] = {
	KUNIT_CASE(a_slip_with_a_plain_meaning_runs_within_the_limits),
	KUNIT_CASE(a_slew_rate_holds_without_a_safe_code),
	KUNIT_CASE(a_busy_hlockout_pin_leaves_the_polling),
	KUNIT_CASE(a_contradiction_binds_with_h_drive_off_and_is_named),
	{ }
};

static struct kunit_suite misconfiguration_suite = {
	.name = "misconfiguration",
	.test_cases = misconfiguration_cases,
};

kunit_test_suite(misconfiguration_suite);
