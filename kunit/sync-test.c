// SPDX-License-Identifier: GPL-2.0-only
/* Tests sync detection, and what losing lock does to the KA2504 and the KB2512. */

#include "rig.h"

/* The log of blanking video and lowering B+ */
#define BLANK		"ka2504 01 80; kb2512 04 20"
/* The log of raising B+ and unblanking video */
#define RESTORE		"kb2512 04 40; " KA2504_ALL
/* The log of writing every register with H drive and the ramp off, and removing both supplies */
#define POWER_DOWN(b_plus) \
	"kb2512 00 00 40 00 80 " b_plus " 40 40 20 20 a0 c0 c0 00 a0 a0 20; " \
	"kb2512 vcc=0; kb2512 vdd=0"

static void apply_sync(struct rig *rig, const struct sim_sync *sync, unsigned int ms)
{
	sim_set_sync(rig->board, sync);
	msleep(ms);
}

static void power_up_is_5_volts_registers_12_volts_video(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_wired);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, rig_safe_b_plus));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, NULL));
	msleep(RIG_SETTLE_MS);
	EXPECT_LOG(rig, "kb2512 vdd=1; kb2512 04 20; " KB2512_ALL_WITH("40", "20")
		   "; kb2512 vcc=1; ka2504 vcc=1; " KA2504_ALL_BLANKED "; " RESTORE);
}

static void probe_waits_a_frame_to_choose_the_sync_source(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_plain);
	/* At 35 Hz, the chip's slowest frame rate, the data sheet's 20 ms would be too short. */
	struct sim_sync slow = { .h_hz = 31469, .v_hz = 35, .composite = true };
	ktime_t set, clear, read, chosen;

	sim_set_sync(rig->board, &slow);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, NULL));
	msleep(60);

	/* The refresh bit is set and cleared, status 46 shows composite sync, and 03 selects it. */
	set = rig_log_time(rig, "kb2512 04 c0");
	clear = rig_log_time(rig, "kb2512 04 40");
	read = rig_log_time(rig, "kb2512 read 46");
	chosen = rig_log_time(rig, "kb2512 03 00");
	KUNIT_EXPECT_TRUE(test, set < clear && read < chosen);
	KUNIT_EXPECT_GE(test, ktime_ms_delta(read, clear), 29);
	KUNIT_EXPECT_EQ(test, rig_get_control(rig, KB2512, "sync_source"), 0);
}

static void a_change_of_sync_type_locks_again(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

	apply_sync(rig, &rig_vga_composite, RIG_SETTLE_MS);
	EXPECT_LOG(rig, BLANK "; kb2512 03 00; " RESTORE);
	EXPECT_FILE(rig, KB2512, "status/sync", "composite");

	apply_sync(rig, &rig_vga, RIG_SETTLE_MS);
	EXPECT_LOG(rig, BLANK "; kb2512 03 80; " RESTORE);
	EXPECT_FILE(rig, KB2512, "status/sync", "separate");
}

static void fixed_source_is_not_overruled(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

	RIG_SET(rig, KB2512, "sync_source", 1);
	apply_sync(rig, &rig_vga_composite, RIG_SETTLE_MS);
	EXPECT_LOG(rig, BLANK);

	RIG_SET(rig, KB2512, "sync_source", 0);
	msleep(RIG_SETTLE_MS);
	EXPECT_LOG(rig, "kb2512 03 00; " RESTORE);
}

/* Expects, in each 10 s, that many status reads and rewrites of the CRT's chips and the panel's. */
static void expect_idle_traffic(struct rig *rig, int reads, int rewrites, int panel_rewrites)
{
	struct sim_chip *chips = rig->board->chips;
	const struct sim_counters *kb = &chips[KB2512].counters;
	struct kunit *test = rig->test;
	int bursts;

	for (int id = 0; id < SIM_NUM_CHIPS; id++)
		chips[id].counters = (struct sim_counters){ };
	usleep_range(10000000, 10001000);

	/* A status read has 2 bytes, and a rewrite 18, 19 or two words. */
	bursts = (int)(kb->bytes - 2 * kb->transfers) / 16;
	KUNIT_EXPECT_EQ(test, kb->bytes, 2 * kb->transfers + 16 * bursts);
	KUNIT_EXPECT_LE(test, abs((int)kb->transfers - bursts - reads), 1);
	KUNIT_EXPECT_LE(test, abs(bursts - rewrites), !!rewrites);
	KUNIT_EXPECT_LE(test, abs((int)chips[KA2504].counters.bytes - 19 * rewrites),
			19 * !!rewrites);
	KUNIT_EXPECT_LE(test, abs((int)chips[ADD8502].counters.bytes - 4 * panel_rewrites),
			4 * !!panel_rewrites);
}

