// SPDX-License-Identifier: GPL-2.0-only
/* Tests the calibration of the free-running frequency. */

#include "rig.h"

/*
 * With F0 at 22.8 kHz, codes 16 and 17 give 23.76 and 23.39 kHz, and the PLL
 * captures from 0.5 kHz above that.
 */
static const struct sim_sync sync_24_khz = { .h_hz = 24000, .v_hz = 60 };

static struct rig *new_service_monitor(struct kunit *test, const struct property_entry *props,
				       const struct sim_sync *sync)
{
	struct rig *rig = rig_new_monitor(test, &rig_wired, props);

	RIG_WRITE(rig, KB2512, "service_mode", "1");
	RIG_SET(rig, KB2512, "free_run_frequency", 3);
	msleep(1000);
	sim_set_sync(rig->board, sync);
	msleep(200);
	sim_log_clear(rig->board);

	return rig;
}

static void expect_failure(struct rig *rig, int error, const char *reason)
{
	KUNIT_EXPECT_EQ(rig->test, rig_write(rig, KB2512, "calibrate", "1"), error);
	EXPECT_FILE(rig, KB2512, "calibration", reason);
	KUNIT_EXPECT_EQ(rig->test, rig_get_control(rig, KB2512, "free_run_frequency"), 3);
	KUNIT_EXPECT_EQ(rig->test, rig->board->kb2512.regs[0x02] & 0x1f, 3);
}

static void keeps_a_margin_below_the_first_code_that_locks(struct kunit *test)
{
	struct rig *rig = new_service_monitor(test, NULL, &sync_24_khz);
	char want[400] = "";

	EXPECT_FILE(rig, KB2512, "calibration", "none");
	RIG_WRITE(rig, KB2512, "calibrate", "1");
	EXPECT_FILE(rig, KB2512, "calibration", "19");
	KUNIT_EXPECT_EQ(test, rig_get_control(rig, KB2512, "free_run_frequency"), 19);

	for (int code = 0; code <= 17; code++)
		sprintf(want + strlen(want), "kb2512 02 %02x; ", code);
	strcat(want, "kb2512 02 13; " KA2504_ALL);
	msleep(RIG_SETTLE_MS);
	EXPECT_LOG(rig, want);
}

/* Code 0 gives 29.64 kHz, whose range ends at 124.5 kHz; that of code 2 ends at 121.4. */
static void drops_the_margin_if_it_would_lose_lock(struct kunit *test)
{
	struct rig *rig = new_service_monitor(test, NULL, &(struct sim_sync){ 124000, 60 });

	RIG_WRITE(rig, KB2512, "calibrate", "1");
	EXPECT_FILE(rig, KB2512, "calibration", "0");
}

static void blanks_before_the_frequency_changes(struct kunit *test)
{
	struct rig *rig = new_service_monitor(test, rig_safe_b_plus, &rig_vga);

	RIG_SET(rig, KB2512, "sync_loss_action", 0);
	RIG_WRITE(rig, KB2512, "calibrate", "1");
	msleep(RIG_SETTLE_MS);
	EXPECT_LOG(rig, "ka2504 01 80; kb2512 04 20; kb2512 02 00; kb2512 02 02; kb2512 04 40; "
		   KA2504_ALL);
}

static void keeps_to_the_boards_limits(struct kunit *test)
{
	static const u32 range[] = { 2, 5 };
	static const struct property_entry props[] = {
		PROPERTY_ENTRY_U32("samsung,free-run-frequency", 2),
		PROPERTY_ENTRY_U32_ARRAY("samsung,free-run-frequency-range", range),
		{ }
	};
	struct rig *rig = new_service_monitor(test, props, &sync_24_khz);

	expect_failure(rig, -ERANGE, "no-lock");
	EXPECT_LOG(rig, "kb2512 02 02; kb2512 02 03; kb2512 02 04; kb2512 02 05; kb2512 02 03");
}

static void says_why_it_failed(struct kunit *test)
{
	struct rig *rig = new_service_monitor(test, NULL, &rig_no_sync);

	expect_failure(rig, -ENOLINK, "no-sync");

	sim_set_sync(rig->board, &sync_24_khz);
	RIG_SET(rig, KB2512, "forced_frequency", 2);
	expect_failure(rig, -EINVAL, "forced-frequency");
	RIG_SET(rig, KB2512, "forced_frequency", 0);

	sim_set_xray_input(rig->board, true);
	expect_failure(rig, -ECANCELED, "xray");
}

static void needs_service_mode(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, NULL);

	KUNIT_EXPECT_EQ(test, rig_write(rig, KB2512, "calibrate", "1"), -EACCES);
	EXPECT_LOG(rig, "");
}

static struct kunit_case calibrate_cases[] = {
	KUNIT_CASE(keeps_a_margin_below_the_first_code_that_locks),
	KUNIT_CASE(drops_the_margin_if_it_would_lose_lock),
	KUNIT_CASE(blanks_before_the_frequency_changes),
	KUNIT_CASE(keeps_to_the_boards_limits),
	KUNIT_CASE(says_why_it_failed),
	KUNIT_CASE(needs_service_mode),
	{ }
};

static struct kunit_suite calibrate_suite = {
	.name = "calibrate",
	.test_cases = calibrate_cases,
};

kunit_test_suite(calibrate_suite);
