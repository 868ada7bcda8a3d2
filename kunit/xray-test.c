// SPDX-License-Identifier: GPL-2.0-only
/* X-ray protection, and the B+ ramp that follows every restart. */

#include "rig.h"

#define PULSE		"kb2512 01 c0; kb2512 01 40"
/* The writes of a reset until then: B+, every register, and the setting of the bit */
#define BEFORE_CLEARING	3

static struct rig *tripped_monitor(struct kunit *test, const struct sim_config *config,
				   const struct property_entry *props)
{
	struct rig *rig = rig_monitor(test, config, props);

	rig_trip(rig);
	msleep(200);
	sim_log_clear(rig->board);

	return rig;
}

/* Also that nothing in the log turned H drive or video on, even for a moment */
static void expect_still_tripped(struct rig *rig)
{
	struct kunit *test = rig->test;
	struct sim_event event;

	msleep(RIG_QUIET_MS);
	for (unsigned long i = 0; sim_log_get(rig->board, i, &event); i++) {
		if (event.kind != SIM_WRITE)
			continue;
		if (event.chip == KB && event.bytes[0] == 0x00)
			KUNIT_EXPECT_FALSE(test, event.bytes[1] & 0x40);
		for (int j = 0; event.chip == KA && j < event.len; j += 2)
			KUNIT_EXPECT_TRUE(test,
					  event.bytes[j] != 0x01 || event.bytes[j + 1] & 0x80);
	}

	EXPECT_FILE(rig, KB, "status/xray", "1");
	KUNIT_EXPECT_EQ(test, rig->board->kb2512.resets, 0);
	KUNIT_EXPECT_FALSE(test, rig->board->kb2512.regs[0x00] & 0x40);
	EXPECT_VIDEO(rig, false);
}

static void trip_blanks_whatever_the_sync_loss_action(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_plain, rig_safe);

	RIG_SET(rig, KB, "sync_loss_action", 0);
	rig_trip(rig);
	msleep(RIG_QUIET_MS);
	EXPECT_LOG(rig, "ka2504 01 80; kb2512 00 00; kb2512 04 20");
	EXPECT_FILE(rig, KB, rig_hwmon(rig, "in2_crit_alarm"), "1");
	KUNIT_EXPECT_EQ(test, rig_get(rig, KB, "h_drive"), 1);
}

static void one_spoiled_status_byte_stops_at_once_and_is_no_trip(struct kunit *test)
{
	for (int switched_off = 0; switched_off < 2; switched_off++) {
		struct rig *rig = rig_monitor(test, &rig_plain, rig_safe);
		struct sim_chip *chip = &rig->board->chips[KB];

		sim_set_fault(chip, &(struct sim_fault){ .count = 1, .reads_ones = true });
		while (READ_ONCE(chip->fault.count))
			fsleep(1000);
		rig_cut(rig, SIM_KB2512_VDD, switched_off);
		fsleep(1000);
		KUNIT_EXPECT_FALSE(test, sim_h_drive(&rig->board->tube));
		EXPECT_VIDEO(rig, false);

		msleep(300);
		rig_cut(rig, SIM_KB2512_VDD, false);
		msleep(RIG_QUIET_MS);
		EXPECT_STATE(rig, "running");
		EXPECT_AGREEMENT(rig);
		rig_free(rig);
	}
}

static void reset_is_one_pulse(struct kunit *test)
{
	struct rig *rig = tripped_monitor(test, &rig_plain, rig_safe);

	KUNIT_EXPECT_EQ(test, rig_write(rig, KB, "xray_reset", "0"), -ERANGE);
	RIG_PUT(rig, KB, "xray_reset", "1");
	msleep(RIG_QUIET_MS);
	EXPECT_LOG(rig, PULSE "; kb2512 00 40; kb2512 04 40; " KA2504_ALL);
	EXPECT_FILE(rig, KB, "status/xray", "0");

	RIG_PUT(rig, KB, "resync", "1");
	EXPECT_LOG(rig, KB2512_ALL);
}

static void reset_without_a_trip_sends_nothing(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_plain, rig_safe);

	RIG_PUT(rig, KB, "xray_reset", "1");
	msleep(RIG_QUIET_MS);
	EXPECT_LOG(rig, "");
}