static void locked_costs_one_read_and_one_rewrite_per_interval(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_wired, rig_slewed_b_plus);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, ADD8502, NULL));
	expect_idle_traffic(rig, 100, 100, 10);
	rig_set_interval(rig, 400);
	expect_idle_traffic(rig, 25, 100, 10);

	for (int id = 0; id < SIM_NUM_CHIPS; id++)
		rig_stop_rewrites(rig, id);
	expect_idle_traffic(rig, 25, 0, 0);
}

static void losing_either_lock_blanks_until_lock_is_stable(struct kunit *test)
{
	static const struct sim_sync broken[] = {
		{ .v_hz = 60 }, { .h_hz = 31469 }, { 15734, 60 }, { 31469, 200 }, { },
	};
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

	for (int i = 0; i < ARRAY_SIZE(broken); i++) {
		ktime_t back;

		apply_sync(rig, &broken[i], RIG_SETTLE_MS);
		EXPECT_LOG(rig, BLANK);

		back = ktime_get();
		apply_sync(rig, &rig_vga, 800);
		KUNIT_EXPECT_GE(test, ktime_ms_delta(rig_log_time(rig, "kb2512 04 40"), back), 500);
		EXPECT_LOG(rig, RESTORE);
	}
}

static void without_a_safe_value_b_plus_stays(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, NULL);

	apply_sync(rig, &rig_no_sync, 1000);
	apply_sync(rig, &rig_vga, 1000);
	EXPECT_LOG(rig, "ka2504 01 80; " KA2504_ALL);
}

static void an_unstable_lock_keeps_video_blanked(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_wired, rig_safe_b_plus);

	for (int i = 0; i < 5; i++) {
		apply_sync(rig, &rig_no_sync, 20);
		apply_sync(rig, &rig_vga, 400);
	}
	EXPECT_LOG(rig, BLANK);
}

static void hlockout_needs_no_poll(struct kunit *test)
{
	for (int wired = 0; wired < 2; wired++) {
		struct rig *rig =
			rig_new_monitor(test, wired ? &rig_wired : &rig_plain, rig_safe_b_plus);

		rig_set_interval(rig, 10000);
		msleep(100);
		apply_sync(rig, &rig_no_sync, 1000);
		EXPECT_LOG(rig, wired ? BLANK : "");
		msleep(11000);
		EXPECT_LOG(rig, wired ? "" : BLANK);
	}
}

static void a_chattering_lock_detector_does_not_block_controls(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_wired, rig_safe_b_plus);
	ktime_t end = ktime_add_ms(ktime_get(), 2000);

	WRITE_ONCE(rig->board->pll.lock_ms, 2000);
	WRITE_ONCE(rig->board->i2c_hz, 100000);
	WRITE_ONCE(rig->board->wire_time, true);
	apply_sync(rig, &(struct sim_sync){ 48363, 60 }, 100);
	EXPECT_VIDEO(rig, false);

	for (int i = 0; i < 10; i++) {
		RIG_SET(rig, KB2512, "v_size", i);
		RIG_SET(rig, KA2504, "contrast", i);
		usleep_range(7000, 7100);
	}
	rig_unbind(rig, KB2512);

	/* All of the above must have finished while the detector still chattered. */
	KUNIT_EXPECT_TRUE(test, ktime_before(ktime_get(), end));
}

