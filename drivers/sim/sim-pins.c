// SPDX-License-Identifier: GPL-2.0-only
/* The names and the levels of the board's logic pins. */

#include <linux/irq.h>
#include <linux/irqdesc.h>

#include "sim.h"

const char * const sim_pin_names[SIM_NUM_PINS] = {
	[SIM_HLOCKOUT] = "hlock",
	[SIM_PSK] = "psk",
	[SIM_GS1] = "gs1",
	[SIM_GS2] = "gs2",
	[SIM_REV1] = "rev1",
	[SIM_REV2] = "rev2",
	[SIM_CM] = "cm",
	[SIM_CV4] = "cv4",
	[SIM_HSYNC] = "hsync",
	[SIM_VSYNC] = "vsync",
	[SIM_S0] = "s0",
	[SIM_S1] = "s1",
	[SIM_S2] = "s2",
	[SIM_DEGAUSS] = "degauss",
	[SIM_HEARTBEAT] = "heartbeat",
};

enum sim_chip_id sim_pin_owner(enum sim_pin pin)
{
	if (pin == SIM_HLOCKOUT || pin == SIM_HEARTBEAT)
		return SIM_KB2512;

	return pin < SIM_HSYNC ? SIM_ADD8502 : SIM_CHASSIS;
}

void sim_set_pin(struct sim_board *board, enum sim_pin pin, bool high)
{
	if (test_bit(pin, &board->pins) == high)
		return;

	assign_bit(pin, &board->pins, high);
	sim_log_level(board, sim_pin_owner(pin), sim_pin_names[pin], high);

	if (pin == SIM_HLOCKOUT && board->irq)
		generic_handle_irq_safe(board->irq);
}
