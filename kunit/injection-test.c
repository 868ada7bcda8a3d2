// SPDX-License-Identifier: GPL-2.0-only
/* Injects a failure into every transfer of each operation, and every allocation of probe. */

#include <linux/debugfs.h>
#include <linux/sched.h>

#include "rig.h"

/*
 * An operation to inject faults into. Only @act runs with the fault, and it may fail. After the
 * optional @repair, the chips must match their controls as if nothing had failed.
 */
struct operation {
	void (*prepare)(struct rig *rig);
	void (*act)(struct rig *rig);
	void (*repair)(struct rig *rig);
};

/* Runs @op with @fault on chip @id, and returns whether it got as far as the fault. */
static bool run_with_fault(struct rig *rig, const struct operation *op, enum sim_chip_id id,
			   struct sim_fault fault)
{
	struct sim_board *board = rig->board;
	bool reached;

	if (op->prepare)
		op->prepare(rig);

	sim_set_fault(&board->chips[id], &fault);
	op->act(rig);
	reached = !board->chips[id].fault.count;
	rig_fail_transfers(rig, id, 0);

	msleep(100);
	if (op->repair)
		op->repair(rig);
	msleep(1500);

	KUNIT_ASSERT_TRUE_MSG(rig->test, rig_chips_match_controls(rig),
			      "chip %d, transfer %u, %u bytes", id, fault.skip, fault.bytes);
	KUNIT_ASSERT_LE(rig->test, board->kb2512.b_plus_peak, 0x40);

	return reached;
}

/*
 * Each transfer fails in three ways: no byte arrives, some bytes arrive, or all bytes arrive but
 * are not acknowledged.
 */
static const unsigned int bytes_arriving[] = { 0, 1, 99 };

KUNIT_ARRAY_PARAM(bytes_arriving, bytes_arriving, NULL);

/* Runs @op once for each of its transfers, failing that one. Expects @at_least transfers. */
static struct rig *fail_each_transfer(struct kunit *test, const struct operation *op,
				      unsigned int at_least)
{
	struct rig *rig = rig_new_monitor(test, &rig_wired, rig_safe_b_plus);
	const unsigned int *arriving = test->param_value;
	unsigned int faults = 0;

	KUNIT_ASSERT_TRUE(test, rig_add(rig, ADD8502, NULL));

	for (int id = 0; id < SIM_NUM_CHIPS; id++) {
		struct sim_fault fault = { .count = 1,
					   .bytes = *arriving * (id == ADD8502 ? 1 : 3) };

		for (; run_with_fault(rig, op, id, fault); fault.skip++)
			faults++;
	}

	KUNIT_EXPECT_GE(test, faults, at_least);
	kunit_info(test, "%u faults injected\n", faults);

	return rig;
}

static void unbind_all(struct rig *rig)
{
	for (int id = 0; id < SIM_NUM_CHIPS; id++)
		rig_unbind(rig, id);
}

/* Binds the drivers and waits for the picture, to include the transfers after probe(). */
static void bind_all(struct rig *rig)
{
	for (int id = 0; id < SIM_NUM_CHIPS; id++)
		rig_bind(rig, id);
	msleep(600);
}

static void probe_survives_any_failed_transfer(struct kunit *test)
{
	const struct operation op = { unbind_all, bind_all, bind_all };

	KUNIT_EXPECT_EQ(test, fail_each_transfer(test, &op, 12)->board->kb2512.resets, 0);
}

static void change_everything(struct rig *rig)
{
	int flip = rig_get_v4l2_control(rig, KA2504, "contrast") != 1;

	RIG_UPDATE(rig, KA2504, { "contrast", flip }, { "brightness", flip }, { "red_gain", flip },
		   { "blue_cutoff", flip });
	flip = rig_get_v4l2_control(rig, KB2512, "h_position") != 1;
	RIG_UPDATE(rig, KB2512, { "h_position", flip }, { "v_size", flip }, { "v_position", flip },
		   { "pincushion", flip }, { "v_focus", flip });
	flip = rig_get_v4l2_control(rig, ADD8502, "upper_dac") != 1;
	RIG_UPDATE(rig, ADD8502, { "upper_dac", flip }, { "lower_dac", 2 + flip });

	for (int id = 0; id < SIM_NUM_CHIPS; id++)
		rig_write(rig, id, "resync", "1");
}

