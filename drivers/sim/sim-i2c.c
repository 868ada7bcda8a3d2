// SPDX-License-Identifier: GPL-2.0-only
/* The board's I2C adapter: a plain one, or one that speaks only SMBus. */

#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/slab.h>

#include "sim.h"

struct sim_i2c {
	struct i2c_adapter adapter;
	struct i2c_adapter_quirks quirks;
	struct sim_board *board;
	struct mutex lock; /* guards the adding and removing of the adapter */
};

static struct sim_board *sim_i2c_board(struct i2c_adapter *adapter)
{
	return container_of(adapter, struct sim_i2c, adapter)->board;
}

static int sim_i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int num)
{
	return sim_i2c_transfer(sim_i2c_board(adapter), msgs, num);
}

static int sim_smbus_xfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
			  char direction, u8 command, int size, union i2c_smbus_data *data)
{
	struct sim_board *board = sim_i2c_board(adapter);
	unsigned int limit = board->config.max_write_len;
	u8 buf[1 + I2C_SMBUS_BLOCK_MAX] = { command };
	unsigned int len;

	if (direction == I2C_SMBUS_READ)
		return size == I2C_SMBUS_BYTE ?
		       sim_i2c_message(board, address, &data->byte, 1, true) : -EOPNOTSUPP;

	if (size == I2C_SMBUS_BYTE_DATA) {
		buf[1] = data->byte;
		len = 2;
	} else if (size == I2C_SMBUS_I2C_BLOCK_DATA &&
		   board->config.i2c_kind == SIM_I2C_SMBUS_BLOCK &&
		   data->block[0] <= I2C_SMBUS_BLOCK_MAX) {
		memcpy(buf + 1, data->block + 1, data->block[0]);
		len = 1 + data->block[0];
	} else {
		return -EOPNOTSUPP;
	}

	if (limit && len > limit)
		return -EOPNOTSUPP;

	return sim_i2c_message(board, address, buf, len, false);
}

static u32 sim_i2c_functionality(struct i2c_adapter *adapter)
{
	const u32 bytes = I2C_FUNC_SMBUS_READ_BYTE | I2C_FUNC_SMBUS_BYTE_DATA;

	switch (sim_i2c_board(adapter)->config.i2c_kind) {
	case SIM_I2C_SMBUS_BYTE:
		return bytes;
	case SIM_I2C_SMBUS_BLOCK:
		return bytes | I2C_FUNC_SMBUS_I2C_BLOCK;
	default:
		return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
	}
}

static const struct i2c_algorithm sim_i2c_algorithm = {
	.master_xfer = sim_i2c_xfer,
	.functionality = sim_i2c_functionality,
};

static const struct i2c_algorithm sim_smbus_algorithm = {
	.smbus_xfer = sim_smbus_xfer,
	.functionality = sim_i2c_functionality,
};

static int sim_i2c_add(struct sim_i2c *bus)
{
	struct sim_board *board = bus->board;
	struct i2c_adapter *adapter = &bus->adapter;
	struct device_node *node = of_get_child_by_name(board->dev->of_node, "i2c");
	int ret;

	memset(adapter, 0, sizeof(*adapter));
	adapter->owner = THIS_MODULE;
	adapter->algo = board->config.i2c_kind == SIM_I2C_PLAIN ? &sim_i2c_algorithm :
								  &sim_smbus_algorithm;
	adapter->quirks = bus->quirks.max_write_len ? &bus->quirks : NULL;
	adapter->nr = SIM_FIRST_BUS + board->id;
	adapter->dev.parent = board->dev;
	adapter->dev.of_node = node;
	strscpy(adapter->name, dev_name(board->dev), sizeof(adapter->name));

	ret = i2c_add_numbered_adapter(adapter);
	if (ret)
		of_node_put(node);
	else
		WRITE_ONCE(board->adapter, adapter);

	return ret;
}

static void sim_i2c_remove(void *data)
{
	struct sim_i2c *bus = data;
	struct device_node *node = bus->adapter.dev.of_node;

	if (!bus->board->adapter)
		return;

	WRITE_ONCE(bus->board->adapter, NULL);
	i2c_del_adapter(&bus->adapter);
	of_node_put(node);
}

/**
 * sim_set_adapter - remove or add the I2C adapter, as unloading or loading its driver would
 * @board: the board, whose chips stay as they are
 * @present: whether the board is to have the adapter
 *
 * Return: 0, or -EOPNOTSUPP if the board itself has made the adapter's devices.
 */
int sim_set_adapter(struct sim_board *board, bool present)
{
	struct sim_i2c *bus = board->i2c;
	int ret = 0;

	if (!bus || board->config.populate)
		return -EOPNOTSUPP;

	mutex_lock(&bus->lock);
	if (!present)
		sim_i2c_remove(bus);
	else if (!board->adapter)
		ret = sim_i2c_add(bus);
	mutex_unlock(&bus->lock);

	return ret;
}
EXPORT_SYMBOL_GPL(sim_set_adapter);

int devm_sim_i2c_add(struct sim_board *board)
{
	struct sim_i2c *bus;
	int ret;

	if (IS_ENABLED(CONFIG_I2C_MUX) && board->config.muxed) {
		board->adapter = sim_mux_attach(board);
		return PTR_ERR_OR_ZERO(board->adapter);
	}

	bus = devm_kzalloc(board->dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;

	bus->board = board;
	bus->quirks.max_write_len = board->config.max_write_len;
	mutex_init(&bus->lock);

	ret = sim_i2c_add(bus);
	if (ret)
		return ret;

	board->i2c = bus;

	return devm_add_action_or_reset(board->dev, sim_i2c_remove, bus);
}
