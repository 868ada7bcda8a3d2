// SPDX-License-Identifier: GPL-2.0-only
/* Tests that a monitor with the gate has its 12 V only while it is supervised. */

#include <linux/gpio/consumer.h>
#include <linux/gpio/machine.h>

#include "rig.h"

/* Longer than the gate stays open, and than a status read takes to come */
#define CLOSED_MS	650
/* Longer than the supervisor's pause, a start of H drive and settling together */
#define BACK_MS		4000

static const struct sim_config gated = { .heartbeat = true, .heartbeat_pin = true };
static const struct sim_config gated_chassis = {
	.heartbeat = true, .heartbeat_pin = true, .chassis = true,
};

/* The driver toggles its pin, but the 12 V is tied on. */
static const struct sim_config wire_missing = { .heartbeat_pin = true };

/* An amplifier that has no 12 V yet binds only if firmware describes it. */
static struct rig *new_monitor(struct kunit *test, const struct sim_config *config,
			       const struct property_entry *props)
{
	struct rig *rig = rig_new(test, config);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, props));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, rig_no_props));
	if (config->chassis)
		KUNIT_ASSERT_TRUE(test, rig_add(rig, CHASSIS, NULL));
	msleep(BACK_MS);
	sim_log_clear(rig->board);

	return rig;
}

static void expect_no_power(struct rig *rig)
{
	KUNIT_EXPECT_EQ(rig->test, sim_get_harm_count(rig->board), 0);
	KUNIT_EXPECT_TRUE(rig->test, rig->board->tube.gate_closed);
	KUNIT_EXPECT_FALSE(rig->test, sim_h_drive_is_on(&rig->board->tube));
	KUNIT_EXPECT_FALSE(rig->test, rig->board->tube.degauss);
	EXPECT_VIDEO(rig, false);
}

static void expect_picture(struct rig *rig)
{
	EXPECT_STATE(rig, "running");
	EXPECT_FILE(rig, KB2512, "status/heartbeat", "on");
	EXPECT_VIDEO(rig, true);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);
}

/* Counts the log's entries that read @line. */
static unsigned int count_in_log(struct rig *rig, const char *line)
{
	char found[SIM_LINE_SIZE];
	struct sim_event event;
	unsigned int count = 0;

	for (unsigned long i = 0; sim_log_get(rig->board, i, &event); i++) {
		sim_event_format(&event, found);
		count += !strcmp(found, line);
	}

	return count;
}

static void the_pin_toggles_ten_times_a_second_whatever_the_intervals(struct kunit *test)
{
	struct rig *rig = new_monitor(test, &gated, rig_safe_b_plus);

	rig_set_interval(rig, 1000);
	rig_stop_rewrites(rig, KB2512);
	sim_log_clear(rig->board);
	msleep(5000);

	KUNIT_EXPECT_GE(test, count_in_log(rig, "kb2512 heartbeat=1"), 25);
	KUNIT_EXPECT_GE(test, count_in_log(rig, "kb2512 heartbeat=0"), 25);
	KUNIT_EXPECT_EQ(test, count_in_log(rig, "kb2512 vcc=0"), 0);
	expect_picture(rig);
}

static void a_monitor_that_is_on_before_linux_waits_for_its_drivers(struct kunit *test)
{
	struct rig *rig = rig_new(test, &gated_chassis);

	rig_set_signal(rig, 90000, 60);
	msleep(5000);
	expect_no_power(rig);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, rig_no_props));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, rig_safe_b_plus));
	msleep(BACK_MS);
	expect_no_power(rig);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, CHASSIS, NULL));
	msleep(BACK_MS);
	expect_no_power(rig);
	EXPECT_STATE(rig, "out-of-range");
	EXPECT_FILE(rig, KB2512, "status/heartbeat", "off");
	KUNIT_EXPECT_EQ(test, rig->board->chassis.degauss_pulses, 0);

	sim_set_sync(rig->board, &rig_vga);
	msleep(BACK_MS);
	expect_picture(rig);
	KUNIT_EXPECT_EQ(test, rig->board->chassis.degauss_pulses, 1);
}

static void the_12_v_comes_after_the_safe_code_and_before_the_normal_one(struct kunit *test)
{
	struct rig *rig = rig_new(test, &gated);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, rig_no_props));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, rig_safe_b_plus));
	msleep(RIG_SETTLE_MS);
	KUNIT_EXPECT_STREQ(test, strstr(rig_take_log(rig), "kb2512") ?: "",
			   "kb2512 04 20; " KB2512_ALL_WITH("40", "20") "; kb2512 vcc=1; "
			   "ka2504 vcc=1; " KA2504_ALL_BLANKED "; kb2512 04 40; " KA2504_ALL);
}

