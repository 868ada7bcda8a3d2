// SPDX-License-Identifier: GPL-2.0-only
/* Tests the KB2512 driver's transfers, service controls, board properties and status files. */

#include "rig.h"

static void probe_writes_everything_in_18_bytes(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_plain);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, NULL));
	msleep(RIG_SETTLE_MS);
	EXPECT_LOG(rig, KB2512_ALL);
}

static void missing_chip_fails_probe_without_12_volts(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_wired);

	rig_fail_transfers(rig, KB2512, SIM_FOREVER);
	KUNIT_EXPECT_FALSE(test, rig_add(rig, KB2512, NULL));
	msleep(RIG_SETTLE_MS);
	EXPECT_LOG(rig, "kb2512 vdd=1; kb2512 failed; kb2512 failed; kb2512 failed; kb2512 vdd=0");
}

static void bursts_bridge_small_gaps(struct kunit *test)
{
	struct rig *rig = rig_new_chip(test, &rig_plain, KB2512);

	RIG_UPDATE(rig, KB2512, { "v_position", 1 }, { "keystone", 2 });
	/* One burst from 06 to 09, which repeats the unchanged registers 07 and 08 */
	EXPECT_LOG(rig, "kb2512 06 01 20 20 82");
	RIG_UPDATE(rig, KB2512, { "h_position", 3 }, { "v_size", 4 }, { "v_focus", 5 });
	EXPECT_LOG(rig, "kb2512 01 03; kb2512 05 84; kb2512 0f 05");
	RIG_UPDATE(rig, KB2512, { "h_position", 3 }, { "sync_loss_action", 2 });
	EXPECT_LOG(rig, "");
}

static void writes_fit_the_adapters_limits(struct kunit *test)
{
	struct rig *rig = rig_new_chip(test, &(struct sim_config){ .max_write_len = 9 }, KB2512);

	RIG_WRITE(rig, KB2512, "resync", "1");
	EXPECT_LOG(rig, "kb2512 00 40 40 00 80 40 c0 40 20; kb2512 08 20 a0 c0 c0 00 a0 a0 20");

	rig = rig_new_chip(test, &(struct sim_config){ .i2c_kind = SIM_I2C_SMBUS_BLOCK }, KB2512);
	RIG_WRITE(rig, KB2512, "resync", "1");
	EXPECT_LOG(rig, KB2512_ALL);

	rig = rig_new_chip(test, &(struct sim_config){ .i2c_kind = SIM_I2C_SMBUS_BYTE }, KB2512);
	RIG_UPDATE(rig, KB2512, { "v_position", 1 }, { "c_correction", 2 });
	EXPECT_LOG(rig, "kb2512 06 01; kb2512 08 02");
}

static void service_controls_need_service_mode(struct kunit *test)
{
	static const char * const names[] = {
		"h_duty", "forced_frequency", "free_run_frequency", "b_plus",
	};
	struct rig *rig = rig_new_chip(test, &rig_plain, KB2512);

	for (int i = 0; i < ARRAY_SIZE(names); i++) {
		KUNIT_EXPECT_EQ(test, rig_set_control(rig, KB2512, names[i], 1), -EACCES);
		KUNIT_EXPECT_EQ(test, RIG_UPDATE(rig, KB2512, { "v_size", 1 }, { names[i], 1 }),
				-EACCES);
	}
	EXPECT_LOG(rig, "");

	RIG_WRITE(rig, KB2512, "service_mode", "1");
	RIG_SET(rig, KB2512, "h_duty", 3);
	RIG_WRITE(rig, KB2512, "service_mode", "0");
	KUNIT_EXPECT_EQ(test, rig_set_control(rig, KB2512, "h_duty", 4), -EACCES);
	EXPECT_LOG(rig, "kb2512 00 43");

	RIG_WRITE(rig, KB2512, "service_mode", "1");
	rig_unbind(rig, KB2512);
	KUNIT_ASSERT_TRUE(test, rig_bind(rig, KB2512));
	EXPECT_FILE(rig, KB2512, "service_mode", "0");
}

static void board_gives_start_values_and_limits(struct kunit *test)
{
	static const u32 range[] = { 10, 50 };
	static const struct property_entry props[] = {
		PROPERTY_ENTRY_U32("samsung,b-plus", 0x30),
		PROPERTY_ENTRY_U32_ARRAY("samsung,b-plus-range", range),
		PROPERTY_ENTRY_U32("samsung,h-duty", 0x05),
		PROPERTY_ENTRY_U32("samsung,free-run-frequency", 0x07),
		{ }
	};
	struct rig *rig = rig_new(test, &rig_plain);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, props));
	msleep(RIG_SETTLE_MS);
	/* Register 02 is 07 and B+ is 30 from the start. The duty rises to 5 only afterwards. */
	EXPECT_LOG(rig, "kb2512 00 40 40 07 80 30 c0 40 20 20 a0 c0 c0 00 a0 a0 20; kb2512 00 45");

	RIG_WRITE(rig, KB2512, "service_mode", "1");
	KUNIT_EXPECT_EQ(test, rig_set_control(rig, KB2512, "b_plus", 51), -ERANGE);
	KUNIT_EXPECT_EQ(test, rig_set_control(rig, KB2512, "b_plus", 9), -ERANGE);
	RIG_UPDATE(rig, KB2512, { "b_plus", 127 });
	RIG_UPDATE(rig, KB2512, { "b_plus", 0 });
	/* V4L2 clamps B+ to the board's range: 50, then 10. */
	EXPECT_LOG(rig, "kb2512 04 32; kb2512 04 0a");
}

