// SPDX-License-Identifier: GPL-2.0-only
/* Tests the ADD8502 driver against the data sheet's Tables II to V and its worked example. */

#include "add8502/add8502-levels.h"
#include "rig.h"

#define EXPECT_NEAR(test, uv, want, within) KUNIT_EXPECT_LE(test, abs((int)(uv) - (want)), within)

/* Table V gives its levels in tenths of a millivolt. */
static void levels_match_table_v(struct kunit *test)
{
	static const int table_v[] = {
		42325, 25878, 19630, 13565, 1252, 3825, 20732, 27624, 34699, 47747,
	};

	EXPECT_NEAR(test, add8502_level_uv(5000000, 943, 40, 512), 4802200, 50);
	EXPECT_NEAR(test, add8502_level_uv(5000000, 943, 40, 0), 97700, 50);
	for (int i = 0; i < ARRAY_SIZE(table_v); i++)
		EXPECT_NEAR(test, add8502_level_uv(5000000, 943, 40, add8502_default_taps[i]),
			    table_v[i] * 100, 50);
}

static void levels_match_the_worked_example(struct kunit *test)
{
	EXPECT_NEAR(test, add8502_level_uv(5000000, 1000, 100, 512), 4941000, 500);
	EXPECT_NEAR(test, add8502_level_uv(5000000, 1000, 100, 0), 244000, 500);
	EXPECT_NEAR(test, add8502_level_uv(5000000, 1000, 100, 500), 4831000, 500);
	EXPECT_NEAR(test, add8502_level_uv(5500000, 1023, 1023, 512), 5497314, 1);
}

/* The words are command 1 with the default code 943, and command a with the default code 40. */
static void probe_loads_both_dacs_and_wakes(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_plain);

	rig->board->add8502 = (struct sim_add8502){ { 1, 2 }, { 3, 4 }, true };
	KUNIT_ASSERT_TRUE(test, rig_add(rig, ADD8502, NULL));
	EXPECT_LOG(rig, "add8502 1e bc; add8502 a0 a0");
	EXPECT_CHIPS_MATCH_CONTROLS(rig);
}

static void every_code_is_sent_as_one_word(struct kunit *test)
{
	struct rig *rig = rig_new_chip(test, &rig_plain, ADD8502);
	char want[16];

	for (int code = 0; code < 1024; code++) {
		RIG_UPDATE(rig, ADD8502, { "upper_dac", code });
		snprintf(want, sizeof(want), "add8502 9%x %02x", code / 64, code % 64 * 4);
		KUNIT_ASSERT_STREQ(test, rig_take_log(rig), want);

		RIG_UPDATE(rig, ADD8502, { "lower_dac", code });
		want[8] = 'a';
		KUNIT_ASSERT_STREQ(test, rig_take_log(rig), want);
	}

	KUNIT_EXPECT_EQ(test, rig_set_control(rig, ADD8502, "upper_dac", 1024), -ERANGE);
	KUNIT_EXPECT_EQ(test, rig_set_control(rig, ADD8502, "lower_dac", 1024), -ERANGE);
}

static void two_codes_change_together(struct kunit *test)
{
	struct rig *rig = rig_new_chip(test, &rig_plain, ADD8502);

	RIG_UPDATE(rig, ADD8502, { "upper_dac", 1000 }, { "lower_dac", 100 });
	EXPECT_LOG(rig, "add8502 1f a0; add8502 a1 90");
	KUNIT_EXPECT_EQ(test, rig->board->add8502.updates, 1);

	RIG_UPDATE(rig, ADD8502, { "upper_dac", 512 }, { "lower_dac", 512 });
	EXPECT_LOG(rig, "add8502 f8 00");
	RIG_UPDATE(rig, ADD8502, { "upper_dac", 512 }, { "lower_dac", 512 });
	EXPECT_LOG(rig, "");
}

static void codes_set_asleep_apply_on_wake(struct kunit *test)
{
	struct rig *rig = rig_new_chip(test, &rig_plain, ADD8502);

	RIG_SET(rig, ADD8502, "shutdown", 1);
	RIG_SET(rig, ADD8502, "upper_dac", 1000);
	EXPECT_LOG(rig, "add8502 e0 00");
	RIG_SET(rig, ADD8502, "shutdown", 0);
	EXPECT_LOG(rig, "add8502 9f a0");

	RIG_SET(rig, ADD8502, "shutdown", 1);
	RIG_SET(rig, ADD8502, "lower_dac", 100);
	RIG_WRITE(rig, ADD8502, "resync", "1");
	KUNIT_EXPECT_TRUE(test, rig->board->add8502.asleep);
	RIG_SET(rig, ADD8502, "shutdown", 0);
	EXPECT_LOG(rig,
		   "add8502 e0 00; add8502 e0 00; add8502 1f a0; add8502 21 90; add8502 80 00");
	EXPECT_CHIPS_MATCH_CONTROLS(rig);
}

