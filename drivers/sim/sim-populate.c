// SPDX-License-Identifier: GPL-2.0-only
/* Describes and creates a board's three devices, as firmware would. */

#include <linux/property.h>

#include "sim.h"

static void sim_remove_node(void *node)
{
	fwnode_remove_software_node(node);
}

static struct fwnode_handle *devm_sim_node(struct sim_board *board,
					   const struct property_entry *props,
					   const struct fwnode_handle *parent)
{
	struct fwnode_handle *node = fwnode_create_software_node(props, parent);

	if (!IS_ERR(node) && devm_add_action_or_reset(board->dev, sim_remove_node, node))
		return ERR_PTR(-ENOMEM);

	return node;
}

static void sim_unregister_client(void *client)
{
	i2c_unregister_device(client);
}

static int devm_sim_client(struct sim_board *board, const struct fwnode_handle *bus,
			   struct i2c_board_info info, const char *compatible)
{
	/* The supplies themselves come from the regulators' consumer lists. */
	const struct property_entry props[] = {
		PROPERTY_ENTRY_STRING("compatible", compatible),
		PROPERTY_ENTRY_BOOL(board->config.wired ? "vcc-supply" : NULL),
		{ }
	};
	struct fwnode_handle *node = devm_sim_node(board, props, bus);
	struct i2c_client *client;

	if (IS_ERR(node))
		return PTR_ERR(node);

	info.swnode = to_software_node(node);
	client = i2c_new_client_device(board->adapter, &info);
	if (IS_ERR(client))
		return PTR_ERR(client);

	return devm_add_action_or_reset(board->dev, sim_unregister_client, client);
}

int devm_sim_populate(struct sim_board *board)
{
	const struct i2c_board_info deflection = { I2C_BOARD_INFO("kb2512", SIM_KB2512_ADDRESS) };
	const struct i2c_board_info amplifier = { I2C_BOARD_INFO("ka2504", SIM_KA2504_ADDRESS) };
	struct fwnode_handle *bus = devm_sim_node(board, NULL, NULL);
	struct spi_board_info dac = { .modalias = "add8502" };
	int ret;

	ret = PTR_ERR_OR_ZERO(bus) ?: devm_sim_client(board, bus, deflection, "samsung,kb2512") ?:
	      devm_sim_client(board, bus, amplifier, "samsung,ka2504");
	if (ret)
		return ret;

	return spi_new_device(board->spi, &dac) ? 0 : -ENOMEM;
}