static void sync_loss_action_ignore_keeps_the_picture(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_wired, rig_safe_b_plus);

	RIG_SET(rig, KB2512, "sync_loss_action", 0);
	apply_sync(rig, &rig_no_sync, 15000);
	EXPECT_LOG(rig, "kb2512 04 20");
	EXPECT_FILE(rig, KB2512, "status/h_lock", "0");

	RIG_SET(rig, KB2512, "sync_loss_action", 1);
	msleep(15000);
	EXPECT_LOG(rig, "ka2504 01 80");
}

static void standby_stops_deflection_and_wakes(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

	RIG_SET(rig, KB2512, "sync_loss_action", 2);
	apply_sync(rig, &rig_no_sync, 8000);
	EXPECT_LOG(rig, BLANK);
	msleep(3000);
	EXPECT_LOG(rig, "kb2512 00 00; kb2512 05 40");
	EXPECT_FILE(rig, KB2512, "status/state", "standby");
	KUNIT_EXPECT_EQ(test, rig_get_control(rig, KB2512, "h_drive"), 1);
	KUNIT_EXPECT_EQ(test, rig_get_control(rig, KB2512, "v_ramp"), 1);

	apply_sync(rig, &rig_vga, RIG_SETTLE_MS);
	EXPECT_LOG(rig, "kb2512 05 c0; kb2512 00 40; " RESTORE);

	RIG_WRITE(rig, KB2512, "standby_delay_ms", "500");
	apply_sync(rig, &rig_no_sync, 1000);
	EXPECT_FILE(rig, KB2512, "status/state", "standby");
	apply_sync(rig, &rig_vga_composite, RIG_SETTLE_MS);
	EXPECT_FILE(rig, KB2512, "status/state", "running");
}

static void burn_in_is_not_a_sync_loss(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_wired, rig_safe_b_plus);

	RIG_SET(rig, KB2512, "sync_loss_action", 2);
	RIG_WRITE(rig, KB2512, "service_mode", "1");
	RIG_SET(rig, KB2512, "forced_frequency", 1);
	apply_sync(rig, &rig_no_sync, 15000);
	EXPECT_LOG(rig, BLANK "; kb2512 02 c0; " RESTORE);

	RIG_SET(rig, KB2512, "forced_frequency", 0);
	msleep(20);
	EXPECT_LOG(rig, BLANK "; kb2512 02 00");
}

static void holds_leave_the_controls_alone(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

	apply_sync(rig, &rig_no_sync, 200);
	KUNIT_EXPECT_EQ(test, rig_get_control(rig, KA2504, "blank"), 0);
	KUNIT_EXPECT_EQ(test, rig_get_control(rig, KB2512, "b_plus"), 64);

	RIG_SET(rig, KA2504, "brightness", 7);
	RIG_SET(rig, KA2504, "blank", 1);
	RIG_SET(rig, KA2504, "blank", 0);
	RIG_WRITE(rig, KB2512, "service_mode", "1");
	RIG_SET(rig, KB2512, "b_plus", 0x50);
	EXPECT_LOG(rig, BLANK "; ka2504 01 87");
	apply_sync(rig, &rig_vga, 1000);
	EXPECT_LOG(rig,
		   "kb2512 04 50; ka2504 00 80 02 80 03 80 04 80 05 80 06 80 07 80 08 80 01 07");

	apply_sync(rig, &rig_no_sync, 200);
	RIG_SET(rig, KA2504, "blank", 1);
	apply_sync(rig, &rig_vga, 1000);
	EXPECT_LOG(rig, "ka2504 01 87; kb2512 04 20; kb2512 04 50");
}

static void drivers_come_and_go_in_any_order(struct kunit *test)
{
	struct rig *rig = rig_new_chip(test, &rig_plain, KA2504);

	sim_set_sync(rig->board, &rig_no_sync);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, NULL));
	EXPECT_LOG(rig, "ka2504 01 80; " KB2512_ALL);

	rig_unbind(rig, KA2504);
	EXPECT_LOG(rig, KA2504_ALL_BLANKED);
	EXPECT_FILE(rig, KB2512, "amplifier", "");
	apply_sync(rig, &rig_vga, 1000);
	apply_sync(rig, &rig_no_sync, 1000);
	KUNIT_ASSERT_TRUE(test, rig_bind(rig, KA2504));
	EXPECT_LOG(rig, KA2504_ALL_BLANKED);
	EXPECT_FILE(rig, KB2512, "amplifier", dev_name(rig->dev[KA2504]));

	rig_unbind(rig, KB2512);
	EXPECT_LOG(rig, KB2512_ALL "; " KA2504_ALL);
}

