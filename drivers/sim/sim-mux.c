// SPDX-License-Identifier: GPL-2.0-only
/* One I2C adapter for all boards, each on a channel of the kernel's mux framework. */

#include <linux/i2c-mux.h>
#include <linux/module.h>

#include "raster-compat.h"
#include "sim.h"

static struct i2c_mux_core *sim_mux;
static struct sim_board *sim_mux_boards[SIM_MAX_BOARDS];
/* Guarded by the root adapter's bus lock */
static struct sim_board *sim_mux_selected;

static int sim_mux_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int num)
{
	return sim_mux_selected ? sim_i2c_transfer(sim_mux_selected, msgs, num) : -ENXIO;
}

static u32 sim_mux_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm sim_mux_algorithm = {
	.master_xfer = sim_mux_xfer,
	.functionality = sim_mux_functionality,
};

static struct i2c_adapter sim_mux_root = {
	.owner = THIS_MODULE,
	.name = "raster-sim",
	.algo = &sim_mux_algorithm,
	.nr = SIM_FIRST_BUS - 1,
};

/* Selects a board. Like a GPIO multiplexer, this causes no bus traffic. */
static int sim_mux_select(struct i2c_mux_core *mux, u32 channel)
{
	sim_mux_selected = sim_mux_boards[channel];

	return 0;
}

static int sim_mux_deselect(struct i2c_mux_core *mux, u32 channel)
{
	sim_mux_selected = NULL;

	return 0;
}

static void sim_mux_detach(void *data)
{
	struct sim_board *board = data;

	i2c_lock_bus(&sim_mux_root, I2C_LOCK_ROOT_ADAPTER);
	sim_mux_boards[board->id] = NULL;
	i2c_unlock_bus(&sim_mux_root, I2C_LOCK_ROOT_ADAPTER);
}

/* Connects @board to its channel, and returns the channel's adapter or an error pointer. */
struct i2c_adapter *sim_mux_attach(struct sim_board *board)
{
	int ret;

	if (board->id >= sim_mux->num_adapters)
		return ERR_PTR(-ENOSPC);

	i2c_lock_bus(&sim_mux_root, I2C_LOCK_ROOT_ADAPTER);
	sim_mux_boards[board->id] = board;
	i2c_unlock_bus(&sim_mux_root, I2C_LOCK_ROOT_ADAPTER);

	ret = devm_add_action_or_reset(board->dev, sim_mux_detach, board);

	return ret ? ERR_PTR(ret) : sim_mux->adapter[board->id];
}

void sim_mux_exit(void)
{
	if (sim_mux)
		i2c_mux_del_adapters(sim_mux);
	i2c_del_adapter(&sim_mux_root);
}

int sim_mux_init(unsigned int channels)
{
	int ret;

	ret = i2c_add_numbered_adapter(&sim_mux_root);
	if (ret)
		return ret;

	sim_mux = i2c_mux_alloc(&sim_mux_root, &sim_mux_root.dev, channels, 0, 0, sim_mux_select,
				sim_mux_deselect);
	if (!sim_mux)
		ret = -ENOMEM;

	for (unsigned int i = 0; i < channels && !ret; i++)
		ret = raster_mux_add_adapter(sim_mux, SIM_FIRST_BUS + i, i);

	if (ret)
		sim_mux_exit();

	return ret;
}
