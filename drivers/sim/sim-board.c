// SPDX-License-Identifier: GPL-2.0-only
/* Puts a board together, from a device tree, module parameters or a test. */

#include <linux/idr.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/slab.h>

#include "sim.h"

static unsigned int boards;
module_param(boards, uint, 0444);
MODULE_PARM_DESC(boards, "Boards to create besides those in the device tree (default 0)");

static struct sim_config sim_params = { .populate = true };
module_param_named(wired, sim_params.wired, bool, 0444);
MODULE_PARM_DESC(wired, "Give the drivers supplies and pins to switch (default off)");
module_param_named(shared_12v, sim_params.shared_12v, bool, 0444);
MODULE_PARM_DESC(shared_12v, "Feed both CRT chips from one 12 V rail (default off)");
module_param_named(chassis, sim_params.chassis, bool, 0444);
MODULE_PARM_DESC(chassis, "Give each monitor a chassis, which has no PWMs (default off)");
module_param_named(populate, sim_params.populate, bool, 0444);
MODULE_PARM_DESC(populate, "Create the chips' devices; off leaves that to new_device");
module_param_named(max_write_len, sim_params.max_write_len, uint, 0444);
MODULE_PARM_DESC(max_write_len, "Longest I2C write (default 0: no limit)");
module_param_named(mux, sim_params.muxed, bool, 0444);
MODULE_PARM_DESC(mux, "Put the boards behind one I2C multiplexer (default off)");

static char *i2c = "i2c";
module_param(i2c, charp, 0444);
MODULE_PARM_DESC(i2c, "What the adapter speaks: i2c (default), smbus-block or smbus-byte");

static DEFINE_IDA(sim_ids);
static struct platform_device *sim_param_boards[SIM_MAX_BOARDS];

static void sim_board_free(void *data)
{
	struct sim_board *board = data;

	ida_free(&sim_ids, board->id);
	kvfree(board->log);
}

static struct sim_board *devm_sim_board_alloc(struct device *dev)
{
	/* 640x480 at 60 Hz, and the F0 of the data sheet's test circuit */
	static const struct sim_kb2512 initial = {
		.f0_hz = 22800,
		.sync = { .h_hz = 31469, .v_hz = 60, .h_negative = true, .v_negative = true },
	};
	struct sim_board *board;
	int ret;

	board = devm_kzalloc(dev, sizeof(*board), GFP_KERNEL);
	if (!board)
		return ERR_PTR(-ENOMEM);

	/* Take the number that a device tree alias "simN" gives, or else the lowest free one. */
	ret = dev->of_node ? of_alias_get_id(dev->of_node, "sim") : 0;
	board->id = ida_alloc_range(&sim_ids, max(ret, 0), SIM_MAX_BOARDS - 1, GFP_KERNEL);
	if (board->id < 0)
		return ERR_PTR(board->id);

	board->log = kvcalloc(SIM_LOG_EVENTS, sizeof(*board->log), GFP_KERNEL);
	ret = devm_add_action_or_reset(dev, sim_board_free, board);
	if (ret || !board->log)
		return ERR_PTR(-ENOMEM);

	board->dev = dev;
	board->kb2512 = initial;
	rt_mutex_init(&board->lock);
	sim_chips_init(board);

	return board;
}

/*
 * Adds the parts of the board. What the chips depend on is added before their buses, so that it
 * is removed after them.
 */
static int devm_sim_board_build(struct sim_board *board)
{
	int ret;

	ret = devm_sim_supplies_add(board);
	if (ret)
		return ret;

	ret = devm_sim_pll_add(board, sim_kb2512_update);
	if (ret)
		return ret;

	ret = devm_sim_gate_add(board);
	if (ret)
		return ret;

	ret = devm_sim_sync_pins_add(board);
	if (ret)
		return ret;

	ret = devm_sim_gpio_add(board);
	if (ret)
		return ret;

	if (IS_ENABLED(CONFIG_PWM)) {
		ret = devm_sim_pwm_add(board);
		if (ret)
			return ret;
	}

	ret = devm_sim_debugfs_add(board);
	if (ret)
		return ret;

	ret = devm_sim_safety_add(board);
	if (ret)
		return ret;

	ret = devm_sim_i2c_add(board);
	if (ret)
		return ret;

	ret = devm_sim_spi_add(board);
	if (ret)
		return ret;

	return devm_sim_populate(board);
}

static int sim_probe(struct platform_device *pdev)
{
	const struct sim_config *config = dev_get_platdata(&pdev->dev);
	struct sim_board *board = devm_sim_board_alloc(&pdev->dev);
	int ret;

	if (IS_ERR(board))
		return PTR_ERR(board);

	if (config) {
		board->config = *config;
	} else {
		struct device_node *rails = of_get_child_by_name(pdev->dev.of_node, "regulators");
		struct device_node *chassis = of_get_child_by_name(pdev->dev.of_node, "chassis");

		board->config.wired = rails;
		board->config.expanders = device_property_present(&pdev->dev, "raster,expanders");
		board->config.heartbeat = device_property_present(&pdev->dev, "raster,heartbeat");
		board->config.chassis = board->config.expanders || of_device_is_available(chassis);
		of_node_put(chassis);
		of_node_put(rails);
	}
	platform_set_drvdata(pdev, board);

	ret = devm_sim_board_build(board);
	if (ret)
		return dev_err_probe(&pdev->dev, ret, "cannot build the board\n");

	return 0;
}

