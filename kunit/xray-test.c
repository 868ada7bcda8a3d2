// SPDX-License-Identifier: GPL-2.0-only
/* Tests X-ray protection, and the B+ ramp that follows every restart. */

#include "rig.h"

#define RESET_PULSE		"kb2512 01 c0; kb2512 01 40"
/* How many writes a reset makes before it clears the bit: B+, all registers, setting the bit */
#define WRITES_BEFORE_CLEARING	3

static struct rig *new_tripped_monitor(struct kunit *test, const struct sim_config *config,
				       const struct property_entry *props)
{
	struct rig *rig = rig_new_monitor(test, config, props);

	rig_trip_xray(rig);
	msleep(200);
	sim_log_clear(rig->board);

	return rig;
}

/* Expects that the trip remains, and that no logged write turned H drive or video on. */
static void expect_still_tripped(struct rig *rig)
{
	struct kunit *test = rig->test;
	struct sim_event event;

	msleep(RIG_SETTLE_MS);
	for (unsigned long i = 0; sim_log_get(rig->board, i, &event); i++) {
		if (event.kind != SIM_WRITE)
			continue;
		if (event.chip == KB2512 && event.bytes[0] == 0x00)
			KUNIT_EXPECT_FALSE(test, event.bytes[1] & 0x40);
		for (int j = 0; event.chip == KA2504 && j < event.len; j += 2)
			KUNIT_EXPECT_TRUE(test,
					  event.bytes[j] != 0x01 || event.bytes[j + 1] & 0x80);
	}

	EXPECT_FILE(rig, KB2512, "status/xray", "1");
	KUNIT_EXPECT_EQ(test, rig->board->kb2512.resets, 0);
	KUNIT_EXPECT_FALSE(test, rig->board->kb2512.regs[0x00] & 0x40);
	EXPECT_VIDEO(rig, false);
}

static void trip_blanks_whatever_the_sync_loss_action(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

	RIG_SET(rig, KB2512, "sync_loss_action", 0);
	rig_trip_xray(rig);
	msleep(RIG_SETTLE_MS);
	EXPECT_LOG(rig, "ka2504 01 80; kb2512 00 00; kb2512 04 20");
	EXPECT_FILE(rig, KB2512, rig_kb2512_hwmon_path(rig, "in2_crit_alarm"), "1");
	KUNIT_EXPECT_EQ(test, rig_get_control(rig, KB2512, "h_drive"), 1);
}

static void one_corrupt_status_byte_stops_but_does_not_latch(struct kunit *test)
{
	for (int switched_off = 0; switched_off < 2; switched_off++) {
		struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);
		struct sim_chip *chip = &rig->board->chips[KB2512];

		sim_set_fault(chip, &(struct sim_fault){ .count = 1, .reads_ones = true });
		while (READ_ONCE(chip->fault.count))
			fsleep(1000);
		rig_cut_supply(rig, SIM_KB2512_VDD, switched_off);
		fsleep(1000);
		KUNIT_EXPECT_FALSE(test, sim_h_drive_is_on(&rig->board->tube));
		EXPECT_VIDEO(rig, false);

		msleep(300);
		rig_cut_supply(rig, SIM_KB2512_VDD, false);
		msleep(RIG_SETTLE_MS);
		EXPECT_STATE(rig, "running");
		EXPECT_CHIPS_MATCH_CONTROLS(rig);
		rig_free(rig);
	}
}

static void reset_is_one_pulse(struct kunit *test)
{
	struct rig *rig = new_tripped_monitor(test, &rig_plain, rig_safe_b_plus);

	KUNIT_EXPECT_EQ(test, rig_write(rig, KB2512, "xray_reset", "0"), -ERANGE);
	RIG_WRITE(rig, KB2512, "xray_reset", "1");
	msleep(RIG_SETTLE_MS);
	EXPECT_LOG(rig, RESET_PULSE "; kb2512 00 40; kb2512 04 40; " KA2504_ALL);
	EXPECT_FILE(rig, KB2512, "status/xray", "0");

	RIG_WRITE(rig, KB2512, "resync", "1");
	EXPECT_LOG(rig, KB2512_ALL);
}

