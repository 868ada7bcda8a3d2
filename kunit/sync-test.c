// SPDX-License-Identifier: GPL-2.0-only
/* Sync detection, and what losing lock does to the two CRT chips. */

#include "rig.h"

#define DARKEN		"ka2504 01 80; kb2512 04 20"
#define RESTORE		"kb2512 04 40; " KA2504_ALL
#define PARK(b_plus) \
	"kb2512 00 00 40 00 80 " b_plus " 40 40 20 20 a0 c0 c0 00 a0 a0 20; " \
	"kb2512 vcc=0; kb2512 vdd=0"

static void feed(struct rig *rig, const struct sim_sync *sync, unsigned int ms)
{
	sim_set_sync(rig->board, sync);
	msleep(ms);
}

static void power_up_is_5_volts_registers_12_volts_video(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_wired);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB, rig_safe));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA, NULL));
	msleep(RIG_QUIET_MS);
	EXPECT_LOG(rig, "kb2512 vdd=1; kb2512 04 20; " KB2512_ALL_WITH("40", "20")
		   "; kb2512 vcc=1; ka2504 vcc=1; " KA2504_ALL_DARK "; " RESTORE);
}

static void probe_refreshes_waits_a_frame_and_chooses(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_plain);
	/* At 35 Hz, the chip's slowest frame, the sheet's 20 ms would be too short. */
	struct sim_sync slow = { .h_hz = 31469, .v_hz = 35, .composite = true };
	ktime_t set, clear, read, chosen;

	sim_set_sync(rig->board, &slow);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB, NULL));
	msleep(60);

	set = rig_when(rig, "kb2512 04 c0");
	clear = rig_when(rig, "kb2512 04 40");
	read = rig_when(rig, "kb2512 read 46");
	chosen = rig_when(rig, "kb2512 03 00");
	KUNIT_EXPECT_TRUE(test, set < clear && read < chosen);
	KUNIT_EXPECT_GE(test, ktime_ms_delta(read, clear), 29);
	KUNIT_EXPECT_EQ(test, rig_get(rig, KB, "sync_source"), 0);
}

static void swapped_cable_relocks(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_plain, rig_safe);

	feed(rig, &rig_vga_composite, RIG_QUIET_MS);
	EXPECT_LOG(rig, DARKEN "; kb2512 03 00; " RESTORE);
	EXPECT_FILE(rig, KB, "status/sync", "composite");

	feed(rig, &rig_vga, RIG_QUIET_MS);
	EXPECT_LOG(rig, DARKEN "; kb2512 03 80; " RESTORE);
	EXPECT_FILE(rig, KB, "status/sync", "separate");
}

static void fixed_source_is_not_overruled(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_plain, rig_safe);

	RIG_SET(rig, KB, "sync_source", 1);
	feed(rig, &rig_vga_composite, RIG_QUIET_MS);
	EXPECT_LOG(rig, DARKEN);

	RIG_SET(rig, KB, "sync_source", 0);
	msleep(RIG_QUIET_MS);
	EXPECT_LOG(rig, "kb2512 03 00; " RESTORE);
}

static void expect_idle_traffic(struct rig *rig, unsigned int interval_ms)
{
	struct sim_chip *chips = rig->board->chips;

	for (int id = 0; id < SIM_NUM_CHIPS; id++)
		chips[id].counters = (struct sim_counters){ };
	usleep_range(100000 * interval_ms, 100000 * interval_ms + 1000);

	KUNIT_EXPECT_GE(rig->test, chips[KB].counters.transfers, 99);
	KUNIT_EXPECT_LE(rig->test, chips[KB].counters.transfers, 101);
	KUNIT_EXPECT_EQ(rig->test, chips[KB].counters.bytes, 2 * chips[KB].counters.transfers);
	KUNIT_EXPECT_EQ(rig->test, chips[KA].counters.bytes + chips[ADD].counters.bytes, 0);
}

static void locked_costs_one_read_per_interval(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_wired, rig_slewed);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, ADD, NULL));
	expect_idle_traffic(rig, 100);
	rig_set_interval(rig, 400);
	expect_idle_traffic(rig, 400);
}

static void losing_either_lock_darkens_until_lock_has_held(struct kunit *test)
{
	static const struct sim_sync broken[] = {
		{ .v_hz = 60 }, { .h_hz = 31469 }, { 15734, 60 }, { 31469, 200 }, { },
	};
	struct rig *rig = rig_monitor(test, &rig_plain, rig_safe);

	for (int i = 0; i < ARRAY_SIZE(broken); i++) {
		ktime_t back;

		feed(rig, &broken[i], RIG_QUIET_MS);
		EXPECT_LOG(rig, DARKEN);

		back = ktime_get();
		feed(rig, &rig_vga, 800);
		KUNIT_EXPECT_GE(test, ktime_ms_delta(rig_when(rig, "kb2512 04 40"), back), 500);
		EXPECT_LOG(rig, RESTORE);
	}
}

