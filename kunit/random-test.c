// SPDX-License-Identifier: GPL-2.0-only
/* Tests that each chip follows seeded random updates, with the fewest bytes its protocol allows. */

#include <linux/prandom.h>
#include <linux/slab.h>

#include "rig.h"

#define UPDATES		10000

/*
 * Returns whether changing @field restarts the picture, which also rewrites the duty.
 * stop-test.c checks the bytes for such fields.
 */
static bool restarts_picture(const struct sheet_field *field)
{
	static const char * const names[] = {
		"h_drive", "v_ramp", "forced_frequency", "free_run_frequency",
	};

	return match_string(names, ARRAY_SIZE(names), field->name) >= 0;
}

/* Changes random fields in @regs and on the chip. Returns a mask of the changed registers. */
static unsigned int update_registers(struct rig *rig, enum sim_chip_id id, struct rnd_state *rnd,
				     u8 *regs)
{
	const struct sheet *sheet = &sheets[id];
	unsigned int odds = 1 + prandom_u32_state(rnd) % sheet->num_fields;
	unsigned int count = 0, changed = 0;
	struct rig_control_value values[32];
	u8 old[16];

	memcpy(old, regs, sheet->num_regs);
	for (int i = 0; i < sheet->num_fields; i++) {
		const struct sheet_field *field = &sheet->fields[i];

		if (prandom_u32_state(rnd) % odds || restarts_picture(field))
			continue;

		values[count].name = field->name;
		values[count].val = prandom_u32_state(rnd) % (sheet_max(field) + 1);
		regs[field->reg] = sheet_put(field, regs[field->reg], values[count++].val);
	}
	KUNIT_ASSERT_EQ(rig->test, rig_set_v4l2_controls(rig, id, values, count), 0);

	for (int reg = 0; reg < sheet->num_regs; reg++) {
		if (old[reg] != regs[reg])
			changed |= BIT(reg);
	}

	return changed;
}

static void run_ka2504(struct kunit *test, struct sim_config config, unsigned int max_pairs,
		       unsigned int updates)
{
	struct rig *rig = rig_new_chip(test, &config, KA2504);
	u64 *bytes = &rig->board->chips[KA2504].counters.bytes;
	struct rnd_state rnd;
	u8 regs[9];

	rig_stop_rewrites(rig, KA2504);
	prandom_seed_state(&rnd, 2504);
	memcpy(regs, sheets[KA2504].defaults, sizeof(regs));

	while (updates--) {
		bool blank = regs[0x01] & 0x80;
		unsigned int n;

		*bytes = 0;
		n = hweight16(update_registers(rig, KA2504, &rnd, regs));
		if (blank && !(regs[0x01] & 0x80))
			n = sizeof(regs);
		KUNIT_ASSERT_EQ(test, *bytes, DIV_ROUND_UP(n, max_pairs) + 2 * n);
		KUNIT_ASSERT_MEMEQ(test, rig->board->ka2504.regs, regs, sizeof(regs));
	}

	EXPECT_CHIPS_MATCH_CONTROLS(rig);
}

static void ka2504_updates_take_the_fewest_bytes(struct kunit *test)
{
	run_ka2504(test, rig_plain, 9, UPDATES);
	run_ka2504(test, (struct sim_config){ .i2c_kind = SIM_I2C_SMBUS_BLOCK }, 9, 200);
	run_ka2504(test, (struct sim_config){ .i2c_kind = SIM_I2C_SMBUS_BYTE }, 1, 200);
	run_ka2504(test, (struct sim_config){ .max_write_len = 7 }, 3, 200);
}

static void free_costs(void *costs)
{
	kvfree(costs);
}

/* Returns the number of bytes written since the last call, without the supervisor's refreshes. */
static unsigned int bytes_written(struct rig *rig)
{
	unsigned int bytes = 0;

	/* Each data byte follows a space. The space in "; " counts the next I2C address. */
	for (const char *c = rig_take_log(rig); *c; c++) {
		if (*c == ' ')
			bytes++;
	}

	return bytes ? bytes + 1 : 0;
}

