// SPDX-License-Identifier: GPL-2.0-only
/* A failure at every transfer of each operation, and at every allocation of probe. */

#include <linux/debugfs.h>
#include <linux/sched.h>

#include "rig.h"

/* @act may fail; after @repair, without faults, all must be as if it had not. */
struct operation {
	void (*prepare)(struct rig *rig);
	void (*act)(struct rig *rig);
	void (*repair)(struct rig *rig);
};

/* Returns whether the operation got as far as the fault. */
static bool inject(struct rig *rig, const struct operation *op, enum sim_chip_id id,
		   struct sim_fault fault)
{
	struct sim_board *board = rig->board;
	bool reached;

	if (op->prepare)
		op->prepare(rig);

	sim_set_fault(&board->chips[id], &fault);
	op->act(rig);
	reached = !board->chips[id].fault.count;
	rig_fail(rig, id, 0);

	msleep(100);
	if (op->repair)
		op->repair(rig);
	msleep(1500);

	KUNIT_ASSERT_TRUE_MSG(rig->test, rig_agrees(rig), "chip %d, transfer %u, %u bytes", id,
			      fault.skip, fault.bytes);
	KUNIT_ASSERT_LE(rig->test, board->kb2512.b_plus_peak, 0x40);

	return reached;
}

/* Each transfer fails three ways: unheard, cut short, and heard but unacknowledged. */
static const unsigned int cuts[] = { 0, 1, 99 };

KUNIT_ARRAY_PARAM(cuts, cuts, NULL);

static struct rig *sweep(struct kunit *test, const struct operation *op, unsigned int at_least)
{
	struct rig *rig = rig_monitor(test, &rig_wired, rig_safe);
	const unsigned int *cut = test->param_value;
	unsigned int faults = 0;

	KUNIT_ASSERT_TRUE(test, rig_add(rig, ADD, NULL));