static void without_a_safe_value_b_plus_stays(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_plain, NULL);

	feed(rig, &rig_no_sync, 1000);
	feed(rig, &rig_vga, 1000);
	EXPECT_LOG(rig, "ka2504 01 80; " KA2504_ALL);
}

static void lock_that_does_not_hold_stays_dark(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_wired, rig_safe);

	for (int i = 0; i < 5; i++) {
		feed(rig, &rig_no_sync, 20);
		feed(rig, &rig_vga, 400);
	}
	EXPECT_LOG(rig, DARKEN);
}

static void hlockout_needs_no_poll(struct kunit *test)
{
	for (int wired = 0; wired < 2; wired++) {
		struct rig *rig = rig_monitor(test, wired ? &rig_wired : &rig_plain, rig_safe);

		rig_set_interval(rig, 10000);
		msleep(100);
		feed(rig, &rig_no_sync, 1000);
		EXPECT_LOG(rig, wired ? DARKEN : "");
		msleep(11000);
		EXPECT_LOG(rig, wired ? "" : DARKEN);
	}
}

static void a_chattering_lock_detector_leaves_room_for_the_user(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_wired, rig_safe);
	ktime_t end = ktime_add_ms(ktime_get(), 2000);

	WRITE_ONCE(rig->board->pll.lock_ms, 2000);
	WRITE_ONCE(rig->board->i2c_hz, 100000);
	WRITE_ONCE(rig->board->wire_time, true);
	feed(rig, &(struct sim_sync){ 48363, 60 }, 100);
	EXPECT_VIDEO(rig, false);

	for (int i = 0; i < 10; i++) {
		RIG_SET(rig, KB, "v_size", i);
		RIG_SET(rig, KA, "contrast", i);
		usleep_range(7000, 7100);
	}
	rig_unbind(rig, KB);

	/* All that was done while it still chattered. */
	KUNIT_EXPECT_TRUE(test, ktime_before(ktime_get(), end));
}

static void ignore_keeps_the_picture(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_wired, rig_safe);

	RIG_SET(rig, KB, "sync_loss_action", 0);
	feed(rig, &rig_no_sync, 15000);
	EXPECT_LOG(rig, "kb2512 04 20");
	EXPECT_FILE(rig, KB, "status/h_lock", "0");

	RIG_SET(rig, KB, "sync_loss_action", 1);
	msleep(15000);
	EXPECT_LOG(rig, "ka2504 01 80");
}

static void standby_stops_deflection_and_wakes(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_plain, rig_safe);

	RIG_SET(rig, KB, "sync_loss_action", 2);
	feed(rig, &rig_no_sync, 8000);
	EXPECT_LOG(rig, DARKEN);
	msleep(3000);
	EXPECT_LOG(rig, "kb2512 00 00; kb2512 05 40");
	EXPECT_FILE(rig, KB, "status/state", "standby");
	KUNIT_EXPECT_EQ(test, rig_get(rig, KB, "h_drive") + rig_get(rig, KB, "v_ramp"), 2);

	feed(rig, &rig_vga, RIG_QUIET_MS);
	EXPECT_LOG(rig, "kb2512 05 c0; kb2512 00 40; " RESTORE);

	RIG_PUT(rig, KB, "standby_delay_ms", "500");
	feed(rig, &rig_no_sync, 1000);
	EXPECT_FILE(rig, KB, "status/state", "standby");
	feed(rig, &rig_vga_composite, RIG_QUIET_MS);
	EXPECT_FILE(rig, KB, "status/state", "running");
}

static void burn_in_is_not_a_sync_loss(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_wired, rig_safe);

	RIG_SET(rig, KB, "sync_loss_action", 2);
	RIG_PUT(rig, KB, "service_mode", "1");
	RIG_SET(rig, KB, "forced_frequency", 1);
	feed(rig, &rig_no_sync, 15000);
	EXPECT_LOG(rig, DARKEN "; kb2512 02 c0; " RESTORE);

	RIG_SET(rig, KB, "forced_frequency", 0);
	msleep(20);
	EXPECT_LOG(rig, DARKEN "; kb2512 02 00");
}

static void holds_leave_the_controls_alone(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_plain, rig_safe);

	feed(rig, &rig_no_sync, 200);
	KUNIT_EXPECT_EQ(test, rig_get(rig, KA, "blank"), 0);
	KUNIT_EXPECT_EQ(test, rig_get(rig, KB, "b_plus"), 64);

	RIG_SET(rig, KA, "brightness", 7);
	RIG_SET(rig, KA, "blank", 1);
	RIG_SET(rig, KA, "blank", 0);
	RIG_PUT(rig, KB, "service_mode", "1");
	RIG_SET(rig, KB, "b_plus", 0x50);
	EXPECT_LOG(rig, DARKEN "; ka2504 01 87");
	feed(rig, &rig_vga, 1000);
	EXPECT_LOG(rig,
		   "kb2512 04 50; ka2504 00 80 02 80 03 80 04 80 05 80 06 80 07 80 08 80 01 07");

	feed(rig, &rig_no_sync, 200);
	RIG_SET(rig, KA, "blank", 1);
	feed(rig, &rig_vga, 1000);
	EXPECT_LOG(rig, "ka2504 01 87; kb2512 04 20; kb2512 04 50");
}