static void a_short_delay_costs_nothing(struct kunit *test)
{
	struct rig *rig = new_monitor(test, &gated, rig_safe_b_plus);

	for (int i = 0; i < 10; i++) {
		rig_starve(rig, 200);
		msleep(130);
	}
	EXPECT_LOG(rig, "");
	expect_picture(rig);
}

/* The checker judges each way back. Some delays end just before the gate closes, some after. */
static void a_starved_supervisor_loses_the_12_v_and_starts_softly(struct kunit *test)
{
	static const struct sim_config * const boards[] = { &gated, &gated_chassis, &wire_missing };

	for (int i = 0; i < ARRAY_SIZE(boards); i++) {
		struct rig *rig = new_monitor(test, boards[i], rig_slewed_b_plus);

		for (unsigned int ms = 280; ms < 3000; ms += ms < 640 ? 40 : 700) {
			sim_log_clear(rig->board);
			rig_starve(rig, ms);
			msleep(BACK_MS);
			if (ms > 500 && boards[i]->heartbeat)
				KUNIT_EXPECT_EQ(test, count_in_log(rig, "kb2512 vcc=0"), 1);
			expect_picture(rig);
		}
		rig_free(rig);
	}
}

/* While the gate is closed, nothing shows that the KB2512's own 12 V is broken. */
static void an_amplifier_that_the_gate_powers_alone_is_blanked_at_once(struct kunit *test)
{
	struct rig *rig = new_monitor(test, &gated, rig_safe_b_plus);
	ktime_t powered_at;

	rig_starve(rig, CLOSED_MS);
	rig_cut_supply(rig, SIM_KB2512_VCC, true);
	sim_log_clear(rig->board);
	msleep(BACK_MS);

	powered_at = rig_log_time(rig, "ka2504 vcc=1");
	KUNIT_EXPECT_LE(test, ktime_ms_delta(rig_log_time(rig, KA2504_ALL_BLANKED), powered_at), 5);
	KUNIT_EXPECT_EQ(test, sim_get_harm_count(rig->board), 0);
	EXPECT_VIDEO(rig, false);

	rig_cut_supply(rig, SIM_KB2512_VCC, false);
	msleep(BACK_MS);
	expect_picture(rig);
}

/* The coil's pin stays on for far longer than a pulse may last. */
static void a_supervisor_that_is_gone_leaves_neither_drive_nor_coil_on(struct kunit *test)
{
	struct rig *rig = new_monitor(test, &gated_chassis, rig_safe_b_plus);
	ktime_t gone_at;

	msleep(10000);
	RIG_WRITE(rig, CHASSIS, "degauss", "1");
	KUNIT_ASSERT_TRUE(test, rig->board->tube.degauss);

	sim_log_clear(rig->board);
	gone_at = ktime_get();
	rig_begin_starving(rig);
	msleep(20000);
	expect_no_power(rig);
	rig_end_starving(rig);
	KUNIT_EXPECT_LE(test, ktime_ms_delta(rig_log_time(rig, "kb2512 vcc=0"), gone_at), 510);

	msleep(BACK_MS);
	expect_picture(rig);
	KUNIT_EXPECT_EQ(test, rig->board->chassis.degauss_pulses, 2);
}

static void a_dead_bus_ends_the_heartbeat(struct kunit *test)
{
	for (int stuck = 0; stuck < 2; stuck++) {
		struct rig *rig = new_monitor(test, &gated, rig_safe_b_plus);

		if (stuck)
			WRITE_ONCE(rig->board->stuck_low, true);
		else
			rig_fail_transfers(rig, KB2512, SIM_FOREVER);
		msleep(CLOSED_MS + 100);
		expect_no_power(rig);
		msleep(10000);
		expect_no_power(rig);
		EXPECT_FILE(rig, KB2512, "status/heartbeat", "off");

		WRITE_ONCE(rig->board->stuck_low, false);
		rig_fail_transfers(rig, KB2512, 0);
		msleep(BACK_MS);
		expect_picture(rig);
		rig_free(rig);
	}
}

