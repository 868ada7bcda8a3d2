// SPDX-License-Identifier: GPL-2.0-only
/* Allocates, registers and frees a chip's state, which an open node keeps alive after unbinding. */

#include <linux/err.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "raster-core.h"

static bool wait_for_power;
module_param(wait_for_power, bool, 0644);
MODULE_PARM_DESC(wait_for_power, "Also wait for a silent chip made with new_device (default off)");

/* Frees a chip's state when its last user has gone. */
static void raster_chip_release(struct v4l2_device *v4l2)
{
	struct raster_chip *chip = container_of(v4l2, struct raster_chip, v4l2);

	v4l2_device_unregister(v4l2);
	v4l2_ctrl_handler_free(&chip->hdl);
	raster_bus_worker_put(chip->worker);
	kfree(chip);
}

/* Cancels a chip's timer and work at unbind, and drops the driver's reference to its state. */
static void raster_chip_put(void *data)
{
	struct raster_chip *chip = data;

	raster_timer_cancel(chip);
	cancel_work_sync(&chip->notify_work);
	v4l2_device_disconnect(&chip->v4l2);
	v4l2_device_put(&chip->v4l2);
}

/**
 * devm_raster_alloc - allocate a driver's state and make it the driver data
 * @dev: the bus device
 * @info: the driver's description of the chip
 * @size: the size of the state, which begins with a &struct raster_chip
 *
 * Call it first in probe, so that the state outlasts every other resource.
 *
 * Return: the zeroed state, or an error pointer.
 */
void *devm_raster_alloc(struct device *dev, const struct raster_info *info, size_t size)
{
	struct raster_chip *chip;
	int ret;

	if (WARN_ON(info->num_fields > RASTER_MAX_FIELDS || info->num_status > RASTER_MAX_STATUS))
		return ERR_PTR(-EINVAL);

	chip = kzalloc(size, GFP_KERNEL);
	if (!chip)
		return ERR_PTR(-ENOMEM);

	chip->worker = raster_bus_worker_get(info->shares_bus_worker ? dev->parent : dev,
					     info->realtime);
	if (IS_ERR(chip->worker)) {
		ret = PTR_ERR(chip->worker);
		goto free_chip;
	}

	dev_set_drvdata(dev, chip);
	ret = v4l2_device_register(dev, &chip->v4l2);
	if (ret)
		goto put_worker;

	chip->v4l2.release = raster_chip_release;
	chip->dev = dev;
	chip->info = info;
	chip->updater = &raster_own_updater;
	chip->resync_ms = info->resync_ms;
	chip->absent = true;
	chip->may_be_absent = dev_fwnode(dev) || READ_ONCE(wait_for_power);
	INIT_WORK(&chip->notify_work, raster_notify_work);
	raster_timer_init(chip);

	ret = devm_add_action_or_reset(dev, raster_chip_put, chip);
	if (ret)
		return ERR_PTR(ret);

	return chip;

put_worker:
	raster_bus_worker_put(chip->worker);
free_chip:
	kfree(chip);

	return ERR_PTR(ret);
}
EXPORT_SYMBOL_GPL(devm_raster_alloc);

/**
 * devm_raster_register - create a chip's controls, files and node, without writing to it yet
 * @chip: the chip, whose callbacks may be called from now on
 *
 * Return: 0, or an error that has been logged with its cause.
 */
int devm_raster_register(struct raster_chip *chip)
{
	int ret;

	ret = raster_ctrls_init(chip);
	if (ret)
		return ret;

	ret = devm_raster_supplies_get(chip);
	if (ret)
		return ret;

	/*
	 * This comes before the files and the node, so that at unbind the chip is stopped only
	 * after the last user of its files has left.
	 */
	ret = devm_raster_stop_on_unbind(chip);
	if (ret)
		return ret;

	/* Create the files before the node, so that whoever sees the node also finds them. */
	ret = devm_raster_sysfs_add(chip);
	if (ret)
		return dev_err_probe(chip->dev, ret, "cannot create the sysfs files\n");

	ret = devm_raster_node_add(chip);
	if (ret)
		return dev_err_probe(chip->dev, ret, "cannot create the V4L2 node\n");

	return 0;
}
EXPORT_SYMBOL_GPL(devm_raster_register);

MODULE_AUTHOR("The Raster project");
MODULE_DESCRIPTION("Core of the Raster drivers for analog display chips");
MODULE_LICENSE("GPL");
