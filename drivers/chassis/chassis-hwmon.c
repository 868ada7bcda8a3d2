// SPDX-License-Identifier: GPL-2.0-only
/* A signal that the chassis refuses, as a hwmon alarm. */

#include <linux/hwmon.h>

#include "chassis.h"
#include "raster-compat.h"

static umode_t chassis_hwmon_visible(const void *data, enum hwmon_sensor_types type, u32 attr,
				     int channel)
{
	return 0444;
}

static int chassis_hwmon_read(struct device *dev, enum hwmon_sensor_types type, u32 attr,
			      int channel, long *val)
{
	struct chassis *ch = dev_get_drvdata(dev);

	*val = READ_ONCE(ch->reported_alarm);

	return 0;
}

static int chassis_hwmon_read_label(struct device *dev, enum hwmon_sensor_types type, u32 attr,
				    int channel, const char **label)
{
	*label = "Sync range";

	return 0;
}

static const struct hwmon_ops chassis_hwmon_ops = {
	.is_visible = chassis_hwmon_visible,
	.read = chassis_hwmon_read,
	.read_string = chassis_hwmon_read_label,
};

static const struct hwmon_channel_info * const chassis_hwmon_channels[] = {
	HWMON_CHANNEL_INFO(in, HWMON_I_ALARM | HWMON_I_LABEL),
	NULL
};

static const struct hwmon_chip_info chassis_hwmon_info = {
	.ops = &chassis_hwmon_ops,
	.info = RASTER_HWMON_CHANNELS(chassis_hwmon_channels),
};

/* Only for chassis_notify() to call */
void chassis_hwmon_notify(struct chassis *ch)
{
	struct device *hwmon = READ_ONCE(ch->hwmon);

	if (hwmon)
		hwmon_notify_event(hwmon, hwmon_in, hwmon_in_alarm, 0);
}

/* The supervisor outlasts the hwmon device. */
static void chassis_forget_hwmon(void *data)
{
	struct chassis *ch = data;

	WRITE_ONCE(ch->hwmon, NULL);
	flush_work(&ch->chip.notify_work);
}

int devm_chassis_hwmon_add(struct chassis *ch)
{
	struct device *dev = ch->chip.dev;
	struct device *hwmon;

	hwmon = devm_hwmon_device_register_with_info(dev, "raster_chassis", ch,
						     &chassis_hwmon_info, NULL);
	if (IS_ERR(hwmon))
		return dev_err_probe(dev, PTR_ERR(hwmon), "cannot create the hwmon device\n");

	WRITE_ONCE(ch->hwmon, hwmon);

	return devm_add_action_or_reset(dev, chassis_forget_hwmon, ch);
}
