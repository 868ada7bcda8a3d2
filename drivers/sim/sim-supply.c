// SPDX-License-Identifier: GPL-2.0-only
/* The board's five rails: always on, or regulators for the drivers to switch. */

#include <linux/module.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>

#include "sim.h"

static void sim_supply_set(struct sim_supply *supply, bool *flag, bool value)
{
	struct sim_board *board = supply->board;
	enum sim_supply_id id = supply - board->supplies;
	bool was_live;

	mutex_lock(&board->lock);
	was_live = sim_live(board, id);
	*flag = value;
	if (sim_live(board, id) != was_live) {
		sim_log_level(board, supply->chip, supply->name, !was_live);
		board->chips[supply->chip].model->power(board);
	}
	mutex_unlock(&board->lock);
}

void sim_cut_supply(struct sim_supply *supply, bool cut)
{
	sim_supply_set(supply, &supply->cut, cut);
}
EXPORT_SYMBOL_GPL(sim_cut_supply);

static int sim_supply_enable(struct regulator_dev *rdev)
{
	struct sim_supply *supply = rdev_get_drvdata(rdev);

	sim_supply_set(supply, &supply->enabled, true);

	return 0;
}

static int sim_supply_disable(struct regulator_dev *rdev)
{
	struct sim_supply *supply = rdev_get_drvdata(rdev);

	sim_supply_set(supply, &supply->enabled, false);

	return 0;
}

static int sim_supply_is_enabled(struct regulator_dev *rdev)
{
	struct sim_supply *supply = rdev_get_drvdata(rdev);

	return READ_ONCE(supply->enabled);
}

static const struct regulator_ops sim_supply_ops = {
	.enable = sim_supply_enable,
	.disable = sim_supply_disable,
	.is_enabled = sim_supply_is_enabled,
};

#define SIM_SUPPLY(_chip, _name, _pin, uv) {		\
	.chip = _chip,					\
	.pin = _pin,					\
	.desc = {					\
		.name = _name,				\
		.of_match = _name,			\
		.regulators_node = "regulators",	\
		.ops = &sim_supply_ops,			\
		.type = REGULATOR_VOLTAGE,		\
		.owner = THIS_MODULE,			\
		.n_voltages = 1,			\
		.fixed_uV = uv,				\
	},						\
}

static const struct {
	enum sim_chip_id chip;
	const char *pin;
	struct regulator_desc desc;
} sim_supplies[SIM_NUM_SUPPLIES] = {
	[SIM_KA2504_VCC] = SIM_SUPPLY(SIM_KA2504, "ka2504-vcc", "vcc", 12000000),
	[SIM_KB2512_VDD] = SIM_SUPPLY(SIM_KB2512, "kb2512-vdd", "vdd", 5000000),
	[SIM_KB2512_VCC] = SIM_SUPPLY(SIM_KB2512, "kb2512-vcc", "vcc", 12000000),
	[SIM_ADD8502_VL] = SIM_SUPPLY(SIM_ADD8502, "add8502-vl", "vl", 3300000),
	[SIM_ADD8502_VDD] = SIM_SUPPLY(SIM_ADD8502, "add8502-vdd", "vdd", 5000000),
};

struct sim_wiring {
	struct regulator_init_data init;
	struct regulator_consumer_supply consumer;
};

static int devm_sim_regulator_add(struct sim_board *board, enum sim_supply_id id)
{
	struct sim_supply *supply = &board->supplies[id];
	struct regulator_config config = { .dev = board->dev, .driver_data = supply };
	struct sim_wiring *wiring;

	if (!board->dev->of_node) {
		wiring = devm_kzalloc(board->dev, sizeof(*wiring), GFP_KERNEL);
		if (!wiring)
			return -ENOMEM;

		wiring->consumer.dev_name = board->chips[supply->chip].device;
		wiring->consumer.supply = supply->name;
		wiring->init.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS;
		wiring->init.consumer_supplies = &wiring->consumer;
		wiring->init.num_consumer_supplies = 1;
		config.init_data = &wiring->init;
	}

	return PTR_ERR_OR_ZERO(devm_regulator_register(board->dev, &sim_supplies[id].desc,
						       &config));
}

int devm_sim_supplies_add(struct sim_board *board)
{
	mutex_lock(&board->lock);
	for (unsigned int i = 0; i < SIM_NUM_CHIPS; i++)
		board->chips[i].model->power(board);
	mutex_unlock(&board->lock);

	for (unsigned int i = 0; i < SIM_NUM_SUPPLIES; i++) {
		struct sim_supply *supply = &board->supplies[i];
		int ret = 0;

		supply->board = board;
		supply->name = sim_supplies[i].pin;
		supply->chip = sim_supplies[i].chip;

		if (board->config.wired)
			ret = devm_sim_regulator_add(board, i);
		else
			sim_supply_set(supply, &supply->enabled, true);
		if (ret)
			return ret;
	}

	return 0;
}
