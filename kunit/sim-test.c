// SPDX-License-Identifier: GPL-2.0-only
/* Tests the chip models themselves, without drivers, since the other suites rely on them. */

#include "rig.h"

#define SEND(rig, id, ...) ({				\
	u8 bytes[] = { __VA_ARGS__ };			\
	transfer(rig, id, bytes, sizeof(bytes), false);	\
})

static int transfer(struct rig *rig, enum sim_chip_id id, u8 *bytes, unsigned int len, bool read)
{
	struct i2c_msg msg = { id == KA2504 ? 0x6e : 0x46, read ? I2C_M_RD : 0, len, bytes };

	if (id == ADD8502)
		return spi_write_then_read(to_spi_device(rig->dev[ADD8502]), bytes, len, NULL, 0);

	return min(i2c_transfer(rig->board->adapter, &msg, 1), 0);
}

static u8 read_status(struct rig *rig)
{
	u8 byte;

	KUNIT_ASSERT_EQ(rig->test, transfer(rig, KB2512, &byte, 1, true), 0);

	return byte;
}

static struct rig *new_driverless_board(struct kunit *test)
{
	struct rig *rig = rig_new_chip(test, &rig_plain, ADD8502);

	rig_unbind(rig, ADD8502);
	rig->board->quiet = true;

	return rig;
}

static void ka2504_takes_pairs(struct kunit *test)
{
	static const u8 want[] = { 0x80, 0x00, 0x03, 0x80, 0x05, 0x80, 0x80, 0x80, 0x80 };
	struct rig *rig = new_driverless_board(test);

	SEND(rig, KA2504, 0x02, 0x03, 0x04, 0x05);
	KUNIT_EXPECT_MEMEQ(test, rig->board->ka2504.regs, want, sizeof(want));
	KUNIT_EXPECT_EQ(test, rig->board->violations.count, 0);
}

static void forbidden_transfers_are_recorded(struct kunit *test)
{
	struct rig *rig = new_driverless_board(test);
	unsigned int *violations = &rig->board->violations.count;
	u8 two[2];

	/* A sub-address that does not exist, a sub-address without data, and a read */
	SEND(rig, KA2504, 0x09, 0x00);
	SEND(rig, KA2504, 0x00, 0x80, 0x01);
	transfer(rig, KA2504, two, 1, true);
	KUNIT_EXPECT_EQ(test, *violations, 3);

	/* Both test bits, a write past the last register, an unspecified bit, and a long read */
	SEND(rig, KB2512, 0x0c, 0x80);
	SEND(rig, KB2512, 0x0f, 0x80);
	SEND(rig, KB2512, 0x0f, 0x20, 0x40);
	SEND(rig, KB2512, 0x06, 0x80);
	transfer(rig, KB2512, two, 2, true);
	KUNIT_EXPECT_EQ(test, *violations, 8);

	/* Half a word, and two words in one chip select */
	SEND(rig, ADD8502, 0x90);
	SEND(rig, ADD8502, 0x90, 0x00, 0xa0, 0x00);
	KUNIT_EXPECT_EQ(test, *violations, 10);

	for (u8 command = 0; command < 16; command++) {
		*violations = 0;
		SEND(rig, ADD8502, command << 4, 0x00);
		KUNIT_EXPECT_EQ(test, *violations,
				(command >= 3 && command <= 7) || command == 11 || command == 12);
	}
}

/* 1.3 F0 is 29,640 Hz and 0.8 F0 is 18,240 Hz. */
static void kb2512_locks_within_its_capture_range(struct kunit *test)
{
	static const struct {
		u8 code;
		unsigned int hz;
		bool locked;
	} cases[] = {
		{ 0, 30139, false }, { 0, 30140, true }, { 31, 18739, false },
		{ 31, 18740, true }, { 31, 76608, true }, { 31, 76609, false },
	};
	struct rig *rig = new_driverless_board(test);

	for (int i = 0; i < ARRAY_SIZE(cases); i++) {
		SEND(rig, KB2512, 0x02, cases[i].code);
		sim_set_sync(rig->board, &(struct sim_sync){ .h_hz = cases[i].hz });
		msleep(SIM_LOCK_MS + 1);
		KUNIT_EXPECT_EQ_MSG(test, !(read_status(rig) & 0x80), cases[i].locked, "case %d",
				    i);
	}
}

static void kb2512_detection_latches_until_a_refresh(struct kunit *test)
{
	struct rig *rig = new_driverless_board(test);

	sim_set_sync(rig->board, &rig_vga_composite);
	msleep(50);
	KUNIT_EXPECT_EQ(test, read_status(rig) & 0x07, 0x07);
	/* A refresh clears the detection bits. H (02) returns at once, and V (04) after a frame. */
	SEND(rig, KB2512, 0x04, 0xc0);
	SEND(rig, KB2512, 0x04, 0x40);
	KUNIT_EXPECT_EQ(test, read_status(rig) & 0x07, 0x02);
	msleep(50);
	KUNIT_EXPECT_EQ(test, read_status(rig) & 0x07, 0x06);
}

static void kb2512_latch_clears_by_reset_or_either_supply(struct kunit *test)
{
	struct rig *rig = new_driverless_board(test);

	for (int way = 0; way < 3; way++) {
		sim_set_xray_input(rig->board, true);
		sim_set_xray_input(rig->board, false);
		KUNIT_EXPECT_TRUE(test, read_status(rig) & 0x20);

		if (way < 2) {
			sim_cut_supply(&rig->board->supplies[SIM_KB2512_VDD + way], true);
			sim_cut_supply(&rig->board->supplies[SIM_KB2512_VDD + way], false);
		} else {
			SEND(rig, KB2512, 0x01, 0xc0);
		}
		KUNIT_EXPECT_FALSE(test, read_status(rig) & 0x20);
	}
}

static void add8502_is_double_buffered(struct kunit *test)
{
	struct rig *rig = new_driverless_board(test);
	struct sim_add8502 *add = &rig->board->add8502;

	/* Sleep, and load 1000 and 100. Waking (d) keeps the old outputs until the update (8). */
	SEND(rig, ADD8502, 0xe0, 0x00);
	SEND(rig, ADD8502, 0x1f, 0xa0);
	SEND(rig, ADD8502, 0x21, 0x90);
	KUNIT_EXPECT_TRUE(test, add->asleep);
	SEND(rig, ADD8502, 0xd0, 0x00);
	KUNIT_EXPECT_TRUE(test, !add->asleep && add->dac[0] == 943 && add->dac[1] == 40);
	SEND(rig, ADD8502, 0x80, 0x00);
	KUNIT_EXPECT_TRUE(test, add->dac[0] == 1000 && add->dac[1] == 100);
}

static struct kunit_case sim_cases[] = {
	KUNIT_CASE(ka2504_takes_pairs),
	KUNIT_CASE(forbidden_transfers_are_recorded),
	KUNIT_CASE(kb2512_locks_within_its_capture_range),
	KUNIT_CASE(kb2512_detection_latches_until_a_refresh),
	KUNIT_CASE(kb2512_latch_clears_by_reset_or_either_supply),
	KUNIT_CASE(add8502_is_double_buffered),
	{ }
};

static struct kunit_suite sim_suite = {
	.name = "sim",
	.test_cases = sim_cases,
};

kunit_test_suite(sim_suite);
