// SPDX-License-Identifier: GPL-2.0-only
/*
 * Driver for the chassis of a CRT monitor: the jobs that the monitor's microcontroller did with
 * its own pins. It measures sync, switches S-capacitors, sets width and rotation, and
 * degausses.
 */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "chassis.h"

static const struct raster_info chassis_info = {
	.fields = chassis_fields,
	.num_fields = CHASSIS_NUM_FIELDS,
	.groups = chassis_groups,
	.hwmon = &chassis_hwmon,
	.role = RASTER_CHASSIS,
	.realtime = true,
	.apply = chassis_apply,
	.configure_control = chassis_configure_control,
	.start = chassis_start,
	.stop = chassis_stop,
	.poll = chassis_poll,
	.notify = chassis_notify,
};

static int chassis_probe(struct platform_device *pdev)
{
	struct chassis *ch;
	int ret;

	ch = devm_raster_alloc(&pdev->dev, &chassis_info, sizeof(*ch));
	if (IS_ERR(ch))
		return PTR_ERR(ch);

	ch->verdict = RASTER_VERDICT_NO_DRIVER;

	ret = devm_chassis_read_board(ch);
	if (ret)
		return ret;

	ret = devm_raster_join_monitor(&ch->chip);
	if (ret)
		return ret;

	ret = devm_raster_register(&ch->chip);
	if (ret)
		return ret;

	if (chassis_has_inputs(ch)) {
		ret = devm_raster_hwmon_add(&ch->chip);
		if (ret)
			return ret;
	}

	return raster_start(&ch->chip);
}

static void chassis_shutdown(struct platform_device *pdev)
{
	raster_shutdown(&pdev->dev);
}

static const struct of_device_id chassis_of_match[] = {
	{ .compatible = "raster,crt-chassis" },
	{ }
};
MODULE_DEVICE_TABLE(of, chassis_of_match);

static struct platform_driver chassis_driver = {
	.driver = {
		.name = "raster-chassis",
		.of_match_table = chassis_of_match,
		.pm = pm_sleep_ptr(&raster_pm_ops),
	},
	.probe = chassis_probe,
	.shutdown = chassis_shutdown,
};
module_platform_driver(chassis_driver);

MODULE_ALIAS("platform:raster-chassis");
MODULE_AUTHOR("The Raster project");
MODULE_DESCRIPTION("CRT chassis driver: sync limits, S-capacitors, width, rotation and degauss");
MODULE_LICENSE("GPL");
