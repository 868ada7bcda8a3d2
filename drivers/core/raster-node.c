// SPDX-License-Identifier: GPL-2.0-only
/* Creates and removes a chip's /dev/v4l-subdevN. */

#include <media/v4l2-event.h>

#include "raster-compat.h"
#include "raster-core.h"

static const struct v4l2_subdev_core_ops raster_core_ops = {
	.log_status = v4l2_ctrl_subdev_log_status,
	.subscribe_event = v4l2_ctrl_subdev_subscribe_event,
	.unsubscribe_event = v4l2_event_subdev_unsubscribe,
};

static const struct v4l2_subdev_ops raster_subdev_ops = {
	.core = &raster_core_ops,
};

static void raster_set_node(struct raster_chip *chip, struct video_device *node)
{
	raster_lock(chip);
	chip->node = node;
	raster_unlock(chip);
}

static void raster_node_remove(void *data)
{
	struct raster_chip *chip = data;

	raster_set_node(chip, NULL);
	video_unregister_device(chip->sd.devnode);
}

int devm_raster_node_add(struct raster_chip *chip)
{
	struct v4l2_subdev *sd = &chip->sd;
	int ret;

	if (!IS_ENABLED(CONFIG_VIDEO_V4L2_SUBDEV_API)) {
		dev_warn(chip->dev, "no V4L2 node without CONFIG_VIDEO_V4L2_SUBDEV_API; use sysfs\n");
		return 0;
	}

	/* Do not make it an I2C or SPI sub-device: unregistering one may delete its client. */
	v4l2_subdev_init(sd, &raster_subdev_ops);
	strscpy(sd->name, chip->v4l2.name, sizeof(sd->name));
	sd->flags = V4L2_SUBDEV_FL_HAS_DEVNODE | V4L2_SUBDEV_FL_HAS_EVENTS;
	sd->ctrl_handler = &chip->hdl;
	sd->dev = chip->dev;
	/* An open node must pin the module that holds the chip's tables. */
	sd->owner = chip->dev->driver->owner;

	ret = __v4l2_device_register_subdev(&chip->v4l2, sd, sd->owner);
	if (ret)
		return ret;

	ret = v4l2_device_register_subdev_nodes(&chip->v4l2);
	if (ret)
		return ret;

	raster_set_node(chip, sd->devnode);

	return devm_add_action_or_reset(chip->dev, raster_node_remove, chip);
}
