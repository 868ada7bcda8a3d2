// SPDX-License-Identifier: GPL-2.0-only
/* Provides the KB2512's own sysfs files. See Documentation/ABI/. */

#include <linux/capability.h>
#include <linux/sysfs.h>

#include "kb2512.h"

static const char * const kb2512_sync_names[] = {
	[KB2512_SYNC_NONE] = "none",
	[KB2512_SYNC_SEPARATE] = "separate",
	[KB2512_SYNC_COMPOSITE] = "composite",
	[KB2512_SYNC_H_ONLY] = "h-only",
	[KB2512_SYNC_V_ONLY] = "v-only",
};

/* Returns the value of @member, a member of @kb, read with the chip locked. */
static int kb2512_get_under_lock(struct kb2512 *kb, const int *member)
{
	int val;

	raster_lock(&kb->chip);
	val = *member;
	raster_unlock(&kb->chip);

	return val;
}

static ssize_t kb2512_show_flag(struct device *dev, enum kb2512_status_field index, char *buf)
{
	int val = kb2512_read_flag(dev_get_drvdata(dev), index);

	if (val < 0)
		return val;

	return sysfs_emit(buf, "%d\n", val);
}

static ssize_t h_lock_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return kb2512_show_flag(dev, KB2512_H_LOCK, buf);
}
static DEVICE_ATTR_RO(h_lock);

static ssize_t v_lock_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return kb2512_show_flag(dev, KB2512_V_LOCK, buf);
}
static DEVICE_ATTR_RO(v_lock);

static ssize_t xray_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return kb2512_show_flag(dev, KB2512_XRAY, buf);
}
static DEVICE_ATTR_RO(xray);

static ssize_t kb2512_show_polarity(struct kb2512 *kb, unsigned int negative, char *buf)
{
	int status;

	raster_lock(&kb->chip);
	status = kb2512_trusted_status(kb);
	raster_unlock(&kb->chip);
	if (status < 0)
		return status;

	return sysfs_emit(buf, "%s\n", status & negative ? "negative" : "positive");
}

static ssize_t h_polarity_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return kb2512_show_polarity(dev_get_drvdata(dev), KB2512_ST_H_NEGATIVE, buf);
}
static DEVICE_ATTR_RO(h_polarity);

static ssize_t v_polarity_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return kb2512_show_polarity(dev_get_drvdata(dev), KB2512_ST_V_NEGATIVE, buf);
}
static DEVICE_ATTR_RO(v_polarity);

static ssize_t sync_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct kb2512 *kb = dev_get_drvdata(dev);
	int status = kb2512_get_under_lock(kb, &kb->status);

	if (status < 0)
		return status;

	return sysfs_emit(buf, "%s\n", kb2512_sync_names[kb2512_decode_sync(status)]);
}
static DEVICE_ATTR_RO(sync);

/* Prints the supervisor's @word. The lock waits for the writes that go with a new one. */
static ssize_t kb2512_show_word(struct raster_chip *chip,
				const char *(*word)(struct raster_chip *chip), char *buf)
{
	const char *text;

	raster_lock(chip);
	text = word(chip);
	raster_unlock(chip);

	return sysfs_emit(buf, "%s\n", text);
}

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return kb2512_show_word(dev_get_drvdata(dev), raster_monitor_state, buf);
}
static DEVICE_ATTR_RO(state);

static ssize_t state_age_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%lld\n", raster_monitor_state_age_ms(dev_get_drvdata(dev)));
}
static DEVICE_ATTR_RO(state_age_ms);

static ssize_t h_drive_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return kb2512_show_word(dev_get_drvdata(dev), raster_monitor_h_drive, buf);
}
static DEVICE_ATTR_RO(h_drive);

static ssize_t config_error_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return raster_config_error_show(dev_get_drvdata(dev), buf);
}
static DEVICE_ATTR_RO(config_error);

/* Runs @action if an administrator has written 1. Returns @count, or an error. */
static ssize_t kb2512_store_action(struct raster_chip *chip, int (*action)(struct raster_chip *),
				   const char *buf, size_t count)
{
	int ret = raster_parse_number(buf, count, 1, 1);

	/* This check still applies if a udev rule makes the whole directory writable. */
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (ret < 0)
		return ret;

	ret = action(chip);
	if (ret)
		return ret;

	return count;
}

static ssize_t xray_reset_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	return kb2512_store_action(dev_get_drvdata(dev), raster_monitor_xray_reset, buf, count);
}
static DEVICE_ATTR_WO(xray_reset);

static ssize_t calibrate_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	return kb2512_store_action(dev_get_drvdata(dev), kb2512_calibrate, buf, count);
}
static DEVICE_ATTR_WO(calibrate);

