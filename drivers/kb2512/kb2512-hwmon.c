// SPDX-License-Identifier: GPL-2.0-only
/* The KB2512's lock and X-ray status as hwmon alarms, one channel for each. */

#include <linux/hwmon.h>
#include <linux/minmax.h>

#include "kb2512.h"
#include "raster-compat.h"

#define KB2512_POLL_MIN_MS	10
#define KB2512_POLL_MAX_MS	10000

/* sensors prints these as "H lock: N/A ALARM". */
static const char * const kb2512_labels[KB2512_NUM_STATUS] = {
	[KB2512_H_LOCK] = "H lock",
	[KB2512_V_LOCK] = "V lock",
	[KB2512_XRAY] = "X-ray",
};

static umode_t kb2512_hwmon_visible(const void *data, enum hwmon_sensor_types type, u32 attr,
				    int channel)
{
	return type == hwmon_chip ? 0644 : 0444;
}

static int kb2512_hwmon_read(struct device *dev, enum hwmon_sensor_types type, u32 attr,
			     int channel, long *val)
{
	struct kb2512 *kb = dev_get_drvdata(dev);
	int flag;

	if (type == hwmon_chip) {
		*val = READ_ONCE(kb->poll_ms);
		return 0;
	}

	flag = kb2512_read_flag(kb, channel);
	if (flag < 0)
		return flag;

	*val = channel == KB2512_XRAY ? flag : !flag;

	return 0;
}

static int kb2512_hwmon_read_label(struct device *dev, enum hwmon_sensor_types type, u32 attr,
				   int channel, const char **label)
{
	*label = kb2512_labels[channel];

	return 0;
}

static int kb2512_hwmon_write(struct device *dev, enum hwmon_sensor_types type, u32 attr,
			      int channel, long val)
{
	struct kb2512 *kb = dev_get_drvdata(dev);

	WRITE_ONCE(kb->poll_ms, clamp_val(val, KB2512_POLL_MIN_MS, KB2512_POLL_MAX_MS));
	raster_timer_now(&kb->chip.poll_timer);

	return 0;
}

static const struct hwmon_ops kb2512_hwmon_ops = {
	.is_visible = kb2512_hwmon_visible,
	.read = kb2512_hwmon_read,
	.read_string = kb2512_hwmon_read_label,
	.write = kb2512_hwmon_write,
};

static const struct hwmon_channel_info * const kb2512_hwmon_channels[] = {
	HWMON_CHANNEL_INFO(chip, HWMON_C_UPDATE_INTERVAL),
	HWMON_CHANNEL_INFO(in,
			   HWMON_I_ALARM | HWMON_I_LABEL,
			   HWMON_I_ALARM | HWMON_I_LABEL,
			   HWMON_I_CRIT_ALARM | HWMON_I_LABEL),
	NULL
};

static const struct hwmon_chip_info kb2512_hwmon_info = {
	.ops = &kb2512_hwmon_ops,
	.info = RASTER_HWMON_CHANNELS(kb2512_hwmon_channels),
};

/* Only for kb2512_notify() to call */
void kb2512_hwmon_notify(struct kb2512 *kb, enum kb2512_status_field index)
{
	u32 attr = index == KB2512_XRAY ? hwmon_in_crit_alarm : hwmon_in_alarm;
	struct device *hwmon = READ_ONCE(kb->hwmon);

	if (hwmon)
		hwmon_notify_event(hwmon, hwmon_in, attr, index);
}

/* The supervisor outlasts the hwmon device. */
static void kb2512_forget_hwmon(void *data)
{
	struct kb2512 *kb = data;

	WRITE_ONCE(kb->hwmon, NULL);
	flush_work(&kb->chip.notify_work);
}

int devm_kb2512_hwmon_add(struct kb2512 *kb)
{
	struct device *dev = kb->chip.dev;
	struct device *hwmon;

	hwmon = devm_hwmon_device_register_with_info(dev, "kb2512", kb, &kb2512_hwmon_info, NULL);
	if (IS_ERR(hwmon))
		return dev_err_probe(dev, PTR_ERR(hwmon), "cannot create the hwmon device\n");

	WRITE_ONCE(kb->hwmon, hwmon);

	return devm_add_action_or_reset(dev, kb2512_forget_hwmon, kb);
}
