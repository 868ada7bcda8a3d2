// SPDX-License-Identifier: GPL-2.0-only
/* Tests a monitor with a chassis against every kind of signal on its inputs. */

#include <linux/irq.h>

#include "rig.h"

static int read_rate(struct rig *rig, const char *file)
{
	int val, ret;

	ret = kstrtoint(rig_read(rig, CHASSIS, file), 10, &val);
	if (ret)
		return ret;

	return val;
}

static void expect_refusal(struct rig *rig)
{
	const struct sim_tube *tube = &rig->board->tube;

	KUNIT_EXPECT_FALSE(rig->test, sim_h_drive_is_on(tube));
	KUNIT_EXPECT_LE(rig->test, tube->b_plus, 0x20);
	EXPECT_VIDEO(rig, false);
	EXPECT_STATE(rig, "out-of-range");
	EXPECT_FILE(rig, CHASSIS, rig_hwmon_path(rig, CHASSIS, "in0_alarm"), "1");
}

static void expect_picture(struct rig *rig, unsigned int capacitors)
{
	msleep(RIG_PICTURE_MS);
	EXPECT_STATE(rig, "running");
	EXPECT_FILE(rig, CHASSIS, "status/state", "running");
	EXPECT_FILE(rig, CHASSIS, rig_hwmon_path(rig, CHASSIS, "in0_alarm"), "0");
	KUNIT_EXPECT_EQ(rig->test, rig->board->tube.capacitors, capacitors);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);
}

/* Tries every change between two of these rates: with no edges lost, and with a fifth lost. */
static void the_line_rate_is_right_within_400_ms(struct kunit *test)
{
	static const int rates[] = { 0, 15734, 31469, 31600, 31950, 48363, 63981, 120000 };
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);
	const int count = ARRAY_SIZE(rates);

	for (int i = 0; i < 2 * 2 * count * count; i++) {
		/* An even step applies a pair's first rate, and the next step its second. */
		int pair = i / 2 % (count * count), hz = rates[i % 2 ? pair % count : pair / count];

		WRITE_ONCE(rig->board->chassis.h.lost_percent, i / (2 * count * count) * 20);
		rig_set_signal(rig, hz, hz ? 60 : 0);
		usleep_range(399000, 399000 + 100);
		KUNIT_ASSERT_LE_MSG(test, abs(read_rate(rig, "status/line_rate_hz") - hz), hz / 500,
				    "step %d, to %d Hz", i, hz);
		fsleep(i % 7 * 3000);
	}
}

static void the_frame_rate_has_its_fraction(struct kunit *test)
{
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);

	sim_set_sync(rig->board, &(struct sim_sync){ 31469, 59, .v_thousandths = 940 });
	msleep(400);
	KUNIT_EXPECT_LE(test, abs(read_rate(rig, "status/frame_rate_mhz") - 59940), 10);

	sim_set_sync(rig->board, &rig_no_sync);
	msleep(400);
	EXPECT_FILE(rig, CHASSIS, "status/frame_rate_mhz", "0");
	EXPECT_FILE(rig, CHASSIS, "status/state", "no-signal");
}

static void too_high_a_rate_is_refused_within_100_ms(struct kunit *test)
{
	static const int signals[][2] = {
		{ 72000, 60 }, { 80000, 75 }, { 120000, 100 }, { 240000, 60 }, { 900000, 60 },
		{ 60000, 165 }, { 60000, 240 }, { 31469, 31469 },
	};
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);

	/* Each signal gets six rounds: every sync_loss_action, with and without lost edges. */
	for (int i = 0; i < 6 * ARRAY_SIZE(signals); i++) {
		RIG_SET(rig, KB2512, "sync_loss_action", i % 3);
		WRITE_ONCE(rig->board->chassis.h.lost_percent, i % 2 * 20);
		fsleep(i * 1700);

		rig_set_signal(rig, signals[i / 6][0], signals[i / 6][1]);
		usleep_range(99000, 99000 + 100);
		KUNIT_EXPECT_FALSE_MSG(test, sim_h_drive_is_on(&rig->board->tube), "round %d", i);
		expect_refusal(rig);
		/* Sooner, the limit on how often H drive starts would delay the picture. */
		msleep(1500);
		expect_refusal(rig);

		rig_set_signal(rig, i % 4 ? 31469 : 68677, 60);
		expect_picture(rig, i % 4 ? 7 : 0);
	}
}