static void amplifier_stays_blanked_without_deflection(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_wired, NULL);

	rig_unbind(rig, KB2512);
	RIG_SET(rig, KA2504, "brightness", 1);
	EXPECT_LOG(rig, "ka2504 01 80; ka2504 vcc=0; " POWER_DOWN("40"));

	KUNIT_ASSERT_TRUE(test, rig_bind(rig, KB2512));
	msleep(RIG_SETTLE_MS);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);
}

static void monitors_do_not_blank_each_other(struct kunit *test)
{
	struct rig *one = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);
	struct rig *two = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);

	apply_sync(two, &rig_no_sync, 1000);
	EXPECT_LOG(one, "");
	EXPECT_LOG(two, BLANK);
}

static void shutdown_blanks_first(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_wired, rig_safe_b_plus);

	rig_shutdown(rig);
	msleep(RIG_SETTLE_MS);
	EXPECT_LOG(rig, KA2504_ALL_BLANKED "; ka2504 vcc=0; kb2512 04 20; " POWER_DOWN("20"));
}

static void resume_restores_after_the_supplies_went_off(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_wired, rig_safe_b_plus);

	RIG_UPDATE(rig, KB2512, { "h_position", 5 }, { "corner", 6 }, { "v_focus", 7 });
	RIG_SET(rig, KA2504, "red_gain", 8);
	KUNIT_ASSERT_EQ(test, rig_suspend(rig), 0);
	KUNIT_EXPECT_FALSE(test, sim_supply_is_on(rig->board, SIM_KB2512_VDD));
	sim_log_clear(rig->board);
	msleep(RIG_SETTLE_MS);
	EXPECT_LOG(rig, "");

	KUNIT_ASSERT_EQ(test, rig_resume(rig), 0);
	msleep(RIG_SETTLE_MS);
	EXPECT_LOG(rig, "kb2512 vdd=1; kb2512 04 20; "
		   "kb2512 00 40 05 00 80 20 c0 40 20 20 a0 c0 86 00 a0 a0 07; "
		   "kb2512 vcc=1; ka2504 vcc=1; "
		   "ka2504 01 80 00 80 02 08 03 80 04 80 05 80 06 80 07 80 08 80; kb2512 04 40; "
		   "ka2504 00 80 02 08 03 80 04 80 05 80 06 80 07 80 08 80 01 00");
}

static struct kunit_case sync_cases[] = {
	KUNIT_CASE(power_up_is_5_volts_registers_12_volts_video),
	KUNIT_CASE(probe_waits_a_frame_to_choose_the_sync_source),
	KUNIT_CASE(a_change_of_sync_type_locks_again),
	KUNIT_CASE(fixed_source_is_not_overruled),
	KUNIT_CASE(locked_costs_one_read_and_one_rewrite_per_interval),
	KUNIT_CASE(losing_either_lock_blanks_until_lock_is_stable),
	KUNIT_CASE(without_a_safe_value_b_plus_stays),
	KUNIT_CASE(an_unstable_lock_keeps_video_blanked),
	KUNIT_CASE(hlockout_needs_no_poll),
	KUNIT_CASE(a_chattering_lock_detector_does_not_block_controls),
	KUNIT_CASE(sync_loss_action_ignore_keeps_the_picture),
	KUNIT_CASE(standby_stops_deflection_and_wakes),
	KUNIT_CASE(burn_in_is_not_a_sync_loss),
	KUNIT_CASE(holds_leave_the_controls_alone),
	KUNIT_CASE(drivers_come_and_go_in_any_order),
	KUNIT_CASE(amplifier_stays_blanked_without_deflection),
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