static void reset_without_a_trip_sends_nothing(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

	RIG_WRITE(rig, KB2512, "xray_reset", "1");
	msleep(RIG_SETTLE_MS);
	EXPECT_LOG(rig, "");
}

static void reset_with_the_input_high_stays_tripped(struct kunit *test)
{
	struct rig *rig = new_tripped_monitor(test, &rig_plain, rig_safe_b_plus);

	sim_set_xray_input(rig->board, true);
	RIG_WRITE(rig, KB2512, "xray_reset", "1");
	msleep(RIG_SETTLE_MS);
	EXPECT_LOG(rig, RESET_PULSE);
	EXPECT_FILE(rig, KB2512, "status/xray", "1");
}

static void no_control_or_resync_clears_a_trip(struct kunit *test)
{
	struct rig *rig = new_tripped_monitor(test, &rig_plain, rig_safe_b_plus);

	RIG_WRITE(rig, KB2512, "service_mode", "1");
	for (int id = KA2504; id <= KB2512; id++) {
		for (int i = 0; i < sheets[id].num_fields; i++) {
			RIG_UPDATE(rig, id, { sheets[id].fields[i].name, 0 });
			RIG_UPDATE(rig, id, { sheets[id].fields[i].name, 255 });
		}
		RIG_WRITE(rig, id, "resync", "1");
	}

	expect_still_tripped(rig);
	KUNIT_EXPECT_TRUE(test, rig->board->kb2512.xray_latch);
}

static void rebinding_keeps_a_trip(struct kunit *test)
{
	for (int wired = 0; wired < 2; wired++) {
		struct rig *rig = new_tripped_monitor(test, wired ? &rig_wired : &rig_plain, NULL);

		rig_unbind(rig, KB2512);
		KUNIT_ASSERT_TRUE(test, rig_bind(rig, KB2512));
		expect_still_tripped(rig);
	}
}

static void probe_finds_an_earlier_trip(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_plain);

	rig_trip_xray(rig);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, NULL));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, NULL));
	expect_still_tripped(rig);
}

static void suspend_keeps_a_trip_that_no_poll_saw(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_wired, rig_safe_b_plus);

	rig_trip_xray(rig);
	KUNIT_ASSERT_EQ(test, rig_suspend(rig), 0);
	KUNIT_ASSERT_FALSE(test, rig->board->kb2512.xray_latch);
	KUNIT_ASSERT_EQ(test, rig_resume(rig), 0);
	expect_still_tripped(rig);

	RIG_WRITE(rig, KB2512, "xray_reset", "1");
	msleep(RIG_SETTLE_MS);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);
}

/* Stands between the drivers and the board's adapter, to trip after a chosen transfer. */
struct tripping_adapter {
	struct i2c_algorithm algorithm;
	const struct i2c_algorithm *original;
	struct rig *rig;
	int transfers_left;
	bool h_drive_was_on;
};

static int transfer_and_trip(struct i2c_adapter *adapter, struct i2c_msg *msgs, int num)
{
	struct tripping_adapter *tripping = container_of(adapter->algo, struct tripping_adapter,
							 algorithm);
	int ret = tripping->original->master_xfer(adapter, msgs, num);

	if (!--tripping->transfers_left) {
		tripping->h_drive_was_on = sim_h_drive_is_on(&tripping->rig->board->tube);
		rig_trip_xray(tripping->rig);
	}

	return ret;
}

/* A way to stop the KB2512's driver, and how many of its writes fail first */
struct stop_kind {
	const char *name;
	bool unbind;
	int failed_writes;
};

static const struct stop_kind stop_kinds[] = {
	{ "suspend", false, 0 },
	{ "suspend with a failed write", false, 1 },
	{ "unbind", true, 0 },
	{ "unbind with a failed write", true, 1 },
};