static void too_low_a_rate_is_refused(struct kunit *test)
{
	static const int signals[][2] = {
		{ 15734, 60 }, { 29300, 60 }, { 31469, 45 }, { 31469, 25 },
	};
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);

	for (int i = 0; i < ARRAY_SIZE(signals); i++) {
		rig_set_signal(rig, signals[i][0], signals[i][1]);
		msleep(400);
		expect_refusal(rig);

		rig_set_signal(rig, 31469, 60);
		expect_picture(rig, 7);
	}
}

static void a_rate_at_a_limit_has_hysteresis(struct kunit *test)
{
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);

	WRITE_ONCE(rig->board->chassis.h.lost_percent, 20);
	rig_set_signal(rig, 70700, 161);
	expect_picture(rig, 0);

	/*
	 * Between the two thresholds, an accepted signal stays accepted and a refused one
	 * refused.
	 */
	for (int out = 0; out < 2; out++) {
		rig_take_log(rig);
		for (int i = 0; i < 10; i++) {
			rig_set_signal(rig, 70850 + i % 2 * 200, 161);
			msleep(300);
		}
		EXPECT_LOG(rig, "");

		rig_set_signal(rig, 71500, 161);
		msleep(500);
		expect_refusal(rig);
	}
}

static void h_drive_never_starts_on_a_signal_that_is_out_of_range(struct kunit *test)
{
	struct rig *rig = rig_new(test, &rig_wired_chassis);

	rig_set_signal(rig, 15734, 60);
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, rig_safe_b_plus));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, NULL));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, CHASSIS, NULL));
	msleep(1000);
	EXPECT_STATE(rig, "out-of-range");

	/* H drive also stays off from one such signal to the next, and after a resume. */
	rig_set_signal(rig, 120000, 60);
	msleep(500);
	KUNIT_ASSERT_EQ(test, rig_suspend(rig), 0);
	KUNIT_ASSERT_EQ(test, rig_resume(rig), 0);
	rig_set_signal(rig, 48363, 45);
	msleep(1000);
	KUNIT_EXPECT_NULL(test, strstr(rig_take_log(rig), "kb2512 vcc=1"));

	rig_set_signal(rig, 48363, 60);
	expect_picture(rig, 0);
}

static void a_too_fast_or_noisy_input_is_masked_and_reported(struct kunit *test)
{
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);
	struct sim_sync_pin *v = &rig->board->chassis.v;
	const struct irq_desc *desc = irq_data_to_desc(irq_get_irq_data(v->irq));
	unsigned int before = desc->tot_count;

	rig_set_signal(rig, 31469, 1000000);
	msleep(1000);
	KUNIT_EXPECT_GT(test, desc->tot_count - before, 30);
	KUNIT_EXPECT_LT(test, desc->tot_count - before, 500);
	EXPECT_FILE(rig, CHASSIS, "status/v_input", "too-fast");
	EXPECT_FILE(rig, CHASSIS, "status/frame_rate_mhz", "0");
	expect_refusal(rig);

	rig_set_signal(rig, 31469, 60);
	expect_picture(rig, 7);

	/*
	 * The earlier edges still give a rate for up to 0.3 s. Video is blanked once there has
	 * been no rate for a further 0.4 s.
	 */
	WRITE_ONCE(rig->board->chassis.h.floating, true);
	msleep(750);
	EXPECT_VIDEO(rig, false);
	msleep(750);
	EXPECT_FILE(rig, CHASSIS, "status/h_input", "noisy");
	expect_refusal(rig);

	WRITE_ONCE(rig->board->chassis.h.floating, false);
	expect_picture(rig, 7);
}

