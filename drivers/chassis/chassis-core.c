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

static void chassis_start(struct raster_chip *chip)
{
	struct chassis *ch = to_chassis(chip);

	ch->band = RASTER_NO_BAND;
	ch->signal_band = RASTER_NO_BAND;
	for (unsigned int axis = 0; axis < RASTER_NUM_AXES; axis++)
		chassis_input_start(&ch->inputs[axis]);
}

static void chassis_check_pins(struct raster_chip *chip)
{
	chassis_degauss_check(to_chassis(chip));
	chassis_check_switches(to_chassis(chip));
}

static void chassis_switch_off(struct raster_chip *chip)
{
	struct chassis *ch = to_chassis(chip);

	for (unsigned int axis = 0; axis < RASTER_NUM_AXES; axis++)
		chassis_input_stop(&ch->inputs[axis]);
	chassis_pwms_off(ch);
}

static const struct raster_member_ops chassis_member_ops = {
	.role = RASTER_CHASSIS,
	.write = chassis_write,
	.start = chassis_start,
	.report = chassis_report,
	.measure = chassis_measure,
	.check_pins = chassis_check_pins,
	.switch_capacitors = chassis_switch_capacitors,
	.set_degauss = chassis_set_degauss,
	.switch_off = chassis_switch_off,
};

static const struct raster_info chassis_info = {
	.fields = chassis_fields,
	.num_fields = CHASSIS_NUM_FIELDS,
	.groups = chassis_groups,
	.hwmon = &chassis_hwmon,
	.realtime = true,
	.configure_control = chassis_configure_control,
	.notify = chassis_notify,
};

static int chassis_probe(struct platform_device *pdev)
{
	struct chassis *ch;
	int ret;

	ch = devm_raster_alloc(&pdev->dev, &chassis_info, sizeof(*ch));
	if (IS_ERR(ch))
		return PTR_ERR(ch);

	ret = devm_chassis_degauss_get(ch);
	if (ret)
		return ret;

	/* Join first, so that the monitor can tell which property has failed the probe. */
	ret = devm_raster_join_monitor(&ch->chip, &chassis_member_ops);
	if (ret)
		return ret;

	ret = devm_chassis_read_board(ch);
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
