// SPDX-License-Identifier: GPL-2.0-only
/* The board's I2C adapter: a plain one, or one that speaks only SMBus. */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/slab.h>

#include "sim.h"

struct sim_i2c {
	struct i2c_adapter adapter;
	struct i2c_adapter_quirks quirks;
	struct sim_board *board;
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

static void sim_i2c_remove(void *data)
{
	struct i2c_adapter *adapter = data;
	struct device_node *node = adapter->dev.of_node;

	i2c_del_adapter(adapter);
	of_node_put(node);
}

int devm_sim_i2c_add(struct sim_board *board)
{
	struct i2c_adapter *adapter;
	struct device_node *node;
	struct sim_i2c *bus;
	int ret;

	if (IS_ENABLED(CONFIG_I2C_MUX) && board->config.muxed) {
		board->adapter = sim_mux_attach(board);
		return PTR_ERR_OR_ZERO(board->adapter);
	}

	bus = devm_kzalloc(board->dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;

	node = of_get_child_by_name(board->dev->of_node, "i2c");
	bus->board = board;
	bus->quirks.max_write_len = board->config.max_write_len;

	adapter = &bus->adapter;
	adapter->owner = THIS_MODULE;
	adapter->algo = board->config.i2c_kind == SIM_I2C_PLAIN ? &sim_i2c_algorithm :
								  &sim_smbus_algorithm;
	adapter->quirks = bus->quirks.max_write_len ? &bus->quirks : NULL;
	adapter->nr = SIM_FIRST_BUS + board->id;
	adapter->dev.parent = board->dev;
	adapter->dev.of_node = node;
	strscpy(adapter->name, dev_name(board->dev), sizeof(adapter->name));

	ret = i2c_add_numbered_adapter(adapter);
	if (ret) {
		of_node_put(node);
		return ret;
	}

	board->adapter = adapter;

	return devm_add_action_or_reset(board->dev, sim_i2c_remove, adapter);
}