static void capacitors_switch_while_blanked_at_the_safe_b_plus(struct kunit *test)
{
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);

	RIG_SET(rig, KB2512, "sync_loss_action", 0);
	rig_take_log(rig);
	rig_set_signal(rig, 37879, 60);
	expect_picture(rig, 3);
	EXPECT_LOG(rig, "ka2504 01 80; kb2512 04 20; chassis s2=0; kb2512 04 40; " KA2504_ALL);
	EXPECT_FILE(rig, CHASSIS, "status/s_capacitors", "3");

	rig_set_signal(rig, 39900, 60);
	expect_picture(rig, 3);
	rig_take_log(rig);
	for (int i = 0; i < 4; i++) {
		rig_set_signal(rig, i % 2 ? 39900 : 40150, 60);
		msleep(400);
	}
	EXPECT_LOG(rig, "");

	rig_set_signal(rig, 43269, 85);
	expect_picture(rig, 1);
}

/*
 * A small drift changes the band without a new measurement, during which B+ would have had time
 * to fall. So the driver must wait for B+ explicitly.
 */
static void a_rate_that_drifts_into_another_band_waits_for_b_plus(struct kunit *test)
{
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);

	rig_set_signal(rig, 39990, 60);
	expect_picture(rig, 3);
	sim_log_clear(rig->board);
	rig_set_signal(rig, 40450, 60);
	expect_picture(rig, 1);
	KUNIT_EXPECT_GE(test, ktime_ms_delta(rig_log_time(rig, "chassis s1=0"),
					     rig_log_time(rig, "kb2512 04 20")), 100);
}

/* The delay gives user space time to load the settings for the new signal. */
static void any_new_signal_is_blanked_for_half_a_second(struct kunit *test)
{
	static const struct sim_sync signals[] = {
		{ 31469, 70, false, true, false },
		{ 31469, 70, false, false, true },
		{ 31469, 59, false, false, true, 600 },
		{ 31469, 60, false, false, true, 400 },
	};
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);

	for (int i = 0; i < ARRAY_SIZE(signals); i++) {
		sim_log_clear(rig->board);
		sim_set_sync(rig->board, &signals[i]);
		expect_picture(rig, 7);
		KUNIT_EXPECT_GE(test, ktime_ms_delta(rig_log_time(rig, KA2504_ALL),
						     rig_log_time(rig, "ka2504 01 80")), 500);
	}
}

static void a_signal_that_does_not_reach_an_input_is_refused(struct kunit *test)
{
	for (int i = 0; i < 2 * 2; i++) {
		bool wired = i / 2, cut_v = i % 2;
		const struct sim_config *config = wired ? &rig_wired_chassis : &rig_chassis;
		struct rig *rig = rig_new_chassis_monitor(test, config, rig_safe_b_plus);
		struct sim_chassis *chassis = &rig->board->chassis;
		struct sim_sync_pin *wire = cut_v ? &chassis->v : &chassis->h;
		const char *input = cut_v ? "status/v_input" : "status/h_input";

		/* The rate that the chassis cannot see is also too high for it. */
		sim_cut_wire(rig->board, wire, true);
		rig_set_signal(rig, cut_v ? 31469 : 90000, cut_v ? 180 : 60);
		msleep(600);
		expect_refusal(rig);
		EXPECT_FILE(rig, CHASSIS, input, "disconnected");

		/* A driver that binds now also refuses the signal, and starts nothing. */
		rig_unbind(rig, CHASSIS);
		msleep(500);
		KUNIT_ASSERT_TRUE(test, rig_bind(rig, CHASSIS));
		msleep(600);
		expect_refusal(rig);

		/* Without sync nothing tells a broken wire from a good one. */
		sim_set_sync(rig->board, &rig_no_sync);
		msleep(400);
		EXPECT_FILE(rig, CHASSIS, input, "silent");

		sim_cut_wire(rig->board, wire, false);
		sim_set_sync(rig->board, &rig_vga);
		expect_picture(rig, 7);
		rig_free(rig);
	}
}