static void reset_with_the_input_high_stays_tripped(struct kunit *test)
{
	struct rig *rig = tripped_monitor(test, &rig_plain, rig_safe);

	sim_set_xray_input(rig->board, true);
	RIG_PUT(rig, KB, "xray_reset", "1");
	msleep(RIG_QUIET_MS);
	EXPECT_LOG(rig, PULSE);
	EXPECT_FILE(rig, KB, "status/xray", "1");
}

static void no_control_or_resync_clears_a_trip(struct kunit *test)
{
	struct rig *rig = tripped_monitor(test, &rig_plain, rig_safe);

	RIG_PUT(rig, KB, "service_mode", "1");
	for (int id = KA; id <= KB; id++) {
		for (int i = 0; i < sheets[id].num_fields; i++) {
			RIG_UPDATE(rig, id, { sheets[id].fields[i].name, 0 });
			RIG_UPDATE(rig, id, { sheets[id].fields[i].name, 255 });
		}
		RIG_PUT(rig, id, "resync", "1");
	}

	expect_still_tripped(rig);
	KUNIT_EXPECT_TRUE(test, rig->board->kb2512.xray_latch);
}

static void rebinding_keeps_a_trip(struct kunit *test)
{
	for (int wired = 0; wired < 2; wired++) {
		struct rig *rig = tripped_monitor(test, wired ? &rig_wired : &rig_plain, NULL);

		rig_unbind(rig, KB);
		KUNIT_ASSERT_TRUE(test, rig_bind(rig, KB));
		expect_still_tripped(rig);
	}
}

static void probe_finds_an_earlier_trip(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_plain);

	rig_trip(rig);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB, NULL));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA, NULL));
	expect_still_tripped(rig);
}

static void suspend_keeps_a_trip_that_no_poll_saw(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_wired, rig_safe);

	rig_trip(rig);
	KUNIT_ASSERT_EQ(test, rig_suspend(rig), 0);
	KUNIT_ASSERT_FALSE(test, rig->board->kb2512.xray_latch);
	KUNIT_ASSERT_EQ(test, rig_resume(rig), 0);
	expect_still_tripped(rig);

	RIG_PUT(rig, KB, "xray_reset", "1");
	msleep(RIG_QUIET_MS);
	EXPECT_AGREEMENT(rig);
}

static void power_dips_keep_a_trip(struct kunit *test)
{
	struct rig *rig = tripped_monitor(test, &rig_plain, rig_safe);

	/* Shorter and longer than a poll, and again once the latch is gone */
	for (int i = 0; i < 6; i++) {
		struct sim_supply *supply = &rig->board->supplies[i % 3 == 2 ? SIM_KB2512_VCC :
									       SIM_KB2512_VDD];

		sim_cut_supply(supply, true);
		msleep(i % 2 * 500);
		sim_cut_supply(supply, false);
		expect_still_tripped(rig);
	}
}

static void stuck_reset_bit_is_retried_until_released(struct kunit *test)
{
	struct rig *rig = tripped_monitor(test, &rig_plain, rig_safe);
	struct sim_fault fault = { .skip = BEFORE_CLEARING, .count = 12, .writes_only = true };

	sim_set_fault(&rig->board->chips[KB], &fault);
	KUNIT_EXPECT_EQ(test, rig_write(rig, KB, "xray_reset", "1"), -ENXIO);
	KUNIT_EXPECT_EQ(test, rig->board->kb2512.regs[0x01], 0xc0);

	msleep(10000);
	KUNIT_EXPECT_EQ(test, rig->board->kb2512.regs[0x01], 0x40);
	KUNIT_EXPECT_EQ(test, rig->board->kb2512.resets, 1);
	/* Root was told that the reset failed, so it does not count. */
	EXPECT_FILE(rig, KB, "status/state", "tripped");
}

static void unbind_waits_for_a_stuck_reset_bit(struct kunit *test)
{
	struct rig *rig = tripped_monitor(test, &rig_plain, rig_safe);
	struct sim_fault fault = { .skip = BEFORE_CLEARING, .count = 12, .writes_only = true };

	sim_set_fault(&rig->board->chips[KB], &fault);
	KUNIT_EXPECT_EQ(test, rig_write(rig, KB, "xray_reset", "1"), -ENXIO);
	KUNIT_EXPECT_EQ(test, rig->board->kb2512.regs[0x01], 0xc0);
	rig_unbind(rig, KB);
	KUNIT_EXPECT_EQ(test, rig->board->kb2512.regs[0x01], 0x40);
}

