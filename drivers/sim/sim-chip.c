// SPDX-License-Identifier: GPL-2.0-only
/* Carries out one transfer to one chip: injects faults, counts the traffic, and calls the model. */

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

	snprintf(board->chassis_device, sizeof(board->chassis_device), "raster-chassis.%d", bus);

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

	board->expanders[0] = (struct sim_chip){ board, &sim_mcp23008_model, SIM_MCP23008 };
	board->expanders[1] = (struct sim_chip){ board, &sim_pca9685_model, SIM_PCA9685 };
	for (unsigned int i = 0; i < SIM_NUM_EXPANDERS; i++)
		board->expanders[i].model->power(board);
}

void sim_set_fault(struct sim_chip *chip, const struct sim_fault *fault)
{
	rt_mutex_lock(&chip->board->lock);
	chip->fault = *fault;
	rt_mutex_unlock(&chip->board->lock);
}
EXPORT_SYMBOL_GPL(sim_set_fault);

/* Gives a chip a write that no driver has sent, as a flashover or a second bus master would. */
void sim_stray_write(struct sim_chip *chip, const u8 *buf, unsigned int len)
{
	rt_mutex_lock(&chip->board->lock);
	if (sim_chip_responds(chip))
		chip->model->write(chip->board, buf, len, true);
	rt_mutex_unlock(&chip->board->lock);
}
EXPORT_SYMBOL_GPL(sim_stray_write);

/* Counts one transfer against @fault, and returns whether that transfer is to fail. */
static bool sim_consume_fault(struct sim_fault *fault, bool read)
{
	if (!fault->count || (read ? fault->writes_only : fault->reads_ones))
		return false;

	if (fault->skip) {
		fault->skip--;
		return false;
	}

	if (fault->count != SIM_FOREVER)
		fault->count--;

	return true;
}

/*
 * Adds a transfer to the chip's counters and, with wire_time, sleeps for its duration. The board
 * is unlocked during the sleep; the bus's own lock keeps other transfers out.
 */
static void sim_account_transfer(struct sim_chip *chip, unsigned int len)
{
	bool i2c = chip->id != SIM_ADD8502;
	unsigned int bits = i2c ? 9 * (1 + len) + 2 : 8 * len;
	unsigned int hz = i2c ? READ_ONCE(chip->board->i2c_hz) : 0;
	unsigned int us;

	chip->counters.transfers++;
	chip->counters.bytes += i2c ? 1 + len : len;
	chip->counters.bits += bits;

	if (!READ_ONCE(chip->board->wire_time))
		return;

	us = DIV_ROUND_UP_ULL((u64)bits * USEC_PER_SEC, hz ?: chip->model->max_hz);
	rt_mutex_unlock(&chip->board->lock);
	usleep_range(us, us);
	rt_mutex_lock(&chip->board->lock);
}

/* Passes a driver's write to the model, and records in @event whether a register changed. */
static void sim_deliver_write(struct sim_chip *chip, const u8 *buf, unsigned int len, bool whole,
			      struct sim_event *event)
{
	struct sim_board *board = chip->board;
	const struct sim_ka2504 amplifier = board->ka2504;
	const struct sim_add8502 dac = board->add8502;
	u8 deflection[sizeof(board->kb2512.regs)];

	memcpy(deflection, board->kb2512.regs, sizeof(deflection));

	chip->written_at = ktime_get();
	board->safety.by_driver = true;
	chip->model->write(board, buf, len, whole);
	board->safety.by_driver = false;

	event->changed = memcmp(&amplifier, &board->ka2504, sizeof(amplifier)) ||
			 memcmp(&dac, &board->add8502, sizeof(dac)) ||
			 memcmp(deflection, board->kb2512.regs, sizeof(deflection));
}

/* Carries out a transfer that seems acknowledged but misses the chip. Bytes read as @fill. */
static void sim_transfer_falsely_acked(struct sim_chip *chip, u8 *buf, unsigned int len, bool read,
				       u8 fill)
{
	sim_account_transfer(chip, len);
	chip->counters.failed++;
	if (read)
		memset(buf, fill, len);
	sim_log_bytes(chip, SIM_FAILED, buf, 0);
	sim_safety_note_transfer(chip, true, false);
}

