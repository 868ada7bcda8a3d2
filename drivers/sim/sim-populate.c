// SPDX-License-Identifier: GPL-2.0-only
/* Describes and creates a board's devices, as firmware would. */

#include <linux/export.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "sim.h"

#define SIM_MAX_PROPS	12

static void sim_remove_node(void *node)
{
	fwnode_remove_software_node(node);
}

/* Makes @node last as long as the board, and returns it. An error pointer is passed through. */
static struct fwnode_handle *devm_sim_manage_node(struct sim_board *board,
						  struct fwnode_handle *node)
{
	if (!IS_ERR(node) && devm_add_action_or_reset(board->dev, sim_remove_node, node))
		return ERR_PTR(-ENOMEM);

	return node;
}

static void sim_unregister_client(void *client)
{
	i2c_unregister_device(client);
}

static struct fwnode_handle *devm_sim_create_chip_node(struct sim_board *board,
						       const struct fwnode_handle *bus,
						       const char *compatible)
{
	/* The supplies themselves come from the regulators' consumer lists. */
	const struct property_entry props[] = {
		PROPERTY_ENTRY_STRING("compatible", compatible),
		PROPERTY_ENTRY_BOOL(board->config.wired ? "vcc-supply" : NULL),
		{ }
	};

	return devm_sim_manage_node(board, fwnode_create_software_node(props, bus));
}

static int devm_sim_client_add(struct sim_board *board, struct i2c_board_info info,
			       struct fwnode_handle *node)
{
	struct i2c_client *client;

	info.swnode = to_software_node(node);
	client = i2c_new_client_device(board->adapter, &info);
	if (IS_ERR(client))
		return PTR_ERR(client);

	return devm_add_action_or_reset(board->dev, sim_unregister_client, client);
}

/**
 * sim_create_chassis_node - create the firmware node of a board's chassis
 * @board: the board
 * @deflection: the KB2512's node; the new node is its sibling, and refers to it
 * @props: the other properties, or NULL for those that match the simulated chassis
 *
 * Return: the node, for fwnode_remove_software_node(); or an error pointer.
 */
struct fwnode_handle *sim_create_chassis_node(struct sim_board *board,
					      struct fwnode_handle *deflection,
					      const struct property_entry *props)
{
	static const u32 line[] = { SIM_MIN_LINE_HZ, SIM_MAX_LINE_HZ }, bands[] = SIM_BANDS;
	static const u32 frame[] = { SIM_MIN_FRAME_HZ, SIM_MAX_FRAME_HZ };
	const struct property_entry defaults[] = {
		PROPERTY_ENTRY_U32("raster,hsync-divider", board->chassis.h.divider),
		PROPERTY_ENTRY_U32_ARRAY("raster,line-rate-range-hz", line),
		PROPERTY_ENTRY_U32_ARRAY("raster,frame-rate-range-hz", frame),
		PROPERTY_ENTRY_U32_ARRAY("raster,s-capacitor-bands", bands),
		PROPERTY_ENTRY_U32("raster,degauss-ms", SIM_DEGAUSS_MS),
		PROPERTY_ENTRY_U32("raster,degauss-cooling-ms", SIM_COOLING_MS),
		{ }
	};
	struct property_entry all[SIM_MAX_PROPS] = {
		PROPERTY_ENTRY_REF("raster,deflection", to_software_node(deflection)),
	};
	struct fwnode_handle *parent = fwnode_get_parent(deflection), *node;

	props = props ?: defaults;
	for (unsigned int i = 1; i < SIM_MAX_PROPS - 1 && props->name; i++)
		all[i] = *props++;

	node = fwnode_create_software_node(all, parent);
	fwnode_handle_put(parent);

	return node;
}
EXPORT_SYMBOL_GPL(sim_create_chassis_node);

/**
 * sim_add_chassis - create the device of a board's chassis
 * @board: the board
 * @node: from sim_create_chassis_node()
 *
 * Return: the device, for sim_remove_chassis(); or an error pointer.
 */
