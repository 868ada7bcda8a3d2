// SPDX-License-Identifier: GPL-2.0-only
/* One transfer to one chip: its faults, its cost and its delivery. */

#include <linux/delay.h>
#include <linux/export.h>
#include <linux/math64.h>

#include "sim.h"

void sim_chips_init(struct sim_board *board)
{
	static const struct sim_model * const models[SIM_NUM_CHIPS] = {
		[SIM_KA2504] = &sim_ka2504_model,
		[SIM_KB2512] = &sim_kb2512_model,
		[SIM_ADD8502] = &sim_add8502_model,
	};
	int bus = SIM_FIRST_BUS + board->id;

	for (unsigned int i = 0; i < SIM_NUM_CHIPS; i++) {
		struct sim_chip *chip = &board->chips[i];

		chip->board = board;
		chip->model = models[i];
		chip->id = i;

		if (i == SIM_ADD8502)
			snprintf(chip->device, sizeof(chip->device), "spi%d.0", bus);
		else
			snprintf(chip->device, sizeof(chip->device), "%d-%04x", bus,
				 i == SIM_KA2504 ? SIM_KA2504_ADDRESS : SIM_KB2512_ADDRESS);
	}
}

void sim_set_fault(struct sim_chip *chip, const struct sim_fault *fault)
{
	mutex_lock(&chip->board->lock);
	chip->fault = *fault;
	mutex_unlock(&chip->board->lock);
}
EXPORT_SYMBOL_GPL(sim_set_fault);

static bool sim_fault_due(struct sim_fault *fault, bool read)
{
	if (!fault->count || (read && fault->writes_only))
		return false;

	if (fault->skip) {
		fault->skip--;
		return false;
	}

	if (fault->count != SIM_FOREVER)
		fault->count--;

	return true;
}

/* The board is unlocked meanwhile; the bus's own lock keeps other transfers out. */
static void sim_clock_out(struct sim_chip *chip, unsigned int len)
{
	bool i2c = chip->id != SIM_ADD8502;
	unsigned int bits = i2c ? 9 * (1 + len) + 2 : 8 * len;
	unsigned int us;

	chip->counters.transfers++;
	chip->counters.bytes += i2c + len;
	chip->counters.bits += bits;

	if (!READ_ONCE(chip->board->wire_time))
		return;

	us = DIV_ROUND_UP_ULL((u64)bits * USEC_PER_SEC, chip->model->max_hz);
	mutex_unlock(&chip->board->lock);
	usleep_range(us, us);
	mutex_lock(&chip->board->lock);
}

int sim_transfer(struct sim_chip *chip, u8 *buf, unsigned int len, bool read)
{
	const struct sim_model *model = chip->model;
	struct sim_board *board = chip->board;
	bool failed;

	mutex_lock(&board->lock);

	failed = sim_fault_due(&chip->fault, read);
	if (failed)
		len = read ? 0 : min(len, chip->fault.bytes);

	/* SPI has no acknowledge, so only I2C notices a chip without power. */
	if (!model->responds(board) && chip->id != SIM_ADD8502) {
		failed = true;
		len = 0;
	}

	sim_clock_out(chip, len);
	chip->counters.failed += failed;

	if (len && read)
		model->read(board, buf, len);
	sim_log_bytes(chip, failed ? SIM_FAILED : read ? SIM_READ : SIM_WRITE, buf, len);
	if (len && !read && model->responds(board))
		model->write(board, buf, len, !failed);

	mutex_unlock(&board->lock);

	if (!failed)
		return 0;

	return len || chip->id == SIM_ADD8502 ? -EIO : -ENXIO;
}
