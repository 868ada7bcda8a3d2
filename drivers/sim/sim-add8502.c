// SPDX-License-Identifier: GPL-2.0-only
/* A model of the ADD8502-000 at 5 V, from its data sheet's Tables II to V. */

#include <linux/bitops.h>
#include <linux/math64.h>

#include "sim.h"

#define ADD_VDD_UV	5000000ULL

#define ADD_USED	BIT(0)
#define ADD_LOAD_A	BIT(1)
#define ADD_LOAD_B	BIT(2)
#define ADD_UPDATE	BIT(3)
#define ADD_WAKE	BIT(4)
#define ADD_SLEEP	BIT(5)

/* Table II */
static const u8 add_commands[16] = {
	[0x0] = ADD_USED,
	[0x1] = ADD_USED | ADD_LOAD_A,
	[0x2] = ADD_USED | ADD_LOAD_B,
	[0x8] = ADD_USED | ADD_UPDATE | ADD_WAKE,
	[0x9] = ADD_USED | ADD_LOAD_A | ADD_UPDATE | ADD_WAKE,
	[0xa] = ADD_USED | ADD_LOAD_B | ADD_UPDATE | ADD_WAKE,
	[0xd] = ADD_USED | ADD_WAKE,
	[0xe] = ADD_USED | ADD_SLEEP,
	[0xf] = ADD_USED | ADD_LOAD_A | ADD_LOAD_B | ADD_UPDATE | ADD_WAKE,
};

static bool add_responds(struct sim_board *board)
{
	return sim_live(board, SIM_ADD8502_VL) && sim_live(board, SIM_ADD8502_VDD);
}

static void add_power(struct sim_board *board)
{
	static const struct sim_add8502 initial = {
		.input = { 0x3af, 0x028 },
		.dac = { 0x3af, 0x028 },
	};

	board->add8502 = initial;
}

static void add_write(struct sim_board *board, const u8 *buf, unsigned int len, bool whole)
{
	struct sim_add8502 *add = &board->add8502;
	unsigned int does = add_commands[buf[0] >> 4];
	unsigned int code;

	/* The chip drops a word that is cut short. */
	if (len != 2) {
		if (whole)
			sim_violation(board, "add8502: %u bytes in one chip select", len);
		return;
	}

	if (!does)
		sim_violation(board, "add8502: unused command %x", buf[0] >> 4);

	code = (buf[0] & 0xf) << 6 | buf[1] >> 2;
	if (does & ADD_LOAD_A)
		add->input[0] = code;
	if (does & ADD_LOAD_B)
		add->input[1] = code;

	if (does & ADD_UPDATE && memcmp(add->dac, add->input, sizeof(add->dac))) {
		memcpy(add->dac, add->input, sizeof(add->dac));
		add->updates++;
	}

	if (does & (ADD_WAKE | ADD_SLEEP))
		add->asleep = does & ADD_SLEEP;
}

static void add_show_registers(struct sim_board *board, struct seq_file *s)
{
	const struct sim_add8502 *add = &board->add8502;

	seq_printf(s, "input_a %u\ninput_b %u\n", add->input[0], add->input[1]);
	seq_printf(s, "dac_a %u\ndac_b %u\n", add->dac[0], add->dac[1]);
	seq_printf(s, "asleep %d\n", add->asleep);
}

/* Equations 1 to 3 */
static unsigned int add_tap_uv(const struct sim_add8502 *add, unsigned int tap)
{
	u64 a = ADD_VDD_UV / 2 + ADD_VDD_UV / 2 * add->dac[0] / 1024;
	u64 b = ADD_VDD_UV / 2 * add->dac[1] / 1024;

	return b + (a - b) * tap / 512;
}

static void add_show_outputs(struct sim_board *board, struct seq_file *s)
{
	static const u16 vn[] = { 31, 215, 290, 367, 509 };
	static const u16 vp[] = { 450, 271, 203, 137, 3 };
	const u16 *taps = test_bit(SIM_REV2, &board->pins) ? vp : vn;
	bool on = add_responds(board) && !board->add8502.asleep && test_bit(SIM_PSK, &board->pins);
	bool mid_off = test_bit(SIM_GS1, &board->pins) && test_bit(SIM_GS2, &board->pins);

	for (unsigned int i = 0; i < ARRAY_SIZE(vp); i++) {
		if (i == 4 && !test_bit(SIM_CV4, &board->pins))
			seq_puts(s, "v4_uv COM\n");
		else if (!on || (mid_off && i != 0 && i != 4))
			seq_printf(s, "v%u_uv hi-z\n", i);
		else
			seq_printf(s, "v%u_uv %u\n", i, add_tap_uv(&board->add8502, taps[i]));
	}

	if (!test_bit(SIM_CM, &board->pins))
		seq_puts(s, "com COM_M\n");
	else
		seq_printf(s, "com %s\n", test_bit(SIM_REV1, &board->pins) ? "VDD" : "GND");
}

const struct sim_model sim_add8502_model = {
	.name = "add8502",
	.max_hz = 10000000,
	.responds = add_responds,
	.power = add_power,
	.write = add_write,
	.show_registers = add_show_registers,
	.show_outputs = add_show_outputs,
};