static u8 forced_status;

static void answer_forced_status(struct sim_board *board, u8 *buf, unsigned int len)
{
	buf[0] = READ_ONCE(forced_status);
}

/* A byte of 00 is what a bus that is stuck low gives, so it says nothing of the polarities. */
static const char *polarity(int status, int negative)
{
	if (!status)
		return "error " __stringify(EIO);

	return status & negative ? "negative" : "positive";
}

static void every_status_byte_reaches_the_files(struct kunit *test)
{
	static const char * const syncs[] = {
		"none", "v-only", "h-only", "separate", "v-only", "v-only", "composite", "separate",
	};
	struct rig *rig = rig_new_chip(test, &rig_plain, KB2512);
	const struct sim_model *real = rig->board->chips[KB2512].model;
	static struct sim_model model;

	model = *real;
	model.read = answer_forced_status;
	rig->board->chips[KB2512].model = &model;

	/* The bytes with the X-ray bit come last, since the driver remembers a trip. */
	for (int i = 0; i < 256; i++) {
		/* Move the top bit of i to the X-ray bit (0x20), and the two below it up. */
		int status = (i & 0x1f) | (i & 0x60) << 1 | (i & 0x80) >> 2;
		/* A lock bit counts only if the matching sync has been detected. */
		bool h_lock = !(status & 0x80) && status & 0x02;
		bool v_lock = !(status & 0x40) && status & 0x05;

		WRITE_ONCE(forced_status, status);
		msleep(300);

		EXPECT_FILE(rig, KB2512, "status/h_lock", h_lock ? "1" : "0");
		EXPECT_FILE(rig, KB2512, "status/v_lock", v_lock ? "1" : "0");
		EXPECT_FILE(rig, KB2512, "status/xray", status & 0x20 ? "1" : "0");
		EXPECT_FILE(rig, KB2512, "status/h_polarity", polarity(status, 0x10));
		EXPECT_FILE(rig, KB2512, "status/v_polarity", polarity(status, 0x08));
		EXPECT_FILE(rig, KB2512, "status/sync", syncs[status & 0x07]);
		EXPECT_FILE(rig, KB2512, rig_kb2512_hwmon_path(rig, "in0_alarm"),
			    h_lock ? "0" : "1");
		EXPECT_FILE(rig, KB2512, rig_kb2512_hwmon_path(rig, "in1_alarm"),
			    v_lock ? "0" : "1");
		EXPECT_FILE(rig, KB2512, rig_kb2512_hwmon_path(rig, "in2_crit_alarm"),
			    status & 0x20 ? "1" : "0");
	}

	rig->board->chips[KB2512].model = real;
}

static void silent_chip_reads_as_an_error(struct kunit *test)
{
	struct rig *rig = rig_new_chip(test, &rig_plain, KB2512);

	rig_fail_transfers(rig, KB2512, SIM_FOREVER);
	msleep(150);
	EXPECT_FILE(rig, KB2512, "status/h_lock", "error " __stringify(ENXIO));
	EXPECT_FILE(rig, KB2512, "status/sync", "error " __stringify(ENXIO));
	EXPECT_FILE(rig, KB2512, "status/v_polarity", "error " __stringify(ENXIO));
	EXPECT_FILE(rig, KB2512, rig_kb2512_hwmon_path(rig, "in2_crit_alarm"),
		    "error " __stringify(ENXIO));
}

static struct kunit_case kb2512_cases[] = {
	KUNIT_CASE(probe_writes_everything_in_18_bytes),
	KUNIT_CASE(missing_chip_fails_probe_without_12_volts),
	KUNIT_CASE(bursts_bridge_small_gaps),
	KUNIT_CASE(writes_fit_the_adapters_limits),
	KUNIT_CASE(service_controls_need_service_mode),
	KUNIT_CASE(board_gives_start_values_and_limits),
	KUNIT_CASE_SLOW(every_status_byte_reaches_the_files),
	KUNIT_CASE(silent_chip_reads_as_an_error),
	{ }
};

static struct kunit_suite kb2512_suite = {
	.name = "kb2512",
	.test_cases = kb2512_cases,
};

kunit_test_suite(kb2512_suite);
