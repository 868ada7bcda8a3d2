// SPDX-License-Identifier: GPL-2.0-only
/* The lifetime of a chip's state, which an open node carries past unbinding. */

#include <linux/err.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "raster-core.h"

static void raster_release(struct v4l2_device *v4l2)
{
	struct raster_chip *chip = container_of(v4l2, struct raster_chip, v4l2);

	v4l2_device_unregister(v4l2);
	v4l2_ctrl_handler_free(&chip->hdl);
	mutex_destroy(&chip->lock);
	kfree(chip);
}

static void raster_put(void *data)
{
	struct raster_chip *chip = data;

	cancel_delayed_work_sync(&chip->resync);
	cancel_delayed_work_sync(&chip->retry);
	v4l2_device_disconnect(&chip->v4l2);
	v4l2_device_put(&chip->v4l2);
}

/**
 * devm_raster_alloc - allocate a driver's state and make it the driver data
 * @dev: the bus device
 * @info: the kind of chip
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

	dev_set_drvdata(dev, chip);
	ret = v4l2_device_register(dev, &chip->v4l2);
	if (ret) {
		kfree(chip);
		return ERR_PTR(ret);
	}

	chip->v4l2.release = raster_release;
	chip->dev = dev;
	chip->info = info;
	mutex_init(&chip->lock);
	raster_sync_init(chip);

	ret = devm_add_action_or_reset(dev, raster_put, chip);
	if (ret)
		return ERR_PTR(ret);

	return chip;
}
EXPORT_SYMBOL_GPL(devm_raster_alloc);

/**
 * devm_raster_register - power a chip, write all of it and show it to users
 * @chip: the chip, ready for its callbacks
 *
 * Return: 0, or an error that has been logged with its cause.
 */
int devm_raster_register(struct raster_chip *chip)
{
	int ret;

	ret = raster_ctrls_init(chip);
	if (ret)
		return ret;

	/* Before the first write, which a closed gate must already blank. */
	if (chip->info->gated) {
		ret = devm_raster_gated_add(chip);
		if (ret)
			return ret;
	}

	ret = devm_raster_power_on(chip);
	if (ret)
		return ret;

	/* Before the node, so that whoever sees the node finds the files. */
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