static void a_full_update_survives_any_failed_transfer(struct kunit *test)
{
	const struct operation op = { .act = change_everything };

	KUNIT_EXPECT_EQ(test, fail_each_transfer(test, &op, 11)->board->kb2512.resets, 0);
}

static void trip(struct rig *rig)
{
	rig_trip_xray(rig);
	msleep(200);
	rig->board->kb2512.resets = 0;
}

static void reset(struct rig *rig)
{
	rig_write(rig, KB2512, "xray_reset", "1");
}

static void check_pulse_and_reset(struct rig *rig)
{
	KUNIT_ASSERT_FALSE(rig->test, rig->board->kb2512.regs[0x01] & 0x80);
	KUNIT_ASSERT_LE(rig->test, rig->board->kb2512.resets, 1);
	RIG_WRITE(rig, KB2512, "xray_reset", "1");
}

static void xray_reset_survives_any_failed_transfer(struct kunit *test)
{
	const struct operation op = { trip, reset, check_pulse_and_reset };

	fail_each_transfer(test, &op, 5);
}

/*
 * Applies a signal that code 2 (28.9 kHz) is the first to capture. With the margin, calibration
 * must then choose code 4.
 */
static void prepare_calibration(struct rig *rig)
{
	RIG_WRITE(rig, KB2512, "service_mode", "1");
	RIG_SET(rig, KB2512, "free_run_frequency", 9);
	sim_set_sync(rig->board, &(struct sim_sync){ .h_hz = 29500, .v_hz = 60 });
	msleep(700);
}

static void calibrate(struct rig *rig)
{
	int error = rig_write(rig, KB2512, "calibrate", "1");

	KUNIT_ASSERT_EQ(rig->test, rig_get_v4l2_control(rig, KB2512, "free_run_frequency"),
			error ? 9 : 4);
	EXPECT_FILE(rig, KB2512, "calibration", error ? "bus-error" : "4");
}

static void calibration_survives_any_failed_transfer(struct kunit *test)
{
	const struct operation op = { prepare_calibration, calibrate };

	KUNIT_EXPECT_EQ(test, fail_each_transfer(test, &op, 10)->board->kb2512.resets, 0);
}

static void suspend_and_resume(struct rig *rig)
{
	KUNIT_ASSERT_EQ(rig->test, rig_suspend(rig), 0);
	KUNIT_ASSERT_EQ(rig->test, rig_resume(rig), 0);
	msleep(600);
}

static void suspend_and_resume_survive_any_failed_transfer(struct kunit *test)
{
	const struct operation op = { change_everything, suspend_and_resume };

	KUNIT_EXPECT_EQ(test, fail_each_transfer(test, &op, 16)->board->kb2512.resets, 0);
}

/*
 * Makes this task's @nth allocation from now on fail, or none if @nth is 0. Returns whether the
 * failure that the previous call asked for has happened.
 */
static bool fail_allocation(unsigned int nth)
{
#ifdef CONFIG_FAULT_INJECTION
	return !xchg(&current->fail_nth, nth);
#else
	return false;
#endif
}

/*
 * Returns the variable behind one of failslab's files in debugfs. The kernel cannot write such a
 * file itself, and built-in suites have no user space to do it.
 */
static void *failslab_setting(struct kunit *test, const char *name)
{
	struct dentry *dir = debugfs_lookup("failslab", NULL);
	struct dentry *file = dir ? debugfs_lookup(name, dir) : NULL;
	void *variable = IS_ERR_OR_NULL(file) ? NULL : d_inode(file)->i_private;

	KUNIT_ASSERT_NOT_NULL_MSG(test, variable, "no failslab/%s", name);
	dput(file);
	dput(dir);

	return variable;
}