static void a_chip_that_takes_no_writes_gets_no_heartbeat(struct kunit *test)
{
	struct rig *rig = new_monitor(test, &gated, rig_safe_b_plus);

	sim_set_fault(&rig->board->chips[KB2512],
		      &(struct sim_fault){ .count = SIM_FOREVER, .writes_only = true });
	msleep(CLOSED_MS + 100);
	expect_no_power(rig);
	msleep(10000);
	expect_no_power(rig);

	rig_fail_transfers(rig, KB2512, 0);
	msleep(BACK_MS);
	expect_picture(rig);
}

static void one_failed_transfer_does_not_cost_the_12_v(struct kunit *test)
{
	struct rig *rig = new_monitor(test, &gated, rig_safe_b_plus);

	rig_fail_transfers(rig, KB2512, 1);
	msleep(BACK_MS);
	KUNIT_EXPECT_EQ(test, count_in_log(rig, "kb2512 vcc=0"), 0);
	expect_picture(rig);
}

/* The loss of the 12 V clears the chip's own latch, so only the driver remembers the trip. */
static void a_trip_ends_the_heartbeat_until_it_is_reset(struct kunit *test)
{
	struct rig *rig = new_monitor(test, &gated, rig_safe_b_plus);

	rig_trip_xray(rig);
	msleep(CLOSED_MS);
	expect_no_power(rig);

	rig_unbind(rig, KB2512);
	KUNIT_ASSERT_TRUE(test, rig_bind(rig, KB2512));
	msleep(10000);
	expect_no_power(rig);
	EXPECT_STATE(rig, "tripped");

	RIG_WRITE(rig, KB2512, "xray_reset", "1");
	msleep(BACK_MS);
	expect_picture(rig);
}

static void a_misconfigured_monitor_gets_no_heartbeat(struct kunit *test)
{
	static const u32 range[] = { 0, 58 };
	static const struct property_entry props[] = {
		PROPERTY_ENTRY_U32_ARRAY("samsung,b-plus-range", range),
		PROPERTY_ENTRY_U32("samsung,b-plus", 70),
		{ }
	};
	struct rig *rig = rig_new(test, &gated);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, props));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, rig_no_props));
	msleep(10000);
	EXPECT_STATE(rig, "misconfigured");
	KUNIT_EXPECT_EQ(test, count_in_log(rig, "kb2512 heartbeat=1"), 0);
	expect_no_power(rig);
}

static void free_pin(void *pin)
{
	gpiochip_free_own_desc(pin);
}

static void a_busy_pin_is_a_mistake_in_the_configuration(struct kunit *test)
{
	struct rig *rig = rig_new(test, &wire_missing);
	struct gpio_desc *pin = gpiochip_request_own_desc(&rig->board->gpio, SIM_HEARTBEAT, "other",
							  GPIO_ACTIVE_HIGH, GPIOD_ASIS);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, pin);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, free_pin, pin), 0);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, rig_safe_b_plus));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, rig_no_props));
	msleep(RIG_SETTLE_MS);

	EXPECT_STATE(rig, "misconfigured");
	KUNIT_EXPECT_NOT_NULL(test, strstr(rig_read(rig, KB2512, "status/config_error"),
					   "heartbeat-gpios names a pin that cannot be used"));
	KUNIT_EXPECT_FALSE(test, sim_h_drive_is_on(&rig->board->tube));
}

#define STOPPED	"kb2512 04 20; kb2512 00 00 40 00 80 20 40 40 20 20 a0 c0 c0 00 a0 a0 20"

/* The same bytes go out whether the gate is there or not. */
static void shutdown_suspend_and_unbind_stop_the_tube_in_order_first(struct kunit *test)
{
	for (int i = 0; i < 6; i++) {
		struct rig *rig = new_monitor(test, i % 2 ? &gated : &wire_missing,
					      rig_safe_b_plus);

		if (i / 2 == 0)
			rig_shutdown(rig);
		else if (i / 2 == 1)
			KUNIT_ASSERT_EQ(test, rig_suspend(rig), 0);
		else
			rig_unbind(rig, KB2512);
		/* The amplifier is rewritten only if its own driver stops. */
		EXPECT_LOG(rig, i / 2 == 2 ? "ka2504 01 80; " STOPPED :
					     KA2504_ALL_BLANKED "; " STOPPED);

		msleep(CLOSED_MS);
		KUNIT_EXPECT_EQ(test, count_in_log(rig, "kb2512 heartbeat=1"), 0);
		KUNIT_EXPECT_EQ(test, rig->board->tube.gate_closed, i % 2);

		if (i / 2) {
			KUNIT_ASSERT_EQ(test, rig_resume(rig), 0);
			KUNIT_ASSERT_TRUE(test, rig_bind(rig, KB2512));
			msleep(BACK_MS);
			expect_picture(rig);
		}
		rig_free(rig);
	}
}