/*
 * Tells the safety checker of a suspend. The board is the chips' ancestor, so it suspends after
 * them and resumes before them.
 */
static int sim_suspend(struct device *dev)
{
	sim_set_suspended(dev_get_drvdata(dev), true);

	return 0;
}

static int sim_resume(struct device *dev)
{
	sim_set_suspended(dev_get_drvdata(dev), false);

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(sim_pm_ops, sim_suspend, sim_resume);

static void sim_shutdown(struct platform_device *pdev)
{
	sim_set_suspended(platform_get_drvdata(pdev), true);
}

/* There is no module alias, so that the simulator loads only on a user's own command. */
static const struct of_device_id sim_of_match[] = {
	{ .compatible = "raster,sim" },
	{ }
};

static struct platform_driver sim_driver = {
	.driver = {
		.name = "raster-sim",
		.of_match_table = sim_of_match,
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
		.suppress_bind_attrs = true,
		.pm = pm_sleep_ptr(&sim_pm_ops),
	},
	.probe = sim_probe,
	.shutdown = sim_shutdown,
};

/**
 * sim_board_create - add a board that no device tree describes
 * @config: how to build it
 *
 * Return: the board, for sim_board_destroy(), or an error pointer.
 */
struct sim_board *sim_board_create(const struct sim_config *config)
{
	struct platform_device *pdev;

	pdev = platform_device_register_data(NULL, sim_driver.driver.name, PLATFORM_DEVID_AUTO,
					     config, sizeof(*config));
	if (IS_ERR(pdev))
		return ERR_CAST(pdev);

	if (platform_get_drvdata(pdev))
		return platform_get_drvdata(pdev);

	platform_device_unregister(pdev);

	return ERR_PTR(-ENODEV);
}
EXPORT_SYMBOL_GPL(sim_board_create);

void sim_board_destroy(struct sim_board *board)
{
	platform_device_unregister(to_platform_device(board->dev));
}
EXPORT_SYMBOL_GPL(sim_board_destroy);

/**
 * sim_get_harm_count - run the safety checker, and return how often it has found harm
 * @board: the board
 *
 * Return: the count, which includes every hazard whose deadline has passed by now.
 */
unsigned int sim_get_harm_count(struct sim_board *board)
{
	unsigned int count;

	rt_mutex_lock(&board->lock);
	sim_gate_update(board);
	sim_safety_check(board);
	count = board->harm.count;
	rt_mutex_unlock(&board->lock);

	return count;
}
EXPORT_SYMBOL_GPL(sim_get_harm_count);

static int sim_check_params(void)
{
	static const char * const kinds[] = {
		[SIM_I2C_PLAIN] = "i2c",
		[SIM_I2C_SMBUS_BLOCK] = "smbus-block",
		[SIM_I2C_SMBUS_BYTE] = "smbus-byte",
	};
	int kind = match_string(kinds, ARRAY_SIZE(kinds), i2c);
	const char *problem = NULL;

	if (kind < 0)
		problem = "i2c must be i2c, smbus-block or smbus-byte";
	else if (boards > SIM_MAX_BOARDS)
		problem = "boards is above " __stringify(SIM_MAX_BOARDS);
	else if (sim_params.max_write_len > U16_MAX)
		problem = "max_write_len is above 65535";
	else if (sim_params.chassis && !sim_params.populate)
		problem = "chassis needs populate";
	else if (sim_params.muxed && !IS_ENABLED(CONFIG_I2C_MUX))
		problem = "mux needs CONFIG_I2C_MUX";
	else if (sim_params.muxed && (kind != SIM_I2C_PLAIN || sim_params.max_write_len))
		problem = "mux needs a plain adapter";

	if (problem) {
		pr_err("raster-sim: %s\n", problem);
		return -EINVAL;
	}

	sim_params.i2c_kind = kind;

	return 0;
}

static void sim_cleanup(void)
{
	for (int i = boards - 1; i >= 0; i--)
		platform_device_unregister(sim_param_boards[i]);

	if (IS_ENABLED(CONFIG_I2C_MUX) && sim_params.muxed)
		sim_mux_exit();
	platform_driver_unregister(&sim_driver);
	sim_debugfs_exit();
}

static int __init sim_init(void)
{
	int ret;

	ret = sim_check_params();
	if (ret)
		return ret;

	sim_debugfs_init();
	ret = platform_driver_register(&sim_driver);
	if (ret) {
		sim_debugfs_exit();
		return ret;
	}

	if (IS_ENABLED(CONFIG_I2C_MUX) && sim_params.muxed) {
		ret = sim_mux_init(boards);
		sim_params.muxed = !ret;
	}

	for (unsigned int i = 0; i < boards && !ret; i++) {
		struct sim_board *board = sim_board_create(&sim_params);

		ret = PTR_ERR_OR_ZERO(board);
		if (!ret)
			sim_param_boards[i] = to_platform_device(board->dev);
	}

	if (ret)
		sim_cleanup();

	return ret;
}
module_init(sim_init);

static void __exit sim_exit(void)
{
	sim_cleanup();
}
module_exit(sim_exit);

MODULE_AUTHOR("The Raster project");
MODULE_DESCRIPTION("Simulated buses and chips for the Raster drivers");
MODULE_LICENSE("GPL");