/* A calibration clears the sync detectors, which then show no V sync for up to a frame. */
static void a_calibration_does_not_end_a_refusal(struct kunit *test)
{
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);

	/* This puts a status read into that frame. */
	rig_set_interval(rig, 10);
	sim_cut_wire(rig->board, &rig->board->chassis.v, true);
	msleep(600);
	RIG_WRITE(rig, KB2512, "service_mode", "1");

	for (int i = 0; i < 4; i++) {
		RIG_WRITE(rig, KB2512, "calibrate", "1");
		expect_refusal(rig);
		KUNIT_EXPECT_EQ(test, sim_get_harm_count(rig->board), 0);
	}
}

/* The KB2512's status, which the chassis driver relies on, may be ten seconds old here. */
static void lost_sync_is_not_taken_for_a_broken_wire(struct kunit *test)
{
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);

	rig_set_interval(rig, 10000);
	msleep(100);
	sim_set_sync(rig->board, &rig_no_sync);
	msleep(1000);
	EXPECT_LOG(rig, "ka2504 01 80; kb2512 04 20");
}

static void a_free_running_oscillator_gets_the_first_band(struct kunit *test)
{
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);

	for (int action = 0; action < 2; action++) {
		RIG_SET(rig, KB2512, "sync_loss_action", action);
		rig_set_signal(rig, 65000, 60);
		expect_picture(rig, 0);

		sim_set_sync(rig->board, &rig_no_sync);
		msleep(RIG_PICTURE_MS);
		KUNIT_EXPECT_EQ(test, rig->board->tube.capacitors, 7);
		EXPECT_FILE(rig, CHASSIS, "status/state", "no-signal");
		EXPECT_VIDEO(rig, !action);
	}

	/* The first band is also used if the PLL cannot reach the signal: here, above 54.6 kHz. */
	rig->board->kb2512.f0_hz = 10000;
	rig_set_signal(rig, 65000, 60);
	msleep(RIG_PICTURE_MS);
	KUNIT_EXPECT_EQ(test, rig->board->tube.capacitors, 7);

	rig->board->kb2512.f0_hz = 22800;
	rig_set_signal(rig, 65000, 60);
	expect_picture(rig, 0);
}

/* H drive starts again 0.5 s after the unbind, before the chassis notices the loss of sync. */
static void the_first_band_follows_a_signal_lost_with_the_12_v_off(struct kunit *test)
{
	struct rig *rig = rig_new_chassis_monitor(test, &rig_wired_chassis, rig_safe_b_plus);

	rig_set_signal(rig, 37879, 60);
	expect_picture(rig, 3);

	rig_unbind(rig, KB2512);
	KUNIT_ASSERT_TRUE(test, rig_bind(rig, KB2512));
	msleep(400);
	sim_set_sync(rig->board, &rig_no_sync);
	msleep(500);
	KUNIT_EXPECT_EQ(test, rig->board->tube.capacitors, 7);
}

static void the_capacitors_follow_the_line_rate_without_vertical_sync(struct kunit *test)
{
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);

	rig_set_signal(rig, 65000, 0);
	msleep(RIG_PICTURE_MS);
	KUNIT_EXPECT_EQ(test, rig->board->tube.capacitors, 0);
	EXPECT_VIDEO(rig, false);
}

static void ignore_keeps_the_picture_only_after_a_good_signal(struct kunit *test)
{
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);

	RIG_SET(rig, KB2512, "sync_loss_action", 0);
	rig_take_log(rig);
	sim_set_sync(rig->board, &rig_no_sync);
	msleep(1000);
	EXPECT_LOG(rig, "kb2512 04 20");

	rig_set_signal(rig, 80000, 60);
	msleep(200);
	sim_set_sync(rig->board, &rig_no_sync);
	msleep(1500);
	EXPECT_VIDEO(rig, false);
	EXPECT_STATE(rig, "unlocked");
}

