// SPDX-License-Identifier: GPL-2.0-only
/*
 * A model of the MCP23008 I/O expander. GP0 to GP2 switch the S-capacitors and GP7 the
 * degauss coil, and each pin has a pull-down. The chip is on the board's supply, so it
 * keeps its registers while the monitor is off and while Linux restarts.
 */

#include <linux/bits.h>

#include "sim.h"

#define MCP_IODIR	0x00
#define MCP_IPOL	0x01
#define MCP_IOCON	0x05
#define MCP_INTF	0x07
#define MCP_INTCAP	0x08
#define MCP_GPIO	0x09
#define MCP_OLAT	0x0a

/* In IOCON: the address pointer stays where it is. */
#define MCP_SEQOP	BIT(5)

#define MCP_DEGAUSS_PIN	7

/* Returns the levels of the pins. An input pin (1 in IODIR) is low, whatever its latch holds. */
static u8 mcp_output_levels(const struct sim_mcp23008 *mcp)
{
	return mcp->regs[MCP_OLAT] & ~mcp->regs[MCP_IODIR];
}

static void mcp_reset(struct sim_board *board)
{
	board->mcp23008 = (struct sim_mcp23008){ .regs[MCP_IODIR] = 0xff };
}

static void mcp_advance_pointer(struct sim_mcp23008 *mcp)
{
	if (!(mcp->regs[MCP_IOCON] & MCP_SEQOP))
		mcp->pointer = (mcp->pointer + 1) % ARRAY_SIZE(mcp->regs);
}

static void mcp_drive_chassis(struct sim_board *board)
{
	u8 levels = mcp_output_levels(&board->mcp23008);

	for (unsigned int pin = SIM_S0; pin <= SIM_S2; pin++)
		sim_set_pin(board, pin, levels & BIT(pin - SIM_S0));
	sim_set_pin(board, SIM_DEGAUSS, levels & BIT(MCP_DEGAUSS_PIN));
	sim_chassis_update(board);
	sim_safety_check(board);
}

static void mcp_write(struct sim_board *board, const u8 *buf, unsigned int len, bool whole)
{
	struct sim_mcp23008 *mcp = &board->mcp23008;

	if (buf[0] > MCP_OLAT) {
		sim_report_violation(board, "mcp23008: register %02x does not exist", buf[0]);
		return;
	}

	mcp->pointer = buf[0];
	for (unsigned int i = 1; i < len; i++) {
		if (mcp->pointer == MCP_GPIO)
			mcp->regs[MCP_OLAT] = buf[i];
		else if (mcp->pointer != MCP_INTF && mcp->pointer != MCP_INTCAP)
			mcp->regs[mcp->pointer] = buf[i];
		mcp_advance_pointer(mcp);
		mcp_drive_chassis(board);
	}
}

static void mcp_read(struct sim_board *board, u8 *buf, unsigned int len)
{
	struct sim_mcp23008 *mcp = &board->mcp23008;

	for (unsigned int i = 0; i < len; i++) {
		if (mcp->pointer == MCP_GPIO)
			buf[i] = mcp_output_levels(mcp) ^
				 (mcp->regs[MCP_IPOL] & mcp->regs[MCP_IODIR]);
		else
			buf[i] = mcp->regs[mcp->pointer];
		mcp_advance_pointer(mcp);
	}
}

static void mcp_show_registers(struct sim_board *board, struct seq_file *s)
{
	seq_printf(s, "%11ph\n", board->mcp23008.regs);
}

static void mcp_show_outputs(struct sim_board *board, struct seq_file *s)
{
	seq_printf(s, "pins %02x\n", mcp_output_levels(&board->mcp23008));
}

const struct sim_model sim_mcp23008_model = {
	.name = "mcp23008",
	.max_hz = 400000,
	.power = mcp_reset,
	.write = mcp_write,
	.read = mcp_read,
	.show_registers = mcp_show_registers,
	.show_outputs = mcp_show_outputs,
};
