// SPDX-License-Identifier: GPL-2.0-only
/* Tells the judge who is bound, what the board allows and what the driver promises. */

#include <linux/file.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/property.h>

#include "sim.h"

#define SIM_PATH_SIZE	96

static unsigned int slack_ms = 100;
module_param(slack_ms, uint, 0444);
MODULE_PARM_DESC(slack_ms, "What the judge adds to a driver's reaction time (default 100)");

/* A second reading of dt-bindings/samsung,kb2512.yaml */
static void sim_read_limits(struct sim_judge *judge, struct device *dev)
{
	u32 duty[2] = { }, rate = 0, b_plus = 64;

	judge->safe = SIM_NO_SAFE_CODE;
	device_property_read_u32(dev, "samsung,b-plus-safe", &judge->safe);
	device_property_read_u32(dev, "samsung,b-plus", &b_plus);
	device_property_read_u32(dev, "samsung,b-plus-slew-rate", &rate);
	device_property_read_u32_array(dev, "samsung,h-duty-range", duty, ARRAY_SIZE(duty));

	judge->can_lower = judge->safe < b_plus;
	judge->step_us = rate ? USEC_PER_SEC / rate : 0;
	judge->start_duty = duty[0];
	judge->poll_ms = 100;
}

static void sim_witness_event(struct sim_chip *chip, struct device *dev, unsigned long action)
{
	struct sim_judge *judge = &chip->board->judge;

	switch (action) {
	case BUS_NOTIFY_ADD_DEVICE:
		sim_judge(chip->board);
		if (chip->id == SIM_KB2512 && !judge->has_tube) {
			judge->has_tube = true;
			judge->clocks[SIM_BURN].since = ktime_get();
		}
		break;
	case BUS_NOTIFY_BIND_DRIVER:
		sim_judge_binding(chip, SIM_BOUND);
		if (chip->id == SIM_KB2512)
			sim_read_limits(judge, dev);
		break;
	case BUS_NOTIFY_UNBIND_DRIVER:
		sim_judge_binding(chip, SIM_UNBINDING);
		break;
	case BUS_NOTIFY_DRIVER_NOT_BOUND:
	case BUS_NOTIFY_UNBOUND_DRIVER:
		sim_judge_binding(chip, SIM_UNBOUND);
		break;
	}
}

static int sim_witness(struct notifier_block *notifier, unsigned long action, void *dev)
{
	struct sim_board *board = container_of(notifier, struct sim_board, judge.notifier);

	for (unsigned int id = SIM_KA2504; id <= SIM_KB2512; id++) {
		if (strcmp(dev_name(dev), board->chips[id].device))
			continue;

		rt_mutex_lock(&board->lock);
		sim_witness_event(&board->chips[id], dev, action);
		rt_mutex_unlock(&board->lock);
	}

	return NOTIFY_DONE;
}

static int sim_interval_path(struct device *child, void *path)
{
	if (!child->class || strcmp(child->class->name, "hwmon"))
		return 0;

	return scnprintf(path, SIM_PATH_SIZE, "/sys/class/hwmon/%s/update_interval",
			 dev_name(child));
}

/* The driver states its reaction time in hwmon. Call with no lock held. */
void sim_ask_interval(struct sim_board *board)
{
	char path[SIM_PATH_SIZE] = "", text[16] = "";
	struct device *dev;
	struct file *file;
	loff_t pos = 0;
	u32 ms;

	dev = bus_find_device_by_name(&i2c_bus_type, NULL, board->chips[SIM_KB2512].device);
	if (!dev)
		return;

	device_for_each_child(dev, path, sim_interval_path);
	put_device(dev);
	if (!path[0])
		return;

	file = filp_open(path, O_RDONLY, 0);
	if (IS_ERR(file))
		return;

	if (kernel_read(file, text, sizeof(text) - 1, &pos) > 0 && !kstrtou32(text, 10, &ms)) {
		rt_mutex_lock(&board->lock);
		sim_judge(board);
		board->judge.poll_ms = ms;
		rt_mutex_unlock(&board->lock);
	}
	fput(file);
}

static void sim_witness_remove(void *notifier)
{
	bus_unregister_notifier(&i2c_bus_type, notifier);
}

int devm_sim_witness_add(struct sim_board *board)
{
	struct sim_judge *judge = &board->judge;
	int ret;

	judge->safe = SIM_NO_SAFE_CODE;
	judge->slack_ms = slack_ms;
	judge->notifier.notifier_call = sim_witness;

	ret = bus_register_notifier(&i2c_bus_type, &judge->notifier);
	if (ret)
		return ret;

	return devm_add_action_or_reset(board->dev, sim_witness_remove, &judge->notifier);
}