static void a_forced_frequency_runs_at_the_safe_b_plus(struct kunit *test)
{
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);

	RIG_WRITE(rig, KB2512, "service_mode", "1");
	RIG_SET(rig, KB2512, "forced_frequency", 1);
	msleep(RIG_PICTURE_MS);
	EXPECT_VIDEO(rig, true);
	KUNIT_EXPECT_EQ(test, rig->board->tube.b_plus, 0x20);
}

static void with_no_safe_b_plus_h_drive_starts_after_a_forced_frequency_ends(struct kunit *test)
{
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_no_props);

	RIG_WRITE(rig, KB2512, "service_mode", "1");
	RIG_SET(rig, KB2512, "forced_frequency", 1);
	msleep(RIG_PICTURE_MS);
	KUNIT_EXPECT_FALSE(test, sim_h_drive_is_on(&rig->board->tube));

	RIG_SET(rig, KB2512, "forced_frequency", 0);
	expect_picture(rig, 7);

	/* It may end just as the signal changes, before the chassis can have seen that. */
	RIG_SET(rig, KB2512, "forced_frequency", 1);
	msleep(RIG_PICTURE_MS);
	rig_set_signal(rig, 37879, 60);
	RIG_SET(rig, KB2512, "forced_frequency", 0);
	msleep(RIG_PICTURE_MS);
	expect_picture(rig, 3);
}

static void with_no_safe_b_plus_h_drive_stops_to_switch_capacitors(struct kunit *test)
{
	static const struct property_entry lowers_nothing[] = {
		PROPERTY_ENTRY_U32("samsung,b-plus-safe", 0x40),
		{ }
	};

	for (int i = 0; i < 2; i++) {
		struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis,
							  i ? lowers_nothing : rig_no_props);

		rig_set_signal(rig, 37879, 60);
		expect_picture(rig, 3);
		EXPECT_LOG(rig,
			   "ka2504 01 80; kb2512 00 00; chassis s2=0; kb2512 00 40; " KA2504_ALL);
		rig_free(rig);
	}
}

/* Applies a signal, and returns after @ms how many times H drive has started meanwhile. */
static unsigned int count_starts(struct rig *rig, const struct sim_sync *sync, unsigned int ms)
{
	bool was_on = sim_h_drive_is_on(&rig->board->tube);
	unsigned int starts = 0;

	sim_set_sync(rig->board, sync);
	for (; ms; ms -= 10) {
		usleep_range(10000, 10100);
		if (sim_h_drive_is_on(&rig->board->tube) && !was_on)
			starts++;
		was_on = sim_h_drive_is_on(&rig->board->tube);
	}

	return starts;
}

/* The safety checker counts the starts in every 20 s too, not only in the first. */
static void a_loose_cable_makes_h_drive_back_off(struct kunit *test)
{
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_no_props);
	unsigned int starts = 0;

	for (int i = 0; i < 22; i++)
		starts += count_starts(rig, &rig_no_sync, 300) + count_starts(rig, &rig_vga, 600);
	KUNIT_EXPECT_LE(test, starts, 10);

	/* The longest wait follows a signal that goes just after a start. */
	while (!count_starts(rig, &rig_vga, 10)) {
		if (sim_h_drive_is_on(&rig->board->tube))
			count_starts(rig, &rig_no_sync, 300);
	}
	count_starts(rig, &rig_no_sync, 200);
	count_starts(rig, &rig_vga, 2950);
	EXPECT_VIDEO(rig, true);
}

static void the_mode_changes_of_a_boot_are_not_slowed(struct kunit *test)
{
	static const unsigned int rates[] = { 37879, 31469, 48363, 31469, 63981 };
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_no_props);

	msleep(RIG_SETTLE_MS);
	for (int i = 0; i < ARRAY_SIZE(rates); i++) {
		rig_set_signal(rig, rates[i], 60);
		msleep(750);
		KUNIT_EXPECT_TRUE_MSG(test, rig->board->tube.video_on, "change %d", i);
		msleep(250);
	}
}

