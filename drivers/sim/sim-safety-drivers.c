// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tells the safety checker about the drivers: which of them are bound, which limits the firmware
 * gives them, and what reaction time they state.
 */

#include <linux/file.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/property.h>

#include "sim.h"

#define SIM_PATH_SIZE	96

static unsigned int slack_ms = 100;
module_param(slack_ms, uint, 0444);
MODULE_PARM_DESC(slack_ms, "Time added to the safety checker's deadlines (default 100)");

/*
 * Reads the board's limits from the KB2512's firmware node. This follows
 * dt-bindings/samsung,kb2512.yaml, and deliberately shares no code with the driver.
 */
static void sim_read_limits(struct sim_safety *safety, struct device *dev)
{
	u32 duty[2] = { }, range[2] = { 0, SIM_NO_SAFE_CODE }, rate = 0, b_plus;

	device_property_read_u32_array(dev, "samsung,b-plus-range", range, ARRAY_SIZE(range));
	b_plus = min(max(64U, range[0]), range[1]);

	safety->safe_b_plus = SIM_NO_SAFE_CODE;
	device_property_read_u32(dev, "samsung,b-plus-safe", &safety->safe_b_plus);
	device_property_read_u32(dev, "samsung,b-plus", &b_plus);
	device_property_read_u32(dev, "samsung,b-plus-slew-rate", &rate);
	device_property_read_u32_array(dev, "samsung,h-duty-range", duty, ARRAY_SIZE(duty));

	safety->can_lower_b_plus = safety->safe_b_plus < b_plus;
	safety->b_plus_step_us = rate ? USEC_PER_SEC / rate : 0;
	safety->start_duty = duty[0];
	safety->poll_ms = 100;
}

static void sim_handle_bus_event(struct sim_chip *chip, struct device *dev, unsigned long action)
{
	struct sim_safety *safety = &chip->board->safety;

	switch (action) {
	case BUS_NOTIFY_ADD_DEVICE:
		sim_safety_check(chip->board);
		if (chip->id == SIM_KB2512 && !safety->has_deflection) {
			safety->has_deflection = true;
			safety->timers[SIM_HAZARD_BURN].since = ktime_get();
		}
		break;
	case BUS_NOTIFY_BIND_DRIVER:
		sim_safety_note_binding(chip, SIM_BOUND);
		if (chip->id == SIM_KB2512)
			sim_read_limits(safety, dev);
		break;
	case BUS_NOTIFY_UNBIND_DRIVER:
		sim_safety_note_binding(chip, SIM_UNBINDING);
		break;
	case BUS_NOTIFY_DRIVER_NOT_BOUND:
	case BUS_NOTIFY_UNBOUND_DRIVER:
		sim_safety_note_binding(chip, SIM_UNBOUND);
		break;
	}
}

static int sim_i2c_bus_notify(struct notifier_block *notifier, unsigned long action, void *dev)
{
	struct sim_board *board = container_of(notifier, struct sim_board, safety.notifier);

	for (unsigned int id = SIM_KA2504; id <= SIM_KB2512; id++) {
		if (strcmp(dev_name(dev), board->chips[id].device))
			continue;

		rt_mutex_lock(&board->lock);
		sim_handle_bus_event(&board->chips[id], dev, action);
		rt_mutex_unlock(&board->lock);
	}

	return NOTIFY_DONE;
}

/* Writes the path of @child's update_interval file to @path, if @child is a hwmon device. */
static int sim_get_interval_path(struct device *child, void *path)
{
	if (!child->class || strcmp(child->class->name, "hwmon"))
		return 0;

	return scnprintf(path, SIM_PATH_SIZE, "/sys/class/hwmon/%s/update_interval",
			 dev_name(child));
}

/*
 * Reads the reaction time that the KB2512's driver states in hwmon's update_interval, and holds
 * the driver to it from now on. Call with no lock held.
 */
void sim_safety_read_poll_interval(struct sim_board *board)
{
	char path[SIM_PATH_SIZE] = "", text[16] = "";
	struct device *dev;
	struct file *file;
	loff_t pos = 0;
	u32 ms;

	dev = bus_find_device_by_name(&i2c_bus_type, NULL, board->chips[SIM_KB2512].device);
	if (!dev)
		return;

	device_for_each_child(dev, path, sim_get_interval_path);
	put_device(dev);
	if (!path[0])
		return;

	file = filp_open(path, O_RDONLY, 0);
	if (IS_ERR(file))
		return;

	if (kernel_read(file, text, sizeof(text) - 1, &pos) > 0 && !kstrtou32(text, 10, &ms)) {
		rt_mutex_lock(&board->lock);
		sim_safety_check(board);
		board->safety.poll_ms = ms;
		rt_mutex_unlock(&board->lock);
	}
	fput(file);
}

static void sim_unregister_notifier(void *notifier)
{
	bus_unregister_notifier(&i2c_bus_type, notifier);
}

int devm_sim_safety_add(struct sim_board *board)
{
	struct sim_safety *safety = &board->safety;
	int ret;

	safety->safe_b_plus = SIM_NO_SAFE_CODE;
	safety->wrote_b_plus = SIM_NO_SAFE_CODE;
	safety->switches_12v = board->config.wired;
	safety->has_gate = board->config.heartbeat;
	safety->slack_ms = slack_ms;
	safety->notifier.notifier_call = sim_i2c_bus_notify;

	ret = bus_register_notifier(&i2c_bus_type, &safety->notifier);
	if (ret)
		return ret;

	return devm_add_action_or_reset(board->dev, sim_unregister_notifier, &safety->notifier);
}
