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

/* Receives pairs of a sub-address and a data byte. */
static void ka_write(struct sim_board *board, const u8 *buf, unsigned int len, bool whole)
{
	struct sim_ka2504 *ka = &board->ka2504;

	for (unsigned int i = 0; i < len; i += 2) {
		if (buf[i] >= ARRAY_SIZE(ka->regs)) {
			sim_report_violation(board, "ka2504: sub-address %02x does not exist",
					     buf[i]);
			return;
		}

		if (i + 1 < len)
			ka->regs[buf[i]] = buf[i + 1];
		else if (whole)
			sim_report_violation(board, "ka2504: sub-address %02x without data",
					     buf[i]);

		if (buf[i] == KA_SWITCHES && i + 1 < len && board->safety.by_driver)
			board->safety.wrote_blank = buf[i + 1] & KA_SBLK;
		if (board->tube.video_on != ka_video_is_on(board)) {
			board->tube.video_on = !board->tube.video_on;
			sim_safety_check(board);
		}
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

static unsigned int ka_cutoff_ua(const u8 *regs, unsigned int channel)
{
	unsigned int na = 2110 * regs[KA_CUTOFF + channel] + 703 * regs[KA_CUTOFF_BRIGHTNESS];

	return DIV_ROUND_CLOSEST(na, 1000) + (regs[KA_SWITCHES] & KA_CS1 ? 80 : 0) +
	       (regs[KA_SWITCHES] & KA_CS2 ? 160 : 0);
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
		seq_printf(s, "%s_cutoff_ua %u\n", colours[i], on ? ka_cutoff_ua(regs, i) : 0);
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
};