static int sim_transfer_locked(struct sim_chip *chip, u8 *buf, unsigned int len, bool read)
{
	enum sim_event_kind kind = read ? SIM_READ : SIM_WRITE;
	const struct sim_model *model = chip->model;
	struct sim_board *board = chip->board;
	bool fault_injected = sim_consume_fault(&chip->fault, read);
	bool hangs = fault_injected && chip->fault.hangs;
	bool reports_no_chip = chip->fault.reports_no_chip;
	bool i2c = chip->id != SIM_ADD8502;
	struct sim_event *event;
	bool failed = fault_injected;

	sim_gate_update(board);
	if (fault_injected && chip->fault.reads_ones) {
		sim_transfer_falsely_acked(chip, buf, len, read, 0xff);
		return 0;
	}

	if (fault_injected)
		len = read ? 0 : min(len, chip->fault.bytes);

	/* SPI has no acknowledge, so only I2C notices a chip without power. */
	if (i2c && !sim_chip_responds(chip)) {
		failed = true;
		len = 0;
	}

	if (hangs) {
		sim_safety_check(board);
		if (i2c)
			board->safety.bus_hung = true;
		rt_mutex_unlock(&board->lock);
		msleep(SIM_HANG_MS);
		rt_mutex_lock(&board->lock);
		sim_safety_check(board);
		if (i2c)
			board->safety.bus_hung = false;
	}

	sim_account_transfer(chip, len);
	if (failed)
		chip->counters.failed++;

	if (len && read)
		model->read(board, buf, len);
	if (read && chip->id == SIM_KB2512)
		sim_safety_note_status(board, len ? buf[0] : -EIO);

	event = sim_log_bytes(chip, failed ? SIM_FAILED : kind, buf, len);
	if (len && !read && sim_chip_responds(chip))
		sim_deliver_write(chip, buf, len, !failed, event);
	sim_safety_note_transfer(chip, fault_injected, hangs);

	if (!failed)
		return 0;
	if (hangs)
		return reports_no_chip ? -ENXIO : -ETIMEDOUT;

	return len || !i2c ? -EIO : -ENXIO;
}

int sim_transfer(struct sim_chip *chip, u8 *buf, unsigned int len, bool read)
{
	struct sim_board *board = chip->board;
	int ret = 0;

	rt_mutex_lock(&board->lock);
	if (chip->id != SIM_ADD8502 && READ_ONCE(board->stuck_low))
		sim_transfer_falsely_acked(chip, buf, len, read, 0x00);
	else
		ret = sim_transfer_locked(chip, buf, len, read);
	rt_mutex_unlock(&board->lock);

	return ret;
}

int sim_i2c_message(struct sim_board *board, u16 address, u8 *buf, unsigned int len, bool read)
{
	switch (address) {
	case SIM_KA2504_ADDRESS:
		return sim_transfer(&board->chips[SIM_KA2504], buf, len, read);
	case SIM_KB2512_ADDRESS:
		return sim_transfer(&board->chips[SIM_KB2512], buf, len, read);
	case SIM_MCP23008_ADDRESS:
		if (!board->config.expanders)
			return -ENXIO;
		return sim_transfer(&board->expanders[0], buf, len, read);
	case SIM_PCA9685_ADDRESS:
		if (!board->config.expanders)
			return -ENXIO;
		return sim_transfer(&board->expanders[1], buf, len, read);
	default:
		return -ENXIO;
	}
}

int sim_i2c_transfer(struct sim_board *board, struct i2c_msg *msgs, int num)
{
	for (int i = 0; i < num; i++) {
		int ret = sim_i2c_message(board, msgs[i].addr, msgs[i].buf, msgs[i].len,
					  msgs[i].flags & I2C_M_RD);

		if (ret)
			return ret;
	}

	return num;
}