static void stop_kind_name(const struct stop_kind *kind, char *desc)
{
	strscpy(desc, kind->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(stop_kind, stop_kinds, stop_kind_name);

/*
 * Stops the driver with a trip after the @nth transfer, and starts it again. A trip with H drive
 * on must be kept. Returns false if the stop has fewer transfers.
 */
static bool trip_during_stop(struct rig *rig, const struct stop_kind *kind, int nth)
{
	struct i2c_adapter *adapter = rig->board->adapter;
	struct tripping_adapter tripping = { *adapter->algo, adapter->algo, rig, nth };
	struct sim_fault fault = { .count = kind->failed_writes, .writes_only = true };
	struct kunit *test = rig->test;

	sim_set_fault(&rig->board->chips[KB2512], &fault);
	tripping.algorithm.master_xfer = transfer_and_trip;
	adapter->algo = &tripping.algorithm;
	if (kind->unbind)
		rig_unbind(rig, KB2512);
	else
		KUNIT_EXPECT_EQ(test, rig_suspend(rig), 0);
	adapter->algo = tripping.original;

	if (kind->unbind)
		KUNIT_ASSERT_TRUE(test, rig_bind(rig, KB2512));
	else
		KUNIT_ASSERT_EQ(test, rig_resume(rig), 0);
	msleep(RIG_PICTURE_MS);

	if (tripping.h_drive_was_on)
		KUNIT_EXPECT_STREQ_MSG(test, rig_read(rig, KB2512, "status/state"), "tripped",
				       "after transfer %d", nth);

	return tripping.transfers_left <= 0;
}

static void a_stop_keeps_every_trip_that_had_h_drive_on(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_wired, rig_safe_b_plus);
	int transfers = 0;

	while (trip_during_stop(rig, test->param_value, transfers + 1)) {
		transfers++;
		RIG_WRITE(rig, KB2512, "xray_reset", "1");
		msleep(RIG_PICTURE_MS);
		EXPECT_STATE(rig, "running");
	}

	/* A stop at least writes the registers and reads the status. */
	KUNIT_EXPECT_GE(test, transfers, 2);
}

static void power_dips_keep_a_trip(struct kunit *test)
{
	struct rig *rig = new_tripped_monitor(test, &rig_plain, rig_safe_b_plus);

	/* Try dips shorter and longer than a poll, also after the first has cleared the latch. */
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
	struct rig *rig = new_tripped_monitor(test, &rig_plain, rig_safe_b_plus);
	struct sim_fault fault = {
		.skip = WRITES_BEFORE_CLEARING, .count = 12, .writes_only = true,
	};

	sim_set_fault(&rig->board->chips[KB2512], &fault);
	KUNIT_EXPECT_EQ(test, rig_write(rig, KB2512, "xray_reset", "1"), -ENXIO);
	KUNIT_EXPECT_EQ(test, rig->board->kb2512.regs[0x01], 0xc0);

	msleep(10000);
	KUNIT_EXPECT_EQ(test, rig->board->kb2512.regs[0x01], 0x40);
	KUNIT_EXPECT_EQ(test, rig->board->kb2512.resets, 1);
	/* The write to xray_reset returned an error, so the trip must remain. */
	EXPECT_FILE(rig, KB2512, "status/state", "tripped");
}

static void unbind_waits_for_a_stuck_reset_bit(struct kunit *test)
{
	struct rig *rig = new_tripped_monitor(test, &rig_plain, rig_safe_b_plus);
	struct sim_fault fault = {
		.skip = WRITES_BEFORE_CLEARING, .count = 12, .writes_only = true,
	};

	sim_set_fault(&rig->board->chips[KB2512], &fault);
	KUNIT_EXPECT_EQ(test, rig_write(rig, KB2512, "xray_reset", "1"), -ENXIO);
	KUNIT_EXPECT_EQ(test, rig->board->kb2512.regs[0x01], 0xc0);
	rig_unbind(rig, KB2512);
	KUNIT_EXPECT_EQ(test, rig->board->kb2512.regs[0x01], 0x40);
}

/*
 * Expects B+ to rise from @from to @top, one code at a time and at least 20 ms apart, and video
 * not to be unblanked before B+ has reached @top.
 */
static void expect_ramp(struct rig *rig, u8 from, u8 top)
{
	struct kunit *test = rig->test;
	struct sim_event event;
	ktime_t since = 0;
	u8 level = from;

	msleep(RIG_SETTLE_MS);
	for (unsigned long i = 0; sim_log_get(rig->board, i, &event); i++) {
		unsigned int b_plus_index = 1 + 0x04 - event.bytes[0];

		if (event.kind != SIM_WRITE)
			continue;
		if (event.chip == KA2504 && event.changed && event.bytes[event.len - 2] == 0x01 &&
		    !event.bytes[event.len - 1])
			KUNIT_EXPECT_EQ_MSG(test, level, top, "video before B+");
		if (event.chip != KB2512 || event.bytes[0] > 0x04 || b_plus_index >= event.len ||
		    (event.bytes[b_plus_index] & 0x7f) == level)
			continue;

		KUNIT_ASSERT_EQ(test, event.bytes[b_plus_index], level + 1);
		KUNIT_ASSERT_GE(test, ktime_us_delta(event.time, since), 20000);
		level++;
		since = event.time;
	}

	KUNIT_EXPECT_EQ(test, level, top);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);
}