static void drivers_come_and_go_in_any_order(struct kunit *test)
{
	struct rig *rig = rig_chip(test, &rig_plain, KA);

	sim_set_sync(rig->board, &rig_no_sync);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB, NULL));
	EXPECT_LOG(rig, "ka2504 01 80; " KB2512_ALL);

	rig_unbind(rig, KA);
	EXPECT_FILE(rig, KB, "amplifier", "");
	feed(rig, &rig_vga, 1000);
	feed(rig, &rig_no_sync, 1000);
	KUNIT_ASSERT_TRUE(test, rig_bind(rig, KA));
	EXPECT_LOG(rig, KA2504_ALL_DARK);
	EXPECT_FILE(rig, KB, "amplifier", dev_name(rig->dev[KA]));

	rig_unbind(rig, KB);
	EXPECT_LOG(rig, KB2512_ALL "; " KA2504_ALL);
}

static void amplifier_stays_dark_without_deflection(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_wired, NULL);

	rig_unbind(rig, KB);
	RIG_SET(rig, KA, "brightness", 1);
	EXPECT_LOG(rig, "ka2504 01 80; ka2504 vcc=0; " PARK("40"));

	KUNIT_ASSERT_TRUE(test, rig_bind(rig, KB));
	msleep(RIG_QUIET_MS);
	EXPECT_AGREEMENT(rig);
}

static void monitors_do_not_blank_each_other(struct kunit *test)
{
	struct rig *one = rig_monitor(test, &rig_plain, rig_safe);
	struct rig *two = rig_monitor(test, &rig_plain, rig_safe);

	feed(two, &rig_no_sync, 1000);
	EXPECT_LOG(one, "");
	EXPECT_LOG(two, DARKEN);
}

static void shutdown_blanks_first(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_wired, rig_safe);

	rig_shutdown(rig);
	msleep(RIG_QUIET_MS);
	EXPECT_LOG(rig, "ka2504 01 80; ka2504 vcc=0; kb2512 04 20; " PARK("20"));
}

static void resume_restores_after_the_supplies_went_off(struct kunit *test)
{
	struct rig *rig = rig_monitor(test, &rig_wired, rig_safe);

	RIG_UPDATE(rig, KB, { "h_position", 5 }, { "corner", 6 }, { "v_focus", 7 });
	RIG_SET(rig, KA, "red_gain", 8);
	KUNIT_ASSERT_EQ(test, rig_suspend(rig), 0);
	KUNIT_EXPECT_FALSE(test, sim_live(rig->board, SIM_KB2512_VDD));
	sim_log_clear(rig->board);
	msleep(RIG_QUIET_MS);
	EXPECT_LOG(rig, "");

	KUNIT_ASSERT_EQ(test, rig_resume(rig), 0);
	msleep(RIG_QUIET_MS);
	EXPECT_LOG(rig, "kb2512 vdd=1; kb2512 04 20; "
		   "kb2512 00 40 05 00 80 20 c0 40 20 20 a0 c0 86 00 a0 a0 07; "
		   "kb2512 vcc=1; ka2504 vcc=1; "
		   "ka2504 01 80 00 80 02 08 03 80 04 80 05 80 06 80 07 80 08 80; kb2512 04 40; "
		   "ka2504 00 80 02 08 03 80 04 80 05 80 06 80 07 80 08 80 01 00");
}

static struct kunit_case sync_cases[] = {
	KUNIT_CASE(power_up_is_5_volts_registers_12_volts_video),
	KUNIT_CASE(probe_refreshes_waits_a_frame_and_chooses),
	KUNIT_CASE(swapped_cable_relocks),
	KUNIT_CASE(fixed_source_is_not_overruled),
	KUNIT_CASE(locked_costs_one_read_per_interval),
	KUNIT_CASE(losing_either_lock_darkens_until_lock_has_held),
	KUNIT_CASE(without_a_safe_value_b_plus_stays),
	KUNIT_CASE(lock_that_does_not_hold_stays_dark),
	KUNIT_CASE(hlockout_needs_no_poll),
	KUNIT_CASE(a_chattering_lock_detector_leaves_room_for_the_user),
	KUNIT_CASE(ignore_keeps_the_picture),
	KUNIT_CASE(standby_stops_deflection_and_wakes),
	KUNIT_CASE(burn_in_is_not_a_sync_loss),
	KUNIT_CASE(holds_leave_the_controls_alone),
	KUNIT_CASE(drivers_come_and_go_in_any_order),
	KUNIT_CASE(amplifier_stays_dark_without_deflection),
	KUNIT_CASE(monitors_do_not_blank_each_other),
	KUNIT_CASE(shutdown_blanks_first),
	KUNIT_CASE(resume_restores_after_the_supplies_went_off),
	{ }
};

static struct kunit_suite sync_suite = {
	.name = "sync",
	.test_cases = sync_cases,
};

kunit_test_suite(sync_suite);