/* The KB2512 needs its 12 V to see that sync is back. */
static void standby_and_a_stop_by_the_owner_keep_the_heartbeat(struct kunit *test)
{
	struct rig *rig = new_monitor(test, &gated, rig_safe_b_plus);

	RIG_SET(rig, KB2512, "h_drive", 0);
	msleep(5000);
	RIG_SET(rig, KB2512, "h_drive", 1);
	RIG_SET(rig, KB2512, "sync_loss_action", 2);
	RIG_WRITE(rig, KB2512, "standby_delay_ms", "500");
	sim_set_sync(rig->board, &rig_no_sync);
	msleep(5000);
	EXPECT_STATE(rig, "standby");

	sim_set_sync(rig->board, &rig_vga);
	msleep(BACK_MS);
	KUNIT_EXPECT_EQ(test, count_in_log(rig, "kb2512 vcc=0"), 0);
	expect_picture(rig);

	/* If the 12 V goes during standby, it has to come back all the same. */
	sim_set_sync(rig->board, &rig_no_sync);
	msleep(2000);
	rig_starve(rig, 1000);
	msleep(10000);
	EXPECT_STATE(rig, "standby");
	sim_set_sync(rig->board, &rig_vga);
	msleep(BACK_MS);
	expect_picture(rig);
}

/* The amplifier is silent for another reason, and the tube may well show a picture. */
static void a_pause_does_not_count_as_blanking(struct kunit *test)
{
	struct rig *rig = new_monitor(test, &wire_missing, rig_safe_b_plus);

	rig_fail_transfers(rig, KA2504, SIM_FOREVER);
	rig_starve(rig, 1000);
	KUNIT_EXPECT_LT(test, rig_set_control(rig, KB2512, "h_drive", 0), 0);
	msleep(BACK_MS);
	EXPECT_VIDEO(rig, true);
	KUNIT_EXPECT_TRUE(test, sim_h_drive_is_on(&rig->board->tube));
}

static void a_board_without_the_pin_has_no_heartbeat(struct kunit *test)
{
	struct rig *rig = new_monitor(test, &rig_wired, rig_safe_b_plus);

	rig_starve(rig, 1000);
	msleep(1000);
	EXPECT_FILE(rig, KB2512, "status/heartbeat", "none");
	KUNIT_EXPECT_EQ(test, count_in_log(rig, "kb2512 heartbeat=1"), 0);
	EXPECT_LOG(rig, "");
}

static struct kunit_case heartbeat_cases[] = {
	KUNIT_CASE(the_pin_toggles_ten_times_a_second_whatever_the_intervals),
	KUNIT_CASE(a_monitor_that_is_on_before_linux_waits_for_its_drivers),
	KUNIT_CASE(the_12_v_comes_after_the_safe_code_and_before_the_normal_one),
	KUNIT_CASE(a_short_delay_costs_nothing),
	KUNIT_CASE(a_starved_supervisor_loses_the_12_v_and_starts_softly),
	KUNIT_CASE(an_amplifier_that_the_gate_powers_alone_is_blanked_at_once),
	KUNIT_CASE(a_supervisor_that_is_gone_leaves_neither_drive_nor_coil_on),
	KUNIT_CASE(a_dead_bus_ends_the_heartbeat),
	KUNIT_CASE(a_chip_that_takes_no_writes_gets_no_heartbeat),
	KUNIT_CASE(one_failed_transfer_does_not_cost_the_12_v),
	KUNIT_CASE(a_trip_ends_the_heartbeat_until_it_is_reset),
	KUNIT_CASE(a_misconfigured_monitor_gets_no_heartbeat),
	KUNIT_CASE(a_busy_pin_is_a_mistake_in_the_configuration),
	KUNIT_CASE(shutdown_suspend_and_unbind_stop_the_tube_in_order_first),
	KUNIT_CASE(standby_and_a_stop_by_the_owner_keep_the_heartbeat),
	KUNIT_CASE(a_pause_does_not_count_as_blanking),
	KUNIT_CASE(a_board_without_the_pin_has_no_heartbeat),
	{ }
};

static struct kunit_suite heartbeat_suite = {
	.name = "heartbeat",
	.test_cases = heartbeat_cases,
};

kunit_test_suite(heartbeat_suite);