static void b_plus_ramps_at_power_up(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_wired);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, rig_slewed_b_plus));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, NULL));
	expect_ramp(rig, 0x20, 0x40);
}

static void b_plus_ramps_after_a_reset(struct kunit *test)
{
	struct rig *rig = new_tripped_monitor(test, &rig_plain, rig_slewed_b_plus);

	RIG_WRITE(rig, KB2512, "xray_reset", "1");
	expect_ramp(rig, 0x20, 0x40);
}

static void b_plus_ramps_after_standby(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_slewed_b_plus);

	RIG_SET(rig, KB2512, "sync_loss_action", 2);
	sim_set_sync(rig->board, &rig_no_sync);
	msleep(12000);
	EXPECT_FILE(rig, KB2512, "status/state", "standby");
	sim_log_clear(rig->board);
	sim_set_sync(rig->board, &rig_vga);
	expect_ramp(rig, 0x20, 0x40);
}

static void no_write_raises_b_plus_faster_than_the_slew_rate(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_slewed_b_plus);

	RIG_WRITE(rig, KB2512, "service_mode", "1");
	for (int code = 0x41; code <= 0x60; code++) {
		RIG_SET(rig, KB2512, "b_plus", code);
		RIG_WRITE(rig, KB2512, "resync", "1");
	}
	expect_ramp(rig, 0x40, 0x60);

	sim_log_clear(rig->board);
	RIG_SET(rig, KB2512, "b_plus", 0x10);
	EXPECT_LOG(rig, "kb2512 04 10");
}

static struct kunit_case xray_cases[] = {
	KUNIT_CASE(trip_blanks_whatever_the_sync_loss_action),
	KUNIT_CASE(one_corrupt_status_byte_stops_but_does_not_latch),
	KUNIT_CASE(reset_is_one_pulse),
	KUNIT_CASE(reset_without_a_trip_sends_nothing),
	KUNIT_CASE(reset_with_the_input_high_stays_tripped),
	KUNIT_CASE(no_control_or_resync_clears_a_trip),
	KUNIT_CASE(rebinding_keeps_a_trip),
	KUNIT_CASE(probe_finds_an_earlier_trip),
	KUNIT_CASE(suspend_keeps_a_trip_that_no_poll_saw),
	KUNIT_CASE_PARAM(a_stop_keeps_every_trip_that_had_h_drive_on, stop_kind_gen_params),
	KUNIT_CASE(power_dips_keep_a_trip),
	KUNIT_CASE(stuck_reset_bit_is_retried_until_released),
	KUNIT_CASE(unbind_waits_for_a_stuck_reset_bit),
	KUNIT_CASE(b_plus_ramps_at_power_up),
	KUNIT_CASE(b_plus_ramps_after_a_reset),
	KUNIT_CASE(b_plus_ramps_after_standby),
	KUNIT_CASE(no_write_raises_b_plus_faster_than_the_slew_rate),
	{ }
};

static struct kunit_suite xray_suite = {
	.name = "xray",
	.test_cases = xray_cases,
};

kunit_test_suite(xray_suite);