/* Returns whether @text, from status/signal, describes @sync to within 0.2 %. */
static bool describes(const char *text, const struct sim_sync *sync)
{
	int line_hz, frame_millihz;
	char h, v;

	return sscanf(text, "%d %d %c %c", &line_hz, &frame_millihz, &h, &v) == 4 &&
	       abs(line_hz - (int)sync->h_hz) <= sync->h_hz / 500 &&
	       abs(frame_millihz - (int)sync->v_hz * 1000) <= sync->v_hz * 2 &&
	       h == (sync->h_negative ? '-' : '+') && v == (sync->v_negative ? '-' : '+');
}

/* Each signal differs from the one before it in a rate and in a polarity. */
static void only_whole_signals_are_published(struct kunit *test)
{
	static const struct sim_sync signals[] = {
		{ 31469, 60, false, true, true },
		{ 31469, 70, false, true, false },
		{ 48363, 60, false, false, true },
		{ 48363, 56, false, true, true },
	};
	struct rig *rig = rig_new_chassis_monitor(test, &rig_chassis, rig_safe_b_plus);
	const char *text;

	for (int i = 1; i < ARRAY_SIZE(signals); i++) {
		sim_set_sync(rig->board, &signals[i]);
		for (int ms = 0; ms < 600; ms += 5) {
			text = rig_read(rig, CHASSIS, "status/signal");
			if (strcmp(text, "unknown") && !describes(text, &signals[i - 1]))
				KUNIT_ASSERT_TRUE_MSG(test, describes(text, &signals[i]), "%s",
						      text);
			usleep_range(5000, 5100);
		}
		KUNIT_EXPECT_TRUE_MSG(test, describes(text, &signals[i]), "%s", text);
	}

	WRITE_ONCE(rig->board->stuck_low, true);
	msleep(150);
	EXPECT_FILE(rig, CHASSIS, "status/signal", "unknown");
}

static struct kunit_case signal_cases[] = {
	KUNIT_CASE_SLOW(the_line_rate_is_right_within_400_ms),
	KUNIT_CASE_SLOW(too_high_a_rate_is_refused_within_100_ms),
	KUNIT_CASE_SLOW(too_low_a_rate_is_refused),
	KUNIT_CASE_SLOW(a_rate_at_a_limit_has_hysteresis),
	KUNIT_CASE_SLOW(any_new_signal_is_blanked_for_half_a_second),
	KUNIT_CASE(the_frame_rate_has_its_fraction),
	KUNIT_CASE(h_drive_never_starts_on_a_signal_that_is_out_of_range),
	KUNIT_CASE_SLOW(a_too_fast_or_noisy_input_is_masked_and_reported),
	KUNIT_CASE(capacitors_switch_while_blanked_at_the_safe_b_plus),
	KUNIT_CASE(a_rate_that_drifts_into_another_band_waits_for_b_plus),
	KUNIT_CASE(a_signal_that_does_not_reach_an_input_is_refused),
	KUNIT_CASE(a_calibration_does_not_end_a_refusal),
	KUNIT_CASE(lost_sync_is_not_taken_for_a_broken_wire),
	KUNIT_CASE(a_free_running_oscillator_gets_the_first_band),
	KUNIT_CASE(the_first_band_follows_a_signal_lost_with_the_12_v_off),
	KUNIT_CASE(the_capacitors_follow_the_line_rate_without_vertical_sync),
	KUNIT_CASE(ignore_keeps_the_picture_only_after_a_good_signal),
	KUNIT_CASE(a_forced_frequency_runs_at_the_safe_b_plus),
	KUNIT_CASE(with_no_safe_b_plus_h_drive_starts_after_a_forced_frequency_ends),
	KUNIT_CASE(with_no_safe_b_plus_h_drive_stops_to_switch_capacitors),
	KUNIT_CASE(a_loose_cable_makes_h_drive_back_off),
	KUNIT_CASE(the_mode_changes_of_a_boot_are_not_slowed),
	KUNIT_CASE(only_whole_signals_are_published),
	{ }
};

static struct kunit_suite signal_suite = {
	.name = "chassis-signal",
	.test_cases = signal_cases,
};

kunit_test_suite(signal_suite);