static void shutdown_pins_follow_table_iii(struct kunit *test)
{
	struct rig *rig = rig_new_chip(test, &rig_wired, ADD8502);

	RIG_SET(rig, ADD8502, "mid_buffers_off", 1);
	EXPECT_LOG(rig, "add8502 gs1=1; add8502 gs2=1");
	RIG_SET(rig, ADD8502, "shutdown", 1);
	EXPECT_LOG(rig, "add8502 e0 00; add8502 psk=0");
	RIG_UPDATE(rig, ADD8502, { "shutdown", 0 }, { "mid_buffers_off", 0 }, { "polarity", 1 });
	EXPECT_LOG(rig,
		   "add8502 80 00; add8502 gs1=0; add8502 gs2=0; add8502 rev2=1; add8502 psk=1");
}

static void vcom_pins_follow_table_iv(struct kunit *test)
{
	/* @pins gives the levels of CM, REV1 and CV4: low, high, or X for either. */
	static const struct {
		const char *pins;
		int vcom;
		int v4_from_com;
	} rows[] = {
		{ "LXL", 0, 1 }, { "LXH", 0, 0 }, { "HLL", 1, 1 },
		{ "HHL", 2, 1 }, { "HLH", 1, 0 }, { "HHH", 2, 0 },
	};
	static const enum sim_pin pins[] = { SIM_CM, SIM_REV1, SIM_CV4 };
	struct rig *rig = rig_new_chip(test, &rig_wired, ADD8502);

	for (int i = 0; i < ARRAY_SIZE(rows); i++) {
		RIG_UPDATE(rig, ADD8502, { "vcom", rows[i].vcom },
			   { "v4_from_com", rows[i].v4_from_com });

		for (int j = 0; j < ARRAY_SIZE(pins); j++) {
			if (rows[i].pins[j] != 'X')
				KUNIT_EXPECT_EQ_MSG(test, test_bit(pins[j], &rig->board->pins),
						    rows[i].pins[j] == 'H', "row %d", i);
		}
	}

	/* From COM_M to GND, COM must not touch VDD on the way. */
	RIG_SET(rig, ADD8502, "vcom", 0);
	sim_log_clear(rig->board);
	RIG_SET(rig, ADD8502, "vcom", 1);
	EXPECT_LOG(rig, "add8502 rev1=0; add8502 cm=1");
}

static void unwired_pins_have_no_controls(struct kunit *test)
{
	struct rig *rig = rig_new_chip(test, &rig_plain, ADD8502);

	KUNIT_EXPECT_EQ(test, rig_set_control(rig, ADD8502, "mid_buffers_off", 1), -ENOENT);
	KUNIT_EXPECT_EQ(test, rig_set_control(rig, ADD8502, "polarity", 1), -ENOENT);
	KUNIT_EXPECT_EQ(test, rig_set_control(rig, ADD8502, "vcom", 1), -ENOENT);
	KUNIT_EXPECT_EQ(test, rig_set_control(rig, ADD8502, "v4_from_com", 1), -ENOENT);
}

static void resume_restores_after_the_supplies_went_off(struct kunit *test)
{
	struct rig *rig = rig_new_chip(test, &rig_wired, ADD8502);

	RIG_UPDATE(rig, ADD8502, { "upper_dac", 1000 }, { "lower_dac", 100 });
	sim_log_clear(rig->board);
	KUNIT_ASSERT_EQ(test, rig_suspend(rig), 0);
	EXPECT_LOG(rig, "add8502 e0 00; add8502 psk=0; add8502 vdd=0; add8502 vl=0");
	KUNIT_ASSERT_EQ(test, rig_resume(rig), 0);
	EXPECT_LOG(rig, "add8502 vl=1; add8502 vdd=1; add8502 1f a0; add8502 a1 90; add8502 psk=1");
}

static struct kunit_case add8502_cases[] = {
	KUNIT_CASE(levels_match_table_v),
	KUNIT_CASE(levels_match_the_worked_example),
	KUNIT_CASE(probe_loads_both_dacs_and_wakes),
	KUNIT_CASE(every_code_is_sent_as_one_word),
	KUNIT_CASE(two_codes_change_together),
	KUNIT_CASE(codes_set_asleep_apply_on_wake),
	KUNIT_CASE(shutdown_pins_follow_table_iii),
	KUNIT_CASE(vcom_pins_follow_table_iv),
	KUNIT_CASE(unwired_pins_have_no_controls),
	KUNIT_CASE(resume_restores_after_the_supplies_went_off),
	{ }
};

static struct kunit_suite add8502_suite = {
	.name = "add8502",
	.test_cases = add8502_cases,
};

kunit_test_suite(add8502_suite);
