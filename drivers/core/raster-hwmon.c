// SPDX-License-Identifier: GPL-2.0-only
/* Shows a chip's alarms as a hwmon device, with one labelled voltage channel for each alarm. */

#include <linux/err.h>
#include <linux/export.h>
#include <linux/hwmon.h>
#include <linux/jiffies.h>

#include "raster-compat.h"
#include "raster.h"

#define RASTER_ALARM_FILES	(HWMON_I_ALARM | HWMON_I_CRIT_ALARM | HWMON_I_LABEL)

/* The shortest time between two uevents for one alarm. udev starts a process for each. */
#define RASTER_UEVENT_GAP	HZ

/**
 * struct raster_uevent - the uevents of one alarm
 * @work: sends one
 * @dev: the hwmon device
 * @attr: the alarm's hwmon attribute
 * @channel: the alarm's hwmon channel
 * @sent_at: when the last one was sent, in jiffies
 */
struct raster_uevent {
	struct delayed_work work;
	struct device *dev;
	u32 attr;
	unsigned int channel;
	unsigned long sent_at;
};

struct raster_hwmon {
	struct raster_uevent uevents[RASTER_MAX_ALARMS];
};

/* Lists every file that any chip can have. raster_hwmon_visible() picks those of one chip. */
static const struct hwmon_channel_info * const raster_hwmon_channels[] = {
	HWMON_CHANNEL_INFO(chip, HWMON_C_UPDATE_INTERVAL),
	HWMON_CHANNEL_INFO(in, RASTER_ALARM_FILES, RASTER_ALARM_FILES, RASTER_ALARM_FILES),
	NULL
};

static_assert(RASTER_MAX_ALARMS == 3, "raster_hwmon_channels needs a channel for each alarm");

static u32 raster_alarm_attr(const struct raster_alarm *alarm)
{
	return alarm->critical ? hwmon_in_crit_alarm : hwmon_in_alarm;
}

static umode_t raster_hwmon_visible(const void *data, enum hwmon_sensor_types type, u32 attr,
				    int channel)
{
	const struct raster_chip *chip = data;
	const struct raster_hwmon_info *info = chip->info->hwmon;
	const struct raster_alarm *alarm = &info->alarms[channel];

	if (type == hwmon_chip)
		return info->set_interval ? 0644 : 0;
	if (!alarm->label)
		return 0;

	return attr == hwmon_in_label || attr == raster_alarm_attr(alarm) ? 0444 : 0;
}

static int raster_hwmon_read(struct device *dev, enum hwmon_sensor_types type, u32 attr,
			     int channel, long *val)
{
	struct raster_chip *chip = dev_get_drvdata(dev);
	int ret;

	if (type == hwmon_chip) {
		*val = chip->info->hwmon->get_interval(chip);
		return 0;
	}

	ret = chip->info->hwmon->get_alarm(chip, channel);
	if (ret < 0)
		return ret;

	*val = ret;

	return 0;
}

static int raster_hwmon_read_label(struct device *dev, enum hwmon_sensor_types type, u32 attr,
				   int channel, const char **label)
{
	struct raster_chip *chip = dev_get_drvdata(dev);

	*label = chip->info->hwmon->alarms[channel].label;

	return 0;
}

/* Sets update_interval, which is the only writable file. */
static int raster_hwmon_write(struct device *dev, enum hwmon_sensor_types type, u32 attr,
			      int channel, long val)
{
	struct raster_chip *chip = dev_get_drvdata(dev);

	chip->info->hwmon->set_interval(chip, val);

	return 0;
}

static const struct hwmon_ops raster_hwmon_ops = {
	.is_visible = raster_hwmon_visible,
	.read = raster_hwmon_read,
	.read_string = raster_hwmon_read_label,
	.write = raster_hwmon_write,
};

static const struct hwmon_chip_info raster_hwmon_chip_info = {
	.ops = &raster_hwmon_ops,
	.info = RASTER_HWMON_CHANNELS(raster_hwmon_channels),
};

static void raster_uevent_work(struct work_struct *work)
{
	struct raster_uevent *uevent = container_of(work, struct raster_uevent, work.work);

	WRITE_ONCE(uevent->sent_at, jiffies);
	hwmon_notify_event(uevent->dev, hwmon_in, uevent->attr, uevent->channel);
}

/**
 * raster_hwmon_notify - tell user space that an alarm has changed
 * @chip: the chip; nothing happens if it has no hwmon device
 * @index: the alarm
 *
 * poll() wakes at once. The changes of a flapping alarm share one uevent in each second.
 *
 * Call it only from the driver's notify() callback, which unbinding waits for before it removes
 * the hwmon device.
 */
void raster_hwmon_notify(struct raster_chip *chip, unsigned int index)
{
	struct raster_hwmon *hwmon = READ_ONCE(chip->hwmon);
	struct raster_uevent *uevent;
	unsigned long elapsed;
	char file[24];

	if (!hwmon)
		return;

	uevent = &hwmon->uevents[index];
	snprintf(file, sizeof(file), "in%u_%s", index,
		 uevent->attr == hwmon_in_crit_alarm ? "crit_alarm" : "alarm");
	sysfs_notify(&uevent->dev->kobj, NULL, file);

	elapsed = min_t(unsigned long, jiffies - READ_ONCE(uevent->sent_at), RASTER_UEVENT_GAP);
	queue_delayed_work(system_highpri_wq, &uevent->work, RASTER_UEVENT_GAP - elapsed);
}
EXPORT_SYMBOL_GPL(raster_hwmon_notify);

/* Stops notifications to the hwmon device, because the chip is still polled after that has gone. */
static void raster_hwmon_stop_notifying(void *data)
{
	struct raster_chip *chip = data;
	struct raster_hwmon *hwmon = chip->hwmon;

	WRITE_ONCE(chip->hwmon, NULL);
	flush_work(&chip->notify_work);
	for (unsigned int i = 0; i < RASTER_MAX_ALARMS; i++)
		cancel_delayed_work_sync(&hwmon->uevents[i].work);
}

/**
 * devm_raster_hwmon_add - create the hwmon device that &raster_info.hwmon describes
 * @chip: the chip, after devm_raster_register()
 *
 * Return: 0, or an error that has been logged.
 */
int devm_raster_hwmon_add(struct raster_chip *chip)
{
	const struct raster_hwmon_info *info = chip->info->hwmon;
	struct device *dev = chip->dev, *hwmon_dev;
	struct raster_hwmon *hwmon;

	hwmon = devm_kzalloc(dev, sizeof(*hwmon), GFP_KERNEL);
	if (!hwmon)
		return -ENOMEM;

	hwmon_dev = devm_hwmon_device_register_with_info(dev, info->name, chip,
							 &raster_hwmon_chip_info, NULL);
	if (IS_ERR(hwmon_dev))
		return dev_err_probe(dev, PTR_ERR(hwmon_dev), "cannot create the hwmon device\n");

	for (unsigned int i = 0; i < RASTER_MAX_ALARMS; i++) {
		struct raster_uevent *uevent = &hwmon->uevents[i];

		INIT_DELAYED_WORK(&uevent->work, raster_uevent_work);
		uevent->dev = hwmon_dev;
		uevent->attr = raster_alarm_attr(&info->alarms[i]);
		uevent->channel = i;
		uevent->sent_at = jiffies - RASTER_UEVENT_GAP;
	}
	chip->hwmon = hwmon;

	return devm_add_action_or_reset(dev, raster_hwmon_stop_notifying, chip);
}
EXPORT_SYMBOL_GPL(devm_raster_hwmon_add);