/* From @from to @top, one code at a time and 20 ms apart, then video if it was off */
static void expect_ramp(struct rig *rig, u8 from, u8 top)
{
	struct kunit *test = rig->test;
	struct sim_event event;
	ktime_t since = 0;
	u8 level = from;

	msleep(RIG_QUIET_MS);
	for (unsigned long i = 0; sim_log_get(rig->board, i, &event); i++) {
		unsigned int at = 1 + 0x04 - event.bytes[0];

		if (event.kind != SIM_WRITE)
			continue;
		if (event.chip == KA && event.bytes[event.len - 2] == 0x01 &&
		    !event.bytes[event.len - 1])
			KUNIT_EXPECT_EQ_MSG(test, level, top, "video before B+");
		if (event.chip != KB || event.bytes[0] > 0x04 || at >= event.len ||
		    (event.bytes[at] & 0x7f) == level)
			continue;

		KUNIT_ASSERT_EQ(test, event.bytes[at], level + 1);
		KUNIT_ASSERT_GE(test, ktime_us_delta(event.time, since), 20000);
		level++;
		since = event.time;
	}

	KUNIT_EXPECT_EQ(test, level, top);
	EXPECT_AGREEMENT(rig);
}

static void b_plus_ramps_at_power_up(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_wired);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB, rig_slewed));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA, NULL));
	expect_ramp(rig, 0x20, 0x40);
}

static void b_plus_ramps_after_a_reset(struct kunit *test)
{
	struct rig *rig = tripped_monitor(test, &rig_plain, rig_slewed);

	RIG_PUT(rig, KB, "xray_reset", "1");
	expect_ramp(rig, 0x20, 0x40);
}

static void b_plus_ramps_after_standby(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_plain, rig_slewed);

	RIG_SET(rig, KB, "sync_loss_action", 2);
	sim_set_sync(rig->board, &rig_no_sync);
	msleep(12000);
	EXPECT_FILE(rig, KB, "status/state", "standby");
	sim_log_clear(rig->board);
	sim_set_sync(rig->board, &rig_vga);
	expect_ramp(rig, 0x20, 0x40);
}

static void no_writer_hurries_b_plus(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_plain, rig_slewed);

	RIG_PUT(rig, KB, "service_mode", "1");
	for (int code = 0x41; code <= 0x60; code++) {
		RIG_SET(rig, KB, "b_plus", code);
		RIG_PUT(rig, KB, "resync", "1");
	}
	expect_ramp(rig, 0x40, 0x60);

	sim_log_clear(rig->board);
	RIG_SET(rig, KB, "b_plus", 0x10);
	EXPECT_LOG(rig, "kb2512 04 10");
}

static struct kunit_case xray_cases[] = {
	KUNIT_CASE(trip_blanks_whatever_the_sync_loss_action),
	KUNIT_CASE(one_spoiled_status_byte_stops_at_once_and_is_no_trip),
	KUNIT_CASE(reset_is_one_pulse),
	KUNIT_CASE(reset_without_a_trip_sends_nothing),
	KUNIT_CASE(reset_with_the_input_high_stays_tripped),
	KUNIT_CASE(no_control_or_resync_clears_a_trip),
	KUNIT_CASE(rebinding_keeps_a_trip),
	KUNIT_CASE(probe_finds_an_earlier_trip),
	KUNIT_CASE(suspend_keeps_a_trip_that_no_poll_saw),
	KUNIT_CASE(power_dips_keep_a_trip),
	KUNIT_CASE(stuck_reset_bit_is_retried_until_released),
	KUNIT_CASE(unbind_waits_for_a_stuck_reset_bit),
	KUNIT_CASE(b_plus_ramps_at_power_up),
	KUNIT_CASE(b_plus_ramps_after_a_reset),
	KUNIT_CASE(b_plus_ramps_after_standby),
	KUNIT_CASE(no_writer_hurries_b_plus),
	{ }
};

static struct kunit_suite xray_suite = {
	.name = "xray",
	.test_cases = xray_cases,
};

kunit_test_suite(xray_suite);