static ssize_t calibration_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct kb2512 *kb = dev_get_drvdata(dev);
	int result = kb2512_get_under_lock(kb, &kb->calibration);

	if (result < 0)
		return sysfs_emit(buf, "%s\n", kb2512_calibration_failure(result));

	return sysfs_emit(buf, "%d\n", result);
}
static DEVICE_ATTR_RO(calibration);

static ssize_t standby_delay_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct kb2512 *kb = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", kb2512_get_under_lock(kb, &kb->standby_ms));
}

static ssize_t standby_delay_ms_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	struct kb2512 *kb = dev_get_drvdata(dev);
	int ms = raster_parse_number(buf, count, KB2512_STANDBY_MIN_MS, KB2512_STANDBY_MAX_MS);

	if (ms < 0)
		return ms;

	raster_lock(&kb->chip);
	kb->standby_ms = ms;
	raster_unlock(&kb->chip);
	raster_monitor_poll_soon(&kb->chip);

	return count;
}
static DEVICE_ATTR_RW(standby_delay_ms);

static ssize_t amplifier_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return raster_member_show(dev_get_drvdata(dev), RASTER_AMPLIFIER, buf);
}
static DEVICE_ATTR_RO(amplifier);

static ssize_t chassis_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return raster_member_show(dev_get_drvdata(dev), RASTER_CHASSIS, buf);
}
static DEVICE_ATTR_RO(chassis);

static ssize_t heartbeat_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", raster_monitor_heartbeat(dev_get_drvdata(dev)));
}
static DEVICE_ATTR_RO(heartbeat);

/* A file in the directory "held", for the control @index */
struct kb2512_held_attribute {
	struct device_attribute attr;
	enum kb2512_field index;
};

static ssize_t kb2512_held_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct kb2512 *kb = dev_get_drvdata(dev);
	int code;

	raster_lock(&kb->chip);
	code = kb2512_held_code(kb, container_of(attr, struct kb2512_held_attribute, attr)->index);
	raster_unlock(&kb->chip);

	return code < 0 ? sysfs_emit(buf, "\n") : sysfs_emit(buf, "%d\n", code);
}

#define KB2512_HELD_ATTR(_name, _index)						\
	struct kb2512_held_attribute kb2512_held_##_name = {			\
		.attr = __ATTR(_name, 0444, kb2512_held_show, NULL),		\
		.index = _index,						\
	}

static KB2512_HELD_ATTR(h_drive, KB2512_H_DRIVE);
static KB2512_HELD_ATTR(h_duty, KB2512_H_DUTY);
static KB2512_HELD_ATTR(free_run_frequency, KB2512_FREE_RUN_FREQUENCY);
static KB2512_HELD_ATTR(b_plus, KB2512_B_PLUS);
static KB2512_HELD_ATTR(v_ramp, KB2512_V_RAMP);

static struct attribute *kb2512_held_attrs[] = {
	&kb2512_held_h_drive.attr.attr,
	&kb2512_held_h_duty.attr.attr,
	&kb2512_held_free_run_frequency.attr.attr,
	&kb2512_held_b_plus.attr.attr,
	&kb2512_held_v_ramp.attr.attr,
	NULL
};

static const struct attribute_group kb2512_held_group = {
	.name = "held",
	.attrs = kb2512_held_attrs,
};

static struct attribute *kb2512_status_attrs[] = {
	&dev_attr_h_lock.attr,
	&dev_attr_v_lock.attr,
	&dev_attr_xray.attr,
	&dev_attr_h_polarity.attr,
	&dev_attr_v_polarity.attr,
	&dev_attr_sync.attr,
	&dev_attr_state.attr,
	&dev_attr_state_age_ms.attr,
	&dev_attr_h_drive.attr,
	&dev_attr_heartbeat.attr,
	&dev_attr_config_error.attr,
	NULL
};

static const struct attribute_group kb2512_status_group = {
	.name = "status",
	.attrs = kb2512_status_attrs,
};

static struct attribute *kb2512_attrs[] = {
	&dev_attr_xray_reset.attr,
	&dev_attr_calibrate.attr,
	&dev_attr_calibration.attr,
	&dev_attr_standby_delay_ms.attr,
	&dev_attr_amplifier.attr,
	&dev_attr_chassis.attr,
	NULL
};

static const struct attribute_group kb2512_group = {
	.attrs = kb2512_attrs,
};

const struct attribute_group * const kb2512_groups[] = {
	&kb2512_status_group,
	&kb2512_held_group,
	&kb2512_group,
	NULL
};