	for (int id = 0; id < SIM_NUM_CHIPS; id++) {
		struct sim_fault fault = { .count = 1, .bytes = *cut * (id == ADD ? 1 : 3) };

		for (; inject(rig, op, id, fault); fault.skip++)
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

/* Through to the picture, so that the transfers after probe() are included */
static void bind_all(struct rig *rig)
{
	for (int id = 0; id < SIM_NUM_CHIPS; id++)
		rig_bind(rig, id);
	msleep(600);
}

static void every_transfer_of_probe(struct kunit *test)
{
	const struct operation op = { unbind_all, bind_all, bind_all };

	KUNIT_EXPECT_EQ(test, sweep(test, &op, 12)->board->kb2512.resets, 0);
}

static void change_everything(struct rig *rig)
{
	int flip = rig_peek(rig, KA, "contrast") != 1;

	RIG_UPDATE(rig, KA, { "contrast", flip }, { "brightness", flip }, { "red_gain", flip },
		   { "blue_cutoff", flip });
	flip = rig_peek(rig, KB, "h_position") != 1;
	RIG_UPDATE(rig, KB, { "h_position", flip }, { "v_size", flip }, { "v_position", flip },
		   { "pincushion", flip }, { "v_focus", flip });
	flip = rig_peek(rig, ADD, "upper_dac") != 1;
	RIG_UPDATE(rig, ADD, { "upper_dac", flip }, { "lower_dac", 2 + flip });

	for (int id = 0; id < SIM_NUM_CHIPS; id++)
		rig_write(rig, id, "resync", "1");
}

static void every_transfer_of_a_full_update(struct kunit *test)
{
	const struct operation op = { .act = change_everything };

	KUNIT_EXPECT_EQ(test, sweep(test, &op, 11)->board->kb2512.resets, 0);
}

static void trip(struct rig *rig)
{
	rig_trip(rig);
	msleep(200);
	rig->board->kb2512.resets = 0;
}

static void reset(struct rig *rig)
{
	rig_write(rig, KB, "xray_reset", "1");
}

static void check_pulse_and_reset(struct rig *rig)
{
	KUNIT_ASSERT_FALSE(rig->test, rig->board->kb2512.regs[0x01] & 0x80);
	KUNIT_ASSERT_LE(rig->test, rig->board->kb2512.resets, 1);
	RIG_PUT(rig, KB, "xray_reset", "1");
}

static void every_transfer_of_the_reset_pulse(struct kunit *test)
{
	const struct operation op = { trip, reset, check_pulse_and_reset };

	sweep(test, &op, 5);
}

/* Code 2, 28.9 kHz, is the first that captures this; the margin makes it 4. */
static void detune(struct rig *rig)
{
	RIG_PUT(rig, KB, "service_mode", "1");
	RIG_SET(rig, KB, "free_run_frequency", 9);
	sim_set_sync(rig->board, &(struct sim_sync){ .h_hz = 29500, .v_hz = 60 });
	msleep(700);
}

static void calibrate(struct rig *rig)
{
	int error = rig_write(rig, KB, "calibrate", "1");

	KUNIT_ASSERT_EQ(rig->test, rig_peek(rig, KB, "free_run_frequency"), error ? 9 : 4);
	EXPECT_FILE(rig, KB, "calibration", error ? "bus-error" : "4");
}

static void every_transfer_of_calibration(struct kunit *test)
{
	const struct operation op = { detune, calibrate };

	KUNIT_EXPECT_EQ(test, sweep(test, &op, 10)->board->kb2512.resets, 0);
}

static void suspend_and_resume(struct rig *rig)
{
	KUNIT_ASSERT_EQ(rig->test, rig_suspend(rig), 0);
	KUNIT_ASSERT_EQ(rig->test, rig_resume(rig), 0);
	msleep(600);
}

static void every_transfer_of_suspend_and_resume(struct kunit *test)
{
	const struct operation op = { change_everything, suspend_and_resume };

	KUNIT_EXPECT_EQ(test, sweep(test, &op, 16)->board->kb2512.resets, 0);
}

/* Fails this task's @nth allocation from now on. Returns whether the last such was reached. */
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

/* On the debug kernel, kmemleak looks for leaks afterwards. */
static void every_allocation_of_probe(struct kunit *test)
{
	struct rig *rig = rig_chassis_monitor(test, &rig_wired_chassis, rig_safe);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, ADD, NULL));

	/* By default, failslab spares every allocation that may sleep, and logs a stack trace. */
	*(bool *)failslab_setting(test, "ignore-gfp-wait") = false;
	*(unsigned long *)failslab_setting(test, "verbose") = 0;

	/* The others do without the chassis's interrupts, which take time. */
	rig_unbind(rig, CH);

	for (int id = 0; id < SIM_NUM_DEVICES; id++) {
		unsigned int nth = 0, refused = 0;
		bool reached;

		do {
			rig_unbind(rig, id);
			fail_allocation(++nth);
			if (!rig_bind(rig, id))
				refused++;
			reached = fail_allocation(0);
		} while (reached);

		KUNIT_EXPECT_GE(test, refused, 20);
		kunit_info(test, "chip %d: %u allocations failed, %u probes with them\n", id,
			   nth - 1, refused);
	}

	msleep(RIG_QUIET_MS);
	EXPECT_AGREEMENT(rig);
}

static struct kunit_case injection_cases[] = {
	RIG_SLOW_CASE(every_transfer_of_probe, cuts_gen_params),
	RIG_SLOW_CASE(every_transfer_of_a_full_update, cuts_gen_params),
	RIG_SLOW_CASE(every_transfer_of_the_reset_pulse, cuts_gen_params),
	RIG_SLOW_CASE(every_transfer_of_calibration, cuts_gen_params),
	RIG_SLOW_CASE(every_transfer_of_suspend_and_resume, cuts_gen_params),
	KUNIT_CASE(every_allocation_of_probe),
	{ }
};

static struct kunit_suite injection_suite = {
	.name = "injection",
	.test_cases = injection_cases,
};

kunit_test_suite(injection_suite);
