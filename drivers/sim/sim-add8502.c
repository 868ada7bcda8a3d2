// SPDX-License-Identifier: GPL-2.0-only
/* A model of the ADD8502-000 at 5 V, from its data sheet's Tables II to V. */

#include <linux/bitops.h>
#include <linux/math64.h>

#include "sim.h"

#define ADD_VDD_UV	5000000ULL

#define ADD_VALID	BIT(0)
#define ADD_LOAD_A	BIT(1)
#define ADD_LOAD_B	BIT(2)
#define ADD_UPDATE	BIT(3)
#define ADD_WAKE	BIT(4)
#define ADD_SLEEP	BIT(5)

/* The actions of each command, which is a word's top four bits (Table II) */
static const u8 add8502_commands[16] = {
	[0x0] = ADD_VALID,
	[0x1] = ADD_VALID | ADD_LOAD_A,
	[0x2] = ADD_VALID | ADD_LOAD_B,
	[0x8] = ADD_VALID | ADD_UPDATE | ADD_WAKE,
	[0x9] = ADD_VALID | ADD_LOAD_A | ADD_UPDATE | ADD_WAKE,
	[0xa] = ADD_VALID | ADD_LOAD_B | ADD_UPDATE | ADD_WAKE,
	[0xd] = ADD_VALID | ADD_WAKE,
	[0xe] = ADD_VALID | ADD_SLEEP,
	[0xf] = ADD_VALID | ADD_LOAD_A | ADD_LOAD_B | ADD_UPDATE | ADD_WAKE,
};

static bool add8502_responds(struct sim_board *board)
{
	return sim_supply_is_on(board, SIM_ADD8502_VL) && sim_supply_is_on(board, SIM_ADD8502_VDD);
}

static void add8502_power_changed(struct sim_board *board)
{
	static const struct sim_add8502 initial = {
		.input = { 0x3af, 0x028 },
		.dac = { 0x3af, 0x028 },
	};

	board->add8502 = initial;
}

static void add8502_write(struct sim_board *board, const u8 *buf, unsigned int len, bool whole)
{
	struct sim_add8502 *chip = &board->add8502;
	unsigned int actions = add8502_commands[buf[0] >> 4];
	unsigned int code;

	/* The chip drops a word that is cut short. */
	if (len != 2) {
		if (whole)
			sim_report_violation(board, "add8502: %u bytes in one chip select", len);
		return;
	}

	if (!actions)
		sim_report_violation(board, "add8502: unused command %x", buf[0] >> 4);

	code = (buf[0] & 0xf) << 6 | buf[1] >> 2;
	if (actions & ADD_LOAD_A)
		chip->input[0] = code;
	if (actions & ADD_LOAD_B)
		chip->input[1] = code;

	if (actions & ADD_UPDATE && memcmp(chip->dac, chip->input, sizeof(chip->dac))) {
		memcpy(chip->dac, chip->input, sizeof(chip->dac));
		chip->updates++;
	}

	if (actions & (ADD_WAKE | ADD_SLEEP))
		chip->asleep = actions & ADD_SLEEP;
}

static void add8502_show_registers(struct sim_board *board, struct seq_file *s)
{
	const struct sim_add8502 *chip = &board->add8502;

	seq_printf(s, "input_a %u\ninput_b %u\n", chip->input[0], chip->input[1]);
	seq_printf(s, "dac_a %u\ndac_b %u\n", chip->dac[0], chip->dac[1]);
	seq_printf(s, "asleep %d\n", chip->asleep);
}

/* Returns the voltage at @tap of the 512-step resistor string, by Equations 1 to 3. */
static unsigned int add8502_tap_uv(const struct sim_add8502 *chip, unsigned int tap)
{
	u64 a = ADD_VDD_UV / 2 + ADD_VDD_UV / 2 * chip->dac[0] / 1024;
	u64 b = ADD_VDD_UV / 2 * chip->dac[1] / 1024;

	return b + (a - b) * tap / 512;
}

static void add8502_show_outputs(struct sim_board *board, struct seq_file *s)
{
	static const u16 vn[] = { 31, 215, 290, 367, 509 };
	static const u16 vp[] = { 450, 271, 203, 137, 3 };
	const u16 *taps = test_bit(SIM_REV2, &board->pins) ? vp : vn;
	bool on = add8502_responds(board) && !board->add8502.asleep &&
		  test_bit(SIM_PSK, &board->pins);
	bool mid_off = test_bit(SIM_GS1, &board->pins) && test_bit(SIM_GS2, &board->pins);

	for (unsigned int i = 0; i < ARRAY_SIZE(vp); i++) {
		if (i == 4 && !test_bit(SIM_CV4, &board->pins))
			seq_puts(s, "v4_uv COM\n");
		else if (!on || (mid_off && i != 0 && i != 4))
			seq_printf(s, "v%u_uv hi-z\n", i);
		else
			seq_printf(s, "v%u_uv %u\n", i, add8502_tap_uv(&board->add8502, taps[i]));
	}

	if (!test_bit(SIM_CM, &board->pins))
		seq_puts(s, "com COM_M\n");
	else
		seq_printf(s, "com %s\n", test_bit(SIM_REV1, &board->pins) ? "VDD" : "GND");
}

const struct sim_model sim_add8502_model = {
	.name = "add8502",
	.max_hz = 10000000,
	.responds = add8502_responds,
	.power = add8502_power_changed,
	.write = add8502_write,
	.show_registers = add8502_show_registers,
	.show_outputs = add8502_show_outputs,
};