static void run_kb2512(struct kunit *test, struct sim_config config, unsigned int max_count,
		       unsigned int updates)
{
	struct rig *rig = rig_new_chip(test, &config, KB2512);
	u8 *least = sheet_burst_costs(max_count);
	struct rnd_state rnd;
	u8 regs[16];

	KUNIT_ASSERT_NOT_NULL(test, least);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, free_costs, least), 0);
	prandom_seed_state(&rnd, 2512);
	memcpy(regs, sheets[KB2512].defaults, sizeof(regs));
	RIG_WRITE(rig, KB2512, "service_mode", "1");
	RIG_SET(rig, KB2512, "sync_loss_action", 0);

	while (updates--) {
		unsigned int changed = update_registers(rig, KB2512, &rnd, regs);

		KUNIT_ASSERT_EQ(test, bytes_written(rig), least[changed]);
		KUNIT_ASSERT_MEMEQ(test, rig->board->kb2512.regs, regs, sizeof(regs));
	}

	EXPECT_CHIPS_MATCH_CONTROLS(rig);
	KUNIT_EXPECT_EQ(test, rig->board->kb2512.resets, 0);
}

static void kb2512_updates_take_the_fewest_bytes(struct kunit *test)
{
	run_kb2512(test, rig_plain, 16, UPDATES);
	run_kb2512(test, (struct sim_config){ .i2c_kind = SIM_I2C_SMBUS_BLOCK }, 16, 200);
	run_kb2512(test, (struct sim_config){ .i2c_kind = SIM_I2C_SMBUS_BYTE }, 1, 200);
	run_kb2512(test, (struct sim_config){ .max_write_len = 5 }, 4, 200);
}

static void add8502_updates_take_the_fewest_words(struct kunit *test)
{
	struct rig *rig = rig_new_chip(test, &rig_plain, ADD8502);
	u64 *bytes = &rig->board->chips[ADD8502].counters.bytes;
	struct sim_add8502 *add = &rig->board->add8502;
	struct rnd_state rnd;

	rig_stop_rewrites(rig, ADD8502);
	prandom_seed_state(&rnd, 8502);

	for (int i = 0; i < UPDATES; i++) {
		/* Use few codes, so that equal and unchanged codes are common. */
		int a = prandom_u32_state(&rnd) % 4 * 341, b = prandom_u32_state(&rnd) % 4 * 341;
		bool sleep = !(prandom_u32_state(&rnd) % 4);
		bool a_changes = a != add->dac[0], b_changes = b != add->dac[1];
		int words;

		/* One word can load both DACs with the same code, and wake the chip too. */
		if (sleep)
			words = add->asleep ? 0 : 1;
		else if (a_changes && b_changes && a != b)
			words = 2;
		else if (a_changes || b_changes || add->asleep)
			words = 1;
		else
			words = 0;

		*bytes = 0;
		add->updates = 0;
		RIG_UPDATE(rig, ADD8502, { "upper_dac", a }, { "lower_dac", b },
			   { "shutdown", sleep });

		KUNIT_ASSERT_EQ(test, *bytes, 2 * words);
		KUNIT_ASSERT_EQ(test, add->updates, !sleep && (a_changes || b_changes));
		KUNIT_ASSERT_EQ(test, add->asleep, sleep);
		KUNIT_ASSERT_TRUE(test, sleep || (add->dac[0] == a && add->dac[1] == b));
	}
}

static struct kunit_case random_cases[] = {
	KUNIT_CASE_SLOW(ka2504_updates_take_the_fewest_bytes),
	KUNIT_CASE_SLOW(kb2512_updates_take_the_fewest_bytes),
	KUNIT_CASE(add8502_updates_take_the_fewest_words),
	{ }
};

static struct kunit_suite random_suite = {
	.name = "random",
	.test_cases = random_cases,
};

kunit_test_suite(random_suite);
