// SPDX-License-Identifier: GPL-2.0-only
/* The board's five rails: always on, or regulators for the drivers to switch. */

#include <linux/module.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>

#include "sim.h"

/*
 * Switches a rail, and updates every chip on it. With @by_driver the rail's regulator is
 * switched; otherwise the rail is cut or reconnected, which is an outside event.
 */
static void sim_supply_set(struct sim_supply *supply, bool by_driver, bool on)
{
	struct sim_board *board = supply->board;
	enum sim_supply_id id = sim_rail_of(board, supply - board->supplies);
	struct sim_supply *rail = &board->supplies[id];
	bool was_live;

	rt_mutex_lock(&board->lock);
	was_live = sim_supply_is_on(board, id);
	if (by_driver)
		rail->enabled = on;
	else
		rail->cut = !on;

	for (unsigned int i = 0; i < SIM_NUM_SUPPLIES; i++) {
		const struct sim_supply *pin = &board->supplies[i];

		if (sim_rail_of(board, i) != id || sim_supply_is_on(board, id) == was_live)
			continue;

		sim_log_level(board, pin->chip, pin->name, !was_live);
		board->chips[pin->chip].model->power(board);
	}

	board->tube.switched_off = !board->supplies[SIM_KB2512_VDD].enabled ||
				   !board->supplies[SIM_KB2512_VCC].enabled;
	board->safety.by_driver = by_driver && board->config.wired;
	sim_safety_check(board);
	board->safety.by_driver = false;
	rt_mutex_unlock(&board->lock);
}

void sim_cut_supply(struct sim_supply *supply, bool cut)
{
	sim_supply_set(supply, false, !cut);
}
EXPORT_SYMBOL_GPL(sim_cut_supply);

static int sim_supply_enable(struct regulator_dev *rdev)
{
	sim_supply_set(rdev_get_drvdata(rdev), true, true);

	return 0;
}

static int sim_supply_disable(struct regulator_dev *rdev)
{
	sim_supply_set(rdev_get_drvdata(rdev), true, false);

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
	struct regulator_consumer_supply consumers[2];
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

		for (unsigned int i = 0; i < SIM_NUM_SUPPLIES; i++) {
			const struct sim_supply *pin = &board->supplies[i];

			if (sim_rail_of(board, i) == id)
				wiring->consumers[wiring->init.num_consumer_supplies++] =
					(struct regulator_consumer_supply)
					REGULATOR_SUPPLY(pin->name, board->chips[pin->chip].device);
		}
		wiring->init.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS;
		wiring->init.consumer_supplies = wiring->consumers;
		config.init_data = &wiring->init;
	}

	return PTR_ERR_OR_ZERO(devm_regulator_register(board->dev, &sim_supplies[id].desc,
						       &config));
}

int devm_sim_supplies_add(struct sim_board *board)
{
	int ret = 0;

	for (unsigned int i = 0; i < SIM_NUM_SUPPLIES; i++) {
		board->supplies[i].board = board;
		board->supplies[i].name = sim_supplies[i].pin;
		board->supplies[i].chip = sim_supplies[i].chip;
	}

	rt_mutex_lock(&board->lock);
	for (unsigned int i = 0; i < SIM_NUM_CHIPS; i++)
		board->chips[i].model->power(board);
	board->tube.switched_off = true;
	rt_mutex_unlock(&board->lock);

	for (unsigned int i = 0; i < SIM_NUM_SUPPLIES && !ret; i++) {
		if (!board->config.wired)
			sim_supply_set(&board->supplies[i], true, true);
		else if (sim_rail_of(board, i) == i)
			ret = devm_sim_regulator_add(board, i);
	}

	return ret;
}