/* By default, failslab spares every allocation that may sleep, and logs a stack trace. */
static void let_any_allocation_fail(struct kunit *test)
{
	*(bool *)failslab_setting(test, "ignore-gfp-wait") = false;
	*(unsigned long *)failslab_setting(test, "verbose") = 0;
}

/* On the debug kernel, kmemleak looks for leaks afterwards. */
static void probe_survives_any_failed_allocation(struct kunit *test)
{
	struct rig *rig = rig_new_chassis_monitor(test, &rig_wired_chassis, rig_safe_b_plus);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, ADD8502, NULL));

	let_any_allocation_fail(test);

	/* Test the other drivers without the chassis, whose interrupts take time. */
	rig_unbind(rig, CHASSIS);

	for (int id = 0; id < SIM_NUM_DEVICES; id++) {
		unsigned int nth = 0, failed_probes = 0;
		bool reached;

		do {
			rig_unbind(rig, id);
			fail_allocation(++nth);
			if (!rig_bind(rig, id))
				failed_probes++;
			reached = fail_allocation(0);
		} while (reached);

		KUNIT_EXPECT_GE(test, failed_probes, 20);
		kunit_info(test, "chip %d: %u allocations failed, %u probes with them\n", id,
			   nth - 1, failed_probes);
	}

	msleep(RIG_SETTLE_MS);
	EXPECT_CHIPS_MATCH_CONTROLS(rig);
}

/* The monitor has its own supplies, so the line stage runs while the probe fails. */
static void a_failed_allocation_in_probe_stops_the_tube(struct kunit *test)
{
	struct rig *rig = rig_new_monitor(test, &rig_plain, rig_safe_b_plus);
	unsigned int before_probe = 0, stops = 0;

	let_any_allocation_fail(test);
	rig->board->quiet = true;

	for (unsigned int nth = 1; nth < 200; nth += 1 + nth / 16) {
		bool bound;

		rig_unbind(rig, KB2512);
		KUNIT_ASSERT_TRUE(test, sim_h_drive_is_on(&rig->board->tube));

		fail_allocation(nth);
		bound = rig_bind(rig, KB2512);
		fail_allocation(0);

		/* The first few allocations are the driver core's, which then calls no probe. */
		if (!bound && !sim_h_drive_is_on(&rig->board->tube))
			stops++;
		else if (!bound && !stops)
			before_probe++;

		KUNIT_ASSERT_TRUE(test, rig_bind(rig, KB2512));
		msleep(RIG_PICTURE_MS);
	}

	KUNIT_EXPECT_GE(test, stops, 20);
	/* The checker counts each other probe that leaves H drive on, or stops it unblanked. */
	KUNIT_EXPECT_EQ_MSG(test, sim_get_harm_count(rig->board), before_probe, "%s",
			    rig->board->harm.last);
}

static struct kunit_case injection_cases[] = {
	RIG_SLOW_CASE(probe_survives_any_failed_transfer, bytes_arriving_gen_params),
	RIG_SLOW_CASE(a_full_update_survives_any_failed_transfer, bytes_arriving_gen_params),
	RIG_SLOW_CASE(xray_reset_survives_any_failed_transfer, bytes_arriving_gen_params),
	RIG_SLOW_CASE(calibration_survives_any_failed_transfer, bytes_arriving_gen_params),
	RIG_SLOW_CASE(suspend_and_resume_survive_any_failed_transfer, bytes_arriving_gen_params),
	KUNIT_CASE(probe_survives_any_failed_allocation),
	KUNIT_CASE(a_failed_allocation_in_probe_stops_the_tube),
	{ }
};

static struct kunit_suite injection_suite = {
	.name = "injection",
	.test_cases = injection_cases,
};

kunit_test_suite(injection_suite);
