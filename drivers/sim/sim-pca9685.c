// SPDX-License-Identifier: GPL-2.0-only
/*
 * A model of the PCA9685 PWM controller. LED0 sets the width and LED1 the rotation. The
 * chip is on the board's supply. It starts asleep, at 200 Hz and without auto-increment.
 */

#include <linux/bits.h>
#include <linux/math.h>

#include "sim.h"

#define PCA_MODE1	0x00
#define PCA_MODE2	0x01
/* Four registers for each channel: the counts at which it goes on and off, low byte first */
#define PCA_LED(n)	(0x06 + 4 * (n))
#define PCA_ALL_LED	0xfa
#define PCA_PRE_SCALE	0xfe

#define PCA_RESTART	BIT(7)
#define PCA_AI		BIT(5)
#define PCA_SLEEP	BIT(4)
#define PCA_INVRT	BIT(4)
#define PCA_OUTDRV	BIT(2)
#define PCA_ALLCALL	BIT(0)
/* This bit of a channel's on or off count makes the output always on or always off. Off wins. */
#define PCA_FULL	BIT(12)

#define PCA_CHANNELS	16
#define PCA_STEPS	4096
#define PCA_CLOCK_HZ	25000000

static void pca_reset(struct sim_board *board)
{
	struct sim_pca9685 *pca = &board->pca9685;

	*pca = (struct sim_pca9685){
		.regs = { PCA_SLEEP | PCA_ALLCALL, PCA_OUTDRV, 0xe2, 0xe4, 0xe8, 0xe0 },
	};
	pca->regs[PCA_PRE_SCALE] = 0x1e;
	for (unsigned int n = 0; n < PCA_CHANNELS; n++)
		pca->regs[PCA_LED(n) + 3] = PCA_FULL >> 8;
}

static unsigned int pca_duty_permille(const struct sim_pca9685 *pca, unsigned int n)
{
	const u8 *led = &pca->regs[PCA_LED(n)];
	unsigned int on = led[0] | led[1] << 8, off = led[2] | led[3] << 8, steps;

	if (pca->regs[PCA_MODE1] & PCA_SLEEP || off & PCA_FULL)
		steps = 0;
	else
		steps = on & PCA_FULL ? PCA_STEPS : (off - on) % PCA_STEPS;
	if (pca->regs[PCA_MODE2] & PCA_INVRT)
		steps = PCA_STEPS - steps;

	return DIV_ROUND_CLOSEST(steps * 1000, PCA_STEPS);
}

static void pca_advance_pointer(struct sim_pca9685 *pca)
{
	if (!(pca->regs[PCA_MODE1] & PCA_AI))
		return;

	if (pca->pointer == PCA_LED(PCA_CHANNELS) - 1 || pca->pointer == PCA_PRE_SCALE)
		pca->pointer = 0;
	else
		pca->pointer++;
}

static void pca_write_register(struct sim_board *board, u8 reg, u8 val)
{
	struct sim_pca9685 *pca = &board->pca9685;

	if (reg == PCA_MODE1) {
		pca->regs[reg] = val & ~PCA_RESTART;
	} else if (reg < PCA_LED(PCA_CHANNELS)) {
		pca->regs[reg] = val;
	} else if (reg >= PCA_ALL_LED && reg < PCA_PRE_SCALE) {
		for (unsigned int n = 0; n < PCA_CHANNELS; n++)
			pca->regs[PCA_LED(n) + reg - PCA_ALL_LED] = val;
	} else if (reg != PCA_PRE_SCALE) {
		sim_report_violation(board, "pca9685: register %02x is reserved", reg);
	} else if (pca->regs[PCA_MODE1] & PCA_SLEEP) {
		/* While the oscillator runs, this write is ignored. */
		pca->regs[reg] = max_t(u8, val, 3);
	}
}

static void pca_write(struct sim_board *board, const u8 *buf, unsigned int len, bool whole)
{
	struct sim_pca9685 *pca = &board->pca9685;

	pca->pointer = buf[0];
	for (unsigned int i = 1; i < len; i++) {
		pca_write_register(board, pca->pointer, buf[i]);
		pca_advance_pointer(pca);
	}

	/* The outputs change at the end of the transfer. */
	for (unsigned int n = 0; n < SIM_NUM_PWMS; n++)
		board->chassis.duty[n] = pca_duty_permille(pca, n);
	board->tube.width_on = board->chassis.duty[SIM_WIDTH];
	sim_safety_check(board);
}

static void pca_read(struct sim_board *board, u8 *buf, unsigned int len)
{
	struct sim_pca9685 *pca = &board->pca9685;

	for (unsigned int i = 0; i < len; i++) {
		buf[i] = pca->regs[pca->pointer];
		pca_advance_pointer(pca);
	}
}

/* Prints the two mode registers, the two channels that are wired, and the prescaler. */
static void pca_show_registers(struct sim_board *board, struct seq_file *s)
{
	const u8 *regs = board->pca9685.regs;

	seq_printf(s, "%2ph %8ph %02x\n", regs, &regs[PCA_LED(0)], regs[PCA_PRE_SCALE]);
}

static void pca_show_outputs(struct sim_board *board, struct seq_file *s)
{
	const struct sim_pca9685 *pca = &board->pca9685;

	seq_printf(s, "asleep %d\n", !!(pca->regs[PCA_MODE1] & PCA_SLEEP));
	seq_printf(s, "hz %u\n", PCA_CLOCK_HZ / PCA_STEPS / (pca->regs[PCA_PRE_SCALE] + 1));
}

const struct sim_model sim_pca9685_model = {
	.name = "pca9685",
	.max_hz = 1000000,
	.power = pca_reset,
	.write = pca_write,
	.read = pca_read,
	.show_registers = pca_show_registers,
	.show_outputs = pca_show_outputs,
};
