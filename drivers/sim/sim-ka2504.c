// SPDX-License-Identifier: GPL-2.0-only
/* A model of the KA2504, from its data sheet's "Register Description". */

#include <linux/bits.h>
#include <linux/math.h>

#include "sim.h"

#define KA_CONTRAST		0x00
#define KA_SWITCHES		0x01
#define KA_SUB_CONTRAST		0x02
#define KA_CUTOFF_BRIGHTNESS	0x05
#define KA_CUTOFF		0x06

#define KA_SBLK			BIT(7)
#define KA_CS1			BIT(6)
#define KA_CS2			BIT(5)
#define KA_BRIGHTNESS		GENMASK(4, 0)

static bool ka_responds(struct sim_board *board)
{
	return sim_supply_is_on(board, SIM_KA2504_VCC);
}

static bool ka_video_is_on(struct sim_board *board)
{
	return ka_responds(board) && !(board->ka2504.regs[KA_SWITCHES] & KA_SBLK);
}

static void ka_power_changed(struct sim_board *board)
{
	static const struct sim_ka2504 initial = {
		.regs = { 0x80, 0x00, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80 },
	};

	board->ka2504 = initial;
	board->tube.video_on = ka_video_is_on(board);
}

static void ka_write_register(struct sim_board *board, unsigned int reg, u8 val)
{
	board->ka2504.regs[reg] = val;

	if (reg == KA_SWITCHES && board->safety.by_driver)
		board->safety.wrote_blank = val & KA_SBLK;
	if (board->tube.video_on != ka_video_is_on(board)) {
		board->tube.video_on = !board->tube.video_on;
		sim_safety_check(board);
	}
}

/* Receives pairs of a sub-address and a data byte. */
static void ka_write(struct sim_board *board, const u8 *buf, unsigned int len, bool whole)
{
	const unsigned int num_regs = ARRAY_SIZE(board->ka2504.regs);

	if (board->other_reading[SIM_AUTO_INCREMENT]) {
		for (unsigned int i = 1; i < len && buf[0] + i - 1 < num_regs; i++)
			ka_write_register(board, buf[0] + i - 1, buf[i]);
		return;
	}

	for (unsigned int i = 0; i < len; i += 2) {
		if (buf[i] >= num_regs) {
			sim_report_violation(board, "ka2504: sub-address %02x does not exist",
					     buf[i]);
			return;
		}

		if (i + 1 < len)
			ka_write_register(board, buf[i], buf[i + 1]);
		else if (whole)
			sim_report_violation(board, "ka2504: sub-address %02x without data",
					     buf[i]);
	}
}

static void ka_read(struct sim_board *board, u8 *buf, unsigned int len)
{
	memset(buf, 0xff, len);
	sim_report_violation(board, "ka2504: read, but only writes are documented");
}

static void ka_show_registers(struct sim_board *board, struct seq_file *s)
{
	seq_printf(s, "%9ph\n", board->ka2504.regs);
}

/*
 * Returns the output swing for an input of 0.56 Vpp. The effect of sub-contrast is interpolated
 * between the data sheet's three points.
 */
static unsigned int ka_swing_mv(unsigned int contrast, unsigned int sub)
{
	unsigned int full = sub < 0x80 ? 1330 + (2650 - 1330) * sub / 0x80 :
					 2650 + (4200 - 2650) * (sub - 0x80) / 0x7f;

	return DIV_ROUND_CLOSEST(full * contrast, 0xff);
}

static unsigned int ka_cutoff_ua(struct sim_board *board, unsigned int channel)
{
	const u8 *regs = board->ka2504.regs;
	unsigned int na = 2110 * regs[KA_CUTOFF + channel] + 703 * regs[KA_CUTOFF_BRIGHTNESS];
	u8 offsets = board->other_reading[SIM_OFFSET_BITS] ? ~regs[KA_SWITCHES] : regs[KA_SWITCHES];

	if (!ka_responds(board))
		return 0;

	return DIV_ROUND_CLOSEST(na, 1000) + (offsets & KA_CS1 ? 80 : 0) +
	       (offsets & KA_CS2 ? 160 : 0);
}

static void ka_show_pins(struct sim_board *board, struct seq_file *s)
{
	static const unsigned int output_pins[] = { 23, 21, 18 };
	const u8 *regs = board->ka2504.regs;

	seq_printf(s, "16: %u uA\n", ka_cutoff_ua(board, 0));
	for (unsigned int i = 0; i < ARRAY_SIZE(output_pins); i++) {
		unsigned int mv = ka_swing_mv(regs[KA_CONTRAST], regs[KA_SUB_CONTRAST + i]);
		unsigned int swing = ka_video_is_on(board) ? DIV_ROUND_CLOSEST(mv, 10) : 0;

		seq_printf(s, "%u: %u.%02u Vpp%s\n", output_pins[i], swing / 100, swing % 100,
			   sim_chip_glitches(&board->chips[SIM_KA2504]));
	}
}

static void ka_show_outputs(struct sim_board *board, struct seq_file *s)
{
	static const char * const colours[] = { "red", "green", "blue" };
	const u8 *regs = board->ka2504.regs;
	bool on = ka_responds(board);
	bool video = ka_video_is_on(board);
	unsigned int black_mv = 1000 + (regs[KA_SWITCHES] & KA_BRIGHTNESS) * 625 / 10;

	if (!video)
		black_mv = on ? 100 : 0;

	seq_printf(s, "video %d\n", video);
	seq_printf(s, "black_mv %u\n", black_mv);

	for (unsigned int i = 0; i < ARRAY_SIZE(colours); i++) {
		unsigned int swing_mv = ka_swing_mv(regs[KA_CONTRAST], regs[KA_SUB_CONTRAST + i]);

		seq_printf(s, "%s_swing_mv %u\n", colours[i], video ? swing_mv : 0);
		seq_printf(s, "%s_cutoff_ua %u\n", colours[i], ka_cutoff_ua(board, i));
	}
}

const struct sim_model sim_ka2504_model = {
	.name = "ka2504",
	.max_hz = 200000,
	.responds = ka_responds,
	.power = ka_power_changed,
	.write = ka_write,
	.read = ka_read,
	.show_registers = ka_show_registers,
	.show_outputs = ka_show_outputs,
	.show_pins = ka_show_pins,
};