struct device *sim_add_chassis(struct sim_board *board, struct fwnode_handle *node)
{
	struct platform_device *pdev;
	int ret;

	pdev = platform_device_alloc("raster-chassis", SIM_FIRST_BUS + board->id);
	if (!pdev)
		return ERR_PTR(-ENOMEM);

	pdev->dev.parent = board->dev;
	ret = device_add_software_node(&pdev->dev, to_software_node(node));
	if (ret)
		goto err_put;

	ret = platform_device_add(pdev);
	if (ret)
		goto err_put;

	return &pdev->dev;

err_put:
	device_remove_software_node(&pdev->dev);
	platform_device_put(pdev);

	return ERR_PTR(ret);
}
EXPORT_SYMBOL_GPL(sim_add_chassis);

void sim_remove_chassis(void *dev)
{
	platform_device_del(to_platform_device(dev));
	device_remove_software_node(dev);
	platform_device_put(to_platform_device(dev));
}
EXPORT_SYMBOL_GPL(sim_remove_chassis);

static int devm_sim_chassis_add(struct sim_board *board, struct fwnode_handle *node)
{
	struct device *dev = sim_add_chassis(board, node);

	if (IS_ERR(dev))
		return PTR_ERR(dev);

	return devm_add_action_or_reset(board->dev, sim_remove_chassis, dev);
}

static void sim_remove_of_chassis(void *dev)
{
	of_platform_device_destroy(dev, NULL);
}

/*
 * Creates the chassis's device from the device tree, with a name that scripts can rely on. The
 * I2C and SPI buses create their own devices from the tree.
 */
static int devm_sim_of_chassis_add(struct sim_board *board)
{
	struct device_node *node = of_get_child_by_name(board->dev->of_node, "chassis");
	struct platform_device *pdev;

	pdev = of_platform_device_create(node, board->chassis_device, board->dev);
	of_node_put(node);
	if (!pdev)
		return -ENODEV;

	return devm_add_action_or_reset(board->dev, sim_remove_of_chassis, &pdev->dev);
}

int devm_sim_populate(struct sim_board *board)
{
	const struct i2c_board_info deflection = { I2C_BOARD_INFO("kb2512", SIM_KB2512_ADDRESS) };
	const struct i2c_board_info amplifier = { I2C_BOARD_INFO("ka2504", SIM_KA2504_ADDRESS) };
	struct fwnode_handle *bus, *node, *chassis = NULL;
	struct spi_board_info dac = { .modalias = "add8502" };
	int ret;

	/* With expanders, the chassis's node is outside the simulator's, as on a real board. */
	if (board->config.expanders)
		return 0;
	if (board->dev->of_node)
		return board->config.chassis ? devm_sim_of_chassis_add(board) : 0;
	if (!board->config.populate)
		return 0;

	bus = devm_sim_manage_node(board, fwnode_create_software_node(NULL, NULL));
	if (IS_ERR(bus))
		return PTR_ERR(bus);

	node = devm_sim_create_chip_node(board, bus, "samsung,kb2512");
	if (IS_ERR(node))
		return PTR_ERR(node);

	if (board->config.chassis) {
		chassis = devm_sim_manage_node(board, sim_create_chassis_node(board, node, NULL));
		if (IS_ERR(chassis))
			return PTR_ERR(chassis);
	}

	ret = devm_sim_client_add(board, deflection, node);
	if (ret)
		return ret;

	node = devm_sim_create_chip_node(board, bus, "samsung,ka2504");
	if (IS_ERR(node))
		return PTR_ERR(node);

	ret = devm_sim_client_add(board, amplifier, node);
	if (ret)
		return ret;

	if (!spi_new_device(board->spi, &dac))
		return -ENOMEM;

	return chassis ? devm_sim_chassis_add(board, chassis) : 0;
}
